"""Right and faulty viscous terms, for solvers.py: those of upwind.f90, and others for godunov.c."""
import upwind_edits as upwind

SOLVERS = {"./dg.py": "--eos perfect --order 4 --own-points"}
GODUNOV = "godunov.c van-leer hllc"
SUTHERLAND = "--transport sutherland --viscosity 1.7e-5 --prandtl 0.72"
CHECKS = "--only viscous"

# Central differences of the fluxes of central differences, at order 4. They share no form with
# upwind.f90's: these are wide, at the nodes, and on a perfect gas with a Prandtl number.
TERMS = """
static const double stencil[] = {2.0 / 3, -1.0 / 12}, R = 8.31446261815324 / 0.02801348;

static int beside(const job *run, int i, int d, int by)
{
    const int stride = d == 0 ? 1 : run->cells[0] * (d == 1 ? 1 : run->cells[1]);
    const int n = run->cells[d], at = i / stride % n;
    return i + ((at + by + 4 * n) % n - at) * stride;
}

static real slope(const job *run, const vector *f, int k, int i, int d)
{
    real sum = 0;
    for (int j = 1; d < run->dims && j <= (int)(sizeof stencil / sizeof *stencil); j++)
        sum += stencil[j - 1] * (f[beside(run, i, d, j)].of[k] - f[beside(run, i, d, -j)].of[k]);
    return sum * run->cells[d] / run->length[d];
}

static real viscosity(real T)
{
    return 1.7e-5 * T / 273.15 * sqrt(T / 273.15) * (273.15 + 110.4) / (T + 110.4);
}

static void add_viscous(const job *run, const vector *state, vector *rate)
{
    const int n = run->count, T = P;
    vector *const q = calloc(4 * (size_t)n, sizeof *q), *const flux = q + n;
    for (int i = 0; i < n; i++) {
        q[i] = primitive(&state[i]);
        q[i].of[T] /= R * q[i].of[RHO];
    }
    for (int i = 0; i < n; i++) {
        const real mu = viscosity(q[i].of[T]), kappa = viscosity(q[i].of[T]) * 3.5 * R / 0.72;
        real G[3][3];
        for (int k = 0; k < 9; k++)
            G[k / 3][k % 3] = slope(run, q, U + k / 3, i, k % 3);
        const real expansion = G[0][0] + G[1][1] + G[2][2];
        for (int d = 0; d < run->dims; d++) {
            vector *const f = &flux[d * n + i];
            f->of[ENERGY] = kappa * slope(run, q, T, i, d);
            for (int k = 0; k < 3; k++) {
                f->of[U + k] = mu * (G[k][d] + G[d][k] - (k == d) * 2 * expansion / 3);
                f->of[ENERGY] += q[i].of[U + k] * f->of[U + k];
            }
        }
    }
    for (int i = 0; i < n; i++)
        for (int d = 0; d < run->dims; d++)
            for (int k = U; k < VARIABLES; k++)
                rate[i].of[k] += slope(run, flux + d * n, k, i, d);
    free(q);
}

"""
STEPPER = "/* Shu and Osher's form"
UPDATE = "        for (size_t i = 0; i < count; i++)\n"
WIDE = {STEPPER: TERMS + STEPPER, UPDATE: "add_viscous(run, state, rate);\n" + UPDATE}

STENCIL = "{2.0 / 3, -1.0 / 12}"
STRESS = "f->of[U + k] = mu * (G[k][d] + G[d][k] - (k == d) * 2 * expansion / 3);"
DIVERGENCE = "rate[i].of[k] += slope(run, flux + d * n, k, i, d);"
KAPPA = "viscosity(q[i].of[T]) * 3.5"
SINGLE = {"typedef double real": "typedef float real"}


def less_slope(equations):
    """Takes the coefficient out of the derivative, by the product rule."""
    return {"    for (int i = 0; i < n; i++) {\n        const real mu":
            "for (int i = 0; i < n; i++) q[i].of[RHO] = log(viscosity(q[i].of[T]));\n"
            "for (int i = 0; i < n; i++) {\nconst real mu",
            DIVERGENCE: DIVERGENCE[:-1] + f" - ({equations}) * slope(run, q, RHO, i, d) * "
            "(k < ENERGY ? flux[d * n + i].of[k]"
            " : viscosity(q[i].of[T]) * 3.5 * R / 0.72 * slope(run, q, T, i, d));"}


# The product rule and the chain rule, with every term kept: right, but not conservative.
EXPANDED = {STRESS: STRESS.replace("mu * ", ""), "= kappa * slope": "= kappa / mu * slope",
            DIVERGENCE: """rate[i].of[k] += viscosity(q[i].of[T]) * (
                slope(run, flux + d * n, k, i, d) + flux[d * n + i].of[k]
                * (1.5 / q[i].of[T] - 1 / (q[i].of[T] + 110.4)) * slope(run, q, T, i, d));"""}


