/* Cases between faces: the order of their error, and what an open face reflects. */
#include "verify/convergence.h"
#include "verify/gates/faces/measures.h"
#include "verify/gates/instruments/ladder.h"
#include "verify/gates/instruments/laws.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>
#include <string.h>

#define STRETCH 0.8

/* The case in the check's gas gives the parameters. It is then made again with faces. */
static ecf_status prepare(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                          ecf_error *error)
{
    const ecf_bounded_flow *const wanted = check->gate->data;
    const ecf_case *definition;
    ecf_flow *flow;
    double speed_ratio, parameters[ECF_CASE_PARAMETERS_MAX];
    ECF_TRY(ecf_case_find(setup->flow, &definition, error));
    ECF_TRY(ecf_scaled_flow(check, definition, setup->dims, &flow, &speed_ratio, error));
    memcpy(parameters, flow->parameters, sizeof parameters);
    if (wanted->adiabatic) {
        size_t index;
        ECF_TRY(ecf_case_find_parameter(definition, "adiabatic", &index, error));
        parameters[index] = 1;
    }

    ecf_flow_spec spec = {.gas = check->gas,
                          .accuracy = check->declared.accuracy,
                          .dims = setup->dims,
                          .parameters = parameters};
    for (int d = 0; d < setup->dims; d++) {
        const ecf_face_kind kind = d == setup->dims - 1 ? wanted->kind : ECF_PERIODIC;
        spec.faces[d] = (ecf_chosen_faces){true, {kind, kind}};
        spec.stretch[d] = kind == ECF_PERIODIC ? 0 : STRETCH;
    }
    if (wanted->law) {
        ecf_flow_scales scales;
        ECF_TRY(ecf_flow_scales_of(definition, &spec, &scales, error));
        const double viscosity =
            scales.state.rho * scales.state.c * scales.length / wanted->reynolds;
        ECF_TRY(ecf_check_scaled_law(check, wanted->law, &scales.state, viscosity, &spec.transport,
                                     error));
    }
    ECF_TRY(ecf_flow_make(definition, &spec, &flow, error));
    ECF_TRY(ecf_check_own_flow(check, flow, error));
    *trial = ecf_trial_of_flow(check, setup, flow, speed_ratio);
    return ECF_OK;
}

/* The mean of |δρ|/ρ + |δT|/T + Σ |δu|/c, with the gate's own nodes and weights. */
static ecf_status mean_error(ecf_check *check, ecf_trial *trial, double *found, ecf_error *error)
{
    const double time = ecf_solver_progress(trial->solver)->time;
    const double c = ECF_NITROGEN_SOUND_SPEED * trial->speed_ratio;
    double sum = 0, volume = 0;
    ecf_plain_grid grid;
    ECF_TRY(ecf_check_make_grid(check, &trial->spec, &grid, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    for (int64_t i = 0; i < grid.count; i++) {
        const ecf_node *const node = &trial->states[i].node;
        double x[3];
        ecf_node exact;
        ecf_plain_position(&grid, i, x);
        ECF_TRY(ecf_flow_state(trial->flow, x, time, &exact, error));
        double off = fabs(node->rho / exact.rho - 1) + fabs(node->T / exact.T - 1);
        for (int d = 0; d < grid.dims; d++)
            off += fabs(node->velocity[d] - exact.velocity[d]) / c;
        sum += ecf_plain_volume(&grid, i) * off;
        volume += ecf_plain_volume(&grid, i);
    }
    *found = sum / volume;
    return ECF_OK;
}

/* A resolution counts spacings. A periodic direction beside walls has the higher order, and gets
 * half as many. */
static ecf_status error_on_grid(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    const bool has_faces = ((const ecf_bounded_flow *)check->gate->data)->kind != ECF_PERIODIC;
    ecf_trial_spec setup = check->setup;
    for (int d = 0; d < setup.dims; d++)
        setup.cells[d] = has_faces ? resolution->count / 2 : resolution->count;
    setup.cells[setup.dims - 1] = resolution->count + has_faces;
    ecf_trial trial;
    ECF_TRY(prepare(check, &setup, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    return mean_error(check, &trial, found, error);
}

/* A table's slopes are good to about the root of its accuracy, which sets a floor. */
ecf_status ecf_measure_bounded_order(ecf_check *check, ecf_error *error)
{
    static const int64_t finest[] = {400, 200, 70};
    if (((const ecf_bounded_flow *)check->gate->data)->kind != ECF_PERIODIC)
        check->limit = check->flux->traits & ECF_ENTROPY_STABLE ? 1 : 0.5 * check->setup.order + 1;
    check->floor = fmax(sqrt(check->declared.accuracy), ECF_DEFAULT_FLOOR);
    const ecf_ladder ladder = {.error_at = error_on_grid, .finest = finest[check->setup.dims - 1]};
    return ecf_ladder_climb(check, &ladder, error);
}

/* The largest deviation of the pressure from that at the first node, where no pulse starts. */
static ecf_status pulse_height(ecf_check *check, ecf_trial *trial, double *calm, double *height,
                               ecf_error *error)
{
    ECF_TRY(ecf_trial_survey(check, trial, error));
    if (isnan(*calm))
        *calm = trial->states[0].p;
    *height = 0;
    for (size_t i = 0; i < trial->count; i++)
        *height = ecf_worst(*height, fabs(trial->states[i].p - *calm));
    return ECF_OK;
}

ecf_status ecf_measure_pulse_left(ecf_check *check, ecf_error *error)
{
    ecf_trial trial;
    double calm = NAN, first, last;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(pulse_height(check, &trial, &calm, &first, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(pulse_height(check, &trial, &calm, &last, error));
    ecf_check_record(check, last / first);
    return ECF_OK;
}
