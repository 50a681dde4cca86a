/* A transport law gives the viscosity μ(ρ, T) and the thermal conductivity κ(ρ, T) of a gas. Each
 * is defined by plain scalar code. The solver calls vector kernels instead: simd/row.h. */
#ifndef ECF_TRANSPORT_TRANSPORT_H
#define ECF_TRANSPORT_TRANSPORT_H

#include "ecflux_transport.h"
#include "thermo/gas.h"

#define ECF_NO_TRANSPORT "none"
#define ECF_DEFAULT_TRANSPORT_TEMPERATURE 273.15
#define ECF_DEFAULT_VISCOSITY_EXPONENT 0.7
#define ECF_DEFAULT_SUTHERLAND_CONSTANT 110.4

/* The groups of members of a spec that only some laws use. */
enum {
    ECF_TRANSPORT_TAKES_VALUES = 1 << 0, /* viscosity, conductivity, prandtl, cp and temperature */
    ECF_TRANSPORT_TAKES_EXPONENT = 1 << 1,
    ECF_TRANSPORT_TAKES_SUTHERLAND_CONSTANT = 1 << 2,
    ECF_TRANSPORT_TAKES_POLARITY = 1 << 3 /* dipole_moment and association_factor */
};

typedef struct {
    const char *name, *summary;
    unsigned takes;
    bool diverges; /* its conductivity does, where cp does */
    size_t size;   /* of its `constants` */

    /* Fills the constants, which start as zeros. The spec's ranges have been checked. */
    ecf_status (*prepare)(ecf_transport *transport, const ecf_transport_spec *spec,
                          ecf_error *error);
    /* Thread-safe, for n <= ECF_BATCH_MAX. The scale is included. */
    void (*evaluate)(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity);
    void (*release)(void *constants); /* optional; also called if `prepare` failed */
} ecf_transport_law;

struct ecf_transport {
    char name[64];
    const ecf_gas *gas;
    double scale;
    double bulk_viscosity; /* Pa s, with the scale */

    const ecf_transport_law *law;
    size_t index; /* of the law in table.h; a plug-in's is one past the last */
    void *constants;
};

/* The built-in laws, for listings: NULL past the last. */
const ecf_transport_law *ecf_transport_law_at(size_t index);

/* The law of a name or of a plug-in's path, or NULL. */
const ecf_transport_law *ecf_transport_law_find(const char *name);

/* μ and κ by the scalar code, for any n. Unchecked: a value may be negative or NaN. */
void ecf_transport_evaluate(const ecf_transport *transport, size_t n, const double *rho,
                            const double *T, double *viscosity, double *conductivity);

/* The same at one state. Refuses a value that is not positive and finite, and names the state. */
ecf_status ecf_transport_point(const ecf_transport *transport, double rho, double T,
                               double *viscosity, double *conductivity, ecf_error *error);

#endif
