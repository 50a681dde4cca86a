#include "base/error.h"
#include "base/plugin.h"
#include "flux/plugin_flux.h"

ecf_status ecf_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error)
{
    if (!spec || !flux)
        return ECF_FAIL(error, ECF_INVALID, "ecf_flux_create was given a NULL argument");
    *flux = NULL;
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    if (!spec->name || !ecf_names_plugin(spec->name))
        return ecf_builtin_flux_create(spec, flux, error);

    /* The other settings are held to what a built-in flux other than `ec` accepts. */
    ecf_flux_spec settings = *spec;
    settings.name = "ec";
    ECF_TRY(ecf_builtin_flux_create(&settings, flux, error));
    const ecf_mass_flux mass_flux = (*flux)->mass_flux;
    ecf_flux_free(*flux);
    *flux = NULL;
    if (mass_flux != ECF_MASS_ARITHMETIC)
        return ECF_FAIL(error, ECF_INVALID,
                        "a plug-in has its own mass flux; only ec takes the mass flux '%s'",
                        ecf_mass_flux_name(mass_flux));
    return ecf_plugin_flux_create(spec->name, flux, error);
}
