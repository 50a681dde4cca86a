"""Opens ecflux's time series with each XDMF reader of ParaView. Usage: paraview_check.py ECFLUX"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

RUNS = ["density-wave --cells 20", "shear-layer", "taylor-green --cells 9x10x11",
        "sound-pulse --cells 20 --stretch-x 1", "shear-layer --boundary-y slip --stretch-y 1.5",
        "manufactured-walls --cells 9x10x11 --boundary-x periodic --stretch-z 1"]
READERS = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}


def check_coordinates(grid: Any, file: h5py.File) -> None:
    """With faces the file lists them, and otherwise they follow from its box."""
    dims = file.attrs["dims"]
    if "x" in file:
        found = [grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates()]
        for name, values in zip("xyz"[:dims], found):
            np.testing.assert_array_equal(vtk_to_numpy(values), file[name][:])
    else:
        spacing = file.attrs["length"] / file.attrs["cells"]
        np.testing.assert_allclose(grid.GetOrigin()[:dims], file.attrs["origin"])
        np.testing.assert_allclose(grid.GetSpacing()[:dims], spacing)


def check(folder: Path, reader_name: str) -> None:
    """ParaView must find every time, and at each the grid and the values that h5py does."""
    reader = getattr(simple, reader_name)(**{READERS[reader_name]: [str(folder / "fields.xdmf")]})
    reader.UpdatePipelineInformation()
    snapshots = sorted((folder / "fields").iterdir())
    assert len(reader.TimestepValues) == len(snapshots) == 3
    for time, path in zip(reader.TimestepValues, snapshots):
        reader.UpdatePipeline(time)
        # Not servermanager.Fetch, whose copy of a rectilinear grid has wrong coordinates.
        grid = reader.GetClientSideObject().GetOutputDataObject(0)
        with h5py.File(path) as file:
            cells = np.atleast_1d(file.attrs["cells"])
            assert time == file.attrs["time"]
            assert list(grid.GetDimensions()) == [*cells, 1, 1][:3]
            check_coordinates(grid, file)
            for name in ["rho", "velocity", "p", "T", "s"]:
                values = vtk_to_numpy(grid.GetPointData().GetArray(name))
                np.testing.assert_array_equal(values.ravel(), file[name][:].ravel())
    simple.Delete(reader)


def main() -> None:
    for run in RUNS:
        with tempfile.TemporaryDirectory() as folder:
            options = ["--steps", "4", "--snapshot-every", "2", "--out", folder]
            subprocess.run([sys.argv[1], "run", *run.split(), *options], check=True,
                           capture_output=True)
            for reader_name in READERS:
                check(Path(folder), reader_name)
                print(f"pass  {reader_name}  {run}")


if __name__ == "__main__":
    main()
