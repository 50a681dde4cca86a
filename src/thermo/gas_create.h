/* A gas from the name of an equation of state or the path of a plug-in. */
#ifndef ECF_THERMO_GAS_CREATE_H
#define ECF_THERMO_GAS_CREATE_H

#include "thermo/fluid.h"

/* As ecf_gas_create, for a fluid in memory. A NULL fluid or eos is the default. */
ecf_status ecf_gas_create_for(const ecf_fluid *fluid, const char *eos, double energy_offset,
                              ecf_gas **gas, ecf_error *error);

#endif
