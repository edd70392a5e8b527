"""The real daemon, with one scene, and the requests that the benchmark makes of it."""

import json
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from client import BenchError, Client, Reply

SCENE = "/v1/scenes/bench"
WIDTH, HEIGHT = 1280, 720

View = dict[str, Any]


def peak_memory(process: int) -> int:
    """The most bytes that a running process has had resident, mapped files included."""
    found = re.findall(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{process}/status").read_text())
    return int(found[0]) * 1024


def post(client: Client, route: str, view: View) -> Reply:
    body = {"width": WIDTH, "height": HEIGHT, "quality": "low", **view}
    return client.request("POST", f"{SCENE}/{route}", json.dumps(body, separators=(",", ":")).encode())


def render(client: Client, view: View, new_camera: bool = False) -> Reply:
    """Refuses a picture that was served again, and a new camera that was not drawn."""
    reply = post(client, "render", view)
    if reply.headers["x-cache"] not in (("miss",) if new_camera else ("miss", "view")):
        raise BenchError(f"a request meant to be new was answered with X-Cache: {reply.headers['x-cache']}")
    return reply


class Daemon:
    """Runs with its default settings for the length of a `with` block."""

    def __init__(self, program: Path, data: Path) -> None:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PARTSHOT_")}
        command = [str(program), "serve", "--listen", "127.0.0.1:0", "--data", str(data)]
        self.log = data.with_suffix(".log")
        self.started = time.perf_counter()
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, env=environment, stdout=subprocess.PIPE, stderr=log, text=True)
        assert self.process.stdout
        announcement = self.process.stdout.readline()
        if not announcement:
            raise BenchError(f"the daemon did not start: {self.log.read_text()}")
        self.port = int(announcement.rsplit(":", 1)[1])
        self.client = Client(self.port)

    def __enter__(self) -> "Daemon":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.communicate()

    def milliseconds_since_start(self) -> float:
        return (time.perf_counter() - self.started) * 1000

    def info(self) -> Any:
        return self.client.request("GET", "/v1/info").json()

    def scene(self) -> Any:
        return self.client.request("GET", SCENE).json()

    def upload(self, model: Path, times: int = 1) -> list[float]:
        """The milliseconds that each took. The scene is deleted in between, so nothing is reused."""
        content = model.read_bytes()
        timings: list[float] = []
        for _ in range(times):
            if timings:
                self.client.request("DELETE", SCENE)
            timings.append(self.client.request("PUT", SCENE, content).milliseconds)
        return timings
