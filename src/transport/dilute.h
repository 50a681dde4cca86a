/* The dilute limit of a gas, from which kinetic theory starts. */
#ifndef ECF_TRANSPORT_DILUTE_H
#define ECF_TRANSPORT_DILUTE_H

#include "thermo/gas.h"
#include "thermo/reference/plan.h"

/* The ideal gas's cv(T), for n <= ECF_BATCH_MAX. */
void ecf_dilute_cv(const ecf_gas *gas, size_t n, const double *T, double *cv);

/* For the vector code: the ideal gas's terms of a fluid that has a reference equation. One block to
 * free(), even after a failure. */
ecf_status ecf_dilute_plan_create(const ecf_fluid *fluid, ecf_reference_plan **plan,
                                  ecf_error *error);

/* The collision integral of viscosity for the Lennard-Jones potential, at T* = kT/ε: the fit of
 * Neufeld, Janzen and Aziz, J. Chem. Phys. 57, 1100 (1972). */
double ecf_collision_integral(double T_star);

#endif