def sixth_difference(variable, factor):
    """Adds a term of order 4 that acts on the shortest waves."""
    return {"    free(q);": f"""
    for (int i = 0; i < n; i++)
        for (int d = 0; d < run->dims; d++)
            for (int j = -3; j <= 3; j++)
                rate[i].of[{variable}] += {factor} * (const int[]){{-20, 15, -6, 1}}[abs(j)]
                    * q[beside(run, i, d, j)].of[{variable}]
                    * pow(run->cells[d] / run->length[d], 2);
    free(q);"""}


# The first scheme of Bassi and Rebay, for dg.py: the mean of the two sides on every face.
BASSI_REBAY = {"        return rate\n": """
        def slope(f, d):
            lines = np.moveaxis(f, -1 - d, -1)
            q = lines.reshape(*lines.shape[:-1], *weights[d].shape)
            net = np.zeros_like(q)
            for i, j, weight in PAIRS:
                net[..., i] += weight * q[..., j] / 2
                net[..., j] -= weight * q[..., i] / 2
            net[..., 0] -= np.roll(q[..., -1], 1, -1) / 2
            net[..., -1] += np.roll(q[..., 0], -1, -1) / 2
            return np.moveaxis((net / weights[d]).reshape(lines.shape), -1, -1 - d)
        dims, R = len(weights), 8.31446261815324 / 0.02801348
        u, T = state[1:1 + dims], state[4] / state[0] / R
        mu = 1.7e-5 * (T / 273.15)**1.5 * (273.15 + 110.4) / (T + 110.4)
        G = np.array([slope(u, d) for d in range(dims)])
        for d in range(dims):
            stress = mu * (G[d] + G[:, d])
            stress[d] -= 2 / 3 * mu * np.trace(G)
            rate[1:1 + dims] += slope(stress, d)
            rate[4] += slope((u * stress).sum(axis=0) + mu * 3.5 * R / 0.72 * slope(T, d), d)
        return rate
"""}
UNEVEN = {"    half = np.diff":
          "    shifts = np.random.default_rng(elements).uniform(-0.2, 0.2, elements)\n"
          "    edges[1:-1] += shifts[1:] * job['length'][d] / elements\n"
          "    half = np.diff"}

LOCAL_PRANDTL = {"divergence = grad(2, 1)":
                 "kappa = mu * (cv + R / (1 - 2 * a * q(1) * (1 - b * q(1))**2 / (R * q(5))))"
                 " / 0.72_dp\ndivergence = grad(2, 1)"}


def wide(name, quick, edits, options, failing, words):
    return (name, quick, GODUNOV, {**WIDE, **edits}, f"{SUTHERLAND} --viscous-order 4 {options}",
            failing, words)


def narrow(name, quick, edits, options, failing, words):
    return name, quick, upwind.VISCOUS, edits, f"{upwind.LAW} {options}", failing, words


