"""A million parts, coloured by a thousand style sets that change with every request."""

from pathlib import Path
from typing import Any

import numpy as np

from daemon import Daemon, render
from glb import write_glb
from report import Report, median, spread

SIDE = 1000
PARTS = SIDE * SIDE
STYLE_SETS = 1000
FIRST_PART = 2  # after the root, and the node that holds the instances
INTERACTIVE_MS = 500


def write_field(path: Path) -> None:
    """A GLB of upright boxes in a square, each an instance with a tree index of its own."""
    corners = np.array([[i & 1, i >> 1 & 1, i >> 2] for i in range(8)], "<f4") * np.float32(0.8)
    faces = [(0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6)]
    indices = np.array([[a, b, c, a, c, d] for a, b, c, d in faces], "<u4")
    x, z = np.divmod(np.arange(PARTS), SIDE)
    places = np.stack([x, 12 * np.sin(x / 60) * np.cos(z / 80), z], axis=1).astype("<f4")
    document = {
        "extensionsUsed": ["EXT_mesh_gpu_instancing"],
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"componentType": 5126, "count": 8, "type": "VEC3",
             "min": corners[0].tolist(), "max": corners[7].tolist()},
            {"componentType": 5125, "count": indices.size, "type": "SCALAR"},
            {"componentType": 5126, "count": PARTS, "type": "VEC3"},
        ],
    }
    write_glb(path, document, [corners.tobytes(), indices.tobytes(), places.tobytes()])


def styles(seed: int) -> list[dict[str, Any]]:
    """As from sensors whose readings have nothing to do with the order of the parts."""
    sets = np.random.default_rng(seed).permutation(PARTS).reshape(STYLE_SETS, -1) + FIRST_PART
    return [{"select": np.sort(parts).tolist(), "color": f"#{i // 4:02x}40{255 - i // 4:02x}"}
            for i, parts in enumerate(sets)]


def report_heat_map(report: Report, daemon: Daemon, model: Path) -> None:
    write_field(model)
    daemon.upload(model)
    report.heading("Heat map", f"{PARTS:,} scattered indices in {STYLE_SETS:,} style sets")
    first, *later = (render(daemon.client, {"styles": styles(seed)}) for seed in range(6))
    times = [reply.milliseconds for reply in later]
    reused = sum(reply.headers["x-cache"] == "view" for reply in later)
    report.figure("first picture", first.milliseconds, "ms")
    report.figure("new readings, same camera", median(times), "ms",
                  f"{spread(times)}; {reused} reused the view", most=INTERACTIVE_MS)
