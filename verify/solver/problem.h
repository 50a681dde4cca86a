/* A flow whose exact solution is known, as jobs on grids of any size, and the solver's error. */
#ifndef ECF_VERIFY_SOLVER_PROBLEM_H
#define ECF_VERIFY_SOLVER_PROBLEM_H

#include "verify/gates/instruments/ladder.h"
#include "verify/solver/job.h"

/* It varies along flow->dims directions in a row, and the grid is thin along the others. */
typedef struct {
    const ecf_flow *flow;
    int dims;      /* of the grid */
    int first;     /* the flow's direction d is the grid's first + d */
    bool reversed; /* it is mirrored along its first direction */
    bool averages;
    double time;
    const char *rival; /* the built-in flux that runs it, or NULL */
} ecf_problem;

/* A job, and what it should give. */
typedef struct {
    ecf_job job;
    ecf_point_state *exact;
} ecf_exercise;

/* Five values a point, as of ecf_point_state_values: the solver's less the exact ones. */
typedef double ecf_gap[ECF_POINT_STATE_VALUES];

/* With so many cells along each direction of the flow, at a CFL number of 0.4. */
ecf_status ecf_problem_pose(ecf_check *check, const ecf_problem *problem, int64_t cells,
                            ecf_exercise *exercise, ecf_error *error);

/* The state that has these densities of mass, momentum and energy. The search starts at `near`,
 * which may be NULL. */
ecf_status ecf_state_of_densities(const ecf_gas *gas, const double densities[ECF_TOTALS],
                                  const ecf_state *near, ecf_point_state *point, ecf_error *error);

/* The numbers of the job's points, in their order along d. */
ecf_status ecf_job_sort_along(ecf_check *check, const ecf_job *job, int d, size_t **order,
                              ecf_error *error);

ecf_status ecf_exercise_gaps(ecf_check *check, const ecf_exercise *exercise,
                             const ecf_point_state *final, ecf_gap **gaps, ecf_error *error);

/* Runs the job, and gives its gaps. */
ecf_status ecf_exercise_run(ecf_check *check, const ecf_exercise *exercise, ecf_gap **gaps,
                            ecf_error *error);

/* The Euclidean length of a − b, where b may be NULL. */
double ecf_gap_length(const double *a, const double *b);

/* The mean of that over a job: the L1 norm, since a limiter lowers the order in any other. On a
 * solver's own points, a job that shows an order has a weaker norm. */
double ecf_gaps_norm(const ecf_job *job, ecf_gap *a, ecf_gap *b);

/* The gaps that are left when the step is halved until they settle. */
ecf_status ecf_exercise_settle(ecf_check *check, ecf_exercise *exercise, ecf_gap **gaps,
                               ecf_error *error);

/* Raises the setup's refinements to the solver's fewest cells, and climbs them. */
ecf_status ecf_climb_grids(ecf_check *check, const ecf_ladder *ladder, ecf_error *error);

/* Marks a job whose error is to show an order in space, and says what its norm then is. */
void ecf_job_show_order(ecf_check *check, ecf_job *job);

/* Whether the check would pass on what it holds now. */
bool ecf_check_would_pass(const ecf_check *check);

#endif
