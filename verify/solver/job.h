/* A job: a grid, the state on it, and the steps to take. Its memory is its check's. */
#ifndef ECF_VERIFY_SOLVER_JOB_H
#define ECF_VERIFY_SOLVER_JOB_H

#include "verify/fields/point_state.h"
#include "verify/solver/outside.h"

typedef struct {
    ecf_face_kind kind;
    double velocity[3], temperature; /* of an ECF_WALL, which is adiabatic at a temperature of 0 */
    ecf_point_state outside;         /* of an ECF_OPEN face */
} ecf_job_face;

typedef struct {
    double *nodes, *edges; /* `cells` nodes, and the ends of the cells about them */
    double per_spacing;    /* of the closest points */
} ecf_job_axis;

typedef struct {
    const char *name;     /* of the case, or of the kind of field */
    const ecf_flow *flow; /* NULL unless it is a case */
    ecf_grid grid;
    ecf_job_face faces[3][2]; /* low and high */
    bool stretched[3];
    double dt;
    int64_t steps;
    bool may_rest;     /* a right solver may hand back its input */
    bool shows_order;  /* in space: see ecf_gaps_norm */
    const char *rival; /* a built-in flux that runs it in place of the command */

    /* Set by ecf_job_magnify, for a job that is to be viscous. Its files have every length and time
     * so many times as large as here. The diffusivity is in the units used here. */
    double magnification, diffusivity;

    /* Set by ecf_job_place. */
    ecf_geometry geometry; /* of the periodic box: it numbers the nodes of any Cartesian job */
    ecf_job_axis axes[3];
    struct ecf_points_call *points_call; /* that gave the solver's own points, or NULL */
    size_t count;
    double (*x)[3];
    double *weights; /* the points' shares of the box */
    ecf_point_state *initial;
} ecf_job;

static inline bool ecf_job_is_bounded(const ecf_job *job, int d)
{
    return job->faces[d][0].kind != ECF_PERIODIC;
}

/* Sets the axes of the job's grid, and makes its nodes the job's points. */
ecf_status ecf_job_lay_out(ecf_check *check, ecf_job *job, ecf_error *error);

/* For a ladder: the points along each of the `dims` directions that have this many cells. A solver
 * with its own points may have rounded them to whole elements. */
double ecf_job_resolution(const ecf_job *job, int64_t cells, int dims);

/* Room for a state at each point. */
ecf_status ecf_job_allocate_states(ecf_check *check, const ecf_job *job, ecf_point_state **states,
                                   ecf_error *error);

/* The job's own, or else the one that leaves no viscous term. */
double ecf_job_magnification(const ecf_check *check, const ecf_job *job);

/* The step at which the sum over the directions of (|u| + c + 4ν/h) dt/h is at most 1. */
double ecf_job_unit_step(const ecf_job *job);

/* Sets the steps that reach this time with a dt of at most `longest`. */
void ecf_job_span(ecf_job *job, double time, double longest);
void ecf_job_halve_step(ecf_job *job);

/* Records the change of total mass, momentum and energy. `field` says what the job was. */
void ecf_record_totals(ecf_check *check, const ecf_job *job, const ecf_point_state *final,
                       const char *field);

/* Records the largest change at any point. */
void ecf_record_change(ecf_check *check, const ecf_job *job, const ecf_point_state *final);

#endif
