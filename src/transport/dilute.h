/* The dilute limit of a gas, from which kinetic theory starts. */
#ifndef ECF_TRANSPORT_DILUTE_H
#define ECF_TRANSPORT_DILUTE_H

#include "thermo/gas.h"

/* The ideal gas's cv(T), for n <= ECF_BATCH_MAX. */
void ecf_dilute_cv(const ecf_gas *gas, size_t n, const double *T, double *cv);

/* The collision integral of viscosity for the Lennard-Jones potential, at T* = kT/ε: the fit of
 * Neufeld, Janzen and Aziz, J. Chem. Phys. 57, 1100 (1972). */
double ecf_collision_integral(double T_star);

#endif
