/* A normal shock with its inner structure, standing at x = 0.5 m between open faces. Its solution
 * is in viscous/shock.h. No viscous flux crosses an open face, so a run keeps that solution only as
 * far as the shock has faded at the faces: `tail` says how far. */
#include "cases/cases.h"
#include "cases/viscous/shock.h"

enum {
    DENSITY,
    TEMPERATURE,
    MACH
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "density ahead of the shock", "kg/m3", 1, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [TEMPERATURE] = {"temperature", "temperature ahead of the shock", "K", 300, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [MACH] = {"mach", "Mach number ahead of the shock", "", 2, 1, INFINITY, ECF_UNSCALED, false},
};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    (void)error;
    *node = ecf_shock_at(flow->derived, x[0]);
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    const ecf_shock_problem problem = {flow->transport, given[DENSITY], given[TEMPERATURE],
                                       given[MACH], flow->accuracy};
    ecf_shock_solution *shock;
    ECF_TRY(ecf_shock_solve(&problem, &shock, error));
    flow->derived = shock;

    const double *const nodes = flow->chosen->nodes[0];
    const double low = nodes ? nodes[0] : 0,
                 high = nodes ? nodes[flow->chosen->node_count[0] - 1] : 1;
    const double ahead = shock->ahead.velocity[0], behind = shock->behind.velocity[0];
    flow->beyond_faces = fmax(fabs(ecf_shock_at(shock, low).velocity[0] - ahead),
                              fabs(ecf_shock_at(shock, high).velocity[0] - behind)) /
                         (ahead - behind);
    flow->t_ref = flow->end_time = 1 / ahead;
    flow->convergence_time = flow->t_ref / 4;
    return ECF_OK;
}

static size_t values(const ecf_flow *flow, ecf_case_value found[ECF_CASE_VALUES_MAX])
{
    const ecf_shock_solution *const shock = flow->derived;
    size_t count = 0;
    found[count++] = (ecf_case_value){"thickness", shock->thickness};
    found[count++] = (ecf_case_value){"rho_behind", shock->behind.rho};
    found[count++] = (ecf_case_value){"u_behind", shock->behind.velocity[0]};
    found[count++] = (ecf_case_value){"T_behind", shock->behind.T};
    found[count++] = (ecf_case_value){"tail", flow->beyond_faces};
    return count;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], .length = 1};
}

const ecf_case ecf_viscous_shock = {
    .name = "viscous-shock",
    .summary = "a standing shock whose inner structure the grid resolves",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .exact = true,
    .viscous = true,
    .faces = {{ECF_OPEN, ECF_OPEN}},
    .transport = "chung",
    .reynolds = 100,
    .cells = {129},
    .order = 4,
    .cfl = 0.8,
    .convergence_cells = {97, 129, 193, 257},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .values = values,
};
