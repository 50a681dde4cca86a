/* The identities of thermodynamics, integrated along paths through a gas's whole region. An
 * integral is accurate to round-off, where a finite difference would lose half of the digits, and
 * it sees a jump anywhere along its path. */
#ifndef ECF_GATES_IDENTITIES_H
#define ECF_GATES_IDENTITIES_H

#include "verify/gate.h"

/* Between p, e and s. With a declared accuracy, it also reports the entropy drift that follows. */
ecf_measure_fn ecf_measure_gibbs;

/* Between those and cv, ∂p/∂ρ and ∂p/∂T. */
ecf_measure_fn ecf_measure_maxwell;

#endif
