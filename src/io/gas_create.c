#include "io/gas_create.h"

#include "base/error.h"

ecf_status ecf_gas_create_for(const ecf_fluid *fluid, const char *eos, double energy_offset,
                              ecf_gas **gas, ecf_error *error)
{
    if (!fluid)
        fluid = ecf_fluid_find(ECF_DEFAULT_FLUID);
    return ecf_cubic_gas_create(fluid, eos ? eos : ECF_DEFAULT_EOS, energy_offset, gas, error);
}

ecf_status ecf_gas_create(const ecf_gas_spec *spec, ecf_gas **gas, ecf_error *error)
{
    *gas = NULL;
    const ecf_fluid *fluid = ecf_fluid_find(spec->fluid ? spec->fluid : ECF_DEFAULT_FLUID);
    if (!fluid)
        return ECF_FAIL(error, ECF_INVALID, "unknown fluid '%s'", spec->fluid);
    return ecf_gas_create_for(fluid, spec->eos, spec->energy_offset, gas, error);
}
