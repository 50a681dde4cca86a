/* What the solver reports of a run between faces. */
#include "verify/gates/faces/measures.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>

/* Steps so short that the integrator's own error is under round-off, though they still change the
 * totals by some 1e-6. */
static ecf_status take_short_steps(ecf_check *check, ecf_trial *trial, ecf_diagnostics *found,
                                   ecf_error *error)
{
    trial->advance.dt /= trial->spec.transport ? 30 : 300;
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    return ecf_solver_diagnose(trial->solver, found, error);
}

/* Weighted sums of the surveyed state. */
typedef struct {
    long double volume, entropy, kinetic_energy;
} totals;

static totals totals_of(const ecf_trial *trial)
{
    totals sum = {0};
    for (size_t i = 0; i < trial->count; i++) {
        const ecf_full_state *const at = &trial->states[i];
        const long double volume = ecf_plain_volume(&ecf_bounded_field_of(trial)->grid, (int64_t)i);
        sum.volume += volume;
        sum.entropy += volume * at->node.rho * at->s;
        sum.kinetic_energy += volume * at->node.rho * at->kinetic;
    }
    return sum;
}

/* The three drifts and the entropy's residual must vanish. The entropy's drift and the kinetic
 * energy must be those of the gate's own weights. */
ecf_status ecf_net_drifts(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_diagnostics d;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const totals first = totals_of(trial);
    ECF_TRY(take_short_steps(check, trial, &d, error));
    const totals last = totals_of(trial);
    const double errors[] = {d.mass_drift,
                             d.momentum_drift,
                             d.energy_drift,
                             d.entropy_residual,
                             d.entropy_drift -
                                 (double)((last.entropy - first.entropy) / fabsl(first.entropy)),
                             d.kinetic_energy / (double)(last.kinetic_energy / last.volume) - 1};
    *value = 0;
    for (size_t i = 0; i < ECF_COUNT(errors); i++)
        *value = ecf_worst(*value, fabs(errors[i]));
    return ECF_OK;
}

ecf_status ecf_production_distance(ecf_check *check, ecf_trial *trial, double *value,
                                   ecf_error *error)
{
    ecf_plain *plain;
    ecf_diagnostics d;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const double scale = fabs((double)totals_of(trial).entropy);
    ECF_TRY(take_short_steps(check, trial, &d, error));
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_plain_advance(plain, trial->advance.dt, trial->advance.steps, error));
    *value = fabs(d.entropy_produced * scale / ecf_plain_entropy_produced(plain) - 1);
    return ECF_OK;
}

/* A wall's load is the mean of terms that cancel, so it is measured against their size. */
ecf_status ecf_load_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_wall_load loads[3][2];
    ecf_diagnostics d;
    ecf_plain_sums plain;
    ecf_state middle;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    ECF_TRY(ecf_solver_wall_loads(trial->solver, loads, error));
    ECF_TRY(ecf_solver_diagnose(trial->solver, &d, error));
    ECF_TRY(ecf_trial_plain_sums(check, trial, &plain, error));
    ECF_TRY(ecf_trial_middle(trial, &middle, error));
    const double stress = middle.rho * middle.c * middle.c;
    const double heat = middle.rho * middle.c * middle.cp * middle.T;
    const double enstrophy = plain.enstrophy / (double)totals_of(trial).volume;
    *value = d.enstrophy == enstrophy ? 0 : fabs(d.enstrophy / enstrophy - 1);
    for (int face = 0; face < 6; face++) {
        const ecf_wall_load *const found = &loads[face / 2][face % 2];
        const ecf_wall_load *const twin = &plain.loads[face / 2][face % 2];
        *value = ecf_worst(*value, fabs(found->heat - twin->heat) / (heat + fabs(twin->heat)));
        for (int c = 0; c < 3; c++)
            *value = ecf_worst(*value, fabs(found->shear[c] - twin->shear[c]) / stress);
    }
    return ECF_OK;
}

/* ---- Threads --------------------------------------------------------------------------------- */

typedef struct {
    ecf_arrays state;
    ecf_diagnostics diagnostics;
    ecf_wall_load loads[3][2];
} threaded_result;

/* The step comes from a CFL number, so that the reduction behind it is tried too. */
static ecf_status run_on_threads(ecf_check *check, ecf_trial trial, int threads,
                                 threaded_result *result, ecf_error *error)
{
    trial.spec.threads = threads;
    trial.advance =
        (ecf_advance_spec){.cfl = trial.advance.cfl > 0 ? trial.advance.cfl : 0.02, .steps = 2};
    ECF_TRY(ecf_trial_start(check, &trial, error));
    if (ecf_solver_threads(trial.solver) != threads)
        return ECF_FAIL(error, ECF_INVALID, "the solver took %d threads where %d were asked for",
                        ecf_solver_threads(trial.solver), threads);
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_solver_diagnose(trial.solver, &result->diagnostics, error));
    ECF_TRY(ecf_solver_wall_loads(trial.solver, result->loads, error));
    return ecf_trial_stored(check, &trial, &result->state, error);
}

static double count_differences(const threaded_result *a, const threaded_result *b,
                                const ecf_trial *trial)
{
    const ecf_diagnostics *const p = &a->diagnostics, *const q = &b->diagnostics;
    int64_t count =
        (p->time != q->time) + (p->mass_drift != q->mass_drift) +
        (p->momentum_drift != q->momentum_drift) + (p->energy_drift != q->energy_drift) +
        (p->entropy_drift != q->entropy_drift) + (p->entropy_produced != q->entropy_produced) +
        (p->entropy_residual != q->entropy_residual) + (p->retaken_steps != q->retaken_steps) +
        (trial->spec.transport && p->enstrophy != q->enstrophy);
    for (int face = 0; face < 6; face++) {
        const ecf_wall_load *const one = &a->loads[face / 2][face % 2];
        const ecf_wall_load *const other = &b->loads[face / 2][face % 2];
        count += one->heat != other->heat;
        for (int c = 0; c < 3; c++)
            count += one->shear[c] != other->shear[c];
    }
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (size_t i = 0; i < trial->count; i++)
            count += a->state.of[v][i] != b->state.of[v][i];
    return (double)count;
}

ecf_status ecf_bounded_thread_differences(ecf_check *check, ecf_trial *trial, double *value,
                                          ecf_error *error)
{
    threaded_result one, many;
    ECF_TRY(run_on_threads(check, *trial, 1, &one, error));
    *value = 0;
    for (int threads = 2; threads <= 3; threads++) {
        ECF_TRY(run_on_threads(check, *trial, threads, &many, error));
        *value += count_differences(&one, &many, trial);
    }
    return ECF_OK;
}
