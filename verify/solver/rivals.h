/* The same jobs by our solver with the built-in fluxes, to draw beside the user's. */
#ifndef ECF_VERIFY_SOLVER_RIVALS_H
#define ECF_VERIFY_SOLVER_RIVALS_H

#include "verify/solver/job.h"

ecf_status ecf_job_run_rival(ecf_check *check, const ecf_job *job, ecf_point_state *final,
                             ecf_error *error);

/* Fills the rivals' curves at the check's points, if there is a page to draw them on. */
typedef ecf_status ecf_point_fn(ecf_check *check, const char *rival, double x, double *y,
                                ecf_error *error);
void ecf_check_add_rivals(ecf_check *check, ecf_point_fn *point_at);

#endif
