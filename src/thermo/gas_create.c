#include "thermo/gas_create.h"

#include "base/error.h"
#include "base/plugin.h"
#include "thermo/custom.h"
#include "thermo/fluid_file.h"

#include <strings.h>

static ecf_status create_from_library(void *library, const char *name, const ecf_fluid *fluid,
                                      double energy_offset, ecf_gas **gas, ecf_error *error)
{
    ecf_plugin_function *forms[2];
    ECF_TRY(ecf_plugin_find_form(library, ECF_PLUGIN_GAS, forms, error));
    const ecf_custom_gas custom = {
        .name = name,
        .helmholtz = (ecf_helmholtz_fn *)forms[0],
        .properties = (ecf_properties_fn *)forms[1],
        .set_fluid = (ecf_set_fluid_fn *)ecf_plugin_find(library, "ecf_plugin_set_fluid"),
        .close = ecf_plugin_close,
        .owner = library,
    };
    return ecf_custom_gas_create(&custom, fluid, energy_offset, gas, error);
}

static ecf_status create_from_plugin(const char *path, const ecf_fluid *fluid, double energy_offset,
                                     ecf_gas **gas, ecf_error *error)
{
    *gas = NULL;
    void *library;
    ecf_status status = ecf_plugin_open(path, &library, error);
    if (status == ECF_OK) {
        status =
            create_from_library(library, ecf_plugin_name(path), fluid, energy_offset, gas, error);
        if (status != ECF_OK)
            ecf_plugin_close(library);
    }
    if (status != ECF_OK)
        ecf_error_prepend(error, "plug-in '%.400s': ", path);
    return status;
}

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
        return create_from_plugin(eos, fluid, energy_offset, gas, error);
    return ecf_cubic_gas_create(fluid, eos, energy_offset, gas, error);
}

ecf_status ecf_gas_create(const ecf_gas_spec *spec, ecf_gas **gas, ecf_error *error)
{
    if (!spec || !gas)
        return ECF_FAIL(error, ECF_INVALID, "ecf_gas_create was given a NULL argument");
    *gas = NULL;
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    ecf_fluid fluid;
    ECF_TRY(ecf_fluid_load(spec->fluid ? spec->fluid : ECF_DEFAULT_FLUID, &fluid, error));
    return ecf_gas_create_for(&fluid, spec->eos, spec->energy_offset, gas, error);
}
