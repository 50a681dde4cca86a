/* A run in progress, shared by the files of this folder. */
#ifndef ECF_RUN_RUN_STATE_H
#define ECF_RUN_RUN_STATE_H

#include "run/output.h"
#include "run/run.h"
#include "store/initial.h"

typedef struct {
    ecf_team *team;
    ecf_run_hooks hooks;
    ecf_run_result *result;

    ecf_setup *setup;
    ecf_solver *solver;
    ecf_output output;

    int64_t first_step;     /* of this call: after a restart it is not zero */
    double snapshot_period; /* the number of whole snapshot intervals that have passed */
    bool told_of_fit, told_of_switch, told_of_pressure;
} ecf_run_state;

/* Makes the setup and a solver that holds the case's state, a file's or a checkpoint's, and begins
 * the output. Collective. */
ecf_status ecf_run_start(ecf_run_state *run, const ecf_settings *settings, ecf_error *error);

/* Notes a flux that will not give the order asked for, or that has a cheaper equal. */
void ecf_run_warn_of_flux(const ecf_run_state *run);

/* Notes what suggests that a loaded file means another state than the run took from it. */
void ecf_run_warn_of_initial(const ecf_run_state *run, ecf_initial *initial);

/* Note a metastable node, or a pressure beyond the gas's range. Both are collective. */
ecf_status ecf_run_note_first_state(ecf_run_state *run, ecf_error *error);
void ecf_run_note_last_state(ecf_run_state *run);

void ecf_run_notice(const ecf_run_state *run, const char *format, ...) ECF_PRINTF(2, 3);

#endif
