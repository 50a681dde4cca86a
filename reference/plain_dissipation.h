/* The dissipation of the plain solver, one face at a time, as docs/method.md has it. */
#ifndef ECF_REFERENCE_PLAIN_DISSIPATION_H
#define ECF_REFERENCE_PLAIN_DISSIPATION_H

#include "reference/plain_flux.h"
#include "solver/solver.h"

/* A face along direction d, in the middle of 2L nodes. `central` has the L coefficients a_k. */
typedef struct {
    const ecf_plain_scheme *scheme;
    const ecf_plain_node *node[8];
    int L, d;
    const double *central;
} ecf_plain_face;

/* The flux of mass, momentum and energy that the face gains. */
void ecf_plain_dissipation(const ecf_plain_face *face, ecf_dissipation kind,
                           double flux[ECF_VARIABLES]);

/* w = ∂(ρs)/∂U = (β|u|²/2 − G, −βu, β) */
void ecf_plain_entropy_variables(const ecf_plain_node *node, double w[ECF_VARIABLES]);

#endif
