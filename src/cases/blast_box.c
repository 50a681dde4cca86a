/* A disc of high pressure in gas at rest, off the centre of the unit square. Its shock reflects
 * from each of the four walls at another time, and the reflections cross the hot core. */
#include "cases/cases.h"

enum {
    DENSITY,
    PRESSURE,
    BLAST_PRESSURE,
    RADIUS
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "uniform density", "kg/m3", 1, 0, INFINITY, ECF_UNSCALED, false},
    [PRESSURE] = {"pressure", "pressure outside the disc", "Pa", 0.1, 0, INFINITY, ECF_UNSCALED,
                  false},
    [BLAST_PRESSURE] = {"blast-pressure", "pressure in the disc", "Pa", 100, 0, INFINITY,
                        ECF_UNSCALED, false},
    [RADIUS] = {"radius", "radius of the disc", "m", 0.1, 0, INFINITY, ECF_UNSCALED, false},
};

static const double centre[2] = {0.4, 0.3};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const double *const given = flow->parameters;
    const bool inside = hypot(x[0] - centre[0], x[1] - centre[1]) < given[RADIUS] - 1e-14;
    return ecf_flow_invert(flow, ECF_RHO_P, given[DENSITY],
                           given[inside ? BLAST_PRESSURE : PRESSURE], node, error);
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    (void)error;
    const double *const given = flow->parameters;
    flow->t_ref = sqrt(given[DENSITY] / fmax(given[BLAST_PRESSURE], given[PRESSURE]));
    flow->end_time = 2.5 * flow->t_ref;
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[BLAST_PRESSURE], 0, .length = 1};
}

const ecf_case ecf_blast_box = {
    .name = "blast-box",
    .summary = "a strong blast wave that reflects from the four walls of a square",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 2,
    .max_dims = 2,
    .faces = {{ECF_SLIP, ECF_SLIP}, {ECF_SLIP, ECF_SLIP}},
    .eos = "perfect",
    .shocks = true,
    .cells = {128, 128},
    .order = 6,
    .cfl = 0.4,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
