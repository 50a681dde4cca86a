"""Opens ecflux's time series with each XDMF reader of ParaView. Usage: paraview_check.py ECFLUX"""

import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

RUNS = ["density-wave --cells 20", "shear-layer", "taylor-green --cells 9x10x11"]
READERS = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}


def check(folder: Path, reader_name: str) -> None:
    """ParaView must find every time, and at each the grid and the values that h5py does."""
    reader = getattr(simple, reader_name)(**{READERS[reader_name]: [str(folder / "fields.xdmf")]})
    reader.UpdatePipelineInformation()
    snapshots = sorted((folder / "fields").iterdir())
    assert len(reader.TimestepValues) == len(snapshots) == 3
    for time, path in zip(reader.TimestepValues, snapshots):
        reader.UpdatePipeline(time)
        grid = servermanager.Fetch(reader)
        with h5py.File(path) as file:
            dims, cells = file.attrs["dims"], np.atleast_1d(file.attrs["cells"])
            assert time == file.attrs["time"]
            assert list(grid.GetDimensions()) == [*cells, 1, 1][:3]
            np.testing.assert_allclose(grid.GetOrigin()[:dims], file.attrs["origin"])
            np.testing.assert_allclose(grid.GetSpacing()[:dims], file.attrs["length"] / cells)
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
