"""Writes one flow in every form that VTK and meshio can. Usage: write_meshes.py FOLDER

The flow fills the unit line, square or cube: rho = 1 + x + 2y + 3z, the velocity is (x, y, z), and
p = 2 rho. test_meshes.c reads the files. A few of them are kept in data/meshes.
"""
import itertools
import os
import sys
from typing import Any, Iterator

import meshio
import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkFiltersParallel, vtkIOLegacy, vtkIOParallelXML, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray

Array = NDArray[Any]
Blocks = list[tuple[str, Array]]
LINES = [np.array([0, 0.1, 0.3, 0.6, 1]), np.array([0, 0.4, 1]), np.array([0, 0.7, 1])]
VTK_TYPES = {"line": 3, "triangle": 5, "quad": 9, "tetra": 10, "hexahedron": 12, "wedge": 13,
             "pyramid": 14}


def flow(x: Array, dtype: str = "f8") -> dict[str, Array]:
    rho = 1 + x @ [1, 2, 3]
    fields = {"Mach number": 0 * rho, "Density": rho, "Velocity": x, "Pressure": 2 * rho}
    return {name: values.astype(dtype) for name, values in fields.items()}


def tensor(lines: list[Array]) -> Array:
    z, y, x = np.meshgrid(*lines[::-1], indexing="ij")
    return np.stack([x.ravel(), y.ravel(), z.ravel()], axis=1)


def unstructured(dims: int) -> tuple[Array, Blocks]:
    """Each box of the grid is cut up in another way."""
    lines = [LINES[d] if d < dims else np.zeros(1) for d in range(3)]
    points = list(tensor(lines))
    number = np.arange(len(points)).reshape([len(line) for line in lines[::-1]]).T
    cells: dict[str, list[Array]] = {name: [] for name in VTK_TYPES}
    boxes = itertools.product(*(range(max(len(line) - 1, 1)) for line in lines))
    for turn, (i, j, k) in enumerate(boxes):
        c = number[i:i + 2, j:j + 2, k:k + 2].T.ravel()
        if dims == 1:
            cells["line"] += [c]
        elif dims == 2:
            cells["quad"] += [c[[0, 1, 3, 2]]] if turn % 2 else []
            cells["triangle"] += [] if turn % 2 else [c[[0, 1, 3]], c[[0, 2, 3]]]
        elif turn % 4 == 0:
            cells["hexahedron"] += [c[[0, 1, 3, 2, 4, 5, 7, 6]]]
        elif turn % 4 == 1:
            cells["wedge"] += [c[[0, 1, 3, 4, 5, 7]], c[[0, 3, 2, 4, 7, 6]]]
        elif turn % 4 == 2:
            cells["tetra"] += [c[[0, a, a + b, 7]] for a, b in itertools.permutations([1, 2, 4], 2)]
        else:
            points.append(np.array([points[n] for n in c]).T @ [0.3, *[0.1] * 7])
            faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4],
                     [1, 5, 7, 3]]
            cells["pyramid"] += [np.append(c[face], len(points) - 1) for face in faces]
    return np.array(points), [(name, np.array(found)) for name, found in cells.items() if found]


def centroids(points: Array, name: str, cells: Array) -> Array:
    """A pyramid's is a quarter of the way up."""
    shares = [3 / 16] * 4 + [1 / 4] if name == "pyramid" else [1 / cells.shape[1]] * cells.shape[1]
    return np.array(np.einsum("ckd,k->cd", points[cells], shares))


def datasets(dims: int, dtype: str) -> Iterator[tuple[str, Any, Array, Array]]:
    """Gives each kind's ending, its mesh, its points and its centroids."""
    def vtk_points(x: Array) -> Any:
        points = vtkPoints()
        points.SetData(numpy_to_vtk(x.astype(dtype), deep=True))
        return points

    def places(lines: list[Array]) -> tuple[Array, Array]:
        return tensor(lines), tensor([(x[1:] + x[:-1]) / 2 if len(x) > 1 else x for x in lines])

    lines = [LINES[d] if d < dims else np.zeros(1) for d in range(3)]
    sizes = [len(line) for line in lines]
    image = model.vtkImageData()
    image.SetExtent(*[end for n in sizes for end in (2, n + 1)])
    image.SetSpacing([1 / max(n - 1, 1) for n in sizes])
    image.SetOrigin([-2 / max(n - 1, 1) for n in sizes])
    yield "vti", image, *places([np.linspace(0, 1, n) for n in sizes])

    rectilinear = model.vtkRectilinearGrid()
    rectilinear.SetDimensions(*sizes)
    for axis, line in zip("XYZ", lines):
        getattr(rectilinear, f"Set{axis}Coordinates")(numpy_to_vtk(line.astype(dtype), deep=True))
    yield "vtr", rectilinear, *places(lines)

    structured = model.vtkStructuredGrid()
    structured.SetDimensions(*sizes)
    structured.SetPoints(vtk_points(tensor(lines)))
    yield "vts", structured, *places(lines)

    points, blocks = unstructured(dims)
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(vtk_points(points))
    for name, cells in blocks:
        for cell in cells:
            grid.InsertNextCell(VTK_TYPES[name], len(cell), cell.tolist())
    yield "vtu", grid, points, np.concatenate([centroids(points, *block) for block in blocks])


