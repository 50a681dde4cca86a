/* What the solver says of its state, against the scalar gas: fields, step, totals and breakdown. */
#include "verify/gates/instruments/survey.h"
#include "verify/gates/solver/measures.h"

#include <math.h>

/* The error of one field at one node, over the size of its terms. */
static double field_error(const ecf_gas *gas, const ecf_full_state *x, ecf_field field,
                          double value)
{
    const double R = gas->gas_constant, RT = R * x->node.T;
    const double *const u = x->node.velocity;
    const double expected[] = {x->node.rho, u[0], u[1], u[2], x->node.T, x->p, x->e, x->s};
    const double size[] = {0, sqrt(RT), sqrt(RT), sqrt(RT), 0, x->node.rho * RT, RT, R};
    return fabs(value - expected[field]) / (fabs(expected[field]) + size[field]);
}

ecf_status ecf_field_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_arrays scratch;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_trial_stored(check, trial, &scratch, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    *value = 0;
    for (ecf_field field = ECF_FIELD_RHO; field <= ECF_FIELD_S; field++) {
        ECF_TRY(ecf_solver_read(trial->solver, field, scratch.of[0], error));
        for (size_t i = 0; i < trial->count; i++)
            *value = ecf_worst(*value,
                               field_error(check->gas, &trial->states[i], field, scratch.of[0][i]));
    }
    return ECF_OK;
}

/* dt = cfl / max Σ_d (|u_d| + c)/h_d, with the gate's own h rather than the geometry's. */
ecf_status ecf_cfl_error(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const double cfl = 0.01;
    const ecf_grid *const grid = &trial->spec.grid;
    double fastest = 0;
    for (const ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        ecf_state state;
        ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, node->rho, node->T, &state, error));
        double rate = 0;
        for (int d = 0; d < grid->dims; d++)
            rate += (fabs(node->velocity[d]) + state.c) * (double)grid->cells[d] / grid->length[d];
        fastest = ecf_worst(fastest, rate);
    }
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &(ecf_advance_spec){.cfl = cfl, .steps = 1}, error));
    *value = fabs(ecf_solver_progress(trial->solver)->time * fastest / cfl - 1);
    return ECF_OK;
}

/* Makes each node the fastest in turn, so that none is missed or mixed with another. */
ecf_status ecf_cfl_error_by_node(ecf_check *check, ecf_trial *trial, double *value,
                                 ecf_error *error)
{
    const double fast = 3 * trial->box.speed;
    *value = 0;
    for (ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        const double own = node->velocity[0];
        double step_error;
        node->velocity[0] = fast;
        ECF_TRY(ecf_cfl_error(check, trial, &step_error, error));
        node->velocity[0] = own;
        *value = ecf_worst(*value, step_error);
    }
    return ECF_OK;
}

/* The standard deviation of ρ or p over the surveyed nodes. */
static double deviation_of(const ecf_trial *trial, bool of_pressure)
{
    const long double count = (long double)trial->count;
    long double sum = 0, squares = 0;
    for (const ecf_full_state *x = trial->states; x < trial->states + trial->count; x++) {
        const long double value = of_pressure ? x->p : x->node.rho;
        sum += value;
        squares += value * value;
    }
    return (double)sqrtl((squares - sum * sum / count) / count);
}

ecf_status ecf_diagnostics_error(ecf_check *check, ecf_trial *trial, double *value,
                                 ecf_error *error)
{
    ecf_diagnostics reported;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const ecf_totals first = ecf_trial_totals(trial);
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_solver_diagnose(trial->solver, &reported, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const ecf_totals last = ecf_trial_totals(trial);
    const double errors[] = {
        reported.entropy_drift - ecf_entropy_drift(&first, &last),
        reported.kinetic_energy / last.kinetic_energy - 1,
        reported.temperature_rms / last.temperature_rms - 1,
        reported.density_rms / deviation_of(trial, false) - 1,
        reported.pressure_rms / deviation_of(trial, true) - 1,
        reported.mass_drift,
        reported.momentum_drift,
        reported.energy_drift,
    };
    *value = 0;
    for (size_t i = 0; i < ECF_COUNT(errors); i++)
        *value = ecf_worst(*value, fabs(errors[i]));
    return ECF_OK;
}

/* Spoils the energy of the first node alone. */
static void poison(void *context, const double x[3], double time, const ecf_node *node,
                   ecf_conserved *rate)
{
    (void)context, (void)time, (void)node;
    if (x[0] == 0 && x[1] == 0 && x[2] == 0)
        rate->energy = NAN;
}

ecf_status ecf_unnoticed_nan(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    trial->spec.source = poison;
    ECF_TRY(ecf_trial_start(check, trial, error));
    *value = ecf_solver_advance(trial->solver, &trial->advance, NULL) != ECF_BREAKDOWN;
    return ECF_OK;
}

ecf_status ecf_uniform_rate(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    for (size_t i = 1; i < trial->count; i++)
        trial->rough[i] = trial->rough[0];
    ecf_arrays rate;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, &rate, error));
    ECF_TRY(ecf_solver_rate(trial->solver, rate.of, NULL, error));
    *value = 0;
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (size_t i = 0; i < trial->count; i++)
            *value = ecf_worst(*value, fabs(rate.of[v][i]));
    return ECF_OK;
}
