"""The peer's process: VTK at its best, timed from a new camera to a finished PNG in memory.

Usage: vtk_snapshots.py MODEL.glb WIDTH HEIGHT
Prints a line of JSON when it is ready, then one for each line of JSON that it reads.
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (registers the OpenGL classes)
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_TYPE_INT32, vtkPoints, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingCore import (
    vtkActor, vtkPolyDataMapper, vtkRenderer, vtkRenderWindow, vtkWindowToImageFilter)

from glb import Mesh, read_merged


def make_actor(mesh: Mesh) -> Any:
    """One static mesh with its back faces culled. VTK reads the arrays where they are."""
    points = vtkPoints()
    points.SetData(numpy_to_vtk(mesh.positions))
    cells = vtkCellArray()
    offsets = np.arange(0, mesh.triangles.size + 1, 3, dtype=np.int32)
    cells.SetData(numpy_to_vtk(offsets, deep=True, array_type=VTK_TYPE_INT32),
                  numpy_to_vtk(mesh.triangles.ravel(), deep=True, array_type=VTK_TYPE_INT32))
    data = vtkPolyData()
    data.SetPoints(points)
    data.SetPolys(cells)
    if len(mesh.normals) == len(mesh.positions):  # else VTK shades each triangle flat
        data.GetPointData().SetNormals(numpy_to_vtk(mesh.normals))
    data.GetPointData().SetScalars(numpy_to_vtk(mesh.colors))
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(data)
    mapper.StaticOn()
    actor = vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().BackfaceCullingOn()
    return actor


class Snapshots:
    def __init__(self, mesh: Mesh, width: int, height: int) -> None:
        self.renderer = vtkRenderer()
        self.renderer.SetBackground(1, 1, 1)
        self.renderer.AddActor(make_actor(mesh))
        self.window = vtkRenderWindow()
        self.window.SetOffScreenRendering(True)
        self.window.SetMultiSamples(0)
        self.window.SwapBuffersOff()
        self.window.SetSize(width, height)
        self.window.AddRenderer(self.renderer)
        self.pixels = vtkWindowToImageFilter()
        self.pixels.SetInput(self.window)
        self.pixels.ReadFrontBufferOff()
        self.pixels.ShouldRerenderOff()  # or every picture would be drawn twice
        self.writer = vtkPNGWriter()
        self.writer.SetInputConnection(self.pixels.GetOutputPort())
        self.writer.SetCompressionLevel(1)
        self.writer.WriteToMemoryOn()

    def take(self, camera: dict[str, Any]) -> bytes:
        active = self.renderer.GetActiveCamera()
        active.SetPosition(camera["position"])
        active.SetFocalPoint(camera["target"])
        active.SetViewUp(camera["up"])
        active.SetViewAngle(camera["fov"])
        self.renderer.ResetCameraClippingRange()
        self.window.Render()
        self.pixels.Modified()
        self.writer.Write()
        return bytes(vtk_to_numpy(self.writer.GetResult()))


def answer(**members: object) -> None:
    print(json.dumps(members), flush=True)


def main() -> None:
    mesh = read_merged(Path(sys.argv[1]))
    snapshots = Snapshots(mesh, int(sys.argv[2]), int(sys.argv[3]))
    answer(process=os.getpid(), triangles=len(mesh.triangles), version=vtkVersion.GetVTKVersion())
    for line in sys.stdin:
        request = json.loads(line)
        start = time.perf_counter()
        png = snapshots.take(request["camera"])
        milliseconds = (time.perf_counter() - start) * 1000
        Path(request["picture"]).write_bytes(png)
        answer(milliseconds=milliseconds, size=len(png))


if __name__ == "__main__":
    main()
