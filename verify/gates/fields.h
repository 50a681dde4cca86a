/* Copies of a solver's state or rate, and the distance between two. */
#ifndef ECF_GATES_FIELDS_H
#define ECF_GATES_FIELDS_H

#include "solver/solver.h"
#include "verify/gate.h"

/* Five arrays of one value a node: a state or its rate. */
typedef struct {
    double *of[ECF_VARIABLES];
} ecf_fields;

ecf_status ecf_fields_create(ecf_check *check, size_t count, ecf_fields *fields, ecf_error *error);

/* max |a − b| / max |b| of one variable; the three momenta share one scale. */
double ecf_fields_distance(const ecf_fields *a, const ecf_fields *b, size_t count, int variable);

/* The largest of those distances. */
double ecf_fields_worst_distance(const ecf_fields *a, const ecf_fields *b, size_t count);

#endif
