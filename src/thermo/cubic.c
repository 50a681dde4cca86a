/* The cubic gases, one state at a time. The formulas are in cubic.h. */
#include "base/error.h"
#include "thermo/reference/plan.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define SQRT2 1.41421356237309504880

typedef struct {
    const char *name, *summary;
    double sigma1, sigma2, omega_a, omega_b;
    double kappa[4]; /* in powers of ω */
    bool constant_cp;
} equation_of_state;

/* clang-format off */
static const equation_of_state equations[] = {
    {"perfect", "ideal gas with constant cp: the fluid's at 298.15 K", .constant_cp = true},
    {"ideal", "ideal gas with the fluid's cp(T)", .constant_cp = false},
    {"vdw", "van der Waals", 0, 0, 27.0 / 64, 1.0 / 8, {0}, false},
    {"srk", "Soave-Redlich-Kwong",
     1, 0, 0.4274802335403414, 0.08664034996495772, {0.480, 1.574, -0.176}, false},
    {"pr", "Peng-Robinson, with the constants of property libraries",
     1 + SQRT2, 1 - SQRT2, 0.4572355289213822, 0.07779607390388846, {0.37464, 1.54226, -0.26992},
     false},
    {"pr-paper", "Peng-Robinson, with the constants of Aiello, De Michele and Coppola",
     1 + SQRT2, 1 - SQRT2, 0.45724, 0.07780, {0.379642, 1.48503, -0.164423, 0.016666}, false},
};
/* clang-format on */

/* ---- The ideal part -------------------------------------------------------------------------- */

static double ideal_cp_over_r(const ecf_cp_range *range, double T)
{
    const double *a = range->cp_over_r;
    return a[0] + T * (a[1] + T * (a[2] + T * (a[3] + T * a[4])));
}

static double ideal_energy(const ecf_cp_range *range, double R, double T)
{
    const double *a = range->cp_over_r;
    const double powers = T * (a[1] / 2 + T * (a[2] / 3 + T * (a[3] / 4 + T * (a[4] / 5))));
    return R * T * (a[0] - 1 + powers) + range->e0;
}

static double ideal_entropy(const ecf_cp_range *range, double R, double T)
{
    const double *a = range->cp_over_r;
    const double powers = T * (a[1] + T * (a[2] / 2 + T * (a[3] / 3 + T * (a[4] / 4))));
    return R * (a[0] * log(T) + powers) + range->s0;
}

static const ecf_cp_range *range_of(const ecf_cubic *cubic, double T)
{
    const ecf_cp_range *range = cubic->ranges;
    while (T > range->T_max)
        range++;
    return range;
}

/* ---- Properties ------------------------------------------------------------------------------ */

static double psi_of(const ecf_cubic *cubic, double rho)
{
    const double spread = (cubic->sigma1 - cubic->sigma2) * cubic->b;
    if (spread == 0)
        return rho;
    return log1p(spread * rho / (1 + cubic->sigma2 * cubic->b * rho)) / spread;
}

static ecf_point point_of(const ecf_cubic *cubic, double rho, double T)
{
    const double R = cubic->R, x = cubic->b * rho;
    if (!(rho > 0 && x < 1 && T > 0))
        return (ecf_point){rho, T, NAN, NAN, NAN, NAN, NAN, NAN};

    const double root_T = sqrt(T), root_a = cubic->root_a0 - cubic->root_a1 * root_T;
    const double root_a_fall = cubic->root_a1 / root_T; /* −2 d√a/dT */
    const double a = root_a * root_a, da_dT = -root_a * root_a_fall;

    const double crowding = 1 / (1 - x), w = rho * crowding;
    const double psi = psi_of(cubic, rho);
    const double dpsi = 1 / ((1 + cubic->sigma1 * x) * (1 + cubic->sigma2 * x));
    const double P1 = rho * rho * dpsi;
    const double dP1 = rho * (2 + (cubic->sigma1 + cubic->sigma2) * x) * dpsi * dpsi;

    /* a − T a′ = root_a0 √a, and T a″ = root_a0 root_a1 / (2√T). */
    const ecf_cp_range *range = range_of(cubic, T);
    return (ecf_point){
        .rho = rho,
        .T = T,
        .p = w * R * T - a * P1,
        .e = ideal_energy(range, R, T) - cubic->root_a0 * root_a * psi,
        .s = ideal_entropy(range, R, T) - R * log(w * R * T / ECF_STANDARD_PRESSURE) + da_dT * psi,
        .cv = R * (ideal_cp_over_r(range, T) - 1) + cubic->root_a0 * root_a_fall / 2 * psi,
        .dp_drho = R * T * crowding * crowding - a * dP1,
        .dp_dT = w * R - da_dT * P1,
    };
}

