"""Right and faulty solvers with faces, stretched grids and their own points, for solvers.py."""
from upwind_edits import (ADIABATIC_WALL_CONDUCTS, EVEN_GAPS, EVEN_WIDTHS, GHOST_CELLS, LAW,
                          LOW_Y_ADIABATIC, OPEN_FACE_IGNORES_OUTSIDE, OPEN_FACE_REFLECTS,
                          POROUS_WALL, SLIP_WALL_DRAGS, STRONG_WALLS, WALL_A_CELL_AWAY,
                          WALL_AT_REST, WALL_DOES_NO_WORK)

# Under this name upwind.f90 has options without --averages, which would rule out nodes on faces.
PY, F90, DG = "central.py", "./upwind.f90", "dg.py"
VISCOUS = f"{F90} --viscous"
SOLVERS = {F90: "--fluid upwind-gas.ini --eos vdw --order 2",
           DG: "--eos perfect --order 4 --time-order 4 --own-points "
               "--claims entropy-stable,pressure-equilibrium,slip-walls"}

GROUPS = "slip-walls,walls,open,stretched"
ALL = f"{LAW} --claims {GROUPS}"
CENTRES, NODES = f"{ALL} --placement centres", f"{ALL} --placement nodes"
INVISCID = "--claims slip-walls,open,stretched"

# ---- Edits of upwind.f90 ----

HIGH_WALL = "flux(:, n + 1) = wall_flux(high(:, n), 2, d)"
WALL_FLUX = "f = face_flux(merge(image, q, side == 1), merge(q, image, side == 1), d)"
UPDATE = "rate(:, at(i)) = rate(:, at(i)) + (flux(:, i) - flux(:, i + 1)) / width"

NO_SLOPES = {"if (before * after <= 0) slope = 0": "slope = 0"}
CENTRAL = {**NO_SLOPES, "f = f - speed / 2 *": "f = f - 0 * speed *"}
# The state outside as a ghost cell, in the flux of any other edge.
FAR_FIELD_GHOST = {"f = euler_flux(face, d)":
                   "f = face_flux(merge(far(:5), q, side == 1), merge(q, far(:5), side == 1), d)"}
# The ghost cell of an isothermal wall has the gas's pressure, and so another density.
GHOST_DENSITY = {"image = q\n": "image = q\nif (temperature(side, d) > 0) "
                 "image(1) = q(1) * q(5) / (2 * temperature(side, d) - q(5))\n"}
CORNER_OVERWRITTEN = {UPDATE: "if (d == 2 .and. i == 1 .and. line == 1 .and. "
                      "all(kind(1, :2) /= 'periodic')) rate(:, at(i)) = 0\n" + UPDATE}
TOO_HOT = {"wall(5) = temperature(side, d)": "wall(5) = temperature(side, d) + side - 1"}
FIRST_ORDER_AT_WALL = {"limited = slope(across(:, i), across(:, i + 1))":
                       "limited = slope(across(:, i), across(:, i + 1))\n"
                       "if (kind(1, d) /= 'periodic' .and. i > n - n / 8) limited = 0"}
WHOLE_END_CELLS = {"width = edges(i + 1, d) - edges(i, d)": "width = gaps(i, d)"}
# The flux is divided by the width before it is differenced.
METRIC_INSIDE = {"(flux(:, i) - flux(:, i + 1)) / width":
                 "flux(:, i) / gaps(i, d) - flux(:, i + 1) / gaps(min(i + 1, cells(d)), d)"}

# ---- Finite differences with nodes on the faces, as edits of central.py ----

FACES = '''
def faces_rate(conserved, job):
    state = primitive(conserved)
    rate = np.zeros_like(conserved)
    for d, faces in enumerate(job["boundaries"]):
        lines, x = np.moveaxis(state, -1 - d, -1), np.array(job["nodes"][d])
        D = np.zeros((x.size, x.size))
        for k, weight in enumerate(STENCIL, start=1):
            D += weight * (np.roll(np.eye(x.size), k, 1) - np.roll(np.eye(x.size), -k, 1))
        for i, row in enumerate(CLOSURE if faces else []):
            D[i] = np.pad(row, (0, x.size - len(row)))
            D[-1 - i] = -D[i, ::-1]
        ramp = 0 if faces else job["length"][d] / x.size
        D /= (D @ (x - ramp * np.arange(x.size)) + ramp)[:, None]
        rate += np.moveaxis(line_rate(lines, D, d, faces, job["length"][d]), -1, -1 - d)
    return rate


def source_of('''

