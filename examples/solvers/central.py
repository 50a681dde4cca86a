"""A solver for `ecflux-verify solver`: Ranocha's flux at order 4, RK4, and perfect nitrogen.

    ecflux-verify solver --eos perfect --order 4 --time-order 4 \\
        --claims entropy-conservative,kinetic-energy,pressure-equilibrium,source \\
        -- python3 central.py

Only the claim `source` needs the package ecflux.
"""
import json
import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]  # on the grid, with the axes z, y, x last

GAMMA = 1.4
STENCIL = [2 / 3, -1 / 12]


def primitive(conserved: Array) -> Array:
    """rho, u, v, w and p."""
    rho, momentum, energy = conserved[0], conserved[1:4], conserved[4]
    p = (GAMMA - 1) * (energy - (momentum**2).sum(axis=0) / (2 * rho))
    return np.array([rho, *(momentum / rho), p])


def log_mean(a: Array, b: Array) -> Array:
    """(b - a) / ln(b / a), with no cancellation where they are close."""
    f = np.maximum(np.abs((b - a) / (b + a)), 1e-100)
    mean: Array = (a + b) / 2 * f / np.arctanh(f)
    return mean


def pair_flux(left: Array, right: Array, d: int) -> Array:
    mean = (left + right) / 2
    mass = log_mean(left[0], right[0]) * mean[1 + d]
    momentum = mass * mean[1:4]
    momentum[d] += mean[4]
    e = 1 / ((GAMMA - 1) * log_mean(left[0] / left[4], right[0] / right[4]))
    kinetic = (left[1:4] * right[1:4]).sum(axis=0) / 2
    work = (left[4] * right[1 + d] + right[4] * left[1 + d]) / 2
    return np.array([mass, *momentum, mass * (e + kinetic) + work])


def rate_of(conserved: Array, spacing: list[float]) -> Array:
    state = primitive(conserved)
    rate = np.zeros_like(conserved)
    for d, h in enumerate(spacing):
        for k, weight in enumerate(STENCIL, start=1):
            flux = pair_flux(state, np.roll(state, -k, axis=-1 - d), d)
            rate -= 2 * weight / h * (flux - np.roll(flux, k, axis=-1 - d))
    return rate


def source_of(job: dict[str, Any], x: Array) -> Callable[[float], Array]:
    if not job["source"]:
        return lambda time: np.zeros(1)
    import ecflux
    gas = ecflux.Gas(job["fluid"], job["eos"])  # whose zero of e is this solver's
    case = ecflux.Exact(job["case"], gas, job["dims"], job["parameters"])
    return lambda time: case.source(time, x[0], x[1], x[2])


def main(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text())
    table = np.loadtxt(folder / "initial.csv", delimiter=",", skiprows=1)
    columns = np.ascontiguousarray(table.T).reshape(10, *job["cells"][::-1])
    x, rho, u, p = columns[0:3], columns[3], columns[4:7], columns[8]
    spacing = [length / cells for length, cells in zip(job["length"], job["cells"])]
    source = source_of(job, x)

    dt = job["dt"]
    state = np.array([rho, *(rho * u), p / (GAMMA - 1) + rho * (u**2).sum(axis=0) / 2])
    for step in range(job["steps"]):
        start, middle, end = (source((step + share) * dt) for share in (0, 0.5, 1))
        k1 = rate_of(state, spacing) + start
        k2 = rate_of(state + dt / 2 * k1, spacing) + middle
        k3 = rate_of(state + dt / 2 * k2, spacing) + middle
        k4 = rate_of(state + dt * k3, spacing) + end
        state += dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)

    np.savetxt(folder / "final.csv", primitive(state).reshape(5, -1).T, fmt="%.17g",
               delimiter=",", header="rho,u,v,w,p", comments="")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
