/* Inversion for callers that know roughly where the state lies. */
#ifndef ECF_THERMO_STATE_H
#define ECF_THERMO_STATE_H

#include "thermo/gas.h"

/* As ecf_gas_state, but starts from the density and temperature of `near` and stays in its phase,
 * which is quicker. Then p may be negative. With a NULL `near` it is ecf_gas_state. */
ecf_status ecf_gas_state_near(const ecf_gas *gas, ecf_state_inputs inputs, double first,
                              double second, const ecf_state *near, ecf_state *state,
                              ecf_error *error);

#endif
