/* How a state enters a solver, which ones it must refuse, and what a breakdown leaves of it. */
#include "verify/gates/solver/measures.h"

#include <math.h>

/* A solver like the trial's, with no state yet. */
static ecf_status make_blank(ecf_check *check, const ecf_trial *trial, ecf_trial *blank,
                             ecf_error *error)
{
    *blank = *trial;
    blank->spec.initial = NULL;
    ECF_TRY(ecf_solver_create_on(&blank->spec, NULL, &blank->solver, error));
    return ecf_check_own_solver(check, blank->solver, error);
}

/* Advances both, which should hold one state. */
static ecf_status later_distance(ecf_check *check, const ecf_trial *one, const ecf_trial *other,
                                 double *value, ecf_error *error)
{
    ecf_arrays a, b;
    ECF_TRY(ecf_solver_advance(one->solver, &one->advance, error));
    ECF_TRY(ecf_solver_advance(other->solver, &other->advance, error));
    ECF_TRY(ecf_trial_stored(check, one, &a, error));
    ECF_TRY(ecf_trial_stored(check, other, &b, error));
    *value = ecf_arrays_worst_distance(&a, &b, one->count);
    return ECF_OK;
}

/* The path of initial fields from a file. */
ecf_status ecf_written_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_trial copy;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(make_blank(check, trial, &copy, error));
    const ecf_box box = ecf_solver_box(copy.solver);
    ECF_TRY(ecf_solver_write_nodes(copy.solver, &box, trial->rough, error));
    ECF_TRY(ecf_solver_start(copy.solver, error));
    return later_distance(check, &copy, trial, value, error);
}

/* The path of a checkpoint. */
ecf_status ecf_resumed_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_trial copy;
    ecf_arrays scratch;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(make_blank(check, trial, &copy, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, &scratch, error));
    const ecf_box box = ecf_solver_box(copy.solver);
    for (int variable = 0; variable < ECF_STORED_COUNT; variable++) {
        ecf_solver_read_stored(trial->solver, variable, &box, scratch.of[0]);
        ecf_solver_write_stored(copy.solver, variable, &box, scratch.of[0]);
    }
    ECF_TRY(ecf_solver_resume(copy.solver, ecf_solver_progress(trial->solver), error));
    return later_distance(check, &copy, trial, value, error);
}

/* Puts the last node at rest in that state, past the scalar checks of an initial field. */
static bool accepts(ecf_solver *solver, double rho, double e, double T)
{
    const double stored[ECF_STORED_COUNT] = {rho, 0, 0, 0, rho * e, sqrt(T)};
    const ecf_box all = ecf_solver_box(solver);
    const ecf_box last = {.first = {all.count[0] - 1, all.count[1] - 1, all.count[2] - 1},
                          .count = {1, 1, 1}};
    for (int variable = 0; variable < ECF_STORED_COUNT; variable++)
        ecf_solver_write_stored(solver, variable, &last, &stored[variable]);
    const ecf_progress progress = *ecf_solver_progress(solver);
    return ecf_solver_resume(solver, &progress, NULL) == ECF_OK;
}

/* At the critical density, p falls with ρ just under the critical temperature and rises above it.
 * Any colder, a reference equation has loops in which it rises too. */
ecf_status ecf_misjudged_states(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const double rho = check->gas->critical_density, Tc = check->gas->critical_temperature;
    const ecf_point unstable = ecf_gas_point(check->gas, rho, 0.994 * Tc);
    const ecf_point stable = ecf_gas_point(check->gas, rho, 1.02 * Tc);
    ECF_TRY(ecf_trial_start(check, trial, error));
    *value = accepts(trial->solver, rho, unstable.e, unstable.T);
    *value += accepts(trial->solver, -rho, stable.e, stable.T);
    *value += !accepts(trial->solver, rho, stable.e, stable.T);
    return ECF_OK;
}

static void poison_first_stage(void *context, const double x[3], double time, const ecf_node *node,
                               ecf_conserved *rate)
{
    (void)context, (void)x, (void)time, (void)node;
    rate->energy = NAN;
}

static void poison_later_stage(void *context, const double x[3], double time, const ecf_node *node,
                               ecf_conserved *rate)
{
    (void)context, (void)x, (void)node;
    rate->energy = time > 0 ? NAN : 0;
}

ecf_status ecf_distance_after_breakdown(ecf_check *check, ecf_trial *trial, double *value,
                                        ecf_error *error)
{
    ecf_source_fn *const sources[] = {poison_first_stage, poison_later_stage};
    ecf_arrays T;
    ECF_TRY(ecf_arrays_create(check, trial->count, &T, error));
    *value = 0;
    for (size_t n = 0; n < ECF_COUNT(sources); n++) {
        trial->spec.source = sources[n];
        ECF_TRY(ecf_trial_start(check, trial, error));
        if (ecf_solver_advance(trial->solver, &trial->advance, NULL) != ECF_BREAKDOWN)
            return ECF_FAIL(error, ECF_INVALID, "a source of NaN did not stop the run");
        ECF_TRY(ecf_solver_read(trial->solver, ECF_FIELD_T, T.of[0], error));
        for (size_t i = 0; i < trial->count; i++)
            *value = ecf_worst(*value, fabs(T.of[0][i] / trial->rough[i].T - 1));
    }
    return ECF_OK;
}
