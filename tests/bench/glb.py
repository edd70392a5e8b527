"""Writes plain GLB files, and reads one into a merged mesh, as the peer wants it."""

import itertools
import json
import struct
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

COMPONENTS = {5121: "u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC3": 3}
TRIANGLES = 4

Matrix = NDArray[np.float64]


@dataclass
class Mesh:
    positions: NDArray[np.float32]
    normals: NDArray[np.float32]  # fewer than the positions if any primitive lacks them
    colors: NDArray[np.uint8]  # sRGB, one a vertex
    triangles: NDArray[np.int32]


def local_matrix(node: dict[str, Any]) -> Matrix:
    if "matrix" in node:
        return np.array(node["matrix"], dtype=float).reshape(4, 4).T
    matrix = np.eye(4)
    if "rotation" in node:
        x, y, z, w = node["rotation"]
        cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        matrix[:3, :3] += 2 * w * cross + 2 * cross @ cross
    matrix[:3, :3] *= node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix


class Glb:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        (json_size,) = struct.unpack_from("<I", data, 12)
        self.document = json.loads(data[20:20 + json_size])
        self.binary = data[28 + json_size:]

    def accessor(self, index: int) -> NDArray[Any]:
        accessor = self.document["accessors"][index]
        view = self.document["bufferViews"][accessor["bufferView"]]
        component = np.dtype(COMPONENTS[accessor["componentType"]])
        width = WIDTHS[accessor["type"]]
        offset = view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
        strides = (view.get("byteStride", width * component.itemsize), component.itemsize)
        return np.ndarray((accessor["count"], width), component, self.binary, offset, strides)

    def color(self, primitive: dict[str, Any]) -> NDArray[np.uint8]:
        material = self.document["materials"][primitive["material"]] if "material" in primitive else {}
        linear = material.get("pbrMetallicRoughness", {}).get("baseColorFactor", [0.6] * 4)
        return (np.array(linear[:3]) ** (1 / 2.2) * 255).astype(np.uint8)

    def placements(self) -> dict[int, list[Matrix]]:
        """The world matrices of each mesh."""
        placed = defaultdict(list)
        scene = self.document["scenes"][self.document.get("scene", 0)]
        pending = [(index, np.eye(4)) for index in scene["nodes"]]
        while pending:
            index, parent = pending.pop()
            node = self.document["nodes"][index]
            world = parent @ local_matrix(node)
            if "mesh" in node:
                placed[node["mesh"]].append(world)
            pending += [(child, world) for child in node.get("children", [])]
        return placed

    def placed_primitives(self) -> Iterator[Mesh]:
        """Every primitive, with all of its instances."""
        for mesh, matrices in self.placements().items():
            for primitive in self.document["meshes"][mesh]["primitives"]:
                if primitive.get("mode", TRIANGLES) == TRIANGLES:
                    yield self.place(primitive, np.array(matrices))

    def place(self, primitive: dict[str, Any], matrices: Matrix) -> Mesh:
        points = self.accessor(primitive["attributes"]["POSITION"])
        linear = matrices[:, :3, :3]
        positions = points @ linear.transpose(0, 2, 1) + matrices[:, None, :3, 3]
        given = primitive["attributes"].get("NORMAL")
        normals = (np.empty((0, 3)) if given is None else self.accessor(given)) @ np.linalg.inv(linear)
        normals = normals / np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-30)
        corners = self.accessor(primitive["indices"]).reshape(-1, 3).astype(np.int32)
        triangles = corners + (np.arange(len(matrices), dtype=np.int32) * len(points))[:, None, None]
        mirrored = np.linalg.det(linear) < 0
        triangles[mirrored] = triangles[mirrored][:, :, ::-1]
        return Mesh(
            positions.reshape(-1, 3).astype(np.float32),
            normals.reshape(-1, 3).astype(np.float32),
            np.tile(self.color(primitive), (len(matrices) * len(points), 1)),
            triangles.reshape(-1, 3),
        )


def read_merged(path: Path) -> Mesh:
    parts = list(Glb(path).placed_primitives())
    first = 0
    for part in parts:
        part.triangles += first
        first += len(part.positions)
    return Mesh(
        np.concatenate([part.positions for part in parts]),
        np.concatenate([part.normals for part in parts]),
        np.concatenate([part.colors for part in parts]),
        np.concatenate([part.triangles for part in parts]),
    )


def write_glb(path: Path, document: dict[str, Any], arrays: list[bytes]) -> None:
    """`arrays` go beside the document's accessors, and each is a multiple of four bytes long."""
    binary = b"".join(arrays)
    offsets = itertools.accumulate(map(len, arrays), initial=0)
    text = json.dumps({
        **document,
        "asset": {"version": "2.0"},
        "accessors": [{**accessor, "bufferView": i} for i, accessor in enumerate(document["accessors"])],
        "bufferViews": [{"buffer": 0, "byteOffset": offset, "byteLength": len(array)}
                        for array, offset in zip(arrays, offsets)],
        "buffers": [{"byteLength": len(binary)}],
    }).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", len(binary), b"BIN") + binary
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)
