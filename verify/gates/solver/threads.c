/* The solver against itself on other thread counts. */
#include "verify/gates/solver/measures.h"

#include <string.h>

static double count_differences(const double *a, const double *b, size_t count)
{
    double differences = 0;
    for (size_t i = 0; i < count; i++)
        differences += a[i] != b[i];
    return differences;
}

typedef struct {
    ecf_arrays state;
    double sums[6];
} threaded_result;

/* The step comes from a CFL number, so that the reduction behind it is tried too. */
static ecf_status run_on_threads(ecf_check *check, ecf_trial trial, int threads,
                                 threaded_result *result, ecf_error *error)
{
    ecf_diagnostics d;
    trial.spec.threads = threads;
    ECF_TRY(ecf_trial_start(check, &trial, error));
    if (ecf_solver_threads(trial.solver) != threads)
        return ECF_FAIL(error, ECF_INVALID, "the solver took %d threads where %d were asked for",
                        ecf_solver_threads(trial.solver), threads);
    ECF_TRY(ecf_solver_advance(trial.solver, &(ecf_advance_spec){.cfl = 0.02, .steps = 2}, error));
    ECF_TRY(ecf_solver_diagnose(trial.solver, &d, error));
    *result = (threaded_result){.sums = {d.time, d.entropy_drift, d.mass_drift, d.energy_drift,
                                         d.kinetic_energy, d.temperature_rms}};
    return ecf_trial_stored(check, &trial, &result->state, error);
}

ecf_status ecf_thread_differences(ecf_check *check, ecf_trial *trial, double *value,
                                  ecf_error *error)
{
    static const int counts[] = {5, 3, 2};
    const size_t tried = check->gas->cubic ? ECF_COUNT(counts) : 1;
    if (!check->gas->cubic && strcmp(check->flux->name, "ec-dg") == 0)
        trial->spec.order = 2; /* it calls such a gas many times a pair */
    threaded_result one, many;
    ECF_TRY(run_on_threads(check, *trial, 1, &one, error));
    *value = 0;
    for (size_t i = 0; i < tried; i++) {
        ECF_TRY(run_on_threads(check, *trial, counts[i], &many, error));
        *value += count_differences(one.sums, many.sums, ECF_COUNT(one.sums));
        for (int v = 0; v < ECF_VARIABLES; v++)
            *value += count_differences(one.state.of[v], many.state.of[v], trial->count);
    }
    return ECF_OK;
}
