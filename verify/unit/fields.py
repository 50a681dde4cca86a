"""Checks ecflux's HDF5 files against h5py. Usage: fields.py ECFLUX CHECK, in an empty folder."""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable
from xml.etree import ElementTree

import h5py
import numpy as np

Fields = dict[str, object]
R = 8.31446261815324 / 0.02801348  # nitrogen, J/(kg K)

# A state with no symmetry on 7 x 6 x 5 nodes, indexed [z, y, x]. Its numbers are whole, so every
# type holds them exactly.
Z, Y, X = np.indices((5, 6, 7), dtype=float)
RHO, T = 20 + X + 8 * Y + 50 * Z, 300 + 2 * X - Y + 3 * Z
U, V, W = X - Y, Y + 2 * Z, 3 * X - Z
VELOCITY = np.stack([U, V, W], axis=-1)
PLAIN: Fields = {"rho": RHO, "velocity": VELOCITY, "T": T}


def ecflux(words: str) -> subprocess.CompletedProcess[str]:
    command = [sys.argv[1], "run", "--eos", "ideal", "--order", "2", *words.split()]
    without_filters = {**os.environ, "HDF5_PLUGIN_PRELOAD": "::"}
    return subprocess.run(command, capture_output=True, text=True, check=False, env=without_filters)


def succeed(words: str) -> str:
    """Gives the run's notes."""
    run = ecflux(words)
    assert run.returncode == 0, run.stderr
    return run.stderr


def write(fields: Fields) -> None:
    """DATASET@NAME is an attribute, a dict holds h5py's arguments, and None leaves a name out."""
    with h5py.File("user.h5", "w") as file:
        for name, values in fields.items():
            if "@" in name:
                owner, attribute = name.split("@")
                file[owner or "/"].attrs[attribute] = values
            elif isinstance(values, dict):
                file.create_dataset(name, **values)
            elif values is not None:
                packed = "gzip" if np.ndim(values) == 4 else None
                file.create_dataset(name, data=values, compression=packed)


def assert_close(found: np.ndarray, expected: np.ndarray) -> None:
    """T passes through the energy and back, which costs a few roundings."""
    assert found.shape == expected.shape, (found.shape, expected.shape)
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-12)


def assert_read_as(fields: Fields, rho: np.ndarray, velocity: np.ndarray, t: np.ndarray) -> None:
    write(fields)
    succeed("--initial user.h5 --steps 1 --snapshot-every 5 --out out --overwrite")
    with h5py.File("out/fields/step-000000000.h5") as file:
        assert_close(file["rho"][:], rho)
        assert_close(file["velocity"][:], velocity)
        assert_close(file["T"][:], t)
        assert_close(file["p"][:], rho * R * t)


