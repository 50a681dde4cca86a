/* An isentropic vortex carried by a uniform stream, on [−½, ½)² m. With q = r / ½ m:
 *
 *     u_θ = U q (1 − q²)ⁿ        dh/dr = u_θ²/r        h = h₀ − U² (1 − q²)²ⁿ⁺¹ / (2 (2n + 1))
 *
 * The stream is undisturbed for q ≥ 1, so the periodic box truncates nothing. A Gaussian that
 * decayed to round-off in this box would be half as wide, and need twice the cells each way. With
 * n = 12 the velocity has eleven continuous derivatives: enough for order 8 and its next term. */
#include "cases/cases.h"
#include "thermo/state.h"

enum {
    DENSITY,
    TEMPERATURE,
    SWIRL,
    SPEED,
    SPEED_Y
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "density of the stream", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0,
                 INFINITY, ECF_SCALES_WITH_DENSITY, false},
    [TEMPERATURE] = {"temperature", "temperature of the stream", "K", 170, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [SWIRL] = {"swirl", "peak velocity about the centre", "m/s", 40, 0, INFINITY, ECF_UNSCALED,
               false},
    [SPEED] = {"speed", "velocity of the stream along x", "m/s", 40, -INFINITY, INFINITY,
               ECF_UNSCALED, false},
    [SPEED_Y] = {"speed-y", "velocity of the stream along y", "m/s", 25, -INFINITY, INFINITY,
                 ECF_UNSCALED, false},
};

static const double n = 12, radius = 0.5;

typedef struct {
    ecf_state stream;
    double U;
} vortex;

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    const vortex *shape = flow->derived;
    const double u0 = flow->parameters[SPEED], v0 = flow->parameters[SPEED_Y];
    const double qx = remainder(x[0] - u0 * time, 1) / radius;
    const double qy = remainder(x[1] - v0 * time, 1) / radius;
    const double inside = fmax(1 - qx * qx - qy * qy, 0);
    const double spin = shape->U * pow(inside, n); /* u_θ/q */
    const double h = shape->stream.h - spin * spin * inside / (2 * (2 * n + 1));

    ecf_state at;
    ECF_TRY(ecf_gas_state_near(flow->gas, ECF_H_S, h, shape->stream.s, &shape->stream, &at, error));
    *node = (ecf_node){at.rho, {u0 - spin * qy, v0 + spin * qx, 0}, at.T};
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *given = flow->parameters;
    ECF_TRY(ecf_flow_allocate(flow, sizeof(vortex), error));
    vortex *shape = flow->derived;
    ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_T, given[DENSITY], given[TEMPERATURE], &shape->stream,
                          error));
    const double peak_q2 = 1 / (2 * n + 1);
    shape->U = given[SWIRL] / (sqrt(peak_q2) * pow(1 - peak_q2, n));

    flow->origin[0] = flow->origin[1] = -radius;
    flow->t_ref = flow->end_time = 1 / given[SWIRL];
    flow->convergence_time = flow->t_ref / 250;

    ecf_node core;
    const ecf_status status = state(flow, (const double[3]){0}, 0, &core, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "the swirl is too strong for the core to exist: ");
    return status;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], given[SWIRL],
                             .length = radius};
}

const ecf_case ecf_vortex = {
    .name = "vortex",
    .summary = "an isentropic vortex carried by a uniform stream",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 2,
    .max_dims = 2,
    .exact = true,
    .cells = {48, 48},
    .order = 4,
    .dt_per_spacing = 2e-4,
    .convergence_cells = {32, 48, 68, 96},
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
