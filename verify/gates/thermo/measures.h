/* The measures of the group "thermo" that sample a gas's whole region. */
#ifndef ECF_GATES_THERMO_MEASURES_H
#define ECF_GATES_THERMO_MEASURES_H

#include "verify/gate.h"

/* The identities of thermodynamics, integrated along paths. An integral is accurate to round-off,
 * where a finite difference would lose half of the digits, and it sees a jump anywhere on its path.
 * Gibbs's relates p, e and s; with a declared accuracy it also reports the entropy drift that
 * follows. Maxwell's relate those to cv, ∂p/∂ρ and ∂p/∂T. */
ecf_measure_fn ecf_measure_gibbs, ecf_measure_maxwell;

/* The error of interpolation, seen from a gas's values alone. The identities can miss one in p,
 * since errors in e and s as large as the same accuracy allows would explain it. */
ecf_measure_fn ecf_measure_ripple;

/* Finding a state again from other properties than ρ and T. */
ecf_measure_fn ecf_measure_round_trips;

/* Below the critical point, p and T must give the phase of least Gibbs energy. */
ecf_measure_fn ecf_measure_stable_root;

#endif
