/* The two-point fluxes of the plain solver, in the paper's symbols. */
#ifndef ECF_REFERENCE_PLAIN_FLUX_H
#define ECF_REFERENCE_PLAIN_FLUX_H

#include "flux/flux.h"

/* All that is known at a node. β = 1/T, G = g/T and P = p/T. */
typedef struct {
    double rho, velocity[3], T, p, e, s;
    double beta, G, P;
    double cv, dp_drho, dp_dT;
} ecf_plain_node;

typedef struct ecf_plain_formula ecf_plain_formula;

typedef struct {
    const ecf_flux *flux;
    const ecf_gas *gas;
    const ecf_plain_formula *formula;
    int terms; /* N of aecN and keepN */
} ecf_plain_scheme;

ecf_plain_node ecf_plain_node_of(const ecf_gas *gas, const ecf_node *node);

/* Refuses a built-in flux that has no twin here. */
ecf_status ecf_plain_scheme_find(const ecf_flux *flux, const ecf_gas *gas, ecf_plain_scheme *scheme,
                                 ecf_error *error);

/* The flux between nodes a and b along direction d. *switched says that the flux took its fallback.
 */
ecf_pair_flux ecf_plain_pair_flux(const ecf_plain_scheme *scheme, const ecf_plain_node *a,
                                  const ecf_plain_node *b, int d, bool *switched);

#endif
