/* ecflux for a solver of your own: the exact solutions of the cases, their sources, and the states
 * and transport properties of a gas, for arrays of points. An ecf_exact is immutable and may be
 * shared between threads. */
#ifndef ECFLUX_EXACT_H
#define ECFLUX_EXACT_H

#include "ecflux.h"
#include "ecflux_transport.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ecf_exact ecf_exact;

typedef struct {
    const char *name;       /* of a case, as in `ecflux list` */
    const ecf_gas *gas;     /* must outlive the solution */
    int dims;               /* default: the fewest that the case has */
    const char *parameters; /* those that differ from the defaults: "amplitude=0.1 speed=20" */

    /* The faces that differ from the case's, each as KIND or LOW,HIGH: "x=periodic y=wall,slip". A
     * wall's velocity and temperature are those of the solution on it. */
    const char *boundaries;

    /* Of this gas, and must outlive the solution; default none. Unlike `ecflux exact`, the library
     * gives no case a law of its own, and scales none to a Reynolds number. */
    const ecf_transport *transport;
    void *reserved[2];
} ecf_exact_spec;

typedef struct {
    double rho, velocity[3], T, p, e, s;
} ecf_exact_state;

ECF_API ecf_status ecf_exact_create(const ecf_exact_spec *spec, ecf_exact **exact,
                                    ecf_error *error);
ECF_API void ecf_exact_free(ecf_exact *exact);

/* The solution at `count` points. y and z are not read past the case's dimensions, and may then be
 * NULL. A case that has no exact solution, or none with these faces and this transport law, has its
 * initial state, at time zero. */
ECF_API ecf_status ecf_exact_states(const ecf_exact *exact, double time, size_t count,
                                    const double *x, const double *y, const double *z,
                                    ecf_exact_state *states, ecf_error *error);

/* Likewise S in ∂U/∂t + ∇·F = S, which is zero in a case that needs none. F has the viscous fluxes,
 * and S the case's body force with its work. */
ECF_API ecf_status ecf_exact_sources(const ecf_exact *exact, double time, size_t count,
                                     const double *x, const double *y, const double *z,
                                     ecf_conserved *sources, ecf_error *error);

/* A number that `ecflux exact` prints of the solution as a whole, such as "shear_y_low". The
 * message for an unknown name lists those of the case. */
ECF_API ecf_status ecf_exact_value(const ecf_exact *exact, const char *name, double *value,
                                   ecf_error *error);

/* ecf_gas_state for arrays. It stops at the first pair that has no state, and names its values. */
ECF_API ecf_status ecf_gas_states(const ecf_gas *gas, ecf_state_inputs inputs, size_t count,
                                  const double *first, const double *second, ecf_state *states,
                                  ecf_error *error);

/* ecf_transport_state for arrays, likewise. */
ECF_API ecf_status ecf_transport_states(const ecf_transport *transport, size_t count,
                                        const double *rho, const double *T,
                                        ecf_transport_properties *properties, ecf_error *error);

#ifdef __cplusplus
}
#endif

#endif
