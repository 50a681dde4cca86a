#include "flux/flux.h"
#include "io/plugin.h"

ecf_status ecf_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error)
{
    if (spec->name && ecf_names_plugin(spec->name))
        return ecf_plugin_flux_create(spec->name, flux, error);
    return ecf_builtin_flux_create(spec, flux, error);
}
