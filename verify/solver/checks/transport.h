/* The measure of gas/transport, whose row is with those of the gas. */
#ifndef ECF_VERIFY_SOLVER_CHECKS_TRANSPORT_H
#define ECF_VERIFY_SOLVER_CHECKS_TRANSPORT_H

#include "verify/gate.h"

ecf_measure_fn ecf_measure_outside_transport;

#endif
