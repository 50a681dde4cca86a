/* No node destroys entropy. Nothing here comes from the plain solver: each node's production is
 * drawn out of the tuned solver's own right-hand side. Both measures give the most that a node
 * destroys, over the sizes of its terms. */
#include "verify/gates/instruments/laws.h"
#include "verify/gates/viscous/measures.h"

#include <math.h>

typedef struct {
    double sum, size;
} entropy_rate;

/* Adds `factor` times w·R of node i. */
static void add_rate(const ecf_trial *trial, const ecf_arrays *R, size_t i, double factor,
                     entropy_rate *rate)
{
    for (int v = 0; v < ECF_VARIABLES; v++) {
        rate->sum += factor * trial->states[i].w[v] * R->of[v][i];
        rate->size += fabs(factor * trial->states[i].w_size[v] * R->of[v][i]);
    }
}

/* The most that was destroyed and produced so far. */
typedef struct {
    double destroyed, produced;
} extremes;

static void note(extremes *seen, entropy_rate rate)
{
    seen->destroyed = ecf_worst(seen->destroyed, -rate.sum / rate.size);
    seen->produced = ecf_worst(seen->produced, rate.sum / rate.size);
}

static ecf_status conclude(extremes seen, double *value, ecf_error *error)
{
    *value = seen.destroyed;
    return seen.produced > 1e-6 ? ECF_OK
                                : ECF_FAIL(error, ECF_INVALID, "no node produces any entropy");
}

static ecf_status inviscid_rate(ecf_check *check, ecf_trial trial, ecf_arrays *rate,
                                ecf_error *error)
{
    trial.spec.transport = NULL;
    return ecf_trial_rate(check, &trial, rate, error);
}

/* At one temperature no heat is conducted, so what viscosity adds to a node's w·R is its
 * production. */
ecf_status ecf_least_heating(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    for (size_t i = 0; i < trial->count; i++)
        trial->rough[i].T = trial->rough[0].T;
    ecf_arrays with, without;
    ECF_TRY(inviscid_rate(check, *trial, &without, error));
    ECF_TRY(ecf_trial_rate(check, trial, &with, error));
    extremes seen = {0};
    for (size_t i = 0; i < trial->count; i++) {
        entropy_rate rate = {0};
        add_rate(trial, &with, i, 1, &rate);
        add_rate(trial, &without, i, -1, &rate);
        note(&seen, rate);
    }
    return conclude(seen, value, error);
}

/* Conduction also moves entropy between nodes. But it is linear in each node's κ, so where only one
 * node conducts, the change of the total is that node's production. */
ecf_status ecf_least_conduction(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    ecf_arrays with, without;
    double mu, kappa;
    ECF_TRY(ecf_transport_point(trial->spec.transport, trial->rough->rho, trial->rough->T, &mu,
                                &kappa, error));
    ECF_TRY(inviscid_rate(check, *trial, &without, error));
    extremes seen = {0};
    for (size_t node = 0; node < trial->count; node++) {
        ECF_TRY(ecf_check_make_spike(check, trial->rough[node].rho, 1e-30 * mu, kappa,
                                     &trial->spec.transport, error));
        ECF_TRY(ecf_trial_rate(check, trial, &with, error));
        entropy_rate rate = {0};
        for (size_t i = 0; i < trial->count; i++) {
            add_rate(trial, &with, i, ecf_plain_volume(grid, (int64_t)i), &rate);
            add_rate(trial, &without, i, -ecf_plain_volume(grid, (int64_t)i), &rate);
        }
        note(&seen, rate);
    }
    return conclude(seen, value, error);
}
