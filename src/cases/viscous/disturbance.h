/* A random disturbance of the velocity between walls at y = 0 and 1 m. Its mass flux is a curl,
 *
 *     ρu′ = ∇ × Σ a (y (1 − y))² cos(k_y y + ψ) cos(k_x x + k_z z + φ)
 *
 * so it has no divergence and makes little sound. It vanishes on the walls, has no mean over x and
 * z, and does not depend on the grid. */
#ifndef ECF_CASES_VISCOUS_DISTURBANCE_H
#define ECF_CASES_VISCOUS_DISTURBANCE_H

#include "ecflux.h"

enum {
    ECF_DISTURBANCE_MODES = 24,
    ECF_DISTURBANCE_HEIGHTS = 64
};

typedef struct {
    struct ecf_disturbance_mode {
        double a[3], k[3], psi, phi;
    } modes[ECF_DISTURBANCE_MODES];
} ecf_disturbance;

typedef struct {
    int dims;
    const double *length;   /* of the box */
    const ecf_node *across; /* the flow in the middle of ECF_DISTURBANCE_HEIGHTS equal layers */
    double speed;           /* the rms of |u′| over the box */
    unsigned long seed;
} ecf_disturbance_spec;

ecf_status ecf_disturbance_make(const ecf_disturbance_spec *spec, ecf_disturbance *disturbance,
                                ecf_error *error);
void ecf_disturbance_add(const ecf_disturbance *disturbance, const double x[3], ecf_node *node);

#endif
