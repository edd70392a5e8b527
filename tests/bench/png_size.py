"""What libpng at level 1 makes of a picture's pixels."""

import zlib
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader, vtkPNGWriter

CHUNK_BYTES = 57  # the signature, IHDR, IEND and the frame of one IDAT


def libpng_size(picture: Path) -> int:
    """The smaller of two: with libpng's own choice of filters, and with none, which often suits CAD."""
    reader = vtkPNGReader()
    reader.SetFileName(str(picture))
    writer = vtkPNGWriter()
    writer.SetInputConnection(reader.GetOutputPort())
    writer.SetCompressionLevel(1)
    writer.WriteToMemoryOn()
    writer.Write()
    image = reader.GetOutput()
    rows = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(image.GetDimensions()[1], -1)[::-1]
    unfiltered = zlib.compress(np.pad(rows, ((0, 0), (1, 0))).tobytes(), 1)
    return min(int(writer.GetResult().GetNumberOfValues()), len(unfiltered) + CHUNK_BYTES)
