/* A job: a grid, the state on it, and the steps to take. Its memory is its check's. */
#ifndef ECF_VERIFY_SOLVER_JOB_H
#define ECF_VERIFY_SOLVER_JOB_H

#include "verify/fields/point_state.h"
#include "verify/solver/outside.h"

typedef struct {
    const char *name;     /* of the case, or of the kind of field */
    const ecf_flow *flow; /* NULL unless it is a case */
    ecf_grid grid;
    ecf_geometry geometry;
    size_t count;
    ecf_point_state *initial;
    double dt;
    int64_t steps;
    bool may_rest;     /* a right solver may hand back its input */
    const char *rival; /* a built-in flux that runs it in place of the command */
} ecf_job;

/* Completes a job from its grid, with room for the initial state. */
ecf_status ecf_job_allocate(ecf_check *check, ecf_job *job, ecf_error *error);

/* The step at which the sum over the directions of (|u| + c) dt/h is at most 1. */
double ecf_job_unit_step(const ecf_job *job);

#endif