typedef struct {
    ecf_gas gas;
    ecf_cubic cubic;
    ecf_reference_plan ideal[]; /* one, if the fluid has no fit of cp: the cubic then has cp = 0 */
} cubic_gas;

static void evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    for (size_t i = 0; i < n; i++) {
        const ecf_point point = point_of(&((const cubic_gas *)gas)->cubic, rho[i], T[i]);
        out->p[i] = point.p;
        out->e[i] = point.e;
        out->s[i] = point.s;
        out->cv[i] = point.cv;
        out->dp_drho[i] = point.dp_drho;
        out->dp_dT[i] = point.dp_dT;
    }
}

/* Adds h, s and cp of the reference equation's ideal gas at p°. */
static void evaluate_with_ideal_terms(const ecf_gas *gas, size_t n, const double *rho,
                                      const double *T, const ecf_properties *out)
{
    const cubic_gas *const self = (const cubic_gas *)gas;
    const double R = self->ideal->R;
    double standard[ECF_BATCH_MAX] = {0}, e[ECF_BATCH_MAX], s[ECF_BATCH_MAX], cv[ECF_BATCH_MAX],
           unused[ECF_BATCH_MAX];
    for (size_t i = 0; i < n; i++)
        standard[i] = ECF_STANDARD_PRESSURE / (R * T[i]);
    self->ideal->evaluate(self->ideal, n, standard, T,
                          &(ecf_properties){unused, e, s, cv, unused, unused});
    evaluate(gas, n, rho, T, out);
    for (size_t i = 0; i < n; i++) {
        out->e[i] += e[i] + R * T[i];
        out->s[i] += s[i];
        out->cv[i] += cv[i] + R;
    }
}

/* ---- Constants ------------------------------------------------------------------------------- */

static ecf_cp_range range_with(const double terms[ECF_CP_TERMS])
{
    ecf_cp_range range = {.T_max = INFINITY};
    for (int n = 0; n < ECF_CP_TERMS; n++)
        range.cp_over_r[n] = ecf_given_or(terms[n], 0);
    return range;
}

/* Ends the last range at T, and goes on with one whose constants keep e and s continuous. */
static void append_range(ecf_cubic *cubic, double T, const double terms[ECF_CP_TERMS])
{
    ecf_cp_range *below = &cubic->ranges[cubic->range_count - 1];
    ecf_cp_range above = range_with(terms);
    above.e0 = ideal_energy(below, cubic->R, T) - ideal_energy(&above, cubic->R, T);
    above.s0 = ideal_entropy(below, cubic->R, T) - ideal_entropy(&above, cubic->R, T);
    below->T_max = T;
    cubic->ranges[cubic->range_count++] = above;
}

static void set_ideal_part(ecf_cubic *cubic, const ecf_fluid *fluid, double energy_offset)
{
    cubic->range_count = 1;
    cubic->ranges[0] = range_with(fluid->cp_over_r);
    cubic->ranges[0].e0 = energy_offset;
    cubic->ranges[0].s0 = cubic->R * ecf_given_or(fluid->entropy_constant, 0);
    if (!isnan(fluid->seam_temperature))
        append_range(cubic, fluid->seam_temperature, fluid->cp_over_r_upper);
    if (!isnan(fluid->max_temperature)) {
        const double T = fluid->max_temperature;
        const double constant[ECF_CP_TERMS] = {ideal_cp_over_r(range_of(cubic, T), T)};
        append_range(cubic, T, constant);
    }
}

/* a = Ω_a (R Tc)²/pc · [1 + κ (1 − √(T/Tc))]² and b = Ω_b R Tc/pc */
static void set_departure(ecf_cubic *cubic, const ecf_fluid *fluid, const equation_of_state *eos)
{
    const double Tc = fluid->critical_temperature, pc = fluid->critical_pressure;
    const double omega = fluid->acentric_factor, *k = eos->kappa;
    const double kappa =
        ecf_given_or(fluid->kappa, k[0] + omega * (k[1] + omega * (k[2] + omega * k[3])));
    const double root_ac = cubic->R * Tc * sqrt(ecf_given_or(fluid->omega_a, eos->omega_a) / pc);
    cubic->b = ecf_given_or(fluid->omega_b, eos->omega_b) * cubic->R * Tc / pc;
    cubic->sigma1 = eos->sigma1;
    cubic->sigma2 = eos->sigma2;
    cubic->root_a0 = root_ac * (1 + kappa);
    cubic->root_a1 = root_ac * kappa / sqrt(Tc);
}

/* ---- The gas --------------------------------------------------------------------------------- */

