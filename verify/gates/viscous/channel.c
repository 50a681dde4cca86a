/* The order of a wall's shear and heat flux, in the channel between a cold wall and a hot one that
 * slides, with a body force. */
#include "verify/convergence.h"
#include "verify/gates/instruments/ladder.h"
#include "verify/gates/instruments/laws.h"
#include "verify/gates/viscous/measures.h"

#include <math.h>
#include <string.h>

#define STRETCH 0.4
#define REYNOLDS 50 /* by the speed of sound */

typedef struct {
    const ecf_flow *flow;
    double end_time;
    double shear[2], heat[2]; /* exact, on the low wall and the high one */
} channel;

static ecf_status exact_value(const ecf_flow *flow, const char *name, double *value,
                              ecf_error *error)
{
    ecf_case_value values[ECF_CASE_VALUES_MAX];
    const size_t count = flow->definition->values(flow, values);
    for (size_t i = 0; i < count; i++)
        if (strcmp(values[i].name, name) == 0) {
            *value = values[i].value;
            return ECF_OK;
        }
    return ECF_FAIL(error, ECF_INVALID, "the channel has no value '%s'", name);
}

/* Its states are those of a rough field, so that it suits any gas. */
static ecf_status make_channel(ecf_check *check, channel *made, ecf_error *error)
{
    ecf_rough_box box;
    ecf_state middle;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const ecf_node node = ecf_rough_box_node(&box, 0, (const double[5]){0});
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, node.rho, node.T, &middle, error));
    const double viscosity = middle.rho * middle.c / REYNOLDS, spread = (box.T[1] - box.T[0]) / 4;
    const ecf_case_value wanted[] = {{"pressure", middle.p},
                                     {"lower-temperature", middle.T - spread},
                                     {"upper-temperature", middle.T + spread},
                                     {"speed", box.speed},
                                     {"force", 8 * viscosity * box.speed}};

    const ecf_case *definition;
    double parameters[ECF_CASE_PARAMETERS_MAX];
    ECF_TRY(ecf_case_find(check->setup.flow, &definition, error));
    for (size_t i = 0; i < ECF_CASE_PARAMETERS_MAX; i++)
        parameters[i] = NAN;
    for (size_t i = 0, index; i < ECF_COUNT(wanted); i++) {
        ECF_TRY(ecf_case_find_parameter(definition, wanted[i].name, &index, error));
        parameters[index] = wanted[i].value;
    }
    ecf_flow_spec spec = {.gas = check->gas,
                          .accuracy = check->declared.accuracy,
                          .dims = 2,
                          .parameters = parameters,
                          .stretch = {0, STRETCH}};
    ecf_flow *flow;
    ECF_TRY(ecf_check_scaled_law(check, "power", &middle, viscosity, &spec.transport, error));
    ECF_TRY(ecf_flow_make(definition, &spec, &flow, error));
    ECF_TRY(ecf_check_own_flow(check, flow, error));

    *made = (channel){.flow = flow, .end_time = 0.5 / middle.c};
    ECF_TRY(exact_value(flow, "shear_y_low", &made->shear[0], error));
    ECF_TRY(exact_value(flow, "shear_y_high", &made->shear[1], error));
    ECF_TRY(exact_value(flow, "heat_y_low", &made->heat[0], error));
    return exact_value(flow, "heat_y_high", &made->heat[1], error);
}

static double relative_error(double low, double high, const double exact[2])
{
    return (fabs(low - exact[0]) + fabs(high - exact[1])) / (fabs(exact[0]) + fabs(exact[1]));
}

/* The run starts from the exact solution. The closure's error of order L shows in the loads at
 * first, and is gone once it has diffused across the closure. */
static ecf_status error_on_grid(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    const channel *const which = resolution->context;
    ecf_trial_spec setup = check->setup;
    setup.cells[0] = setup.order + 1;
    setup.cells[1] = resolution->count + 1;
    setup.end_time = which->end_time;
    ecf_trial trial = ecf_trial_of_flow(check, &setup, which->flow, 1);
    ecf_wall_load loads[3][2];
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_solver_wall_loads(trial.solver, loads, error));
    *found = relative_error(loads[1][0].shear[0], loads[1][1].shear[0], which->shear) +
             relative_error(loads[1][0].heat, loads[1][1].heat, which->heat);
    return ECF_OK;
}

ecf_status ecf_measure_wall_order(ecf_check *check, ecf_error *error)
{
    channel which;
    ECF_TRY(make_channel(check, &which, error));
    check->floor = fmax(sqrt(check->declared.accuracy), ECF_DEFAULT_FLOOR);
    return ecf_ladder_climb(
        check, &(ecf_ladder){.error_at = error_on_grid, .context = &which, .finest = 100}, error);
}
