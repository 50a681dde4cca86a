/* Makes a built-in flux from its name and settings. */
#include "flux/flux.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    unsigned traits;
    const char *summary;
} fluxes[] = {
#define ECF_FLUX(id, name, traits, summary) {name, traits, summary},
#include "flux/table.h"
#undef ECF_FLUX
};

bool ecf_flux_describe(size_t index, const char **name, const char **summary)
{
    if (index >= ECF_COUNT(fluxes))
        return false;
    *name = fluxes[index].name;
    *summary = fluxes[index].summary;
    return true;
}

const char *ecf_mass_flux_name(ecf_mass_flux mass_flux)
{
    static const char *const names[ECF_MASS_FLUX_COUNT] = {"arithmetic", "log", "geometric",
                                                           "product"};
    return names[mass_flux];
}

/* The number of series terms if `name` is the flux `pattern` or of that family, else −1. */
static int match(const char *pattern, const char *name)
{
    const size_t stem = strlen(pattern) - 1;
    if (pattern[stem] != 'N')
        return strcmp(pattern, name) == 0 ? 0 : -1;
    if (strncmp(pattern, name, stem) != 0)
        return -1;
    const size_t digits = strspn(name + stem, "0123456789");
    if (digits == 0 || digits > 2 || name[stem + digits] != '\0')
        return -1;
    const long terms = strtol(name + stem, NULL, 10);
    return terms <= ECF_SERIES_TERMS_MAX ? (int)terms : -1;
}

static ecf_status find_flux(const char *name, ecf_flux *flux, ecf_error *error)
{
    if (strcmp(name, "keep0") == 0)
        name = "keep"; /* the one member of its family that takes no ratio of e */
    for (size_t i = 0; i < ECF_COUNT(fluxes); i++) {
        flux->terms = match(fluxes[i].name, name);
        if (flux->terms >= 0) {
            snprintf(flux->name, sizeof flux->name, "%s", name);
            flux->kernel = i;
            flux->traits = fluxes[i].traits | ECF_PRESERVES_KINETIC_ENERGY;
            return ECF_OK;
        }
    }
    ecf_error_set(error, "unknown flux '%.200s'; the known ones are ", name);
    for (size_t i = 0; i < ECF_COUNT(fluxes); i++)
        ecf_error_append(error, "%s, ", fluxes[i].name);
    ecf_error_append(error, "with N from 0 to %d, as in aec0", ECF_SERIES_TERMS_MAX);
    return ECF_INVALID;
}

static ecf_status find_mass_flux(const char *name, ecf_flux *flux, ecf_error *error)
{
    for (int i = 0; i < ECF_MASS_FLUX_COUNT; i++) {
        flux->mass_flux = (ecf_mass_flux)i;
        if (!name || strcmp(name, ecf_mass_flux_name(flux->mass_flux)) == 0)
            return ECF_OK;
    }
    ecf_error_set(error, "unknown mass flux '%.200s'; the known ones are", name);
    for (int i = 0; i < ECF_MASS_FLUX_COUNT; i++)
        ecf_error_append(error, "%s %s", i ? "," : "", ecf_mass_flux_name((ecf_mass_flux)i));
    return ECF_INVALID;
}

ecf_status ecf_builtin_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error)
{
    *flux = NULL;
    ecf_flux made = {.switch_threshold = spec->switch_threshold == 0 ? ECF_DEFAULT_SWITCH_THRESHOLD
                                                                     : spec->switch_threshold};
    ECF_TRY(find_flux(spec->name ? spec->name : ECF_DEFAULT_FLUX, &made, error));
    ECF_TRY(find_mass_flux(spec->mass_flux, &made, error));
    if (!(made.switch_threshold > 0 && isfinite(made.switch_threshold)))
        return ECF_FAIL(error, ECF_INVALID, "the switch threshold must be above 0 K, not %g",
                        made.switch_threshold);
    if (made.mass_flux != ECF_MASS_ARITHMETIC && strcmp(made.name, "ec") != 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "the flux %s has its own mass flux; only ec takes the mass flux '%s'",
                        made.name, ecf_mass_flux_name(made.mass_flux));
    *flux = malloc(sizeof made);
    if (!*flux)
        return ECF_FAIL_MEMORY(error);
    **flux = made;
    return ECF_OK;
}

void ecf_flux_free(ecf_flux *flux)
{
    if (flux && flux->release)
        flux->release(flux);
    else
        free(flux);
}
