#include "thermo/fluid.h"

#include "base/error.h"
#include "thermo/fluids/fluids.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const struct {
    const ecf_fluid *data;
    const char *refrigerant;
} fluids[] = {
    {&ecf_nitrogen, "R728"}, {&ecf_carbon_dioxide, "R744"}, {&ecf_oxygen, "R732"},
    {&ecf_methane, "R50"},   {&ecf_hydrogen, "R702"},       {&ecf_water, "R718"},
};

const ecf_fluid *ecf_fluid_at(size_t index)
{
    return index < ECF_COUNT(fluids) ? fluids[index].data : NULL;
}

/* Whatever the letter case and the separators: CoolProp writes CarbonDioxide and R744. */
static bool same_name(const char *first, const char *second)
{
    for (;; first++, second++) {
        first += strspn(first, "-_ ");
        second += strspn(second, "-_ ");
        if (!*first || strncasecmp(first, second, 1) != 0)
            return !*first && !*second;
    }
}

const ecf_fluid *ecf_fluid_find(const char *name)
{
    for (size_t i = 0; i < ECF_COUNT(fluids); i++)
        if (same_name(name, fluids[i].data->name) || same_name(name, fluids[i].data->formula) ||
            same_name(name, fluids[i].refrigerant))
            return fluids[i].data;
    return NULL;
}

#define MEMBER(name) #name, offsetof(ecf_fluid, name)

const ecf_fluid_key ecf_fluid_keys[] = {
    {MEMBER(molar_mass), 1, ECF_NEED_ALWAYS, 0, INFINITY},
    {MEMBER(critical_temperature), 1, ECF_NEED_ALWAYS, 0, INFINITY},
    {MEMBER(critical_pressure), 1, ECF_NEED_ALWAYS, 0, INFINITY},
    {MEMBER(critical_density), 1, ECF_NEED_NEVER, 0, INFINITY},
    /* ω = −1 − log₁₀(p_sat/pc) at 0.7 Tc exceeds −1, and the heaviest fluids stay under 3. */
    {MEMBER(acentric_factor), 1, ECF_NEED_ALWAYS, -1, 3},
    {MEMBER(cp_over_r), ECF_CP_TERMS, ECF_NEED_WITHOUT_TERMS, -INFINITY, INFINITY},
    {MEMBER(cp_over_r_upper), ECF_CP_TERMS, ECF_NEED_NEVER, -INFINITY, INFINITY},
    {MEMBER(min_temperature), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(seam_temperature), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(max_temperature), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(entropy_constant), 1, ECF_NEED_NEVER, -INFINITY, INFINITY},
    {MEMBER(omega_a), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(omega_b), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(kappa), 1, ECF_NEED_NEVER, -1, INFINITY},
    {MEMBER(molar_gas_constant), 1, ECF_NEED_NEVER, 8, 9},
    {MEMBER(reducing_temperature), 1, ECF_NEED_WITH_TERMS, 0, INFINITY},
    {MEMBER(reducing_density), 1, ECF_NEED_WITH_TERMS, 0, INFINITY},
    {MEMBER(reference_min_temperature), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(reference_max_temperature), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(reference_max_pressure), 1, ECF_NEED_NEVER, 0, INFINITY},
    {MEMBER(pseudo_pure), 1, ECF_NEED_NEVER, -1, 2},
    {0},
};

ecf_fluid ecf_fluid_blank(void)
{
    ecf_fluid fluid = {0};
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++)
        for (size_t i = 0; i < key->count; i++)
            ecf_fluid_values(&fluid, key)[i] = NAN;
    return fluid;
}

double ecf_fluid_gas_constant(const ecf_fluid *fluid)
{
    return ECF_MOLAR_GAS_CONSTANT / fluid->molar_mass;
}

double ecf_fluid_reference_gas_constant(const ecf_fluid *fluid)
{
    return ecf_given_or(fluid->molar_gas_constant, ECF_MOLAR_GAS_CONSTANT) / fluid->molar_mass;
}

const char *ecf_fluid_default_eos(const ecf_fluid *fluid)
{
    return ecf_fluid_has_cp_fit(fluid) ? ECF_DEFAULT_EOS : ECF_REFERENCE_EOS;
}

double ecf_cp_polynomial(const double terms[ECF_CP_TERMS], double T)
{
    double cp_over_r = 0;
    for (int n = ECF_CP_TERMS - 1; n >= 0; n--)
        cp_over_r = cp_over_r * T + ecf_given_or(terms[n], 0);
    return cp_over_r;
}

