/* A plain scalar solver that reads like the paper: the twin that the tuned path is tested against.
 *
 * It shares no grid, flux, sweep or stepping code with src/, only the scalar gas and transport law.
 * Of a built-in flux it reads the name, the mass flux and the threshold; a plug-in flux it calls
 * one pair at a time. Arrays hold one value a node, x fastest, in the order ρ, ρu, ρv, ρw, and ρE
 * or ρs. */
#ifndef ECF_REFERENCE_PLAIN_H
#define ECF_REFERENCE_PLAIN_H

#include "reference/plain_grid.h"
#include "solver/solver.h"

typedef struct ecf_plain ecf_plain;

/* Takes the tuned solver's spec and ignores `threads`. Refuses relaxation, and takes no step again.
 * The body force must outlive it. */
ecf_status ecf_plain_create(const ecf_solver_spec *spec, ecf_plain **plain, ecf_error *error);
void ecf_plain_free(ecf_plain *plain);

/* The twin of ecf_solver_rate. *switched_pairs counts each pair once, and may be NULL. */
ecf_status ecf_plain_rate(ecf_plain *plain, double *const rate[ECF_VARIABLES],
                          int64_t *switched_pairs, ecf_error *error);

/* Integrals over the grid, in the right-hand side that was last taken. */
typedef struct {
    int64_t switched_pairs;
    double entropy_produced;    /* by dissipation, viscosity and conduction */
    double kinetic_energy_lost; /* to viscosity */
    double enstrophy;           /* if viscous */
    ecf_wall_load loads[3][2];  /* the twin of ecf_solver_wall_loads */
} ecf_plain_sums;

const ecf_plain_sums *ecf_plain_sums_of(const ecf_plain *plain);

/* The integral of sums.entropy_produced over the steps so far. */
double ecf_plain_entropy_produced(const ecf_plain *plain);

/* Takes `steps` steps of size dt. */
ecf_status ecf_plain_advance(ecf_plain *plain, double dt, int64_t steps, ecf_error *error);

/* The twins of ecf_solver_read and ecf_solver_read_stored. */
void ecf_plain_read(const ecf_plain *plain, ecf_field field, double *values);
void ecf_plain_read_stored(const ecf_plain *plain, int variable, double *values);

/* The twin of ecf_flux_evaluate. */
ecf_status ecf_plain_flux_evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                                   const ecf_node *right, ecf_pair_flux *result, ecf_error *error);

#endif
