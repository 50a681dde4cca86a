/* A shock that starts at 0.5 m, runs into gas at rest, and reflects from the wall at 1 m. The gas
 * behind it enters through the open face at 0. */
#include "cases/cases.h"
#include "cases/shocks.h"

enum {
    DENSITY,
    PRESSURE,
    STRENGTH
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "density ahead of the shock", "kg/m3", 1, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [PRESSURE] = {"pressure", "pressure ahead of the shock", "Pa", 1e5, 0, INFINITY,
                  ECF_SCALES_WITH_PRESSURE, false},
    [STRENGTH] = {"strength", "velocity behind the shock, over the speed of sound ahead", "", 1.25,
                  0, INFINITY, ECF_UNSCALED, false},
};

typedef struct {
    ecf_node ahead, behind;
    double speed, arrival;  /* of the incident shock, and its time at the wall */
    ecf_riemann reflection; /* its left half */
} reflected_shock;

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    const reflected_shock *const shock = flow->derived;
    if (time > shock->arrival)
        return ecf_riemann_sample(&shock->reflection, (x[0] - 1) / (time - shock->arrival), node,
                                  error);
    *node = x[0] < 0.5 + shock->speed * time - 1e-14 ? shock->behind : shock->ahead;
    return ECF_OK;
}

static size_t jumps(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX])
{
    const reflected_shock *const shock = flow->derived;
    if (time > shock->arrival)
        return ecf_wave_edges(&shock->reflection.sides[ECF_LEFT], 1, time - shock->arrival,
                              positions);
    positions[0] = 0.5 + shock->speed * time;
    return 1;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    ECF_TRY(ecf_flow_allocate(flow, sizeof(reflected_shock), error));
    reflected_shock *const shock = flow->derived;
    ecf_state ahead;
    ecf_knot behind;
    ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_P, given[DENSITY], given[PRESSURE], &ahead, error));
    ECF_TRY(ecf_flow_drive_shock(flow, &ahead, given[STRENGTH] * ahead.c, &behind, error));
    ECF_TRY(ecf_flow_collide(flow, &behind.state, behind.u, &shock->reflection, error));
    shock->ahead = (ecf_node){ahead.rho, {0}, ahead.T};
    shock->behind = (ecf_node){behind.state.rho, {behind.u}, behind.state.T};
    shock->speed = behind.speed;
    shock->arrival = 0.5 / behind.speed;

    const ecf_face *const face = flow->boundaries.face[0];
    flow->exact = flow->exact && face[1].kind == ECF_SLIP;
    flow->t_ref = shock->arrival;
    flow->end_time = flow->convergence_time = /* when the reflected shock is back at 0.5 m */
        shock->arrival - 0.5 / shock->reflection.sides[ECF_LEFT].undisturbed.speed;
    return ECF_OK;
}

static size_t values(const ecf_flow *flow, ecf_case_value found[ECF_CASE_VALUES_MAX])
{
    const reflected_shock *const shock = flow->derived;
    const ecf_riemann_side *const back = &shock->reflection.sides[ECF_LEFT];
    size_t count = 0;
    found[count++] = (ecf_case_value){"incident_speed", shock->speed};
    found[count++] = (ecf_case_value){"incident_pressure", back->undisturbed.state.p};
    found[count++] = (ecf_case_value){"reflected_speed", back->undisturbed.speed};
    found[count++] = (ecf_case_value){"reflected_pressure", back->star.state.p};
    found[count++] = (ecf_case_value){"reflected_density", back->star.state.rho};
    return count;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[PRESSURE], 0, .length = 1};
}

const ecf_case ecf_reflected_shock = {
    .name = "reflected-shock",
    .summary = "a shock that reflects from a wall",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .exact = true,
    .faces = {{ECF_OPEN, ECF_SLIP}},
    .shocks = true,
    .cells = {200},
    .order = 6,
    .cfl = 0.4,
    .convergence_cells = {100, 200, 400, 800},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .jumps = jumps,
    .values = values,
};
