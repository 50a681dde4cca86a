/* A user's solver, which runs as a command on the jobs that checks write. */
#ifndef ECF_VERIFY_SOLVER_OUTSIDE_H
#define ECF_VERIFY_SOLVER_OUTSIDE_H

#include "text/files.h"
#include "verify/fields/file.h"
#include "verify/gates/instruments/subject.h"

#include <stdatomic.h>

/* For the member `claims` of a gate. */
enum {
    ECF_SOLVER_CONSERVES_ENTROPY = 1 << 0,
    ECF_SOLVER_ENTROPY_STABLE = 1 << 1,
    ECF_SOLVER_KINETIC_ENERGY = 1 << 2,
    ECF_SOLVER_PRESSURE_EQUILIBRIUM = 1 << 3,
    ECF_SOLVER_SOURCE = 1 << 4,
    ECF_SOLVER_SHOCKS = 1 << 5,
    ECF_SOLVER_TIME_ORDER = 1 << 6
};

typedef struct ecf_outside {
    const ecf_subject *subject;
    char *const *command; /* without the job's folder */
    int command_length;
    int order, time_order;
    unsigned dims, claims; /* bit d for d directions */
    int64_t min_cells;
    double time_limit;
    bool averages, with_rivals, shows_progress;

    ecf_path folder;        /* this run's own, with a folder for each check */
    const atomic_int *stop; /* the signal that is ending the run, or zero */
    atomic_int jobs_started;

    /* Set by the gate of states, which runs alone and before the rest. */
    double zero; /* the solver's e less ours */
} ecf_outside;

/* In the order that they run. The first must end before the others start. */
extern const ecf_gate_group ecf_outside_gas_gates, ecf_outside_invariant_gates,
    ecf_outside_order_gates, ecf_outside_claim_gates;

/* A check's variant is "1d", "2d" or "3d". A gate runs in those of its variants that the solver
 * has; if its list ends in "first", in the first of them alone. */
#define ECF_EACH_DIMS "1d 2d 3d"
#define ECF_FIRST_DIMS "1d 2d 3d first"

int ecf_check_dims(const ecf_check *check);

/* Why a limit is 1e-8: see ecf_least_cfl. */
#define ECF_VANISHING_STEP_REASON                                                                  \
    "Steps are shortened until the integrator's error is gone, which leaves round-off over the "   \
    "step: about 1e-10."

/* ---- Jobs ------------------------------------------------------------------------------------ */

/* Its memory is the check's. */
typedef struct {
    const char *name;     /* of the case, or of the kind of field */
    const ecf_flow *flow; /* NULL unless it is a case */
    ecf_grid grid;
    size_t count;
    ecf_point_state *initial;
    double dt;
    int64_t steps;
    bool may_rest;     /* a right solver may hand back its input */
    const char *rival; /* a built-in flux that runs it in place of the command */
} ecf_job;

/* Sets `count`, and gives room for the initial state. Sets one cell in the directions past dims. */
ecf_status ecf_job_allocate(ecf_check *check, ecf_job *job, ecf_error *error);

void ecf_job_index(const ecf_job *job, size_t node, int64_t index[3]);
void ecf_job_position(const ecf_job *job, size_t node, double x[3]);

/* The step at which the sum over the directions of (|u| + c) dt/h is at most 1. */
double ecf_job_unit_step(const ecf_job *job);

/* Runs the job, and gives its final state in memory that the check owns. The message of a failure
 * has the end of the command's output, and the command that runs the job again. */
ecf_status ecf_job_run(ecf_check *check, const ecf_job *job, ecf_point_state **final,
                       ecf_error *error);

/* The same, but gives the file as it was written, which the check owns. */
ecf_status ecf_job_fetch(ecf_check *check, const ecf_job *job, ecf_field_file **file,
                         ecf_error *error);

/* Where a check's jobs are, in numbered folders. */
ecf_status ecf_check_folder(const ecf_check *check, ecf_path *folder, ecf_error *error);

/* job.json, job.nml and initial.csv. */
ecf_status ecf_job_write(const ecf_check *check, const ecf_job *job, const char *folder,
                         ecf_error *error);

/* Runs the command on a folder, with its output in output.txt there. Fails unless it exits with 0
 * within the time limit. */
ecf_status ecf_outside_run(const ecf_outside *outside, const char *folder, ecf_error *error);

/* " WORD WORD...": the command for a POSIX shell. */
void ecf_outside_print_command(const ecf_outside *outside, FILE *stream);

/* ---- Built-in fluxes, for comparison --------------------------------------------------------- */

ecf_status ecf_job_run_rival(ecf_check *check, const ecf_job *job, ecf_point_state *final,
                             ecf_error *error);

/* Fills the rivals' curves at the check's points, if there is a page to draw them on. */
typedef ecf_status ecf_point_fn(ecf_check *check, const char *rival, double x, double *y,
                                ecf_error *error);
void ecf_check_add_rivals(ecf_check *check, ecf_point_fn *point_at);

#endif