ROWS = [
    narrow("viscous-narrow", False, {}, "", None, "mu and kappa were measured"),
    narrow("viscous-wide", False, upwind.WIDE_LAPLACIAN, f"--dims 1,2 {CHECKS}", None,
           "no entropy on the shortest wave"),
    wide("viscous-order-4", False, {}, "--time-order 3", None, "no entropy on the shortest wave"),
    wide("viscous-1d", True, {}, "--dims 1", None, "mu and kappa were measured"),
    wide("viscous-order-8", False, {STENCIL: "{0.8, -0.2, 4.0 / 105, -1.0 / 280}"},
         f"--dims 1,2 --viscous-order 8 {CHECKS}", None, ""),
    wide("viscous-single", False, {**SINGLE, STENCIL: "{0.5}"},
         f"--dims 1,2 --viscous-order 2 --accuracy 1e-7 {CHECKS}", None, ""),
    wide("viscous-oil", False, {"/ 0.72": "/ 300"}, f"--dims 1 --prandtl 300 {CHECKS}", None, ""),
    wide("viscous-bulk", False, {STRESS: STRESS + "f->of[U + k] += (k == d) * 3e-5 * expansion;"},
         f"--dims 2 --bulk-viscosity 3e-5 {CHECKS}", None, ""),
    wide("viscous-product-rule", False, EXPANDED,
         f"--dims 1,2 {CHECKS} --waive 'viscous/conservation=the product rule'", None, "waived"),
    wide("viscous-short-waves-damped", False, sixth_difference("ENERGY", 1e-3),
         f"--dims 1 {CHECKS}", None, ""),
    ("viscous-dg", False, "./dg.py", {**BASSI_REBAY, **UNEVEN},
     f"{SUTHERLAND} --dims 1 {CHECKS}", None, ""),

    narrow("high-kappa", False, upwind.HIGH_CONDUCTIVITY, "--dims 1", "gas/transport",
           "its kappa is 2% high at every state"),
    narrow("wrong-exponent", False, upwind.WRONG_EXPONENT, "--dims 2", "gas/transport",
           "its mu follows another law"),
    narrow("lost-two-thirds", False, upwind.NO_DIVERGENCE, "--dims 1", "gas/transport",
           "-2/3 mu div u is lost"),
    wide("laplacian-alone", False, {STRESS: "f->of[U + k] = mu * G[k][d];"}, "--dims 2",
         "gas/transport", "Laplacian"),
    wide("cv-for-cp", True, {KAPPA: KAPPA.replace("3.5", "2.5")}, "--dims 1", "gas/transport",
         "its kappa is 28.6% low|a Prandtl number of 1.008"),
    wide("sutherland-constant", False, {"(273.15 + 110.4) / (T + 110.4)": "383.71 / (T + 110.56)"},
         "--dims 1", "gas/transport", "follows another law"),
    narrow("local-prandtl", False, LOCAL_PRANDTL, "--dims 1", "gas/transport",
           "Prandtl number of 0.72 with each state's own cp"),
    wide("millipascal-seconds", False, {"1.7e-5": "1.7e-2"}, "--dims 1", "gas/transport",
         "mu is about 1000 times"),
    ("not-viscous", False, GODUNOV, {}, f"{SUTHERLAND} --dims 1", "gas/transport",
     "no viscous stress|no heat flux"),

    narrow("no-viscous-work", False, upwind.NO_VISCOUS_WORK, "--dims 1", "viscous/order",
           "no viscous work in the energy equation"),
    narrow("no-transpose", False, upwind.NO_TRANSPOSE, "--dims 2", "viscous/order",
           "no transposed gradient"),
    narrow("no-cross-terms", False, upwind.NO_CROSS_TERMS, "--dims 2", "viscous/order",
           "no cross term of the stress"),
    narrow("mu-of-one-side", False, upwind.VISCOSITY_OF_ONE_SIDE, "--dims 1", "viscous/order",
           "taken from one side"),
    wide("lost-cross-term", True, {"+ G[d][k]": "+ (k == 0 && d == 1 ? 0 : G[d][k])"}, "--dims 2",
         "viscous/order", "no cross term d/dy(mu dv/dx) in the x momentum"),
    wide("lost-cross-term-3d", False, {"+ G[d][k]": "+ (k == 2 && d == 1 ? 0 : G[d][k])"},
         "--dims 1,3", "viscous/order", "no cross term d/dy(mu dv/dz) in the z momentum"),
    wide("plane-divergence", False, {" + G[2][2]": ""}, "--dims 1,3", "viscous/order",
         "no term dw/dz in div u"),
    wide("mu-outside", False, less_slope("k < ENERGY"), "--dims 1,2", "viscous/order",
         "mu stands outside the derivative"),
    wide("kappa-outside", False, less_slope("k == ENERGY"), "--dims 1", "viscous/order",
         "kappa stands outside the derivative"),
    wide("work-reversed", False, {"f->of[ENERGY] += q": "f->of[ENERGY] -= q"}, "--dims 2",
         "viscous/order", "viscous work in the energy equation has the wrong sign"),
    wide("faintly-high-along-y", False,
         {STENCIL: "{0.5}", "= kappa * slope": "= (d == 1 ? 1.01 : 1) * kappa * slope"},
         "--dims 2 --viscous-order 2", "viscous/order", "heat flux along y is 1% high"),
    wide("viscous-order-2-of-4", False, {STENCIL: "{0.5}"}, "--dims 1", "viscous/order",
         "no term is lost|--viscous-order"),
    wide("viscous-seam", False,
         {STRESS: STRESS + "if (d == 1 && i < run->cells[0]) f->of[U + k] = 0;"}, "--dims 2",
         "viscous/order", "y = 0.|where the grid wraps"),

    wide("product-rule", True, EXPANDED, "--dims 1", "viscous/conservation", "product rule"),
    wide("heat-antidiffusion", True, sixth_difference("ENERGY", -1e-4), "--dims 1",
         "viscous/entropy", "heat flux destroys entropy|shortest wave"),
    wide("stress-antidiffusion", False, sixth_difference("U + 1", -1e-7), "--dims 2",
         "viscous/entropy", "viscous stress destroys entropy"),
]
