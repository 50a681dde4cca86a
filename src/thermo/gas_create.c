#include "thermo/gas_create.h"

#include "base/error.h"
#include "base/plugin.h"
#include "thermo/fluid_file.h"

#include <strings.h>

ecf_status ecf_gas_create_for(const ecf_fluid *fluid, const char *eos, double energy_offset,
                              ecf_gas **gas, ecf_error *error)
{
    if (!fluid)
        fluid = ecf_fluid_find(ECF_DEFAULT_FLUID);
    if (!eos)
        eos = ecf_fluid_default_eos(fluid);
    if (strcasecmp(eos, ECF_REFERENCE_EOS) == 0)
        return ecf_reference_gas_create(fluid, energy_offset, gas, error);
    if (ecf_names_plugin(eos))
        return ecf_plugin_gas_create(eos, fluid, energy_offset, gas, error);
    return ecf_cubic_gas_create(fluid, eos, energy_offset, gas, error);
}

ecf_status ecf_gas_create(const ecf_gas_spec *spec, ecf_gas **gas, ecf_error *error)
{
    if (!spec || !gas)
        return ECF_FAIL(error, ECF_INVALID, "ecf_gas_create was given a NULL argument");
    *gas = NULL;
    ecf_fluid fluid;
    ECF_TRY(ecf_fluid_load(spec->fluid ? spec->fluid : ECF_DEFAULT_FLUID, &fluid, error));
    return ecf_gas_create_for(&fluid, spec->eos, spec->energy_offset, gas, error);
}
