/* Testing an identity of a two-point flux on seeded pairs of states, from the whole stable region.
 */
#ifndef ECF_GATES_PAIRS_H
#define ECF_GATES_PAIRS_H

#include "verify/gates/instruments/states.h"

typedef enum {
    ECF_ANY_JUMPS,  /* in ρ and in T independently: none, or from one ulp to a ratio of 1000 */
    ECF_UNSWITCHED, /* the same, less the pairs that `ec` hands to another flux */
    ECF_TINY_JUMPS, /* from one ulp to 1e-7 */
    ECF_EQUAL_STATES,
    ECF_EQUAL_PRESSURE, /* and equal velocity, in an ideal gas */
    ECF_ONE_ISOBAR      /* the same in any gas */
} ecf_pair_kind;

typedef struct {
    ecf_full_state left, right;
    ecf_pair_flux flux; /* of the check's flux */
    double F[5];
    double size[5];       /* of the terms of each component */
    double quotient_size; /* of those that `ec` divides by δβ, in its flux of energy */
} ecf_pair;

/* The two sides of an identity, and the size by which their round-off goes. */
typedef struct {
    const char *component; /* or NULL */
    double found, expected, size;
} ecf_sides;

typedef struct {
    const char *statement;
    ecf_pair_kind kind;
    ecf_status (*sides)(const ecf_check *check, const void *context, const ecf_pair *pair,
                        ecf_sides *sides, ecf_error *error);
    const void *context;
} ecf_pair_identity;

/* Records the largest relative residual, with its pair and the identity. */
ecf_status ecf_test_pairs(ecf_check *check, const ecf_pair_identity *identity, ecf_error *error);

/* The component in which the pair's flux is farthest from `expected`. */
ecf_sides ecf_compare_flux(const ecf_pair *pair, const double expected[5]);

#endif
