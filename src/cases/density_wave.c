/* A density wave carried at uniform velocity and pressure, on [0, 1) m:
 *
 *     ρ = ρ₀ (1 + A sin 2π(x − u₀t))        u = u₀        p = p₀
 */
#include "cases/cases.h"

enum {
    DENSITY,
    AMPLITUDE,
    SPEED,
    PRESSURE
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "mean density", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 0.25, -1, 1, ECF_UNSCALED,
                   false},
    [SPEED] = {"speed", "uniform velocity", "m/s", 10, 0, INFINITY, ECF_UNSCALED, false},
    [PRESSURE] = {"pressure", "uniform pressure", "Pa", 2 * ECF_NITROGEN_CRITICAL_PRESSURE, 0,
                  INFINITY, ECF_SCALES_WITH_PRESSURE, false},
};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    const double *given = flow->parameters;
    const double theta = ECF_TWO_PI * remainder(x[0] - given[SPEED] * time, 1);
    const double rho = given[DENSITY] * (1 + given[AMPLITUDE] * sin(theta));
    node->velocity[0] = given[SPEED];
    return ecf_flow_invert(flow, ECF_RHO_P, rho, given[PRESSURE], node, error);
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double speed = flow->parameters[SPEED];
    flow->t_ref = 1 / speed;
    flow->end_time = 6 / speed;
    flow->convergence_time = 1 / (100 * speed);

    /* The crest and the trough, which the nodes may miss at first. */
    ecf_node node;
    ECF_TRY(state(flow, (const double[3]){0.25}, 0, &node, error));
    return state(flow, (const double[3]){0.75}, 0, &node, error);
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[PRESSURE], given[SPEED], .length = 1};
}

const ecf_case ecf_density_wave = {
    .name = "density-wave",
    .summary = "a density wave carried at uniform velocity and pressure",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .exact = true,
    .cells = {40},
    .order = 4,
    .dt_per_spacing = 2e-4,
    .convergence_cells = {16, 24, 34, 48},
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