def forms() -> None:
    """The ways in which people write the same state."""
    for fields in [
        {"rho": RHO, "velocity": np.array([U, V, W]), "p": RHO * R * T},
        {"Density": RHO.astype("f4"), "U": U.astype("i2"), "V": V.astype(">f8"), "W": W,
         "Temperature": T.astype("f2"), "t": 0.0},
        {"dens": RHO, "vx": U, "vy": V, "vz": W, "temp": T, "volume": [1, 2]},
        {"rho": RHO.T, "velocity": VELOCITY.T, "T": T.T, "@axes": "xyz"},
        {"@axes": np.bytes_("yxz"), **{name: values.transpose(1, 2, 0) for name, values in
                                       {"rho": RHO, "u": U, "v": V, "w": W, "T": T}.items()}},
    ]:
        assert_read_as(fields, RHO, VELOCITY, T)
    assert_read_as({"rho": 5, "velocity": VELOCITY, "T": 300.0}, 0 * X + 5, VELOCITY, 0 * X + 300)
    assert_read_as({**PLAIN, "velocity": 0}, RHO, 0 * VELOCITY, T)

    for wind in [np.array([1, 2, 3]), np.array([[1, 2, 3]]), np.array([[1], [2], [3]])]:
        fields = {"rho": [[5]], "velocity": wind, "T": T}
        assert_read_as(fields, 0 * X + 5, 0 * VELOCITY + [1, 2, 3], T)

    plane = (RHO[0], VELOCITY[0] * [1, 1, 0], T[0])
    assert_read_as({"rho": RHO[0], "velocity": VELOCITY[0, ..., :2], "T": T[0]}, *plane)
    assert_read_as({"rho": RHO[:1], "u": U[:1], "v": V[:1], "T": T[:1]}, *plane)
    line = (RHO[0, 0], VELOCITY[0, 0] * [1, 0, 0], T[0, 0])
    assert_read_as({"rho": RHO[0, 0], "velocity": U[0, 0], "T": T[0, 0]}, *line)
    for name in ["u", "velocity"]:  # as MATLAB writes a row and two numbers
        fields = {"rho": RHO[0, :1], name: [[4]], "T": [[300]]}
        assert_read_as(fields, RHO[0, 0], 0 * VELOCITY[0, 0] + [4, 0, 0], 0 * X[0, 0] + 300)

    z, y, x = np.indices((23, 29, 31))  # several slabs
    rho, velocity = 9.0 + x + 0.5 * y + 0.25 * z, np.stack([y, z, x], axis=-1) * 1.0
    fields = {"rho": rho.T, "velocity": velocity.T, "T": 300 + rho.T, "@axes": "xyz",
              "@length": [1, 2, 4], "@origin": [-1, 0, 0.5]}
    assert_read_as(fields, rho, velocity, 300 + rho)
    with h5py.File("out/fields/step-000000000.h5") as file:
        assert list(file.attrs["length"]) == [1, 2, 4]
        assert list(file.attrs["origin"]) == [-1, 0, 0.5]


def packing() -> None:
    """netCDF's conventions: value = scale_factor * stored + add_offset."""
    changes: list[Fields] = [
        {"rho": (2 * (RHO - 100)).astype("i2"), "rho@scale_factor": 0.5, "rho@add_offset": 100.0,
         "rho@_FillValue": np.int16(-32767), "rho@valid_range": [RHO.min(), RHO.max()]},
        {"velocity": (-4 * VELOCITY).astype("i1"), "velocity@scale_factor": np.float32([-0.25])},
        {"T": T - 273, "T@add_offset": 273, "T@_FillValue": np.nan, "T@valid_max": 51.0},
        {"T": (T - 100).astype("u1").view("i1"), "T@add_offset": 100, "T@_Unsigned": "true",
         "T@valid_range": np.uint8([1, 254]).view("i1")},
        {"T": {"data": T, "fillvalue": 300}},
        {"p": {"data": 0 * X, "compression": "lzf"}},  # not needed, so it need not be readable
    ]
    for change in changes:
        assert_read_as({**PLAIN, **change}, RHO, VELOCITY, T)


def warnings() -> None:
    """A file that may mean another state gets a note, and only such a file."""
    start = "--initial out/fields/step-000000003.h5 --steps 1"
    for eos in ["pr", "vdw", "ideal"]:
        succeed(f"shear-layer --eos {eos} --cells 16 --steps 3 --snapshot-every 3 --out out "
                "--overwrite --fluid carbon-dioxide")
        assert "another gas" not in succeed(f"{start} --eos {eos} --fluid carbon-dioxide")
    assert ("another gas (fluid = carbon-dioxide, eos = ideal) than this run's (fluid = nitrogen, "
            "eos = ideal). The run keeps rho and T, so p changes by up to 36%"  # 1 - 28.0 / 44.0
            ) in succeed(start)
    with h5py.File("out/fields/step-000000003.h5", "r+") as file:
        file["s"][2, 3] += 1
    assert "so s changes" in succeed(f"{start} --fluid carbon-dioxide")

    cases: list[tuple[Fields, str]] = [
        ({"p": (RHO * R * T).astype("f4"), "rho@units": "kg m**-3", "velocity@units": "m s-1",
          "T@units": np.bytes_("K")}, ""),
        ({"p": 1.05 * RHO * R * T}, "p changes by up to 5%"),
        ({"T@units": "degC"}, "'T' in 'user.h5' has the units \"degC\", but is read as K"),
        ({"velocity@units": "cm/s"}, "but is read as m/s"),
    ]
    for changes, note in cases:
        write({**PLAIN, **changes})
        notes = succeed("--initial user.h5 --steps 1")
        assert note in notes and len(notes.splitlines()) == 1 + bool(note), notes


