#include "verify/gates/instruments/subject.h"

#include "base/plugin.h"
#include "cases/case.h"
#include "ecflux_transport.h"
#include "verify/gates/instruments/region.h"
#include "verify/gates/instruments/rusanov.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const ecf_trait_name ecf_flux_traits[] = {
    {ECF_CONSERVES_ENTROPY, "entropy conservation"},
    {ECF_CONSERVES_PERFECT_GAS_ENTROPY, "entropy conservation in a perfect gas"},
    {ECF_PRESERVES_KINETIC_ENERGY, "kinetic-energy preservation"},
    {ECF_KEEPS_PRESSURE_EQUILIBRIUM, "pressure equilibrium"},
    {ECF_NEAR_PRESSURE_EQUILIBRIUM, "near pressure equilibrium in any gas"},
    {ECF_ENTROPY_STABLE, "entropy stability by dissipation"},
    {0},
};

ecf_status ecf_check_make_gas(ecf_check *check, const ecf_gas_spec *spec, const ecf_gas **gas,
                              ecf_error *error)
{
    ecf_gas *made;
    ECF_TRY(ecf_gas_create(spec, &made, error));
    *gas = made;
    return ecf_check_own_gas(check, made, error);
}

ecf_status ecf_check_make_cubic(ecf_check *check, const ecf_fluid *fluid, const char *eos,
                                const ecf_gas **gas, ecf_error *error)
{
    ecf_gas *made;
    ECF_TRY(ecf_cubic_gas_create(fluid, eos, 0, &made, error));
    *gas = made;
    return ecf_check_own_gas(check, made, error);
}

static ecf_status make_flux(ecf_check *check, const ecf_flux_spec *spec, const ecf_flux **flux,
                            ecf_error *error)
{
    ecf_flux *made;
    ECF_TRY(strcmp(spec->name, ecf_rusanov.name) == 0
                ? ecf_custom_flux_create(&ecf_rusanov, &made, error)
                : ecf_flux_create(spec, &made, error));
    *flux = made;
    return ecf_check_own_flux(check, made, error);
}

/* Cuts "FIRST+SECOND" in two and gives SECOND, or NULL if there is no such part. */
static const char *split_word(char *word)
{
    char *const plus = strchr(word, '+');
    if (plus)
        *plus = '\0';
    return plus ? plus + 1 : NULL;
}

ecf_status ecf_check_make_flux(ecf_check *check, const char *word, const ecf_flux **flux,
                               ecf_error *error)
{
    char name[sizeof check->flux_name];
    snprintf(name, sizeof name, "%s", word);
    const char *const mass_flux = split_word(name);
    return make_flux(check, &(ecf_flux_spec){.name = name, .mass_flux = mass_flux}, flux, error);
}

typedef struct {
    ecf_gas base;
    const ecf_gas *hidden;
} general_gas;

static void evaluate_hidden(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                            const ecf_properties *out)
{
    const ecf_gas *const hidden = ((const general_gas *)gas)->hidden;
    hidden->evaluate(hidden, n, rho, T, out);
}

static ecf_status hide_closed_forms(ecf_check *check, ecf_error *error)
{
    general_gas *const gas = ecf_check_allocate(check, 1, sizeof *gas);
    if (!gas)
        return ECF_FAIL_MEMORY(error);
    *gas = (general_gas){*check->gas, check->gas};
    gas->base.evaluate = evaluate_hidden;
    gas->base.cubic = NULL;
    gas->base.reference = NULL;
    if (check->gas->cubic) /* whose cp may still be extrapolated */
        gas->base.fit_min_temperature = 0;
    check->gas = &gas->base;
    return ECF_OK;
}

/* Some fluxes need e > 0. If a state comes near that, which none of a perfect gas does, raises the
 * energy's zero by a round figure until e >= R Tc in all of them. */
static ecf_status make_gas_of_positive_energy(ecf_check *check, ecf_gas_spec spec, ecf_error *error)
{
    ecf_region *region;
    ECF_TRY(ecf_check_make_gas(check, &spec, &check->gas, error));
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    const double R = check->gas->gas_constant;
    double lowest = INFINITY;
    for (const ecf_point *at = region->sample; at < region->sample + ECF_SAMPLE_STATES; at++)
        if (at->e < R * at->T / 2)
            lowest = fmin(lowest, at->e);
    const double lack = R * check->gas->critical_temperature - lowest;
    if (!(lack > 0))
        return ECF_OK;
    const double unit = pow(10, floor(log10(lack)) - 1);
    spec.energy_offset += unit * ceil(lack / unit);
    return ecf_check_make_gas(check, &spec, &check->gas, error);
}

static ecf_status make_own_gas(ecf_check *check, ecf_error *error)
{
    static const char general[] = "general-";
    const bool is_general = strncmp(check->gas_name, general, strlen(general)) == 0;
    char word[sizeof check->gas_name];
    snprintf(word, sizeof word, "%s", check->gas_name + (is_general ? strlen(general) : 0));
    const char *const eos = split_word(word);
    ecf_gas_spec spec = {.fluid = eos ? word : NULL, .eos = eos ? eos : word};
    /* The fluxes of a perfect gas take e for cv T, so it gets no case's offset. */
    if (check->setup.flow && strcmp(spec.eos, "perfect") != 0) {
        const ecf_case *definition;
        ECF_TRY(ecf_case_find(check->setup.flow, &definition, error));
        spec.energy_offset = definition->energy_offset;
    }
    if (check->flux && !check->setup.flow)
        ECF_TRY(make_gas_of_positive_energy(check, spec, error));
    else
        ECF_TRY(ecf_check_make_gas(check, &spec, &check->gas, error));
    return is_general ? hide_closed_forms(check, error) : ECF_OK;
}

