/* The state of a 1-D run as a CSV file, less the nodes of a mirror image. */
#ifndef ECF_RUN_PROFILE_H
#define ECF_RUN_PROFILE_H

#include "base/error.h"
#include "cases/case.h"

/* Collective. */
ecf_status ecf_profile_write(const char *path, const ecf_flow *flow, bool with_exact,
                             ecf_solver *solver, ecf_team *team, ecf_error *error);

#endif
