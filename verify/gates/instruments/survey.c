#include "verify/gates/instruments/survey.h"

#include <math.h>

/* Newton's iteration on the scalar gas. The solver's temperature is only its first guess. */
static double temperature_at(const ecf_trial *trial, double rho, double e_or_s, double T)
{
    for (int i = 0; i < 3; i++) {
        const ecf_point point = ecf_gas_point(trial->spec.gas, rho, T);
        const double step = trial->spec.evolve == ECF_EVOLVE_ENTROPY
                                ? (e_or_s - point.s) * T / point.cv
                                : (e_or_s - point.e) / point.cv;
        T += step;
        if (fabs(step) < 1e-10 * T)
            return T;
    }
    return NAN;
}

static ecf_full_state state_of(const ecf_trial *trial, const ecf_arrays *U, size_t i, double guess)
{
    ecf_node node = {.rho = U->of[0][i]};
    double e_or_s = U->of[4][i] / node.rho;
    for (int d = 0; d < 3; d++) {
        node.velocity[d] = U->of[1 + d][i] / node.rho;
        if (trial->spec.evolve == ECF_EVOLVE_ENERGY)
            e_or_s -= node.velocity[d] * node.velocity[d] / 2;
    }
    node.T = temperature_at(trial, node.rho, e_or_s, guess);
    return ecf_full_state_of(trial->spec.gas, &node);
}

ecf_status ecf_trial_survey(ecf_check *check, ecf_trial *trial, ecf_error *error)
{
    if (!trial->states)
        trial->states = ecf_check_allocate(check, trial->count, sizeof *trial->states);
    double *const T = ecf_check_allocate(check, trial->count, sizeof *T);
    if (!trial->states || !T)
        return ECF_FAIL_MEMORY(error);
    ecf_arrays stored;
    ECF_TRY(ecf_trial_stored(check, trial, &stored, error));
    ECF_TRY(ecf_solver_read(trial->solver, ECF_FIELD_T, T, error));
    for (size_t i = 0; i < trial->count; i++)
        trial->states[i] = state_of(trial, &stored, i, T[i]);
    return ECF_OK;
}

/* The sums are in extended precision, and so add nothing to the round-off of their terms. */
ecf_totals ecf_trial_totals(const ecf_trial *trial)
{
    const long double count = (long double)trial->count;
    long double mass = 0, entropy = 0, kinetic = 0, T = 0, variance = 0;
    for (const ecf_full_state *x = trial->states; x < trial->states + trial->count; x++) {
        mass += x->node.rho;
        entropy += (long double)x->node.rho * x->s;
        kinetic += x->node.rho * x->kinetic;
        T += x->node.T;
    }
    for (const ecf_full_state *x = trial->states; x < trial->states + trial->count; x++)
        variance += (x->node.T - T / count) * (x->node.T - T / count);
    return (ecf_totals){
        .entropy = entropy / count,
        .entropy_size =
            (double)(fmaxl(fabsl(entropy), 10 * trial->spec.gas->gas_constant * mass) / count),
        .kinetic_energy = (double)(kinetic / count),
        .temperature_rms = (double)sqrtl(variance / count),
    };
}

double ecf_entropy_drift(const ecf_totals *first, const ecf_totals *last)
{
    return (double)(last->entropy - first->entropy) / first->entropy_size;
}
