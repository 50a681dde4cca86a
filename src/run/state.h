/* A run in progress, shared by the files of this folder. */
#ifndef ECF_RUN_STATE_H
#define ECF_RUN_STATE_H

#include "run/hooks.h"
#include "run/output.h"
#include "run/result.h"

typedef struct {
    ecf_team *team;
    ecf_run_hooks hooks;
    ecf_run_result *result;

    ecf_setup *setup;
    ecf_solver *solver;
    ecf_output output;

    int64_t first_step;     /* of this call: after a restart it is not zero */
    bool has_sampled;       /* in this call */
    double snapshot_period; /* the number of whole snapshot intervals that have passed */
    bool told_of_fit, told_of_switch, told_of_pressure;
} ecf_run_state;

/* Tells the user, once for all ranks. */
void ecf_run_notice(const ecf_run_state *run, const char *format, ...) ECF_PRINTF(2, 3);

#endif
