"""VTK's side of the comparison: run live under xvfb, or replayed from an earlier run while tuning."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from client import BenchError
from daemon import HEIGHT, WIDTH, peak_memory
from shots import Shot


class Peer:
    """Use it in a `with` block. What it measures is kept in `record`, for a later run to replay."""

    def __init__(self, model: Path, shots: list[Shot], record: Path, replay: bool) -> None:
        self.record_path = record
        cameras = json.dumps([shot.camera for shot in shots]).encode()
        key = hashlib.sha256(model.read_bytes() + cameras).hexdigest()
        self.record: dict[str, Any] = json.loads(record.read_text()) if replay and record.exists() else {}
        self.replayed = self.record.get("key") == key
        if not self.replayed:
            script = Path(__file__).with_name("vtk_snapshots.py")
            command = ["xvfb-run", "-a", sys.executable, "-B", *map(str, (script, model, WIDTH, HEIGHT))]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            self.record = {"key": key, "snapshots": {}, **self.read_answer()}

    def __enter__(self) -> "Peer":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self.replayed:
            return
        if not failure:
            self.record["memory"] = peak_memory(self.record["process"])
            self.record_path.write_text(json.dumps(self.record))
        self.process.communicate()

    def read_answer(self) -> Any:
        assert self.process.stdout
        for line in self.process.stdout:
            if line.startswith("{"):
                return json.loads(line)
            print(line, end="", file=sys.stderr)  # xvfb-run sends VTK's warnings this way too
        raise BenchError("VTK stopped; `make bench` installs the packages that it needs")

    def snapshot(self, name: str, shot: Shot, picture: Path) -> dict[str, float]:
        """Its milliseconds and size. The PNG is saved after the clock has stopped."""
        if not self.replayed:
            request = {"camera": shot.camera, "picture": str(picture)}
            print(json.dumps(request), file=self.process.stdin, flush=True)
            self.record["snapshots"][name] = self.read_answer()
        return dict(self.record["snapshots"][name])
