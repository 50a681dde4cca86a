/* A whole run, from settings to results and files. Runs without `out`, `restart` or `initial` use
 * no HDF5, and any number of those may go on at once in different threads. */
#ifndef ECF_RUN_RUN_H
#define ECF_RUN_RUN_H

#include "settings/settings.h"
#include "solver/solver.h"
#include "store/history.h"

#include <jansson.h>
#include <stdatomic.h>

/* Every member is optional. The callbacks run in the caller's thread; the first two on rank 0 only.
 */
typedef struct {
    void (*notice)(void *context, const char *message);
    /* At each sample, with the share of the run that is done. */
    void (*progress)(void *context, const ecf_sample *sample, double share_done);
    /* At each sample, on every rank, with the state that was sampled. */
    void (*sampled)(void *context, ecf_solver *solver);
    /* Once, with the last good state, before the solver is freed. */
    void (*inspect)(void *context, ecf_solver *solver);
    void *context;

    /* When it turns non-zero, on any rank, the run saves its state and ends after that step. */
    const atomic_int *stop;
} ecf_run_hooks;

typedef enum {
    ECF_RUN_NOT_STARTED,
    ECF_RUN_FINISHED,
    ECF_RUN_STOPPED, /* by the stop flag; ecf_run gives ECF_OK */
    ECF_RUN_BROKE_DOWN,
    ECF_RUN_FAILED /* to write, or to allocate */
} ecf_run_outcome;

/* Unless the run never started, this describes its last good state, after a breakdown too. */
typedef struct {
    ecf_run_outcome outcome;
    bool has_exact;        /* the run has an exact solution */
    ecf_settings settings; /* with every default filled in */
    ecf_sample last;       /* steps, time, the drifts, kinetic_energy and so on */
    ecf_history history;   /* from step 0 to `last` */
    double entropy_drift_max;
    double error_rho_e, error_rho_l1; /* NaN where there is no exact solution */
    double t_ref;                     /* the case's time scale, s */

    double ns_per_point_stage; /* wall time of stepping alone; NaN if no step was taken */
    double stepping_seconds;
    int threads, ranks;
    int stop_signal; /* the value of the stop flag */
    ecf_error cause; /* of a breakdown or failure */
} ecf_run_result;

/* `team` is NULL, or comes from ecf_mpi_join: then every rank gets the same status, message and
 * result. `hooks` may be NULL. Free the result whatever the status. */
ecf_status ecf_run(const ecf_settings *settings, ecf_team *team, const ecf_run_hooks *hooks,
                   ecf_run_result *result, ecf_error *error);
void ecf_run_result_free(ecf_run_result *result);

/* Whether `share`, a run's switched_share, is large. If so, writes what to tell the user. */
bool ecf_switch_notice(double share, double threshold, char *notice, size_t size);

/* A new object, as in result.json: the keys of `ecflux run --json`, settings and provenance. */
json_t *ecf_run_result_json(const ecf_run_result *result);

#endif
