"""Runs a 2-D job of `ecflux-verify solver` with SU2. docs/su2.md has the commands and verdicts.

It writes a mesh, a restart file and a configuration, runs SU2_CFD, and reads its last restart file.
"""
import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Job = dict[str, Any]
Settings = dict[str, str]

FACES = (("x_low", "x_high"), ("y_low", "y_high"))
LINE, TRIANGLE, QUADRILATERAL = 3, 5, 9  # SU2 numbers its elements as VTK does


class Mesh:
    """The job's grid. A periodic direction gains a last node, which SU2 joins to the first.

    Viscous jobs come in boxes far under SU2's absolute tolerances on lengths, so lengths and times
    are in units of the box. That is the same flow if mu and kappa are divided by the unit too.
    """

    def __init__(self, job: Job, triangles: bool) -> None:
        cells = job["cells"]
        self.unit = job["length"][0] if "transport" in job else 1.0
        self.faces = job.get("boundaries", [None, None])
        axes = []
        for d, (origin, length) in enumerate(zip(job["origin"], job["length"])):
            even = origin + length * np.arange(cells[d]) / cells[d]
            nodes = job["nodes"][d] if "nodes" in job else even
            axes.append(nodes if self.faces[d] else [*nodes, nodes[0] + length])
        self.x = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2) / self.unit

        index = np.arange(len(self.x)).reshape(len(axes[1]), len(axes[0]))
        j, i = np.divmod(index.ravel(), len(axes[0]))
        self.row = j % cells[1] * cells[0] + i % cells[0]  # of each node, in the job's files
        self.node = index[:cells[1], :cells[0]].ravel()  # of each row
        self.sides = ((index[:, 0], index[:, -1]), (index[0], index[-1]))
        corners = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
        quads = np.stack(corners, axis=-1).reshape(-1, 4)
        self.elements = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3) if triangles else quads

    def volumes(self) -> NDArray[Any]:
        """Each row's median-dual cell: an equal share of every element that it touches."""
        x, y = self.x[self.elements].T
        area = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) / 2
        return np.bincount(self.row[self.elements].ravel(), np.repeat(area / len(x), len(x)))

    def write(self, path: Path) -> None:
        kind = TRIANGLE if self.elements.shape[1] == 3 else QUADRILATERAL
        lines = ["NDIME= 2", f"NELEM= {len(self.elements)}"]
        lines += [" ".join(map(str, [kind, *nodes])) for nodes in self.elements]
        lines += [f"NPOIN= {len(self.x)}", *(f"{x:.17g} {y:.17g}" for x, y in self.x), "NMARK= 4"]
        for names, sides in zip(FACES, self.sides):
            for name, nodes in zip(names, sides):
                lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {len(nodes) - 1}"]
                lines += [f"{LINE} {first} {second}" for first, second in zip(nodes, nodes[1:])]
        path.write_text("\n".join(lines) + "\n")


def markers(job: Job, mesh: Mesh) -> Settings:
    lists: dict[str, list[object]] = {}

    def add(key: str, *values: object) -> None:
        lists.setdefault(key, []).extend(values)

    for d, faces in enumerate(mesh.faces):
        if not faces:
            shift = np.eye(3)[d] * job["length"][d] / mesh.unit
            add("MARKER_PERIODIC", *FACES[d], *[0] * 6, *shift)
        for name, face in zip(FACES[d], faces or []):
            if face["kind"] == "slip":
                add("MARKER_EULER", name)
            elif face["kind"] != "wall":
                raise SystemExit(f"this adapter has no face of the kind '{face['kind']}'")
            elif face["temperature"] is None:
                add("MARKER_HEATFLUX", name, 0)
            else:
                add("MARKER_ISOTHERMAL", name, face["temperature"])
            if any(face.get("velocity", [])):
                add("SURFACE_MOVEMENT", "MOVING_WALL")
                add("MARKER_MOVING", name)
                add("SURFACE_TRANSLATION_RATE", *face["velocity"])
    return {key: f"({', '.join(map(str, values))})" for key, values in lists.items()}


def settings_of(lines: list[str]) -> Settings:
    pairs = (line.split("=", 1) for line in lines if line and not line.startswith("%"))
    return {key.strip(): value.strip() for key, value in pairs}


def write_table(path: Path, header: str, columns: list[Any]) -> None:
    np.savetxt(path, np.column_stack(columns), fmt="%.17g", delimiter=",", header=header,
               comments="")


def write_restart(folder: Path, mesh: Mesh, settings: Settings) -> None:
    """SU2's van der Waals gas has e = cv T - a rho, whatever the job's zero of e."""
    R, gamma, Tc, pc = (float(settings[key]) for key in (
        "GAS_CONSTANT", "GAMMA_VALUE", "CRITICAL_TEMPERATURE", "CRITICAL_PRESSURE"))
    a = 27 * (R * Tc)**2 / (64 * pc) if settings["FLUID_MODEL"] == "VW_GAS" else 0
    table = np.loadtxt(folder / "initial.csv", delimiter=",", skiprows=1, usecols=(3, 4, 5, 7))
    rho, u, v, T = table[mesh.row].T
    energy = rho * (R / (gamma - 1) * T - a * rho + (u**2 + v**2) / 2)
    write_table(folder / "start_00000.csv",
                '"PointID","x","y","Density","Momentum_x","Momentum_y","Energy"',
                [np.arange(len(rho)), mesh.x, rho, rho * u, rho * v, energy])


def advance(job: Job, folder: Path, mesh: Mesh, settings: Settings) -> None:
    settings = {**settings, **markers(job, mesh), "TIME_STEP": str(job["dt"] / mesh.unit),
                "TIME_ITER": str(job["steps"] + 1)}  # the restart file is iteration 0
    for key in "MU_CONSTANT", "THERMAL_CONDUCTIVITY_CONSTANT":
        settings[key] = str(float(settings[key]) / mesh.unit)
    (folder / "job.cfg").write_text("".join(f"{k}= {v}\n" for k, v in settings.items()))
    mesh.write(folder / "mesh.su2")
    write_restart(folder, mesh, settings)

    subprocess.run(["SU2_CFD", "job.cfg"], cwd=folder, check=True)

    table = np.loadtxt(folder / f"end_{job['steps']:05d}.csv", delimiter=",", skiprows=1,
                       usecols=(3, 4, 5, 6))[mesh.node]
    rho = table[:, 0]
    u, v, energy = table[:, 1:].T / rho
    write_table(folder / "final.csv", "rho,u,v,e", [rho, u, v, energy - (u**2 + v**2) / 2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--triangles", action="store_true", help="cut each cell along a diagonal")
    parser.add_argument("settings", nargs="*", metavar="KEY=VALUE", help="in place of base.cfg's")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    folder = arguments.folder
    job = json.loads((folder / "job.json").read_text())
    if job["dims"] != 2 or job.get("placement") == "centres":
        raise SystemExit("this adapter needs --dims 2 and --placement nodes")
    mesh = Mesh(job, arguments.triangles)
    if job.get("task") == "points":
        write_table(folder / "points.csv", "x,y,z,weight",
                    [mesh.x[mesh.node] * mesh.unit, np.zeros(len(mesh.node)), mesh.volumes()])
    else:
        base = Path(__file__).with_name("base.cfg").read_text().splitlines()
        advance(job, folder, mesh, settings_of(base + arguments.settings))


if __name__ == "__main__":
    main()
