#include "thermo/fluid.h"

#include "base/error.h"
#include "text/text.h"
#include "thermo/fluids/fluids.h"

#include <math.h>
#include <string.h>

static const ecf_fluid *const fluids[] = {&ecf_nitrogen, &ecf_carbon_dioxide, &ecf_oxygen,
                                          &ecf_methane,  &ecf_hydrogen,       &ecf_water};

const ecf_fluid *ecf_fluid_at(size_t index)
{
    return index < ECF_COUNT(fluids) ? fluids[index] : NULL;
}

const ecf_fluid *ecf_fluid_find(const char *name)
{
    for (size_t i = 0; i < ECF_COUNT(fluids); i++)
        if (ecf_names_match(name, fluids[i]->name) || ecf_names_match(name, fluids[i]->formula))
            return fluids[i];
    return NULL;
}

ecf_fluid ecf_fluid_blank(void)
{
    return (ecf_fluid){
        .molar_mass = NAN,
        .critical_temperature = NAN,
        .critical_pressure = NAN,
        .acentric_factor = NAN,
        .cp_over_r = {NAN, NAN, NAN, NAN, NAN},
        .critical_density = NAN,
        .cp_over_r_upper = {NAN, NAN, NAN, NAN, NAN},
        .min_temperature = NAN,
        .seam_temperature = NAN,
        .max_temperature = NAN,
        .entropy_constant = NAN,
        .omega_a = NAN,
        .omega_b = NAN,
        .kappa = NAN,
        .molar_gas_constant = NAN,
        .reducing_temperature = NAN,
        .reducing_density = NAN,
        .reference_min_temperature = NAN,
        .reference_max_temperature = NAN,
        .reference_max_pressure = NAN,
    };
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

typedef struct {
    const char *key;
    double value;
    bool required;
    double above, below;
} bounded;

static ecf_status check_bounded(const bounded *item, ecf_error *error)
{
    if (isnan(item->value))
        return item->required ? ECF_FAIL(error, ECF_INVALID, "%s is missing", item->key) : ECF_OK;
    if (item->value > item->above && item->value < item->below)
        return ECF_OK;
    if (isinf(item->value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be finite", item->key);
    if (isinf(item->below))
        return ECF_FAIL(error, ECF_INVALID, "%s must be above %g, not %g%s", item->key, item->above,
                        item->value,
                        item->value <= 0 && strstr(item->key, "temperature")
                            ? ": it is in kelvin, not Celsius"
                            : "");
    return ECF_FAIL(error, ECF_INVALID, "%s must lie between %g and %g, not %g", item->key,
                    item->above, item->below, item->value);
}

static ecf_status check_bounds(const ecf_fluid *fluid, ecf_error *error)
{
    const bool has_terms = ecf_fluid_has_reference(fluid);
    const bounded items[] = {
        {"molar_mass", fluid->molar_mass, true, 0, INFINITY},
        {"critical_temperature", fluid->critical_temperature, true, 0, INFINITY},
        {"critical_pressure", fluid->critical_pressure, true, 0, INFINITY},
        /* ω = −1 − log₁₀(p_sat/pc) at 0.7 Tc exceeds −1, and the heaviest fluids stay under 3. */
        {"acentric_factor", fluid->acentric_factor, true, -1, 3},
        {"cp_over_r", fluid->cp_over_r[0], !has_terms, -INFINITY, INFINITY},
        {"critical_density", fluid->critical_density, false, 0, INFINITY},
        {"min_temperature", fluid->min_temperature, false, 0, INFINITY},
        {"seam_temperature", fluid->seam_temperature, false, 0, INFINITY},
        {"max_temperature", fluid->max_temperature, false, 0, INFINITY},
        {"entropy_constant", fluid->entropy_constant, false, -INFINITY, INFINITY},
        {"omega_a", fluid->omega_a, false, 0, INFINITY},
        {"omega_b", fluid->omega_b, false, 0, INFINITY},
        {"kappa", fluid->kappa, false, -1, INFINITY},
        {"molar_gas_constant", fluid->molar_gas_constant, false, 8, 9},
        {"reducing_temperature", fluid->reducing_temperature, has_terms, 0, INFINITY},
        {"reducing_density", fluid->reducing_density, has_terms, 0, INFINITY},
        {"reference_min_temperature", fluid->reference_min_temperature, false, 0, INFINITY},
        {"reference_max_temperature", fluid->reference_max_temperature, false,
         ecf_given_or(fluid->reference_min_temperature, 0), INFINITY},
        {"reference_max_pressure", fluid->reference_max_pressure, false, 0, INFINITY},
    };
    for (size_t i = 0; i < ECF_COUNT(items); i++)
        ECF_TRY(check_bounded(&items[i], error));

    /* Hydrogen is 2 g/mol and no fluid reaches 2 kg/mol. A fluid in reduced units may. */
    if (fluid->molar_mass >= 2 && fluid->critical_pressure > 1e4)
        return ECF_FAIL(error, ECF_INVALID, "molar_mass is in kg/mol: for %.10g g/mol write %.10g",
                        fluid->molar_mass, fluid->molar_mass / 1000);
    return ECF_OK;
}

static ecf_status check_ranges(const ecf_fluid *fluid, ecf_error *error)
{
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
    ECF_TRY(check_bounds(fluid, error));
    ECF_TRY(check_ranges(fluid, error));
    if (!ecf_fluid_has_cp_fit(fluid))
        return isnan(fmax(fmax(fluid->min_temperature, fluid->max_temperature),
                          fmax(fluid->seam_temperature, fluid->entropy_constant)))
                   ? ECF_OK
                   : ECF_FAIL(error, ECF_INVALID,
                              "cp_over_r is missing, though other keys of its fit are given");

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
