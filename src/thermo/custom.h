/* A gas known only by its Helmholtz energy, or only by p, e and s. */
#ifndef ECF_THERMO_CUSTOM_H
#define ECF_THERMO_CUSTOM_H

#include "ecflux_plugin.h"
#include "thermo/fluid.h"

typedef void ecf_set_fluid_fn(ecf_plugin_fluid *fluid);
typedef void ecf_helmholtz_fn(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                              const double *T, const ecf_plugin_derivatives *out);
typedef void ecf_properties_fn(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                               const double *T, double *p, double *e, double *s);

/* The functions are those of ecflux_plugin.h. Give `helmholtz` or `properties`. */
typedef struct {
    const char *name;
    ecf_helmholtz_fn *helmholtz;
    ecf_properties_fn *properties;
    ecf_set_fluid_fn *set_fluid; /* optional */

    /* Optional: called when the gas is freed, and not if creating it fails. */
    void (*close)(void *owner);
    void *owner;
} ecf_custom_gas;

/* Before a call of the user's code, so that a result it does not write shows as NaN. */
static inline void ecf_fill_nan(size_t n, double *values)
{
    for (size_t i = 0; i < n; i++)
        values[i] = NAN;
}

/* Refuses a gas that is nowhere finite around its critical point. */
ecf_status ecf_custom_gas_create(const ecf_custom_gas *custom, const ecf_fluid *fluid,
                                 double energy_offset, ecf_gas **gas, ecf_error *error);

#endif
