#include "transport/chung.h"

#include "base/error.h"
#include "text/text.h"
#include "transport/dilute.h"

#include <math.h>
#include <stdlib.h>

/* Each constant is a + b ω + c μ_r⁴ + d k, with the reduced dipole moment μ_r and the association
 * factor k. These are Poling's tables 9-6 and 10-3. */
/* clang-format off */
static const double viscosity_table[][4] = {
    { 6.324,     50.412,    -51.680,   1189.0},
    { 1.210e-3,  -1.154e-3,  -6.257e-3,   0.03728},
    { 5.283,    254.209,   -168.48,    3898.0},
    { 6.623,     38.096,     -8.464,     31.42},
    {19.745,      7.630,    -14.354,     31.53},
    {-1.900,    -12.537,      4.985,    -18.15},
    {24.275,      3.450,    -11.291,     69.35},
    { 0.7972,     1.117,      0.01235,   -4.117},
    {-0.2382,     0.06770,   -0.8163,     4.025},
    { 0.06863,    0.3479,     0.5926,    -0.727},
};
static const double conductivity_table[][4] = {
    { 2.4166,    0.74824,  -0.91858, 121.72},
    {-0.50924,  -1.5094,  -49.991,    69.983},
    { 6.6107,    5.6207,   64.760,    27.039},
    {14.543,    -8.9139,   -5.6379,   74.344},
    { 0.79274,   0.82019,  -0.69369,   6.3173},
    {-5.8634,   12.801,     9.5893,   65.529},
    {91.089,   128.11,    -54.217,   523.81},
};
/* clang-format on */

typedef struct {
    const char *fluid;
    double dipole_moment, association_factor;
} polarity;

/* No fluid file holds these, so the fluids that Chung gives an association factor have them here.
 */
static polarity polarity_of(const ecf_transport_spec *spec, const ecf_gas *gas)
{
    static const polarity known[] = {
        {"water", 1.8, 0.076}, {"methanol", 1.7, 0.215}, {"ethanol", 1.7, 0.175}};
    polarity chosen = {0};
    for (size_t i = 0; i < ECF_COUNT(known); i++)
        if (ecf_names_match(gas->fluid, known[i].fluid))
            chosen = known[i];
    if (spec->dipole_moment > 0)
        chosen.dipole_moment = spec->dipole_moment;
    if (spec->association_factor > 0)
        chosen.association_factor = spec->association_factor;
    return chosen;
}

static double combine(const double row[4], double omega, double mu_r4, double k)
{
    return row[0] + row[1] * omega + row[2] * mu_r4 + row[3] * k;
}

/* A table may start at a finite density, and cover any range of temperatures. */
static ecf_status check_dilute_limit(const ecf_gas *gas, ecf_error *error)
{
    double T[ECF_BATCH_MAX], cv[ECF_BATCH_MAX];
    for (int i = 0; i < ECF_BATCH_MAX; i++)
        T[i] = gas->critical_temperature * 0.3 * pow(100, (double)i / ECF_BATCH_MAX);
    ecf_dilute_cv(gas, ECF_BATCH_MAX, T, cv);
    for (int i = 0; i < ECF_BATCH_MAX; i++)
        if (cv[i] > 0)
            return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the transport law 'chung' needs the ideal gas's cv, and %s has none at a "
                    "vanishing density: extend the gas to there, or take another law or a plug-in",
                    gas->eos);
}

/* The published factors take g/mol and cm³/mol, and give μP. */
static ecf_status prepare(ecf_transport *transport, const ecf_transport_spec *spec,
                          ecf_error *error)
{
    const ecf_gas *const gas = transport->gas;
    ECF_TRY(check_dilute_limit(gas, error));
    const double M = gas->data.molar_mass, omega = gas->data.acentric_factor;
    const double Tc = gas->critical_temperature, Vc = 1e6 * M / gas->critical_density;
    const polarity polar = polarity_of(spec, gas);
    const double mu_r4 = pow(131.3 * polar.dipole_moment / sqrt(Vc * Tc), 4);
    const double k = polar.association_factor, Fc = 1 - 0.2756 * omega + 0.059035 * mu_r4 + k;
    const double per_area = transport->scale / cbrt(Vc * Vc);

    ecf_chung *const law = transport->constants;
    for (size_t i = 0; i < ECF_COUNT(viscosity_table); i++)
        law->E[1 + i] = combine(viscosity_table[i], omega, mu_r4, k);
    for (size_t i = 0; i < ECF_COUNT(conductivity_table); i++)
        law->B[1 + i] = combine(conductivity_table[i], omega, mu_r4, k);
    law->dilute = 40.785e-7 * Fc * sqrt(1e3 * M) * per_area;
    law->mu_c = 36.344e-7 * sqrt(1e3 * M * Tc) * per_area;
    law->q = 3.586e-3 * sqrt(Tc / M) * per_area;
    law->beta = 0.7862 - 0.7109 * omega + 1.3168 * omega * omega;
    law->molar_mass = M;
    return gas->reference ? ecf_dilute_plan_create(&gas->data, &law->ideal, error) : ECF_OK;
}

static void release(void *constants)
{
    free(((ecf_chung *)constants)->ideal);
}

/* G₂ from the constants E or B. The spheres fill all space at y = 1. */
static double G2_of(const double *c, double y)
{
    const double G1 = y < 1 ? (1 - y / 2) / pow(1 - y, 3) : NAN;
    return (-c[1] * expm1(-c[4] * y) / y + c[2] * G1 * exp(c[5] * y) + c[3] * G1) /
           (c[1] * c[4] + c[2] + c[3]);
}

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    const ecf_gas *const gas = transport->gas;
    const ecf_chung *const law = transport->constants;
    const double *const E = law->E, *const B = law->B, beta = law->beta;
    double cv[ECF_BATCH_MAX];
    ecf_dilute_cv(gas, n, T, cv);
    for (size_t i = 0; i < n; i++) {
        const double Tr = T[i] / gas->critical_temperature, T_star = 1.2593 * Tr;
        const double y = rho[i] / (6 * gas->critical_density);
        const double dilute = law->dilute * sqrt(T[i]) / ecf_collision_integral(T_star);

        double G2 = G2_of(E, y);
        viscosity[i] =
            ECF_CHUNG_ROUNDING * dilute * (1 / G2 + E[6] * y) +
            law->mu_c * E[7] * y * y * G2 * exp(E[8] + E[9] / T_star + E[10] / (T_star * T_star));

        const double alpha = cv[i] / gas->gas_constant - 1.5, Z = 2 + 10.5 * Tr * Tr;
        const double Psi = 1 + alpha * (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * Z) /
                                   (0.6366 + beta * Z + 1.061 * alpha * beta);
        G2 = G2_of(B, y);
        conductivity[i] = 31.2 * dilute * Psi / law->molar_mass * (1 / G2 + B[6] * y) +
                          law->q * B[7] * y * y * sqrt(Tr) * G2;
    }
}

const ecf_transport_law ecf_chung_law = {
    .name = "chung",
    .summary = "Chung's model of a dense fluid, from its critical point: for any fluid",
    .takes = ECF_TRANSPORT_TAKES_POLARITY,
    .size = sizeof(ecf_chung),
    .prepare = prepare,
    .evaluate = evaluate,
    .release = release,
};