# Summation by parts of order 4, with Strand's closure and weak slip walls.
BY_PARTS = '''
CLOSURE = [[-24 / 17, 59 / 34, -4 / 17, -3 / 34], [-1 / 2, 0, 1 / 2],
           [4 / 43, -59 / 86, 0, 59 / 86, -4 / 43], [3 / 98, 0, -59 / 98, 0, 32 / 49, -4 / 49]]


def line_rate(q, D, d, faces, length):
    flux = pair_flux(q, q, d)
    rate = -flux @ D.T
    for end in (0, -1) if faces else ():
        flux[1 + d, ..., end] -= q[4, ..., end]
        rate[..., end] += 2 * D[end, end] * flux[..., end]
    return rate
'''

# One-sided differences, which conserve nothing, and the conditions of Poinsot and Lele.
ONE_SIDED = '''
CLOSURE = [[-3 / 2, 2, -1 / 2], [-1 / 2, 0, 1 / 2]]


def line_rate(q, D, d, faces, length):
    rate = -pair_flux(q, q, d) @ D.T
    for end, inward in ((0, 1), (-1, -1)) if faces else ():
        at, slope = q[..., end], q @ D[end]
        rho, u, p = at[0], at[1 + d], at[4]
        c = np.sqrt(GAMMA * p / rho)
        change = -u * slope
        entropy = change[0] - change[4] / c**2
        leaving = -(u - inward * c) * (slope[4] - inward * rho * c * slope[1 + d])
        entering = leaving
        if faces[end]["kind"] == "open":
            far = [faces[end]["outside"][name] for name in ("rho", "u", "v", "w", "p")]
            gap = np.array([a - b for a, b in zip(far, at)])
            relaxation = 0.25 * (1 - (u / c)**2) * c / length
            entering = relaxation * gap[4]
            enters = inward * u > 0
            change = np.where(enters, relaxation * gap, change)
            entropy = np.where(enters, relaxation * (gap[0] - gap[4] / c**2), entropy)
        change[4] = (entering + leaving) / 2
        change[1 + d] = inward * (entering - leaving) / (2 * rho * c)
        change[0] = entropy + change[4] / c**2
        velocity, pushed = at[1:4], rho * change[1:4]
        rate[..., end] = [change[0], *(velocity * change[0] + pushed), change[4] / (GAMMA - 1)
                          + (velocity * (velocity * change[0] / 2 + pushed)).sum(axis=0)]
    return rate
'''


def differences(closure):
    return {"\ndef source_of(": closure + FACES,
            "    source = source_of(job, x)":
            "    source = source_of(job, x)\n    rate_of = lambda state, _: faces_rate(state, job)"}


# ---- Edits of dg.py ----

DEGREE_2 = {"DEGREE = 3": "DEGREE = 2", "-0.2**0.5, 0.2**0.5": "0",
            "5 * NODES**3 - 3 * NODES": "3 * NODES**2 - 1"}
FOLLOWS_EDGES = {"    half = np.diff":
                 '    edges = np.interp(np.linspace(0, job["cells"][d], elements + 1), '
                 'range(job["cells"][d] + 1), job["edges"][d])\n    half = np.diff'}
POINTS = "    np.savetxt(folder / \"points.csv\""


def of_points(line):
    return {POINTS: f"    {line}\n{POINTS}"}


