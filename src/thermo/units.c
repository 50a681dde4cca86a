/* Each value is held against what any real fluid has. A suspect value is also corrected in a copy,
 * so that one mistake casts no doubt on the other keys. */
#include "thermo/units.h"

#include "base/error.h"

#define ZERO_CELSIUS 273.15

typedef struct {
    const char *name;
    double in_si;
} unit;

static void suspect_unit(ecf_string *notice, const char *key, const char *own_unit, double *value,
                         const char *likely_unit, double meant)
{
    ecf_append(notice, "%s%s is %s, but %.10g looks like %s: if so, write %.6g",
               *notice->text ? "; " : "", key, own_unit, *value, likely_unit, meant);
    *value = meant;
}

/* The unit that takes the value nearest to the expected one. */
static const unit *likeliest(const unit *units, size_t count, double value, double expected)
{
    const unit *best = units;
    for (const unit *u = units; u < units + count; u++)
        if (fabs(log(value * u->in_si / expected)) < fabs(log(value * best->in_si / expected)))
            best = u;
    return best;
}

/* The critical density to a factor of about three, from neon to the siloxanes. */
static double usual_density(const ecf_fluid *fluid)
{
    return fluid->molar_mass / (5e-5 + 1.8e-3 * fluid->molar_mass);
}

/* With the usual Zc of 0.27. */
static double implied_density(const ecf_fluid *fluid, double Tc)
{
    return fluid->critical_pressure / (0.27 * ecf_fluid_gas_constant(fluid) * Tc);
}

static bool within(double factor, double value, double expected)
{
    return value < factor * expected && value > expected / factor;
}

/* The lowest critical pressure, of helium-3, is 1.1e5 Pa. */
static void check_pressure(ecf_fluid *fluid, ecf_string *notice)
{
    static const unit units[] = {{"MPa", 1e6}, {"bar", 1e5}, {"psi", 6894.757}, {"kPa", 1e3}};
    const double pc = fluid->critical_pressure, Tc = fluid->critical_temperature;
    if (pc >= 5e4)
        return;
    const double density = fluid->critical_density > 30 && fluid->critical_density < 2000
                               ? fluid->critical_density
                               : usual_density(fluid);
    const unit *const likely =
        likeliest(units, ECF_COUNT(units), pc, pc * density / implied_density(fluid, Tc));
    suspect_unit(notice, "critical_pressure", "in Pa", &fluid->critical_pressure, likely->name,
                 pc * likely->in_si);
}

/* Celsius shows only where it makes the critical point impossible. */
static void check_temperature(ecf_fluid *fluid, ecf_string *notice)
{
    const double Tc = fluid->critical_temperature, given = fluid->critical_density;
    const double as_is = implied_density(fluid, Tc);
    const double in_celsius = implied_density(fluid, Tc + ZERO_CELSIUS);
    const bool against_given = !within(1.45, as_is, given) && within(1.25, in_celsius, given);
    const bool against_usual = as_is > 5 * usual_density(fluid) && !within(1.45, as_is, given) &&
                               within(3, in_celsius, usual_density(fluid));
    if (against_given || against_usual)
        suspect_unit(notice, "critical_temperature", "in K", &fluid->critical_temperature,
                     "Celsius", Tc + ZERO_CELSIUS);
}

static void check_density(ecf_fluid *fluid, ecf_string *notice)
{
    const double M = fluid->molar_mass, given = fluid->critical_density;
    const unit units[] = {{"g/cm3", 1e3}, {"mol/L", 1e3 * M}, {"mol/m3", M}};
    const double expected = implied_density(fluid, fluid->critical_temperature);
    if (isnan(given) || within(2, given, expected))
        return;
    const unit *const likely = likeliest(units, ECF_COUNT(units), given, expected);
    if (within(1.45, given * likely->in_si, expected))
        suspect_unit(notice, "critical_density", "in kg/m3", &fluid->critical_density, likely->name,
                     given * likely->in_si);
}

/* cp/R is 5/2 at least, and at most about 3 for each atom, of which an alkane has one in 4.6 g. */
static void check_cp(const ecf_fluid *fluid, ecf_string *notice)
{
    const double R = ecf_fluid_gas_constant(fluid);
    const double top = fmin(fluid->seam_temperature, fluid->max_temperature);
    const double T = fmin(fmax(fluid->critical_temperature, fluid->min_temperature), top);
    const double cp = ecf_cp_polynomial(fluid->cp_over_r, T);
    const bool too_high = cp > 4 + 650 * fluid->molar_mass, per_kg = cp / R > 2.4;
    if (!too_high && cp > 2.4)
        return;
    ecf_append(notice, "%scp_over_r is cp/R, with no unit, but %.6g looks like ",
               *notice->text ? "; " : "", cp);
    if (too_high)
        ecf_append(notice, "%s: if so, divide it by %.6g", per_kg ? "J/(kg K)" : "J/(mol K)",
                   per_kg ? R : ECF_MOLAR_GAS_CONSTANT);
    else
        ecf_append(notice, "kJ/(kg K), which gives %.6g, or like gamma, which gives %.6g",
                   1e3 * cp / R, cp / (cp - 1));
}

bool ecf_fluid_unit_notice(const ecf_fluid *fluid, ecf_string *notice)
{
    *notice = (ecf_string){""};
    const bool in_reduced_units =
        fluid->critical_temperature < 3 || within(1.001, ecf_fluid_gas_constant(fluid), 1);
    if (in_reduced_units || !ecf_fluid_has_cp_fit(fluid))
        return false;
    ecf_fluid meant = *fluid;
    if (meant.molar_mass >= 2)
        suspect_unit(notice, "molar_mass", "in kg/mol", &meant.molar_mass, "g/mol",
                     meant.molar_mass / 1e3);
    check_pressure(&meant, notice);
    check_temperature(&meant, notice);
    check_density(&meant, notice);
    check_cp(&meant, notice);
    return *notice->text != '\0';
}
