/* The start of a run: from a case, a file of fields or a checkpoint. */
#ifndef ECF_RUN_START_H
#define ECF_RUN_START_H

#include "run/state.h"

/* Makes the setup and a solver that holds the case's state, a file's or a checkpoint's, and begins
 * the output. Collective. */
ecf_status ecf_run_start(ecf_run_state *run, const ecf_settings *settings, ecf_error *error);

#endif
