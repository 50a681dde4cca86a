/* A whole run, from settings to results and files. Runs without `out`, `restart` or `initial` use
 * no HDF5, and any number of those may go on at once in different threads. */
#ifndef ECF_RUN_RUN_H
#define ECF_RUN_RUN_H

#include "run/hooks.h"
#include "run/result.h"

/* `team` is NULL, or comes from ecf_mpi_join: then every rank gets the same status, message and
 * result. `hooks` may be NULL. Free the result whatever the status. */
ecf_status ecf_run(const ecf_settings *settings, ecf_team *team, const ecf_run_hooks *hooks,
                   ecf_run_result *result, ecf_error *error);

#endif