double ecf_fluid_critical_density(const ecf_fluid *fluid)
{
    const double Z = 0.291 - 0.080 * fluid->acentric_factor;
    const double RT = ecf_fluid_gas_constant(fluid) * fluid->critical_temperature;
    return ecf_given_or(fluid->critical_density, fluid->critical_pressure / (Z * RT));
}

/* ---- Checks ---------------------------------------------------------------------------------- */

static ecf_status check_key(const ecf_fluid *fluid, const ecf_fluid_key *key, ecf_error *error)
{
    const double value = *ecf_fluid_values(fluid, key);
    const bool required = key->need == ECF_NEED_ALWAYS ||
                          key->need == (ecf_fluid_has_reference(fluid) ? ECF_NEED_WITH_TERMS
                                                                       : ECF_NEED_WITHOUT_TERMS);
    if (isnan(value))
        return required ? ECF_FAIL(error, ECF_INVALID, "%s is missing", key->name) : ECF_OK;
    if (value > key->above && value < key->below)
        return ECF_OK;
    if (isinf(value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be finite", key->name);
    if (isinf(key->below))
        return ECF_FAIL(error, ECF_INVALID, "%s must be above %g, not %g%s", key->name, key->above,
                        value,
                        strstr(key->name, "temperature") ? ": it is in kelvin, not Celsius" : "");
    return ECF_FAIL(error, ECF_INVALID, "%s must lie between %g and %g, not %g", key->name,
                    key->above, key->below, value);
}

static ecf_status check_values(const ecf_fluid *fluid, ecf_error *error)
{
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++)
        ECF_TRY(check_key(fluid, key, error));

    /* Hydrogen is 2 g/mol and no fluid reaches 2 kg/mol. A fluid in reduced units may. */
    if (fluid->molar_mass >= 2 && fluid->critical_pressure > 1e4)
        return ECF_FAIL(error, ECF_INVALID, "molar_mass is in kg/mol: for %.10g g/mol write %.10g",
                        fluid->molar_mass, fluid->molar_mass / 1000);
    if (fluid->reference_max_temperature <= fluid->reference_min_temperature)
        return ECF_FAIL(error, ECF_INVALID, "reference_max_temperature must be above %g, not %g",
                        fluid->reference_min_temperature, fluid->reference_max_temperature);
    if (isnan(fluid->cp_over_r_upper[0]) != isnan(fluid->seam_temperature))
        return ECF_FAIL(error, ECF_INVALID,
                        "a second range needs both cp_over_r_upper and seam_temperature");
    if (fluid->min_temperature >= fluid->seam_temperature ||
        fluid->seam_temperature >= fluid->max_temperature ||
        fluid->min_temperature >= fluid->max_temperature)
        return ECF_FAIL(error, ECF_INVALID,
                        "min_temperature, seam_temperature and max_temperature must increase");
    return ECF_OK;
}

/* cv must be positive from `low` to `high`, or e would not determine T. */
static ecf_status check_fit(const char *key, const double terms[ECF_CP_TERMS], double low,
                            double high, ecf_error *error)
{
    const int intervals = 32;
    for (int i = 0; i <= intervals; i++) {
        const double T = low + (high - low) * i / intervals;
        const double cp_over_r = ecf_cp_polynomial(terms, T);
        if (!(cp_over_r > 1 && isfinite(cp_over_r)))
            return ECF_FAIL(
                error, ECF_INVALID,
                "%s gives cp/R = %g at %g K; it must be finite and above 1, and has no unit", key,
                cp_over_r, T);
    }
    return ECF_OK;
}

ecf_status ecf_fluid_check(const ecf_fluid *fluid, ecf_error *error)
{
    ECF_TRY(check_values(fluid, error));
    if (!ecf_fluid_has_cp_fit(fluid)) {
        if (isnan(fluid->min_temperature) && isnan(fluid->max_temperature) &&
            isnan(fluid->seam_temperature) && isnan(fluid->entropy_constant))
            return ECF_OK;
        return ECF_FAIL(error, ECF_INVALID,
                        "cp_over_r is missing, though other keys of its fit are given");
    }

    /* The critical temperature stands in for a limit that is not given. fmin and fmax skip NaN. */
    const double seam = fluid->seam_temperature, Tc = fluid->critical_temperature;
    const double lower_top = ecf_given_or(seam, fluid->max_temperature);
    const double low = ecf_given_or(fluid->min_temperature, fmin(Tc, lower_top));
    ECF_TRY(check_fit("cp_over_r", fluid->cp_over_r, low, fmax(low, lower_top), error));
    if (isnan(seam))
        return ECF_OK;
    return check_fit("cp_over_r_upper", fluid->cp_over_r_upper, seam,
                     fmax(seam, fluid->max_temperature), error);
}
