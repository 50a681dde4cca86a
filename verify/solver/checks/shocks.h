/* The measure of the tubes' orders, whose gates stand among the other orders. */
#ifndef ECF_VERIFY_SOLVER_CHECKS_SHOCKS_H
#define ECF_VERIFY_SOLVER_CHECKS_SHOCKS_H

#include "verify/gate.h"

/* The Mach numbers of the tubes' left states. The sonic one's rarefaction spans the sonic point,
 * where a flux with no entropy fix leaves a shock. */
#define ECF_SONIC_TUBE 0.6
#define ECF_SUPERSONIC_TUBE 1.3

/* The gate's data is such a Mach number. */
ecf_measure_fn ecf_measure_outside_tube;

#endif
