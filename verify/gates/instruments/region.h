/* The stable single-phase states of any gas, and a seeded sample of them. The sample is as dense in
 * each corner as in the middle, since a fault may be confined to one. */
#ifndef ECF_GATES_REGION_H
#define ECF_GATES_REGION_H

#include "thermo/saturation.h"
#include "verify/gate.h"

#include <gsl/gsl_rng.h>

enum {
    ECF_SAMPLE_STATES = 4000,
    ECF_DOME_ROWS = 160
};

/* From T up to the next row, one phase has no density between the two. */
typedef struct {
    double T, vapour, liquid;
} ecf_dome_row;

typedef struct {
    const ecf_gas *gas;
    gsl_rng *random;
    double rho[2], T[2]; /* the range: the user's, or one scaled by the critical point */
    ecf_dome_row dome[ECF_DOME_ROWS];
    size_t dome_rows;
    ecf_point sample[ECF_SAMPLE_STATES];
    size_t undefined, unstable; /* draws that were left out */
} ecf_region;

/* The check owns it. Fails if under a hundredth of the range is defined and stable. The variant
 * "hot" reaches past both seams of the built-in cp fits, and "dense" keeps to dense supercritical
 * states. */
ecf_status ecf_region_create(ecf_check *check, const ecf_gas *gas, ecf_region **region,
                             ecf_error *error);

/* Puts in the verdict what the sample spans, and what was left out of it. */
void ecf_region_cover(const ecf_region *region, ecf_check *check);

/* Another draw from the range and outside the dome. The gas may be undefined or unstable there. */
ecf_node ecf_region_draw(const ecf_region *region);

/* Whether the whole rectangle between two states lies in the range and outside the dome. */
bool ecf_region_joins(const ecf_region *region, const ecf_node *a, const ecf_node *b);

/* Finite, with p, cv and ∂p/∂ρ positive. A state under the dome can be so too. */
bool ecf_point_is_locally_stable(const ecf_point *point);

/* From 0 to 1, and at each end one time in eight. */
double ecf_random_share(gsl_rng *random);

#endif
