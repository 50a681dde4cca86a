"""Right and faulty copies of godunov.c, for solvers.py: Riemann solvers, limiters and WENO."""
SOLVERS = {"godunov.c": "--eos perfect --order 2 --claims shocks"}
MUSCL, ROE, WENO = "godunov.c van-leer hllc", "godunov.c constant roe", "godunov.c weno roe"

EULER = {"{1, 1.0 / 4, 2.0 / 3}": "{1}"}
LIMITER = "behind * ahead <= 0 ? 0 : behind * ahead / (behind + ahead)"
SUPERBEE = {LIMITER: "behind * ahead <= 0 ? 0 : copysign(fmax(fmin(2 * fabs(behind), fabs(ahead)), "
                     "fmin(fabs(behind), 2 * fabs(ahead))), ahead) / 2"}
FACES = "return run->flux(&left, &right, d);"
CENTRAL = {FACES: "left = euler_flux(line, d), right = euler_flux(line + 1, d);\n"
                  "for (int k = 0; k < VARIABLES; k++) left.of[k] = (left.of[k] + right.of[k]) / 2;"
                  "\nreturn left;"}
ORDER_10 = {"GHOSTS = 3": "GHOSTS = 5", FACES: """left = (vector){{0}};
    for (int j = -4; j <= 5; j++) {
        const double weight = (const int[]){1627, -473, 127, -23, 2}[j > 0 ? j - 1 : -j] / 2520.0;
        right = euler_flux(line + j, d);
        for (int k = 0; k < VARIABLES; k++) left.of[k] += weight * right.of[k];
    }
    return left;"""}
LINEAR = {"linear[k] / (roughness * roughness)": "linear[k]"}
SINGLE = {"typedef double real": "typedef float real"}
RATE = "(in.of[k] - out.of[k]) * per_h"
STEP = "take_step(&run, state, state + run.count);"
BACKWARDS = "if (fastest <= 0)\n        return euler_flux(right, d);"
FORWARDS = "if (slowest >= 0)\n        return euler_flux(left, d);"


def filtered(strength):
    """Takes that share of the fourth difference along x from the state, after each step."""
    return {STEP: "{" + STEP + """
        const int n = run.count;
        memcpy(state + n, state, n * sizeof *state);
        for (int i = 0; i < n; i++)
            for (int k = 0; k < VARIABLES; k++)
                for (int j = -2; j <= 2; j++)
                    state[i].of[k] -= (""" + strength + """) * (j == 0 ? 6 : j % 2 ? -4 : 1) / 16
                                      * state[n + (i + j + n) % n].of[k];}"""}


BY_STEP = "100 * run.dt * n / run.length[0]"

