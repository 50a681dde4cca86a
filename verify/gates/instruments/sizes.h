/* The sizes against which errors in a gas's properties are measured. */
#ifndef ECF_GATES_SIZES_H
#define ECF_GATES_SIZES_H

#include "verify/gate.h"

typedef struct {
    double p, e, s;
} ecf_sizes;

/* Those of the terms that cancel in each property, by which its round-off goes. Terms that only the
 * gas knows of show in the scatter of its values, which may raise a size a thousandfold at most. */
ecf_sizes ecf_sizes_of_terms(const ecf_gas *gas, const ecf_point *at);

/* The same, unless the check's gas has a declared accuracy. That is relative to the properties' own
 * magnitudes, but to no less than ρRT, cv T and cv, since each may pass through zero. */
ecf_sizes ecf_sizes_for(const ecf_check *check, const ecf_point *at);

#endif
