/* The files of one run. Every call is collective, and does nothing without an output folder. */
#ifndef ECF_RUN_OUTPUT_H
#define ECF_RUN_OUTPUT_H

#include "run/folder.h"
#include "settings/setup.h"
#include "store/checkpoint.h"

typedef struct {
    bool enabled;
    ecf_team *team;
    ecf_solver *solver;
    ecf_folder folder;            /* claimed on rank 0 */
    ecf_checkpoint_header header; /* what each checkpoint repeats, and the snapshots so far */
    int64_t snapshot_step;        /* of the latest snapshot, or -1 */
    int64_t checkpoint_step;      /* likewise, while that checkpoint is up to date */
    double history_due;           /* the clock's time from which history.csv is stale */
} ecf_output;

static inline bool ecf_output_wants_snapshots(const ecf_settings *settings)
{
    return settings->snapshot_every > 0 || settings->snapshot_interval > 0;
}

/* Before the solver is made, so that a run that cannot write fails at once. */
ecf_status ecf_output_claim(ecf_output *output, const ecf_settings *settings, ecf_team *team,
                            ecf_error *error);

/* Once the solver holds its first state: tries the writes of fields that the run will need.
 * `earlier` are the snapshots that a checkpoint lists. */
ecf_status ecf_output_begin(ecf_output *output, const ecf_setup *setup, ecf_solver *solver,
                            const ecf_snapshot_series *earlier, ecf_error *error);

/* Neither writes the same step twice. */
ecf_status ecf_output_snapshot(ecf_output *output, ecf_error *error);
ecf_status ecf_output_checkpoint(ecf_output *output, const ecf_history *history, ecf_error *error);

/* Unless `now`, only as often as keeps its cost out of sight. */
ecf_status ecf_output_history(ecf_output *output, const ecf_history *history, bool now,
                              ecf_error *error);
ecf_status ecf_output_last_good(ecf_output *output, ecf_error *error);
ecf_status ecf_output_profile(ecf_output *output, const ecf_flow *flow, bool with_exact,
                              ecf_error *error); /* of a 1-D run */
ecf_status ecf_output_result(ecf_output *output, const json_t *result, ecf_error *error);

/* Local. Harmless for a zeroed output. */
void ecf_output_free(ecf_output *output);

#endif
