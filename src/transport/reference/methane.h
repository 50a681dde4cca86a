/* The conductivity of methane by Friend, Ely and Ingham, J. Phys. Chem. Ref. Data 18, 583 (1989).
 * It rests on their own viscosity, in μPa s, and comes in mW/(m K). */
#ifndef ECF_TRANSPORT_REFERENCE_METHANE_H
#define ECF_TRANSPORT_REFERENCE_METHANE_H

#include "transport/reference/correlation.h"

/* Those of their δ and τ, and those of the reference equation. */
#define ECF_METHANE_REDUCING_DENSITY (10139 * 0.0160428)
#define ECF_METHANE_REDUCING_TEMPERATURE 190.55
#define ECF_METHANE_CRITICAL_DENSITY (10139.128 * 0.0160428)
#define ECF_METHANE_CRITICAL_TEMPERATURE 190.564

#define ECF_METHANE_EPSILON 174.0 /* ε/k */

/* Where both |t| and |r| are less, the compressibility is that of their scaled equation. */
#define ECF_METHANE_SCALED_WITHIN 0.03

enum {
    ECF_METHANE_COLLISION_TERMS = 9,
    ECF_METHANE_VAPOUR_TERMS = 6
};

/* t/Ω in powers of t^(1/3), with t = kT/ε */
extern const double ecf_methane_collision[ECF_METHANE_COLLISION_TERMS];

/* n and k of CoolProp's fit of the saturated vapour: ln δ = (Tc/T) Σ n (1 − T/Tc)^k */
extern const double ecf_methane_vapour[ECF_METHANE_VAPOUR_TERMS][2];

/* The reduced compressibility by their scaled equation, at t = 1 − T/Tc and r = 1 − ρ/ρc. */
double ecf_methane_scaled_compressibility(double t, double r);

double ecf_methane_conductivity(const ecf_correlation_state *at);

#endif
