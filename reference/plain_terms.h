/* The terms of the plain solver's right-hand side, each in a file of its own and in the symbols of
 * the pages on the method. */
#ifndef ECF_REFERENCE_PLAIN_TERMS_H
#define ECF_REFERENCE_PLAIN_TERMS_H

#include "reference/plain.h"
#include "reference/plain_flux.h"

enum {
    MASS,
    MOMENTUM,
    ENERGY = MOMENTUM + 3 /* the evolved variables may have ρs in this place */
};

/* The conserved or the evolved variables at one node, or their rates or fluxes. */
typedef struct {
    double v[ECF_VARIABLES];
} ecf_plain_vector;

/* What a term reads, and the rates and sums that it adds to. */
typedef struct {
    const ecf_solver_spec *spec;
    const ecf_plain_grid *grid;
    const ecf_plain_scheme *scheme;
    const ecf_plain_node *nodes;
    const ecf_node *initial; /* what an open face with no function sees outside */
    double time;

    ecf_plain_vector *R;
    ecf_plain_sums *sums;
} ecf_plain_stage;

void ecf_plain_add_convection(const ecf_plain_stage *stage);
void ecf_plain_add_dissipation(const ecf_plain_stage *stage);
ecf_status ecf_plain_add_viscous(const ecf_plain_stage *stage, ecf_error *error);
void ecf_plain_add_source(const ecf_plain_stage *stage);
void ecf_plain_add_body_force(const ecf_plain_stage *stage);
void ecf_plain_add_open_faces(const ecf_plain_stage *stage);
void ecf_plain_add_walls(const ecf_plain_stage *stage); /* after all others */

/* Gives node i the values that its walls fix. Returns whether its temperature is one of them. */
bool ecf_plain_meet_walls(const ecf_plain_grid *grid, int64_t i, ecf_node *node);

/* ---- What the terms share -------------------------------------------------------------------- */

double ecf_plain_dot(const double a[3], const double b[3]);
double ecf_plain_kinetic_energy(const ecf_plain_node *node); /* |u|²/2 */
double ecf_plain_sound_speed(const ecf_plain_node *node);

/* η = ∂(ρe)/∂ρ at constant T */
double ecf_plain_eta(const ecf_plain_node *node);

/* w = ∂(ρs)/∂U = (β|u|²/2 − G, −βu, β) */
ecf_plain_vector ecf_plain_entropy_variables(const ecf_plain_node *node);

/* Adds `factor` times a rate S of the conserved quantities to R of node i. ρs gains w·S. */
void ecf_plain_add_rate(const ecf_plain_stage *stage, int64_t i, double factor,
                        const ecf_plain_vector *S);

#endif
