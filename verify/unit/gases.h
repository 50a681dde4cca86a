/* Test support: gases and seeded random numbers. */
#ifndef ECF_UNIT_GASES_H
#define ECF_UNIT_GASES_H

#include "thermo/fluid.h"

/* n-hexane with a constant cp, which is heavy enough for its dew line to lean the other way. */
ecf_fluid hexane(void);

/* These fail the test if the gas or the state does not exist. A NULL fluid is nitrogen. */
ecf_gas *gas_of(const ecf_fluid *fluid, const char *eos);
ecf_state state_of(const ecf_gas *gas, ecf_state_inputs inputs, double first, double second);

/* The same sequence in every test. */
double random_between(double low, double high);

#endif