def refusals() -> None:
    """A file that could be misread is refused, with what is wrong and where."""
    bad_node = (X == 3) & (Y == 2) & (Z == 1)
    cases: list[tuple[Fields, str, str]] = [
        ({"rho": None, "rh0": RHO}, "", "no dataset 'rho' at its top level, which holds 'T' 'rh0'"),
        ({"T": None, "t": T}, "", "no dataset 'T' or 'p'"),
        ({"velocity": None}, "", "no dataset 'velocity' or 'u'"),
        ({"velocity": None, "u": U, "v": V}, "", "no dataset 'w'"),
        ({"u": U}, "", "both 'velocity' and separate components"),
        ({"density": RHO}, "", "more than one name"),
        ({"T": T.T}, "", "'T' in 'user.h5' has the shape (7, 6, 5), but the grid has (5, 6, 7)"),
        ({"velocity": U}, "", "one more axis"),
        ({"rho": RHO + 0j}, "", "not an array of real numbers"),
        ({"rho": 1, "velocity": 0, "T": 300}, "", "have 0 axes"),
        ({"T": np.where(bad_node, np.nan, T)}, "", "at [1, 2, 3]: 'T' is NaN"),
        ({"rho": np.where(bad_node, -1, RHO)}, "", "at [1, 2, 3]: "),
        ({"rho": RHO[0], "velocity": VELOCITY[0], "T": T[0]}, "", "velocity along z"),
        ({"T": np.where(bad_node, 1e20, T).astype("f4"), "T@_FillValue": 1e20}, "",
         "at [1, 2, 3]: 'T' is missing"),
        ({"T": np.where(bad_node, 999, T), "T@missing_value": [998, 999], "T@add_offset": 1}, "",
         "at [1, 2, 3]: 'T' is missing"),
        ({"velocity": {"shape": VELOCITY.shape, "dtype": "i2", "fillvalue": -32767}}, "",
         "at [0, 0, 0]: 'velocity' is missing"),
        ({"T": np.where(bad_node, 999, T), "T@valid_max": 400}, "", "[1, 2, 3]: 'T' is outside"),
        ({"T@scale_factor": "two"}, "", "'T' in 'user.h5': the attribute 'scale_factor' must hold"),
        ({"T@add_offset": np.nan}, "", "must be finite"),
        ({"T": {"data": T, "compression": "lzf"}}, "", "'T' needs the filter 'lzf' (number 32000)"),
        ({}, "--cells 5x6x7", "has 7x6x5 cells, not 5x6x7"),
        ({}, "density-wave", "density-wave"),
        ({"@axes": "xxy"}, "", "attribute 'axes'"),
        ({"@length": [1, 2]}, "", "'length' must have 3 values"),
        ({"@length": [1, 0, 1]}, "", "finite and positive"),
        ({"@format": "ecflux-snapshot", "@format_version": 3}, "", "format version 3, newer"),
    ]
    for changes, options, message in cases:
        write({**PLAIN, **changes})
        run = ecflux(f"--initial user.h5 --steps 1 {options}")
        assert run.returncode == 2 and message in run.stderr, (message, run.stderr)


