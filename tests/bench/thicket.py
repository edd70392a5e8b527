"""A thicket of pipes that share no mesh and have no detail to spare: what instancing cannot help with."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glb import write_glb

SIDES = 16
TRIANGLES_A_PIPE = 4 * SIDES
SITE = (100, 20, 100)  # metres
COLORS = [(0.6, 0.6, 0.62), (0.2, 0.35, 0.6), (0.7, 0.55, 0.15), (0.25, 0.5, 0.3)]


def unit_pipe() -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.uint16]]:
    """Positions, normals and triangles of a closed cylinder along z, from -1 to 1."""
    angles = np.arange(SIDES) * 2 * np.pi / SIDES
    ring = np.stack([np.cos(angles), np.sin(angles), np.zeros(SIDES)], axis=1)
    up = np.array([[0, 0, 1]])
    ends = np.repeat(up, SIDES, axis=0)
    positions = np.concatenate([ring - up, ring + up, ring - up, ring + up, -up, up])
    normals = np.concatenate([ring, ring, -ends, ends, -up, up])
    triangles = []
    for a in range(SIDES):
        b = (a + 1) % SIDES
        triangles += [(a, b, SIDES + b), (a, SIDES + b, SIDES + a), (4 * SIDES, 2 * SIDES + b, 2 * SIDES + a),
                      (4 * SIDES + 1, 3 * SIDES + a, 3 * SIDES + b)]
    return positions, normals, np.array(triangles, "<u2")


def write_thicket(path: Path, triangles: int) -> None:
    """Each pipe lies along one of the three axes, and has its vertices in the model's space."""
    chance = np.random.default_rng(1)
    positions, normals, corners = unit_pipe()
    pipes = range(triangles // TRIANGLES_A_PIPE)
    arrays, accessors = [], []
    for pipe in pipes:
        radius, half_length = chance.uniform(0.05, 0.3), chance.uniform(0.25, 2)
        turned = np.roll(positions * (radius, radius, half_length), pipe % 3, axis=1)
        placed = (turned + chance.random(3) * SITE).astype("<f4")
        arrays += [placed.tobytes(), np.roll(normals, pipe % 3, axis=1).astype("<f4").tobytes(),
                   corners.tobytes()]
        vectors = {"componentType": 5126, "count": len(placed), "type": "VEC3"}
        accessors += [{**vectors, "min": placed.min(axis=0).tolist(), "max": placed.max(axis=0).tolist()},
                      vectors, {"componentType": 5123, "count": corners.size, "type": "SCALAR"}]
    document: dict[str, Any] = {
        "scenes": [{"nodes": list(pipes)}],
        "nodes": [{"mesh": pipe} for pipe in pipes],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 3 * pipe, "NORMAL": 3 * pipe + 1},
                                    "indices": 3 * pipe + 2, "material": pipe % len(COLORS)}]}
                   for pipe in pipes],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0,
                                                "roughnessFactor": 0.6}} for color in COLORS],
        "accessors": accessors,
    }
    write_glb(path, document, arrays)
