/* ecflux: the viscosity and thermal conductivity of a gas. Units are SI, but for the dipole moment.
 * An ecf_transport is immutable and may be shared between threads. */
#ifndef ECFLUX_TRANSPORT_H
#define ECFLUX_TRANSPORT_H

#include "ecflux.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A member that the law would not use must be zero. */
typedef struct {
    /* "constant", "power", "sutherland", "chung", "reference" or a plug-in; default "chung" */
    const char *name;
    double scale;          /* multiplies both viscosities and the conductivity; default 1 */
    double bulk_viscosity; /* Pa s, the same at every state */

    /* The first three laws need the viscosity, and either the conductivity or a Prandtl number. */
    double viscosity;    /* Pa s, at `temperature` */
    double conductivity; /* W/(m K), at `temperature` */
    double prandtl;      /* sets the conductivity to viscosity * cp / prandtl */
    double cp;           /* J/(kg K), for `prandtl`; default: the dilute gas's at `temperature` */
    double temperature;  /* K; default 273.15 */

    double exponent;            /* of "power"; default 0.7 */
    double sutherland_constant; /* of "sutherland", in K; default 110.4 */

    /* Of "chung", for a polar fluid; default: the fluid's own. */
    double dipole_moment; /* debye */
    double association_factor;

    void *reserved[8];
} ecf_transport_spec;

typedef struct {
    double viscosity, bulk_viscosity; /* Pa s */
    double conductivity;              /* W/(m K) */
    double prandtl;                   /* viscosity * cp / conductivity */
} ecf_transport_properties;

/* The gas must outlive the law. The name "none" gives NULL, which to a solver means inviscid. */
ECF_API ecf_status ecf_transport_create(const ecf_transport_spec *spec, const ecf_gas *gas,
                                        ecf_transport **transport, ecf_error *error);
ECF_API void ecf_transport_free(ecf_transport *transport);

/* Fails where the gas has no state, or the law gives a value that is not positive and finite. */
ECF_API ecf_status ecf_transport_state(const ecf_transport *transport, double rho, double T,
                                       ecf_transport_properties *properties, ecf_error *error);

#ifdef __cplusplus
}
#endif

#endif
