/* What a run found. */
#ifndef ECF_RUN_RESULT_H
#define ECF_RUN_RESULT_H

#include "settings/settings.h"
#include "store/history.h"

#include <jansson.h>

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

    int64_t retaken_steps, mixture_nodes; /* as in ecf_diagnostics */
    double mixture_share;

    double ns_per_point_stage; /* wall time of stepping alone; NaN if no step was taken */
    double stepping_seconds;
    int threads, ranks;
    int stop_signal; /* the value of the stop flag */
    ecf_error cause; /* of a breakdown or failure */
} ecf_run_result;

void ecf_run_result_free(ecf_run_result *result);

/* Whether `share`, a run's switched_share, is large. If so, writes what to tell the user. */
bool ecf_switch_notice(double share, double threshold, char *notice, size_t size);

/* What to tell a user whose run ends with this share of its mass as mixture. */
ecf_string ecf_mixture_warning(double share);

/* A new object, as in result.json: the keys of `ecflux run --json`, settings and provenance. */
json_t *ecf_run_result_json(const ecf_run_result *result);

#endif