bool ecf_eos_describe(size_t index, const char **name, const char **summary)
{
    const bool is_cubic = index < ECF_COUNT(equations);
    *name = is_cubic ? equations[index].name : ECF_REFERENCE_EOS;
    *summary =
        is_cubic ? equations[index].summary : "the fluid's multiparameter reference equation";
    return index <= ECF_COUNT(equations);
}

static ecf_status find_equation(const char *name, const equation_of_state **eos, ecf_error *error)
{
    for (size_t i = 0; i < ECF_COUNT(equations); i++) {
        *eos = &equations[i];
        if (strcasecmp(name, equations[i].name) == 0)
            return ECF_OK;
    }
    ecf_error_set(error, "unknown equation of state '%.200s'; known: ", name);
    for (size_t i = 0; i < ECF_COUNT(equations); i++)
        ecf_error_append(error, "%s, ", equations[i].name);
    ecf_error_append(error, ECF_REFERENCE_EOS ", or the path of a plug-in");
    return ECF_INVALID;
}

static ecf_status set_ideal_gas(cubic_gas *made, const ecf_fluid *fluid, ecf_error *error)
{
    ecf_gas *const gas = &made->gas;
    made->cubic = (ecf_cubic){.R = gas->gas_constant};
    set_ideal_part(&made->cubic, fluid, gas->energy_offset);
    const bool has_fit = ecf_fluid_has_cp_fit(fluid);
    gas->fit_min_temperature =
        ecf_given_or(has_fit ? fluid->min_temperature : fluid->reference_min_temperature, 0);
    gas->fit_max_temperature =
        ecf_given_or(has_fit ? fluid->max_temperature : fluid->reference_max_temperature, INFINITY);
    gas->fit_name = has_fit ? NULL : "the ideal gas's cp";
    gas->evaluate = has_fit ? evaluate : evaluate_with_ideal_terms;
    gas->cubic = has_fit ? &made->cubic : NULL;
    return has_fit ? ECF_OK : ecf_reference_plan_make(fluid, true, 0, made->ideal, error);
}

/* Holds cp at its value at room temperature, or at the nearest T of the fit. There s stays too. A
 * diatomic gas gets its 7R/2 exactly, since codes for a perfect gas have γ = 1.4 written in. */
static ecf_status freeze_cp(cubic_gas *made, ecf_error *error)
{
    ecf_gas *const gas = &made->gas;
    const double R = gas->gas_constant;
    const double T = fmin(fmax(298.15, gas->fit_min_temperature), gas->fit_max_temperature);
    const ecf_point room = ecf_gas_point(gas, ECF_STANDARD_PRESSURE / (R * T), T);
    double cp_over_r = gas->cubic ? ideal_cp_over_r(range_of(gas->cubic, T), T) : room.cv / R + 1;
    const bool is_constant = cp_over_r == made->cubic.ranges[0].cp_over_r[0];
    if (!is_constant && fabs(cp_over_r - 3.5) < 0.035)
        cp_over_r = 3.5;
    if (!(cp_over_r > 1))
        return ECF_FAIL(error, ECF_INVALID,
                        "a perfect gas takes cp at %g K, where cp/R = %g; it must be above 1", T,
                        cp_over_r);
    made->cubic.ranges[0] =
        (ecf_cp_range){INFINITY, {cp_over_r}, gas->energy_offset, room.s - R * cp_over_r * log(T)};
    made->cubic.range_count = 1;
    gas->fit_min_temperature = 0;
    gas->fit_max_temperature = INFINITY;
    gas->evaluate = evaluate;
    gas->cubic = &made->cubic;
    return ECF_OK;
}

static ecf_status fill(cubic_gas *made, const ecf_fluid *fluid, const char *eos,
                       double energy_offset, ecf_error *error)
{
    const equation_of_state *equation;
    ECF_TRY(find_equation(eos, &equation, error));
    ECF_TRY(ecf_gas_init(&made->gas, fluid, equation->name, energy_offset, error));
    ECF_TRY(set_ideal_gas(made, fluid, error));
    if (equation->omega_b > 0) {
        set_departure(&made->cubic, fluid, equation);
        made->gas.max_density = 1 / made->cubic.b;
    }
    return equation->constant_cp ? freeze_cp(made, error) : ECF_OK;
}

ecf_status ecf_cubic_gas_create(const ecf_fluid *fluid, const char *eos, double energy_offset,
                                ecf_gas **gas, ecf_error *error)
{
    *gas = NULL;
    cubic_gas *const made =
        malloc(sizeof *made + (ecf_fluid_has_cp_fit(fluid) ? 0 : sizeof *made->ideal));
    if (!made)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = fill(made, fluid, eos, energy_offset, error);
    if (status == ECF_OK)
        *gas = &made->gas;
    else
        free(made);
    return status;
}
