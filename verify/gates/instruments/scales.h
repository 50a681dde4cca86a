/* Where in a gas's states the gates run their flows, and how fast.
 *
 * The gates' rows are written for nitrogen. A user's gas gets the similar flow: its states go with
 * its critical point, and its speeds and inverse times with its speed of sound, which keeps the
 * Mach and CFL numbers. If the gas is undefined or unstable at those states, has no positive
 * pressure there, or the user has ruled them out, they are moved to the nearest that serve. */
#ifndef ECF_GATES_SCALES_H
#define ECF_GATES_SCALES_H

#include "verify/gates/instruments/subject.h"

#define ECF_NITROGEN_SOUND_SPEED 296.0 /* m/s, at the cases' ρc and 170 K, by Peng-Robinson */

/* A flow that the check owns. Its speeds are `speed_ratio` times nitrogen's. */
ecf_status ecf_scaled_flow(ecf_check *check, const ecf_case *definition, int dims, ecf_flow **flow,
                           double *speed_ratio, ecf_error *error);

/* The states of a rough field: dense, supercritical and slow. */
typedef struct {
    double rho[2], T[2];
    double speed; /* the largest component of a velocity */
} ecf_rough_box;

/* The variant "hot" reaches past both seams of the built-in cp fits. */
ecf_status ecf_rough_box_of(ecf_check *check, ecf_rough_box *box, ecf_error *error);

#endif
