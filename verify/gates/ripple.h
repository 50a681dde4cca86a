/* The error of interpolation, seen from a gas's values alone. The identities can miss one in p,
 * since errors in e and s as large as the same accuracy allows would explain it. */
#ifndef ECF_GATES_RIPPLE_H
#define ECF_GATES_RIPPLE_H

#include "verify/gate.h"

ecf_measure_fn ecf_measure_ripple;

#endif
