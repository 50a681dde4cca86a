/* A uniform flow in a box of any size, with a corner at the origin. It also gives the box and the
 * defaults to a run that starts from a file. */
#include "cases/cases.h"

enum {
    DENSITY,
    TEMPERATURE,
    SPEED,
    LENGTH,
    ASPECT_Y,
    ASPECT_Z
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "uniform density", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [TEMPERATURE] = {"temperature", "uniform temperature", "K", 170, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [SPEED] = {"speed", "velocity along x", "m/s", 10, -INFINITY, INFINITY, ECF_UNSCALED, false},
    [LENGTH] = {"length", "side of the box along x", "m", 1, 0, INFINITY, ECF_UNSCALED, false},
    [ASPECT_Y] = {"aspect-y", "side along y over that along x", "", 1, 0, INFINITY, ECF_UNSCALED,
                  false},
    [ASPECT_Z] = {"aspect-z", "side along z over that along x", "", 1, 0, INFINITY, ECF_UNSCALED,
                  false},
};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)x;
    (void)time;
    const double *given = flow->parameters;
    node->velocity[0] = given[SPEED];
    return ecf_flow_invert(flow, ECF_RHO_T, given[DENSITY], given[TEMPERATURE], node, error);
}

/* t_ref is the time that sound takes to cross the box, roughly. */
static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    (void)error;
    const double *given = flow->parameters;
    flow->length[0] = given[LENGTH];
    flow->length[1] = given[LENGTH] * given[ASPECT_Y];
    flow->length[2] = given[LENGTH] * given[ASPECT_Z];
    flow->t_ref = given[LENGTH] / sqrt(flow->gas->gas_constant * given[TEMPERATURE]);
    flow->end_time = flow->t_ref;
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], given[SPEED],
                             .length = given[LENGTH]};
}

const ecf_case ecf_uniform = {
    .name = "uniform",
    .summary = "a uniform flow; also the box of a run that starts from a file",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .cells = {32},
    .order = 4,
    .cfl = 0.5,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
