/* Finding a state again from other properties than ρ and T. */
#ifndef ECF_GATES_INVERSION_H
#define ECF_GATES_INVERSION_H

#include "verify/gate.h"

ecf_measure_fn ecf_measure_round_trips;

/* Below the critical point, p and T must give the phase of least Gibbs energy. */
ecf_measure_fn ecf_measure_stable_root;

#endif
