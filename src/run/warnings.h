/* What a run can go on with, but a user would want to hear of. */
#ifndef ECF_RUN_WARNINGS_H
#define ECF_RUN_WARNINGS_H

#include "run/state.h"
#include "store/initial.h"

/* Notes a flux that will not give the order asked for, or that has a cheaper equal. */
void ecf_run_warn_of_flux(const ecf_run_state *run);

/* Notes what suggests that a loaded file means another state than the run took from it. */
void ecf_run_warn_of_initial(const ecf_run_state *run, ecf_initial *initial);

#endif
