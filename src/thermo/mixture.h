/* Vapour and liquid in equilibrium. ecflux does not model two-phase flow: a solver uses these only
 * to go on from a node that its dissipation has put under the dome. */
#ifndef ECF_THERMO_MIXTURE_H
#define ECF_THERMO_MIXTURE_H

#include "thermo/gas.h"

typedef struct {
    double T, p, g;         /* of both phases; g = e + p/ρ − Ts */
    double e, s;            /* of the whole */
    double vapour_fraction; /* by mass */
    double vapour_density, liquid_density;
    double cv; /* with the heat that evaporation takes */
    double c;  /* the greater sound speed of the two phases */
} ecf_mixture;

/* Each is false unless the state lies under the dome, and so always for a gas that has none. They
 * allocate nothing, and depend on their arguments alone. The last costs one ecf_gas_saturation, and
 * the others about two. */
bool ecf_gas_mixture(const ecf_gas *gas, double rho, double e, ecf_mixture *mixture);
bool ecf_gas_mixture_from_entropy(const ecf_gas *gas, double rho, double s, ecf_mixture *mixture);
bool ecf_gas_mixture_from_temperature(const ecf_gas *gas, double rho, double T,
                                      ecf_mixture *mixture);

#endif
