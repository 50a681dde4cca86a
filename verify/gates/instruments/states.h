/* Seeded random numbers, and what the scalar gas says of a node. Nothing here goes through the
 * solver. */
#ifndef ECF_GATES_STATES_H
#define ECF_GATES_STATES_H

#include "verify/gate.h"

#include <gsl/gsl_rng.h>

/* A generator that the check owns. Every check draws the same numbers. */
ecf_status ecf_random_create(ecf_check *check, gsl_rng **random, ecf_error *error);
double ecf_random_between(gsl_rng *random, double low, double high);

/* A node with its thermodynamics. Vectors are in the order ρ, ρu, ρv, ρw, ρE. */
typedef struct {
    ecf_node node;
    double p, e, s;
    double kinetic;    /* |u|²/2 */
    double beta, G, P; /* 1/T, g/T and p/T */
    double w[5];       /* the entropy variables, ∂(ρs)/∂U */
    double w_size[5];  /* the sizes of the terms of w, by which its round-off goes */
} ecf_full_state;

ecf_full_state ecf_full_state_of(const ecf_gas *gas, const ecf_node *node);

void ecf_conserved_vector(const ecf_full_state *state, double U[5]);
void ecf_euler_flux(const ecf_full_state *state, int direction, double f[5]);

/* The paper's entropy flux along x, β̄ F_ρe − Ḡ F_ρ + P̄ ū. */
double ecf_paper_entropy_flux(const ecf_full_state *left, const ecf_full_state *right,
                              const ecf_pair_flux *flux);

void ecf_flux_vector(const ecf_pair_flux *flux, double F[5]);

/* "mass", "x-momentum" and so on. */
const char *ecf_component_name(int component);

#endif
