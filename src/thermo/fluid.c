#include "thermo/fluid.h"

#include "base/error.h"

#include <math.h>
#include <strings.h>

/* cp is from McBride, Gordon and Reno, NASA TM-4513 (1993). */
static const ecf_fluid fluids[] = {
    {
        .name = "nitrogen",
        .molar_mass = 0.02801348,
        .critical_temperature = ECF_NITROGEN_CRITICAL_TEMPERATURE,
        .critical_pressure = ECF_NITROGEN_CRITICAL_PRESSURE,
        .critical_density = ECF_NITROGEN_CRITICAL_DENSITY,
        .acentric_factor = 0.0372,
        .cp_over_r = {3.53100528, -1.23660987e-4, -5.02999437e-7, 2.43530612e-9, -1.40881235e-12},
        .cp_over_r_upper = {2.95257626, 1.39690057e-3, -4.92631691e-7, 7.86010367e-11,
                            -4.60755321e-15},
        .min_temperature = 200,
        .seam_temperature = 1000,
        .max_temperature = 6000,
        .entropy_constant = 2.96747468,
        .omega_a = NAN,
        .omega_b = NAN,
        .kappa = NAN,
    },
    {
        .name = "carbon-dioxide",
        .molar_mass = 0.0440098,
        .critical_temperature = 304.1282,
        .critical_pressure = 7377300,
        .critical_density = 467.6,
        .acentric_factor = 0.22394,
        .cp_over_r = {2.35677352, 8.98459677e-3, -7.12356269e-6, 2.45919022e-9, -1.43699548e-13},
        .cp_over_r_upper = {4.63659493, 2.74131991e-3, -9.95828531e-7, 1.60373011e-10,
                            -9.16103468e-15},
        .min_temperature = 200,
        .seam_temperature = 1000,
        .max_temperature = 6000,
        .entropy_constant = 9.90105222,
        .omega_a = NAN,
        .omega_b = NAN,
        .kappa = NAN,
    },
};

const ecf_fluid *ecf_fluid_at(size_t index)
{
    return index < ECF_COUNT(fluids) ? &fluids[index] : NULL;
}

const ecf_fluid *ecf_fluid_find(const char *name)
{
    for (size_t i = 0; i < ECF_COUNT(fluids); i++)
        if (strcasecmp(name, fluids[i].name) == 0)
            return &fluids[i];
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
    };
}

double ecf_fluid_gas_constant(const ecf_fluid *fluid)
{
    return ECF_MOLAR_GAS_CONSTANT / fluid->molar_mass;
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
        return ECF_FAIL(error, ECF_INVALID, "%s must be above %g, not %g", item->key, item->above,
                        item->value);
    return ECF_FAIL(error, ECF_INVALID, "%s must lie between %g and %g, not %g", item->key,
                    item->above, item->below, item->value);
}

static ecf_status check_bounds(const ecf_fluid *fluid, ecf_error *error)
{
    const bounded items[] = {
        {"molar_mass", fluid->molar_mass, true, 0, INFINITY},
        {"critical_temperature", fluid->critical_temperature, true, 0, INFINITY},
        {"critical_pressure", fluid->critical_pressure, true, 0, INFINITY},
        /* ω = −1 − log₁₀(p_sat/pc) at 0.7 Tc exceeds −1, and the heaviest fluids stay under 3. */
        {"acentric_factor", fluid->acentric_factor, true, -1, 3},
        {"cp_over_r", fluid->cp_over_r[0], true, -INFINITY, INFINITY},
        {"critical_density", fluid->critical_density, false, 0, INFINITY},
        {"min_temperature", fluid->min_temperature, false, 0, INFINITY},
        {"seam_temperature", fluid->seam_temperature, false, 0, INFINITY},
        {"max_temperature", fluid->max_temperature, false, 0, INFINITY},
        {"entropy_constant", fluid->entropy_constant, false, -INFINITY, INFINITY},
        {"omega_a", fluid->omega_a, false, 0, INFINITY},
        {"omega_b", fluid->omega_b, false, 0, INFINITY},
        {"kappa", fluid->kappa, false, -1, INFINITY},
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
        double cp_over_r = 0;
        for (int n = ECF_CP_TERMS - 1; n >= 0; n--)
            cp_over_r = cp_over_r * T + ecf_given_or(terms[n], 0);
        if (!(cp_over_r > 1 && isfinite(cp_over_r)))
            return ECF_FAIL(error, ECF_INVALID,
                            "%s gives cp/R = %g at %g K; it must be finite and above 1", key,
                            cp_over_r, T);
    }
    return ECF_OK;
}

ecf_status ecf_fluid_check(const ecf_fluid *fluid, ecf_error *error)
{
    ECF_TRY(check_bounds(fluid, error));
    ECF_TRY(check_ranges(fluid, error));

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