/* The default threshold of ec suits nitrogen, and would switch most pairs of helium. */
static ecf_status scale_switch_threshold(const ecf_subject *subject, ecf_check *check,
                                         ecf_error *error)
{
    const ecf_flux_spec spec = {.name = "ec",
                                .mass_flux = ecf_mass_flux_name(check->flux->mass_flux),
                                .switch_threshold = ECF_DEFAULT_SWITCH_THRESHOLD *
                                                    subject->critical_temperature /
                                                    ECF_NITROGEN_CRITICAL_TEMPERATURE};
    return make_flux(check, &spec, &check->flux, error);
}

bool ecf_flux_has_switch(const ecf_flux *flux)
{
    return flux && !flux->means && !flux->whole && strcmp(flux->name, "ec") == 0;
}

ecf_status ecf_subject_equip(const ecf_subject *subject, ecf_check *check, ecf_error *error)
{
    if (check->users_flux)
        ECF_TRY(make_flux(check, &subject->flux, &check->flux, error));
    else if (check->flux_name[0])
        ECF_TRY(ecf_check_make_flux(check, check->flux_name, &check->flux, error));
    if (check->users_gas && ecf_flux_has_switch(check->flux))
        ECF_TRY(scale_switch_threshold(subject, check, error));
    if (ecf_flux_has_switch(check->flux))
        check->switch_threshold = check->flux->switch_threshold;

    if (check->users_gas && check->flux && (check->flux->traits & ECF_NEEDS_POSITIVE_ENERGY))
        ECF_TRY(make_gas_of_positive_energy(check, subject->gas, error));
    else if (check->users_gas)
        ECF_TRY(ecf_check_make_gas(check, &subject->gas, &check->gas, error));
    else if (check->gas_name[0])
        ECF_TRY(make_own_gas(check, error));
    check->energy_offset = check->gas ? check->gas->energy_offset : NAN;
    return ECF_OK;
}

/* Leaves nothing that a pattern or a shell would take for its own. */
static void make_plain(char *name)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-._";
    for (char *c = name; *c; c++)
        if (!strchr(plain, *c))
            *c = '-';
}

/* On the user's gas, or else the default one. */
static ecf_status inspect_transport(ecf_subject *subject, ecf_error *error)
{
    snprintf(subject->transport_name, sizeof subject->transport_name, "%s",
             ecf_plugin_name(subject->transport));
    make_plain(subject->transport_name);
    ecf_gas *gas;
    ecf_transport *law = NULL;
    ECF_TRY(ecf_gas_create(&subject->gas, &gas, error));
    ecf_status status =
        ecf_transport_create(&(ecf_transport_spec){.name = subject->transport}, gas, &law, error);
    if (status == ECF_OK && (!law || !*subject->transport))
        status = ECF_FAIL(error, ECF_INVALID, "--transport needs a law to check, not '%s'",
                          subject->transport);
    ecf_transport_free(law);
    ecf_gas_free(gas);
    return status;
}

ecf_status ecf_subject_inspect(ecf_subject *subject, ecf_error *error)
{
    if (subject->has_gas) {
        ecf_gas *gas;
        ECF_TRY(ecf_gas_create(&subject->gas, &gas, error));
        snprintf(subject->gas_name, sizeof subject->gas_name, "%.47s+%.47s", gas->fluid, gas->eos);
        make_plain(subject->gas_name);
        subject->differenced = gas->differenced;
        subject->critical_temperature = gas->critical_temperature;
        ecf_gas_free(gas);
    }
    if (subject->has_flux) {
        ecf_flux *flux;
        ECF_TRY(ecf_flux_create(&subject->flux, &flux, error));
        snprintf(subject->flux_name, sizeof subject->flux_name, "%s", flux->name);
        make_plain(subject->flux_name);
        subject->traits = flux->traits;
        if (flux->traits & ECF_CONSERVES_ENTROPY)
            subject->traits |= ECF_CONSERVES_PERFECT_GAS_ENTROPY;
        subject->builtin_flux = !flux->means && !flux->whole;
        ecf_flux_free(flux);
    }
    return subject->transport ? inspect_transport(subject, error) : ECF_OK;
}

#define DEFINE_OWN(kind)                                                                           \
    static void release_##kind(void *object)                                                       \
    {                                                                                              \
        ecf_##kind##_free(object);                                                                 \
    }                                                                                              \
    ecf_status ecf_check_own_##kind(ecf_check *check, ecf_##kind *(kind), ecf_error *error)        \
    {                                                                                              \
        return ecf_check_own(check, kind, release_##kind, error);                                  \
    }

DEFINE_OWN(gas)
DEFINE_OWN(flux)
DEFINE_OWN(flow)
DEFINE_OWN(solver)
