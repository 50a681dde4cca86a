/* The plain twin of the vector code for reference equations. It adds up the terms as they are
 * printed, in long double, and takes every derivative numerically. */
#ifndef ECF_REFERENCE_HELMHOLTZ_H
#define ECF_REFERENCE_HELMHOLTZ_H

#include "thermo/fluid.h"

ecf_point ecf_plain_reference_point(const ecf_fluid *fluid, double rho, double T);

#endif
