"""A solver with points of its own: nodal discontinuous Galerkin on Gauss-Lobatto points.

    ecflux-verify solver --eos perfect --order 4 --time-order 4 --own-points \\
        --claims entropy-stable,pressure-equilibrium,slip-walls -- python3 dg.py

Elements of degree 3 use the gas and the two-point flux of central.py, and Rusanov's dissipation
joins them. Neighbours each hold a point of their common face, so points coincide.
"""
import json
import sys
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from central import GAMMA, Array, pair_flux, primitive

Job = dict[str, Any]

DEGREE = 3
NODES = np.array([-1, -0.2**0.5, 0.2**0.5, 1])
LEGENDRE = (5 * NODES**3 - 3 * NODES) / 2  # the polynomial of that degree, at the nodes
WEIGHTS = 2 / (DEGREE * (DEGREE + 1) * LEGENDRE**2)


def skew(i: int, j: int) -> float:
    """2 w_i D_ij for i != j, where D differentiates the polynomial through the nodes."""
    return float(2 * WEIGHTS[i] * LEGENDRE[i] / LEGENDRE[j] / (NODES[i] - NODES[j]))


PAIRS = [(i, j, skew(i, j)) for i, j in combinations(range(DEGREE + 1), 2)]


def axis_of(job: Job, d: int) -> tuple[Array, Array]:
    """The points along direction d and their weights, as (element, node)."""
    elements = max(round(job["cells"][d] / (DEGREE + 1)), 1)
    edges = job["origin"][d] + np.linspace(0, job["length"][d], elements + 1)
    half = np.diff(edges)[:, None] / 2
    return edges[:-1, None] + half * (1 + NODES), half * WEIGHTS


def write_points(job: Job, folder: Path) -> None:
    x, weight = zip(*(axis_of(job, d) if d < job["dims"] else (np.zeros(1), np.ones(1))
                      for d in (2, 1, 0)))
    columns = [*np.meshgrid(*x, indexing="ij")[::-1],
               np.prod(np.meshgrid(*weight, indexing="ij"), axis=0)]
    np.savetxt(folder / "points.csv", np.reshape(columns, (4, -1)).T, fmt="%.17g", delimiter=",",
               header="x,y,z,weight", comments="")


def conserved_of(state: Array) -> Array:
    rho, u, p = state[0], state[1:4], state[4]
    return np.array([rho, *(rho * u), p / (GAMMA - 1) + rho * (u**2).sum(axis=0) / 2])


def face_flux(left: Array, right: Array, d: int) -> Array:
    speed = np.maximum(*(np.abs(q[1 + d]) + np.sqrt(GAMMA * q[4] / q[0]) for q in (left, right)))
    flux: Array = pair_flux(left, right, d) - speed / 2 * (conserved_of(right) - conserved_of(left))
    return flux


def mirrored(state: Array, d: int) -> Array:
    image = state.copy()
    image[1 + d] *= -1
    return image


def inflow(state: Array, d: int, walled: bool) -> Array:
    """The rate times the weight, from direction d. The last axes are its elements and nodes."""
    net = np.zeros_like(state)
    for i, j, weight in PAIRS:
        flux = weight * pair_flux(state[..., i], state[..., j], d)
        net[..., i] -= flux
        net[..., j] += flux
    low, high = state[..., 0], state[..., -1]
    before = mirrored(low[..., :1], d) if walled else high[..., -1:]
    after = mirrored(high[..., -1:], d) if walled else low[..., :1]
    flux = face_flux(np.concatenate([before, high], -1), np.concatenate([low, after], -1), d)
    net[..., 0] += flux[..., :-1]
    net[..., -1] -= flux[..., 1:]
    return net


def advance(job: Job, folder: Path) -> None:
    weights = [axis_of(job, d)[1] for d in range(job["dims"])]

    def rate_of(conserved: Array) -> Array:
        state = primitive(conserved)
        rate = np.zeros_like(conserved)
        for d, weight in enumerate(weights):
            lines = np.moveaxis(state, -1 - d, -1)
            net = inflow(lines.reshape(*lines.shape[:-1], *weight.shape), d,
                         walled=job["boundaries"][d] is not None)
            rate += np.moveaxis((net / weight).reshape(lines.shape), -1, -1 - d)
        return rate

    table = np.loadtxt(folder / "initial.csv", delimiter=",", skiprows=1, usecols=(3, 4, 5, 6, 8))
    state = conserved_of(table.T.reshape(5, *(weight.size for weight in weights[::-1])))
    dt = job["dt"]
    for _ in range(job["steps"]):
        k1 = rate_of(state)
        k2 = rate_of(state + dt / 2 * k1)
        k3 = rate_of(state + dt / 2 * k2)
        k4 = rate_of(state + dt * k3)
        state += dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    np.savetxt(folder / "final.csv", primitive(state).reshape(5, -1).T, fmt="%.17g",
               delimiter=",", header="rho,u,v,w,p", comments="")


def main(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text())
    task = write_points if job["task"] == "points" else advance
    task(job, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
