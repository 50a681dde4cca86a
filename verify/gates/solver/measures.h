/* The measures of the group "solver". Each takes one rough field that is prepared, not started. */
#ifndef ECF_GATES_SOLVER_MEASURES_H
#define ECF_GATES_SOLVER_MEASURES_H

#include "verify/gates/instruments/trial.h"

typedef ecf_status ecf_field_measure_fn(ecf_check *check, ecf_trial *trial, double *value,
                                        ecf_error *error);

/* solver_twin.c */
ecf_field_measure_fn ecf_rate_distance, ecf_switched_rate_distance, ecf_fading_rate_distance,
    ecf_step_distance;

/* solver_reports.c */
ecf_field_measure_fn ecf_field_distance, ecf_cfl_error, ecf_cfl_error_by_node,
    ecf_diagnostics_error, ecf_uniform_rate, ecf_unnoticed_nan;

/* solver_states.c */
ecf_field_measure_fn ecf_written_distance, ecf_resumed_distance, ecf_misjudged_states,
    ecf_distance_after_breakdown;

/* solver_threads.c */
ecf_field_measure_fn ecf_thread_differences;

#endif
