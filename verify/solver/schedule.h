/* The checks of a user's solver: which apply, and the order in which they run. */
#ifndef ECF_VERIFY_SOLVER_SCHEDULE_H
#define ECF_VERIFY_SOLVER_SCHEDULE_H

#include "verify/runner/console.h"
#include "verify/solver/outside.h"

enum {
    ECF_PATTERNS_MAX = 64
};

/* What --claims takes. Ends with {0}. */
extern const ecf_trait_name ecf_solver_claims[];

/* The checks of the solver's dimensions and claims. Free the plan whatever the status. */
ecf_status ecf_outside_plan(ecf_outside *outside, ecf_plan *plan, ecf_error *error);

/* Keeps the checks that match the patterns, if any, and always those that the rest rely on. */
ecf_status ecf_outside_select(ecf_plan *plan, const char *const *patterns, size_t count,
                              ecf_error *error);

typedef struct {
    const char *out; /* where the jobs' folder is made; NULL for the temporary folder */
    bool keep_jobs, quiet;
    int workers;
} ecf_schedule;

/* Runs the checks of the gas one by one, and if one fails drops those that rest on it. Keeps the
 * jobs of the checks that fail. A signal ends the jobs, and then this process. A job that
 * cannot be written ends the run with ECF_IO. */
ecf_status ecf_outside_run_plan(ecf_outside *outside, const ecf_schedule *schedule, ecf_plan *plan,
                                ecf_console *console, ecf_error *error);

#endif
