/* Shu and Osher, J. Comput. Phys. 83, 32 (1989): on [−5, 5] m, a shock at −4 m runs into gas at
 * rest with ρ = ρ₀ (1 + A sin 5x). With γ = 1.4 the default strength is Mach 3. In any gas the
 * state behind the shock is the one that belongs to ρ₀. */
#include "cases/cases.h"
#include "cases/shocks.h"

enum {
    DENSITY,
    PRESSURE,
    AMPLITUDE,
    STRENGTH
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "mean density ahead of the shock", "kg/m3", 1, 0, INFINITY,
                 ECF_UNSCALED, false},
    [PRESSURE] = {"pressure", "pressure ahead of the shock", "Pa", 1, 0, INFINITY, ECF_UNSCALED,
                  false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 0.2, -1, 1, ECF_UNSCALED,
                   false},
    [STRENGTH] = {"strength", "velocity behind the shock, over the speed of sound ahead", "",
                  20.0 / 9, 0, INFINITY, ECF_UNSCALED, false},
};

static const double start = -4;

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const double *const given = flow->parameters;
    const ecf_knot *const behind = flow->derived;
    if (x[0] >= start - 1e-14)
        return ecf_flow_invert(flow, ECF_RHO_P,
                               given[DENSITY] * (1 + given[AMPLITUDE] * sin(5 * x[0])),
                               given[PRESSURE], node, error);
    *node = (ecf_node){behind->state.rho, {behind->u}, behind->state.T};
    return ECF_OK;
}

static size_t jumps(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX])
{
    (void)flow, (void)time;
    positions[0] = start;
    return 1;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    flow->origin[0] = -5;
    flow->length[0] = 10;
    flow->t_ref = sqrt(given[DENSITY] / given[PRESSURE]);
    flow->end_time = 1.8 * flow->t_ref;
    ecf_state ahead;
    ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_P, given[DENSITY], given[PRESSURE], &ahead, error));
    ECF_TRY(ecf_flow_allocate(flow, sizeof(ecf_knot), error));
    return ecf_flow_drive_shock(flow, &ahead, given[STRENGTH] * ahead.c, flow->derived, error);
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[PRESSURE], 0, .length = 1};
}

const ecf_case ecf_shu_osher = {
    .name = "shu-osher",
    .summary = "Shu and Osher's shock that runs through a density wave",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .faces = {{ECF_OPEN, ECF_OPEN}},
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
