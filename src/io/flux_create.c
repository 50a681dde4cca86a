#include "flux/flux.h"

ecf_status ecf_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error)
{
    return ecf_builtin_flux_create(spec, flux, error);
}
