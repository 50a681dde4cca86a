/* The rules for shocks on rough fields, in every dimension and beside every kind of face. */
#include "verify/gates/instruments/survey.h"
#include "verify/gates/shocks/measures.h"

#include <math.h>

/* Γ = ∂p/∂(ρe) runs from 1.5 to 3 over a rough field of this gas, so the nodes of a face differ,
 * and lie on both sides of 2. */
ecf_status ecf_measure_in_stiff_gas(ecf_check *check, ecf_error *error)
{
    ECF_TRY(ecf_check_make_model_gas(check, "vdw", 2.45, &check->gas, error));
    return ecf_measure_bounded(check, error);
}

ecf_status ecf_measure_in_perfect_gas(ecf_check *check, ecf_error *error)
{
    ECF_TRY(ecf_check_make_model_gas(check, "ideal", 5.0 / 3, &check->gas, error));
    return ecf_measure_bounded(check, error);
}

/* How far node i lies from the first corner, along the direction in which that is farthest. */
static int64_t depth_of(const ecf_trial *trial, size_t i)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    int64_t depth = 0;
    for (int d = 0; d < grid->dims; d++)
        if (ecf_plain_place(grid, (int64_t)i, d) > depth)
            depth = ecf_plain_place(grid, (int64_t)i, d);
    return depth;
}

enum {
    BLAST_DEPTH = 3 /* inside the closures, from order 4 */
};

/* LeBlanc's ratios of density and temperature, in the first corner of the field. */
static void add_blast(ecf_trial *trial)
{
    for (size_t i = 0; i < trial->count; i++)
        if (depth_of(trial, i) < BLAST_DEPTH) {
            trial->rough[i].rho *= 1e3;
            trial->rough[i].T *= 1e6;
        }
    trial->advance = (ecf_advance_spec){.cfl = 0.8, .steps = 4};
}

static ecf_status run_blast(ecf_check *check, ecf_trial *trial, ecf_diagnostics *found,
                            ecf_error *error)
{
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_solver_diagnose(trial->solver, found, error));
    return found->retaken_steps > 0
               ? ECF_OK
               : ECF_FAIL(error, ECF_INVALID, "no step was taken again, so nothing was tried");
}

ecf_status ecf_blast_drifts(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_diagnostics d;
    add_blast(trial);
    ECF_TRY(run_blast(check, trial, &d, error));
    *value = ecf_worst(fabs(d.mass_drift), fabs(d.energy_drift));
    return ECF_OK;
}

/* Past the reach of one step's stages, the state must be the one that the same step gives without
 * the blast. The nodes within that reach are left out of the distance. */
ecf_status ecf_blast_reach(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_trial calm = *trial;
    ecf_diagnostics d;
    ecf_arrays with, without;
    ECF_TRY(ecf_trial_start(check, &calm, error));
    add_blast(trial);
    trial->advance.steps = 1;
    ECF_TRY(run_blast(check, trial, &d, error));
    ECF_TRY(ecf_solver_advance(calm.solver, &(ecf_advance_spec){.dt = d.time, .steps = 1}, error));
    ECF_TRY(ecf_trial_stored(check, trial, &with, error));
    ECF_TRY(ecf_trial_stored(check, &calm, &without, error));

    const int order = trial->spec.order,
              reach = order + ecf_solver_stages(trial->solver) * order / 2;
    if (depth_of(trial, trial->count - 1) < reach)
        return ECF_FAIL(error, ECF_INVALID, "the step reaches every node");
    for (size_t i = 0; i < trial->count; i++)
        for (int v = 0; depth_of(trial, i) < reach && v < ECF_VARIABLES; v++)
            with.of[v][i] = without.of[v][i];
    *value = ecf_arrays_worst_distance(&with, &without, trial->count);
    return ECF_OK;
}

ecf_status ecf_blast_thread_differences(ecf_check *check, ecf_trial *trial, double *value,
                                        ecf_error *error)
{
    ecf_diagnostics d;
    add_blast(trial);
    trial->advance.steps = 2;
    ECF_TRY(run_blast(check, trial, &d, error));
    return ecf_bounded_thread_differences(check, trial, value, error);
}
