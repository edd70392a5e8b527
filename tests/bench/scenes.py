"""The scenes that are measured, and how many times faster than VTK each has to be."""

import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from thicket import write_thicket

NEW_HIGHLIGHT, SINGLE_HIGHLIGHT = "new highlight of 10 parts", "new highlight of 1 part"
NEW_CAMERA, PLAIN_CAMERA = "new camera with 10 parts", "new camera, no highlight"
PICK = "pick from a new camera"
MEDIUM_HIGHLIGHT, MEDIUM_CAMERA = "new highlight at medium", "new camera at medium"


@dataclass
class Scene:
    name: str
    triangles: int = 0  # of a demo plant, or of a thicket
    model: str = ""  # or a file under $PARTSHOT_MODELS
    speed_ups: dict[str, float] = field(default_factory=dict)
    peer_stride: int = 1  # VTK takes every so many of the cameras

    def file(self, program: Path, folder: Path) -> Optional[Path]:
        """None for a model that is not there."""
        if self.model:
            path = Path(os.environ.get("PARTSHOT_MODELS", "../shared/models")) / self.model
            return path if path.exists() else None
        path = folder / f"{self.name}.glb"
        if self is THICKET:
            write_thicket(path, self.triangles)
            return path
        command = [str(program), "demo", "--triangles", str(self.triangles), "-o", str(path)]
        subprocess.run(command, check=True, capture_output=True)
        return path


def targets(highlight: float, camera: float, pick: float) -> dict[str, float]:
    return {NEW_HIGHLIGHT: highlight, SINGLE_HIGHLIGHT: highlight, NEW_CAMERA: camera, PLAIN_CAMERA: camera,
            PICK: pick}


REAL_MODEL = targets(8, 2, 40)
PLANT = Scene("plant-3m", 3_000_000, speed_ups={**targets(30, 4, 200), MEDIUM_CAMERA: 2})
LARGE_PLANT = Scene("plant-30m", 30_000_000, peer_stride=6)
THICKET = Scene("thicket-3m", 3_200_000, speed_ups=targets(30, 4, 200))
SCENES = [
    PLANT,
    LARGE_PLANT,
    THICKET,
    Scene("Schependomlaan", model="glb/Schependomlaan.glb", speed_ups=REAL_MODEL),
    Scene("2CylinderEngine", model="glb/2CylinderEngine.glb", speed_ups=REAL_MODEL),
]
