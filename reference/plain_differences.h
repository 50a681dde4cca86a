/* The divided differences that define ec-dg, from the scalar gas alone. */
#ifndef ECF_REFERENCE_PLAIN_DIFFERENCES_H
#define ECF_REFERENCE_PLAIN_DIFFERENCES_H

#include "thermo/gas.h"

/* G = g/T and P = p/T, or their derivatives or divided differences. */
typedef struct {
    double G, P;
} ecf_plain_potentials;

ecf_plain_potentials ecf_plain_potentials_of(const ecf_point *point);

/* δ(G, P)/δρ at one temperature, and δ(G, P)/δβ at one density. The jump may be zero. */
ecf_plain_potentials ecf_plain_difference_in_rho(const ecf_gas *gas, double rho1, double rho2,
                                                 double T);
ecf_plain_potentials ecf_plain_difference_in_beta(const ecf_gas *gas, double rho, double T1,
                                                  double T2);

#endif