ROWS = [
    ("godunov", False, MUSCL, {}, "--time-order 3", None, "median point"),
    ("godunov-1d", True, MUSCL, {}, "--dims 1 --time-order 3", None, "median point"),
    ("godunov-minmod", False, "godunov.c minmod roe", {}, "--dims 1,2 --time-order 3", None, ""),
    ("godunov-superbee", False, MUSCL, SUPERBEE, "--dims 1 --time-order 3", None, ""),
    ("godunov-weno", False, WENO, {}, "--dims 1 --time-order 3", None, ""),
    ("godunov-first-order", True, ROE, EULER, "--dims 1 --order 1 --time-order 1", None, ""),
    ("godunov-single", True, MUSCL, SINGLE, "--dims 1 --accuracy 1e-7", None, ""),
    ("central-euler", True, MUSCL, {**CENTRAL, **EULER}, "--dims 1 --only growth", None,
     "vanishes with the step"),
    ("order-10-by-rk3", False, MUSCL, ORDER_10, "--dims 1 --order 10 --only simple-wave", None, ""),
    ("filter-by-step", False, MUSCL, {**CENTRAL, **filtered(BY_STEP)}, "--dims 1 --only growth",
     None, ""),
    ("low-wave-speeds", False, MUSCL, {"sqrt(GAMMA * q->of[P]": "sqrt(q->of[P]"},
     "--dims 1 --only order/tube", None, "total variation of rho"),
    ("waived", True, MUSCL, {RATE: "(in.of[k] - out.of[k] * (1 + 1e-9)) * per_h"},
     "--dims 1 --only invariants/conservation --waive 'conservation=it leaks by design'", None,
     "waived|it leaks by design"),

    ("downwind-backwards", True, MUSCL, {BACKWARDS: BACKWARDS.replace("right", "left")}, "--dims 1",
     "invariants/mirror", "Mach 1.7"),
    ("downwind-along-y", False, MUSCL,
     {FORWARDS: FORWARDS.replace("left", "d == 1 ? right : left")}, "--dims 2",
     "invariants/exchange", "Mach 1"),
    ("downwind-both-ways", True, MUSCL,
     {BACKWARDS: BACKWARDS.replace("right", "left"), FORWARDS: FORWARDS.replace("left", "right")},
     "--dims 1", "growth/supersonic", "does not vanish"),
    ("supersonic-tube", False, MUSCL, {FORWARDS: FORWARDS.replace("left", "right")}, "--dims 1",
     "order/supersonic-tube", "Mach 1.3"),
    ("tube-backwards-along-z", False, MUSCL,
     {BACKWARDS: BACKWARDS.replace("right", "d == 2 ? left : right")}, "--dims 3 --min-cells 3",
     "shocks/directions", "along -z"),
    ("no-entropy-fix", True, ROE, {"width = c / 4": "width = 0"}, "--dims 1 --order 1",
     "shocks/rarefaction", "rarefaction shock"),
    ("fix-of-one-family", False, ROE, {"fixed(u + c, c)": "fabs(u + c)"}, "--dims 1 --order 1",
     "shocks/rarefaction", "along -x"),
    ("leak-at-shocks", True, MUSCL,
     {RATE: RATE + " * (k == ENERGY && d == 1 && line[i - 1].of[U + d] - line[i + 1].of[U + d]"
                   " > 0.4 * sound_speed(line + i) ? 0.999 : 1)"}, "--dims 2 --min-cells 3",
     "shocks/conservation", "energy|y"),
    ("antidissipation", True, WENO, {**LINEAR, "- upwinding.of[k]": "+ upwinding.of[k]"},
     "--dims 1", "growth/subsonic", "wrong sign"),
    ("faint-antifilter", False, MUSCL, {**CENTRAL, **filtered("-1e-3 * " + BY_STEP)}, "--dims 1",
     "growth/subsonic", "wrong sign"),
    ("antidissipation-along-z", False, WENO,
     {**LINEAR, "- upwinding.of[k]": "- (d == 2 ? -1 : 1) * upwinding.of[k]"}, "--dims 3",
     "growth/subsonic", "wrong sign"),
    ("middle-plane", True, MUSCL, {RATE: RATE + " * (d == 1 && n == 7 && i == 3 ? 2 : 1)"},
     "--dims 2 --min-cells 7", "invariants/shift", "y shifted"),
    ("filter-each-step", True, MUSCL, filtered("0.1"), "--dims 1", "gas/states",
     "A filter once a step"),
    ("filter-splits-the-step", False, MUSCL, {**CENTRAL, **filtered(BY_STEP)},
     "--dims 1 --time-order 3", "order/time", "dt*h"),
    ("stage-left-out", True, MUSCL, {"{1, 1.0 / 4, 2.0 / 3}": "{1, 0.5}"},
     "--dims 1 --time-order 3", "order/time", "order 2.0"),
    ("minmod-claims-3", False, "godunov.c minmod hllc", {}, "--dims 1 --order 3",
     "order/density-wave", "does not hold there"),
    ("single-claims-4", False, MUSCL, SINGLE, "--dims 1 --accuracy 1e-7 --order 4",
     "order/simple-wave", ""),
]
