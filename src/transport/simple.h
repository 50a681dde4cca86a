/* What `constant`, `power` and `sutherland` share: μ = μ₀ f(T) and κ = κ₀ f(T), with f(T₀) = 1. */
#ifndef ECF_TRANSPORT_SIMPLE_H
#define ECF_TRANSPORT_SIMPLE_H

#include "transport/transport.h"

typedef struct {
    double viscosity, conductivity; /* μ₀ and κ₀, with the scale */
    double temperature;             /* T₀ */
    double exponent, sutherland_constant;
} ecf_simple_law;

ecf_status ecf_simple_law_prepare(ecf_transport *transport, const ecf_transport_spec *spec,
                                  ecf_error *error);

#endif
