/* One row of a run's history. */
#ifndef ECF_RUN_SAMPLE_H
#define ECF_RUN_SAMPLE_H

#include "run/state.h"

/* Collective. Measures the present state, and brings the result's counts up to date. */
ecf_status ecf_run_sample(ecf_run_state *run, ecf_sample *sample, ecf_error *error);

#endif
