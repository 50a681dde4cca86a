#include "base/error.h"
#include "base/plugin.h"
#include "thermo/custom.h"
#include "thermo/gas_create.h"

static ecf_status adopt(void *library, const char *name, const ecf_fluid *fluid,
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

ecf_status ecf_plugin_gas_create(const char *path, const ecf_fluid *fluid, double energy_offset,
                                 ecf_gas **gas, ecf_error *error)
{
    *gas = NULL;
    void *library;
    ecf_status status = ecf_plugin_open(path, &library, error);
    if (status == ECF_OK) {
        status = adopt(library, ecf_plugin_name(path), fluid, energy_offset, gas, error);
        if (status != ECF_OK)
            ecf_plugin_close(library);
    }
    if (status != ECF_OK)
        ecf_error_prepend(error, "plug-in '%.400s': ", path);
    return status;
}
