#include "verify/unit/gases.h"

#include "thermo/gas_create.h"
#include "verify/unit/suite.h"

#include <stdio.h>
#include <stdlib.h>

ecf_fluid hexane(void)
{
    ecf_fluid fluid = ecf_fluid_blank();
    snprintf(fluid.name, sizeof fluid.name, "hexane");
    fluid.molar_mass = 0.08617536;
    fluid.critical_temperature = 507.6;
    fluid.critical_pressure = 3025000;
    fluid.acentric_factor = 0.2975;
    fluid.cp_over_r[0] = 17.2;
    return fluid;
}

ecf_gas *gas_of(const ecf_fluid *fluid, const char *eos)
{
    ecf_gas *gas;
    ecf_error error;
    assert_ok(ecf_gas_create_for(fluid, eos, 0, &gas, &error), &error);
    return gas;
}

ecf_state state_of(const ecf_gas *gas, ecf_state_inputs inputs, double first, double second)
{
    ecf_state state;
    ecf_error error;
    if (ecf_gas_state(gas, inputs, first, second, &state, &error) != ECF_OK)
        ck_abort_msg("%s", error.message);
    return state;
}

double random_between(double low, double high)
{
    static unsigned short seed[3] = {1, 2, 3};
    return low + (high - low) * erand48(seed);
}
