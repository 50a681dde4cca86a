/* Copies of a solver's state or rate, and the distance between two. */
#ifndef ECF_GATES_ARRAYS_H
#define ECF_GATES_ARRAYS_H

#include "solver/solver.h"
#include "verify/gate.h"

/* Five arrays of one value a node: a state or its rate. */
typedef struct {
    double *of[ECF_VARIABLES];
} ecf_arrays;

ecf_status ecf_arrays_create(ecf_check *check, size_t count, ecf_arrays *fields, ecf_error *error);

/* max |a − b| / max |b| of one variable; the three momenta share one scale. */
double ecf_arrays_distance(const ecf_arrays *a, const ecf_arrays *b, size_t count, int variable);

/* The largest of those distances. */
double ecf_arrays_worst_distance(const ecf_arrays *a, const ecf_arrays *b, size_t count);

#endif