ROWS = [
    # Right
    ("faces-centres", False, VISCOUS, {}, f"{CENTRES} --averages --only {GROUPS}", None, ""),
    ("faces-1d", True, VISCOUS, {}, f"{CENTRES} --dims 1 --only {GROUPS}", None, ""),
    ("weak-walls", False, VISCOUS, {}, f"{NODES} --dims 1,2 --only {GROUPS}", None, ""),
    ("strong-walls", False, VISCOUS, STRONG_WALLS, f"{NODES} --dims 1,2 --only {GROUPS}", None, ""),
    ("ghost-cells", False, VISCOUS, {**GHOST_CELLS, **FAR_FIELD_GHOST},
     f"{CENTRES} --dims 1,2 --only {GROUPS}", None, ""),
    ("faces-first-order", False, VISCOUS, NO_SLOPES,
     f"{CENTRES} --order 1 --dims 1,2 --only {GROUPS}", None, ""),
    ("channel-exact", False, VISCOUS, {**CENTRAL, "**0.7_dp": "**0"},
     f"{NODES} --transport constant --dims 1 --only walls/conduction", None, "to round-off"),
    ("faces-central", False, VISCOUS, CENTRAL, f"{NODES} --dims 2 --only 2d/y,corners", None, ""),
    ("faces-eight-digits", False, VISCOUS, {"5es25.16e3": "5es25.7e3"},
     f"{NODES} --accuracy 1e-7 --dims 2 --only 2d/y,corners", None, ""),
    ("stretched-periodic", False, F90, {}, "--claims stretched --dims 1 --only stretched", None,
     ""),
    ("stretched-open", False, F90, {}, "--claims stretched,open --dims 1 --only stretched", None,
     ""),
    ("summation-by-parts", False, PY, differences(BY_PARTS),
     "--claims slip-walls,stretched --dims 2 --only 2d/y,corners", None, ""),
    ("one-sided-differences", False, PY, differences(ONE_SIDED),
     f"{INVISCID} --dims 2 --only 2d/x,corners", None, "only as the grid is refined"),
    ("dg", False, DG, {}, "--dims 1", None, "invariants/mirror|longest waves"),
    ("dg-2d", False, DG, {}, "--dims 2 --only conservation,2d/y,corners", None, "exchange"),
    ("dg-degree-2", False, DG, DEGREE_2,
     "--dims 1 --order 3 --face-order 3 --only wave,sound", None, ""),
    ("dg-stretched", False, DG, FOLLOWS_EDGES,
     "--dims 1 --claims slip-walls,stretched --face-order 4 --only stretched", None, ""),
    ("dg-uniform", True, DG, {}, "--dims 1 --only uniform", None, "Cartesian"),

    # Slip walls
    ("slip-wall-drags", False, F90, SLIP_WALL_DRAGS, f"{INVISCID} --dims 2", "slip-walls/uniform",
     "wall in x has friction"),
    ("porous-wall", False, F90, POROUS_WALL, f"{INVISCID} --dims 1 --placement centres",
     "slip-walls/mass", "mass crosses the"),
    ("high-x-leaks", True, F90,
     {HIGH_WALL: HIGH_WALL + "\nif (d == 1) flux(1, n + 1) = 1e-6_dp * q(1, n) * q(2, n)"},
     f"{INVISCID} --dims 2 --placement centres", "slip-walls/mass",
     "mass crosses the high wall in x"),
    ("node-wall-lets-through", False, F90,
     {HIGH_WALL: "flux(:, n + 1) = euler_flux(q(:, n), d)"},
     f"{INVISCID} --dims 1 --placement nodes", "slip-walls/mass",
     "mass crosses the high wall in x|three grids"),
    ("slip-wall-works", False, F90, {WALL_FLUX: WALL_FLUX + "\nf(5) = pressure(q) * q(1 + d)"},
     f"{INVISCID} --dims 1 --placement centres", "slip-walls/energy", "energy crosses the"),
    ("slip-corner", False, F90, CORNER_OVERWRITTEN, f"{INVISCID} --dims 2 --placement nodes",
     "slip-walls/corners", "closed box"),
    ("first-order-at-wall", False, F90, FIRST_ORDER_AT_WALL, f"{INVISCID} --dims 1",
     "slip-walls/sound", "of the length in x"),
    ("face-order-too-high", False, PY, differences(ONE_SIDED),
     f"{INVISCID} --dims 1 --face-order 4", "slip-walls/sound", "--face-order"),

    # No-slip walls
    ("wall-ignores-velocity", False, VISCOUS, WALL_AT_REST, f"{CENTRES} --dims 2", "walls/sliding",
     "does not move with its velocity"),
    ("wall-a-little-hot", False, VISCOUS, TOO_HOT, f"{CENTRES} --dims 1", "walls/uniform",
     "the high wall in x holds another state"),
    ("ghost-density", False, VISCOUS, GHOST_DENSITY, f"{CENTRES} --dims 1", "walls/mass",
     "mass crosses the|isothermal"),
    ("adiabatic-wall-conducts", False, VISCOUS, ADIABATIC_WALL_CONDUCTS, f"{CENTRES} --dims 1",
     "walls/heat", "heat crosses the"),
    ("node-wall-conducts", False, VISCOUS, {"wall = q\n": "wall = q; wall(5) = 560\n"},
     f"{NODES} --dims 1", "walls/heat", "heat crosses the|three grids"),
    ("wall-corner", False, VISCOUS, CORNER_OVERWRITTEN, f"{CENTRES} --dims 2", "walls/corners",
     "closed box"),
    ("wall-half-a-cell-out", False, VISCOUS, WHOLE_END_CELLS, f"{NODES} --dims 1", "walls/sound",
     "--placement"),
    ("low-y-adiabatic", True, VISCOUS, LOW_Y_ADIABATIC, f"{CENTRES} --dims 2", "walls/channel",
     "the low wall in y is adiabatic"),
    ("wall-at-rest", False, VISCOUS, WALL_AT_REST, f"{NODES} --dims 2", "walls/channel",
     "the high wall in x is at rest"),
    ("wall-slips", False, VISCOUS, {"wall(2:4) = velocity(:, side, d)":
                                    "if (side == 1) wall(2:4) = velocity(:, side, d)"},
     f"{CENTRES} --dims 2", "walls/channel", "the high wall in x has no friction"),
    ("wall-too-hot", False, VISCOUS, TOO_HOT, f"{CENTRES} --dims 1", "walls/conduction",
     "the high wall in x holds T at"),
    ("wall-a-cell-away", False, VISCOUS, WALL_A_CELL_AWAY, f"{CENTRES} --dims 1",
     "walls/conduction", "cells further out|--placement"),
    ("wall-does-no-work", False, VISCOUS, WALL_DOES_NO_WORK, f"{CENTRES} --dims 2",
     "walls/adiabatic-channel", "the low wall in x does no work"),

    # Open faces
    ("open-face-at-rest", False, F90, {"far = outside(:, side, d)":
                                       "far = outside(:, side, d); far(2:4) = 0"},
     f"{INVISCID} --dims 1", "open/uniform", "equals the state outside"),
    ("open-face-reflects", False, F90, OPEN_FACE_REFLECTS, f"{INVISCID} --dims 1", "open/pulse",
     "face in x reflects"),
    ("open-face-extrapolates", False, F90, OPEN_FACE_IGNORES_OUTSIDE, f"{INVISCID} --dims 1",
     "open/inflow", "from outside"),

    # Stretched grids
    ("metric-inside", False, F90, METRIC_INSIDE, f"{INVISCID} --dims 1", "stretched/uniform",
     "metric terms"),
    ("even-widths", False, F90, EVEN_WIDTHS, f"{INVISCID} --dims 1", "stretched/sound",
     "stretching"),
    ("even-gaps", False, VISCOUS, EVEN_GAPS, f"{CENTRES} --dims 1", "stretched/conduction",
     "spacing on a stretched grid"),
    ("even-gaps-in-shear", False, VISCOUS,
     {old: f"{old}\n{new.replace('(:,', '(2:4,')}" for old, new in EVEN_GAPS.items()},
     f"{CENTRES} --dims 2", "stretched/channel", "spacing on a stretched grid"),

    # A solver's own points
    ("dg-order-too-high", False, DG, {}, "--dims 1 --order 5", "order/density-wave", ""),
    ("dg-not-stretched", False, DG, {}, "--dims 1 --claims slip-walls,stretched", "stretched/sound",
     "not stretched along x"),
    ("dg-wrong-weights", False, DG, of_points("columns[3][...] = 1"), "--dims 1",
     "invariants/conservation", ""),
    ("dg-antidiffusive", False, DG, {"- speed / 2 *": "+ speed / 20 *"}, "--dims 1",
     "claims/entropy-stable", ""),
    ("dg-leaky-wall", False, DG, {"image[1 + d] *= -1": "image[1 + d] *= -0.999"}, "--dims 1",
     "slip-walls/mass", "mass crosses the"),
    ("points-outside", False, DG, of_points("columns[0] = 2 * columns[0]"), "--dims 1",
     "gas/states",
     "points.csv, line|not in the job's box"),
    ("points-weightless", False, DG, of_points("columns[3].flat[2] = 0"), "--dims 1", "gas/states",
     "points.csv, line 4|positive"),
    ("points-unseeded", False, DG,
     of_points("columns[0] = columns[0] + 1e-6 * np.random.rand()"), "--dims 1", "gas/states",
     "differs from that of an earlier job"),
    ("points-missing", False, DG, {'"points.csv"': '"mesh.csv"'}, "--dims 1", "gas/states",
     "no points.csv"),
]
