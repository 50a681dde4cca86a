/* Woodward and Colella, J. Comput. Phys. 54, 115 (1984): gas at rest between walls at 0 and 1 m,
 * with a high pressure in the first and the last tenth. Their numbers are taken as SI. */
#include "cases/cases.h"

enum {
    DENSITY,
    LEFT_PRESSURE,
    MIDDLE_PRESSURE,
    RIGHT_PRESSURE
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "uniform density", "kg/m3", 1, 0, INFINITY, ECF_UNSCALED, false},
    [LEFT_PRESSURE] = {"left-pressure", "pressure up to 0.1 m", "Pa", 1000, 0, INFINITY,
                       ECF_UNSCALED, false},
    [MIDDLE_PRESSURE] = {"middle-pressure", "pressure between the blasts", "Pa", 0.01, 0, INFINITY,
                         ECF_UNSCALED, false},
    [RIGHT_PRESSURE] = {"right-pressure", "pressure from 0.9 m", "Pa", 100, 0, INFINITY,
                        ECF_UNSCALED, false},
};

static const double edges[2] = {0.1, 0.9};

/* A node that is on a jump but for rounding has the state to its right. */
static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const int part = (x[0] >= edges[0] - 1e-14) + (x[0] >= edges[1] - 1e-14);
    return ecf_flow_invert(flow, ECF_RHO_P, flow->parameters[DENSITY],
                           flow->parameters[LEFT_PRESSURE + part], node, error);
}

static size_t jumps(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX])
{
    (void)flow, (void)time;
    positions[0] = edges[0];
    positions[1] = edges[1];
    return 2;
}

/* As published it ends at 0.038 s, and that time follows the stronger blast. */
static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    (void)error;
    const double *const given = flow->parameters;
    const double stronger = fmax(given[LEFT_PRESSURE], given[RIGHT_PRESSURE]);
    flow->t_ref = sqrt(given[DENSITY] / stronger);
    flow->end_time = 0.038 * sqrt(1000 * given[DENSITY] / stronger);
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[LEFT_PRESSURE], 0, .length = 1};
}

const ecf_case ecf_two_blasts = {
    .name = "two-blasts",
    .summary = "Woodward and Colella's two blast waves, which collide between walls",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .faces = {{ECF_SLIP, ECF_SLIP}},
    .eos = "perfect",
    .shocks = true,
    .cells = {400},
    .order = 6,
    .cfl = 0.4,
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .jumps = jumps,
};