def add_flow(mesh: Any, data: Any, fields: dict[str, Array]) -> None:
    for name, values in fields.items():
        array = numpy_to_vtk(values, deep=True)
        array.SetName(name)
        array.GetRange(-1)  # leaves metadata, as ParaView does
        {"Density": data.SetScalars, "Velocity": data.SetVectors}.get(name, data.AddArray)(array)
    time, remark = numpy_to_vtk(np.array([0.25]), deep=True), vtkStringArray()
    time.SetName("TimeValue")
    remark.SetName("remark")
    remark.InsertNextValue("a string of more than 64 letters, " * 2)
    mesh.GetFieldData().AddArray(remark)
    mesh.GetFieldData().AddArray(time)


def write_with_vtk(stem: str, ending: str, mesh: Any) -> None:
    for version, form in itertools.product([42, 51], ["ASCII", "Binary"]):
        legacy = vtkIOLegacy.vtkDataSetWriter()
        legacy.SetInputData(mesh)
        legacy.SetFileName(f"{stem}-{ending}-{version}-{form.lower()}.vtk")
        legacy.SetFileVersion(version)
        getattr(legacy, f"SetFileTypeTo{form}")()
        legacy.Write()
    for form, packing, order, header in itertools.product(
            ["ascii", "base64", "appended", "raw"], ["None", "ZLib"], ["Little", "Big"], [32, 64]):
        writer = getattr(vtkIOXML, f"vtkXML{mesh.GetClassName()[3:]}Writer")()
        writer.SetInputData(mesh)
        writer.SetFileName(f"{stem}-{form}-{packing}-{order}-{header}.{ending}".lower())
        writer.SetDataMode({"ascii": 0, "base64": 1}.get(form, 2))
        writer.SetEncodeAppendedData(form != "raw")
        writer.SetBlockSize(120)
        for setting in (f"CompressorTypeTo{packing}", f"ByteOrderTo{order}Endian",
                        f"HeaderTypeToUInt{header}"):
            getattr(writer, f"Set{setting}")()
        writer.Write()


def write_pieces(stem: str, ending: str, mesh: Any) -> None:
    """Three pieces, each with a layer of ghost cells. A reader can cut a structured mesh."""
    if ending == "vtu":
        cutter = vtkFiltersParallel.vtkExtractUnstructuredGridPiece()
        cutter.SetInputData(mesh)
    else:
        cutter = getattr(vtkIOXML, f"vtkXML{mesh.GetClassName()[3:]}Reader")()
        cutter.SetFileName(f"{stem}-raw-none-little-64.{ending}")
    writer = getattr(vtkIOParallelXML, f"vtkXMLP{mesh.GetClassName()[3:]}Writer")()
    writer.SetInputConnection(cutter.GetOutputPort())
    writer.SetFileName(f"{stem}-{ending}.p{ending}")
    writer.SetNumberOfPieces(3)
    writer.SetEndPiece(2)
    writer.SetGhostLevel(1)
    writer.SetUseSubdirectory(True)
    writer.Write()


def write_with_meshio(stem: str, dims: int, on_cells: bool) -> None:
    points, blocks = unstructured(dims)
    each = [flow(centroids(points, *block)) for block in blocks]
    names = ["Density", "Velocity", "Pressure"]
    point_data = {} if on_cells else {name: flow(points)[name] for name in names}
    cell_data = {name: [one[name] for one in each] for name in names if on_cells}
    forms: list[tuple[str, str, dict[str, Any]]] = [
        ("ascii.vtu", "vtu", {"binary": False}), ("zlib.vtu", "vtu", {}),
        ("base64.vtu", "vtu", {"compression": None}), ("51.vtk", "vtk", {}),
        ("42.vtk", "vtk42", {}), ("ascii.vtk", "vtk", {"binary": False}), ("fe.dat", "tecplot", {}),
        *((f"{form.lower()}.xdmf", "xdmf", {"data_format": form})
          for form in ["XML", "HDF", "Binary"])]
    for name, file_format, options in forms:
        mesh = meshio.Mesh(points, blocks, point_data=dict(point_data), cell_data=dict(cell_data))
        meshio.write(f"{stem}-{name}", mesh, file_format=file_format, **options)
    with meshio.xdmf.TimeSeriesWriter(f"{stem}-series.xdmf") as series:
        series.write_points_cells(points, blocks)
        series.write_data(0, point_data={"Density": 0 * points[:, 0]})
        series.write_data(0.25, point_data=point_data, cell_data=cell_data)


def main() -> None:
    os.makedirs(sys.argv[1], exist_ok=True)
    os.chdir(sys.argv[1])
    for dims, place in itertools.product([1, 2, 3], ["points", "cells"]):
        write_with_meshio(f"meshio-{dims}d-{place}", dims, place == "cells")
        for dtype in ["f4", "f8"]:
            for ending, mesh, points, centres in datasets(dims, dtype):
                data = mesh.GetCellData() if place == "cells" else mesh.GetPointData()
                add_flow(mesh, data, flow(centres if place == "cells" else points, dtype))
                write_with_vtk(f"vtk-{dims}d-{place}-{dtype}", ending, mesh)
                write_pieces(f"vtk-{dims}d-{place}-{dtype}", ending, mesh)


if __name__ == "__main__":
    main()