def series() -> None:
    """The index names each snapshot and its time, and h5py finds the case's own fields there."""
    succeed("taylor-green --cells 8x9x10 --dt 1e-4 --steps 5 --snapshot-every 2 --out out")
    grids = ElementTree.parse("out/fields.xdmf").findall("Domain/Grid/Grid")
    assert len(grids) == 4
    for grid, step in zip(grids, [0, 2, 4, 5]):
        for item in grid.findall("Attribute/DataItem"):
            path, dataset = str(item.text).split(":")
            with h5py.File(Path("out") / path) as file:
                assert " ".join(map(str, file[dataset].shape)) == item.attrib["Dimensions"]
                assert file.attrs["step"] == step and abs(file.attrs["time"] - step * 1e-4) < 1e-18
                assert file.attrs["time"] == float(grid.findall("Time")[0].attrib["Value"])

    with h5py.File("out/fields/step-000000000.h5") as file:
        assert set(file) == {"rho", "velocity", "p", "T", "s", "settings"}
        x, y, z = (2 * np.pi * (np.arange(n) / n + start / length) for n, start, length in
                   zip(file.attrs["cells"], file.attrs["origin"], file.attrs["length"]))
        shape = np.einsum("k,j,i->kji", np.cos(z), np.cos(y), np.sin(x))
        u = file["velocity"][..., 0]
        assert_close(u / np.abs(u).max(), shape / np.abs(shape).max())


def faces() -> None:
    """A run that starts from a file stands on the file's nodes."""
    def first(words: str) -> dict[str, np.ndarray]:
        succeed(f"{words} --steps 1 --snapshot-every 1 --out next --overwrite")
        with h5py.File("next/fields/step-000000000.h5") as file:
            return {name: file[name][:] for name in ("x", "y", "rho", "velocity")}

    succeed("shear-layer --cells 8x13 --boundary-y slip --stretch-y 1.5 --steps 2 "
            "--snapshot-every 2 --out out")
    snapshot = "--initial out/fields/step-000000002.h5"
    with h5py.File(snapshot.split()[1]) as file:
        saved = {name: file[name][:] for name in ("x", "y", "rho", "velocity")}
    np.savetxt("y.txt", saved["y"])
    for words in [f"{snapshot} --stretch-y 1.5", f"{snapshot} --nodes-y y.txt",
                  "--initial out/fields.xdmf --boundary-y slip", snapshot]:
        for name, values in first(words).items():
            assert_close(values, saved[name])
    succeed("--restart next/checkpoint.h5 --steps 2 --out next")

    np.savetxt("y.txt", np.linspace(saved["y"][0], saved["y"][-1], 13))
    Path("cells.dat").write_text(
        "VARIABLES = x rho u T\nZONE I=5 VARLOCATION=([2-4]=CELLCENTERED)\n"
        "0 1 2 3 4 4*1 4*0 4*300\n")
    for words, message in [(f"{snapshot} --stretch-y 1.51", "node 1 of"),
                           (f"{snapshot} --nodes-y y.txt", "and nodes-y puts it at"),
                           (f"{snapshot} --boundary-y periodic", "not evenly spaced along y"),
                           ("--initial out/fields.xdmf", "give --boundary-y"),
                           ("--initial cells.dat --boundary-x slip", "needs its values on nodes")]:
        run = ecflux(f"{words} --steps 1")
        assert run.returncode == 2 and message in run.stderr, (message, run.stderr)

    assert "a box of 4 m" in succeed("--initial cells.dat --steps 1")
    write({**PLAIN, "x": np.arange(7.0)})
    assert "would make x 7 m long" in succeed("--initial user.h5 --steps 1")


def manual() -> None:
    """The example of docs/output-files.md, as it stands there."""
    page = (Path(__file__).parents[2] / "docs/output-files.md").read_text(encoding="utf-8")
    subprocess.run([sys.executable, "-c", re.findall("```python\n(.*?)```", page, re.S)[-1]],
                   check=True)
    subprocess.run([sys.argv[1], "run", "--initial", "start.h5", "--steps", "20"], check=True)


CHECKS: dict[str, Callable[[], None]] = {
    f.__name__: f for f in (forms, packing, warnings, refusals, series, faces, manual)}

if __name__ == "__main__":
    CHECKS[sys.argv[2]]()
