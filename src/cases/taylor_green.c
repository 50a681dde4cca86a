/* The Taylor-Green vortex at uniform density, on [0, 2π)³ m:
 *
 *     u = u₀ sin x cos y cos z        v = −u₀ cos x sin y cos z        w = 0
 *     p = p₀ + ρ₀u₀² (cos 2x + cos 2y)(2 + cos 2z) / 16
 *
 * The workshops on high-order methods start it at uniform temperature instead. */
#include "cases/cases.h"
#include "thermo/state.h"

enum {
    DENSITY,
    PRESSURE,
    SPEED
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "density at the mean pressure", "kg/m3",
                 0.8 * ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY, ECF_SCALES_WITH_DENSITY, false},
    [PRESSURE] = {"pressure", "mean pressure", "Pa", 1e7, 0, INFINITY, ECF_SCALES_WITH_PRESSURE,
                  false},
    [SPEED] = {"speed", "peak velocity", "m/s", 20, 0, INFINITY, ECF_UNSCALED, false},
};

/* cos 2x from cos x */
static double doubled(double cosine)
{
    return 2 * cosine * cosine - 1;
}

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const ecf_state *mean = flow->derived;
    const double u0 = flow->parameters[SPEED];
    const double cx = cos(x[0]), cy = cos(x[1]), cz = cos(x[2]);
    const double p =
        mean->p + mean->rho * u0 * u0 / 16 * (doubled(cx) + doubled(cy)) * (2 + doubled(cz));
    ecf_state at;
    if (flow->definition == &ecf_taylor_green)
        ECF_TRY(ecf_gas_state_near(flow->gas, ECF_RHO_P, mean->rho, p, mean, &at, error));
    else
        ECF_TRY(ecf_gas_state(flow->gas, ECF_P_T, p, mean->T, &at, error));
    *node = (ecf_node){at.rho, {u0 * sin(x[0]) * cy * cz, -u0 * cx * sin(x[1]) * cz, 0}, at.T};
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *given = flow->parameters;
    flow->length[0] = flow->length[1] = flow->length[2] = ECF_TWO_PI;
    flow->t_ref = 1 / given[SPEED];
    flow->end_time = 10 / given[SPEED];
    ECF_TRY(ecf_flow_allocate(flow, sizeof(ecf_state), error));
    return ecf_gas_state(flow->gas, ECF_RHO_P, given[DENSITY], given[PRESSURE], flow->derived,
                         error);
}

/* The length is 1 m, the box over 2π, as in the published Reynolds numbers. */
static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[PRESSURE], given[SPEED], .length = 1};
}

const ecf_case ecf_taylor_green = {
    .name = "taylor-green",
    .summary = "a supercritical Taylor-Green vortex",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 3,
    .max_dims = 3,
    .cells = {32, 32, 32},
    .order = 6,
    .cfl = 0.5,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};

const ecf_case ecf_taylor_green_isothermal = {
    .name = "taylor-green-isothermal",
    .summary = "the same vortex at uniform temperature, in place of uniform density",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 3,
    .max_dims = 3,
    .cells = {32, 32, 32},
    .order = 6,
    .cfl = 0.5,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
