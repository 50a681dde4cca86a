/* A flux given by the functions of ecflux_plugin.h. */
#ifndef ECF_FLUX_PLUGIN_FLUX_H
#define ECF_FLUX_PLUGIN_FLUX_H

#include "ecflux_plugin.h"
#include "flux/flux.h"

typedef void ecf_means_fn(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde);
typedef void ecf_whole_fn(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out);

/* Give `means` or `whole`. */
typedef struct {
    const char *name;
    ecf_means_fn *means;
    ecf_whole_fn *whole;
    int claims;
    void *library; /* optional: closed when the flux is freed, and not if creating it fails */
} ecf_custom_flux;

/* Refuses a flux that gives NaN between two easy states. */
ecf_status ecf_custom_flux_create(const ecf_custom_flux *custom, ecf_flux **flux, ecf_error *error);

/* The same, from a shared object. */
ecf_status ecf_plugin_flux_create(const char *path, ecf_flux **flux, ecf_error *error);

#endif
