#include "transport/reference/methane.h"

#include "transport/dilute.h"

#include <gsl/gsl_poly.h>
#include <math.h>

const double ecf_methane_collision[] = {-3.0328138281, 16.918880086,  -37.189364917,
                                        41.288861858,  -24.615921140, 8.9488430959,
                                        -1.8739245042, 0.20966101390, -9.6570437074e-3};

const double ecf_methane_vapour[][2] = {{-3.258091004501641, 0.392},  {24.278993697870174, 0.606},
                                        {-25.256402428812585, 0.631}, {-0.17494067187770526, 1.024},
                                        {0.3375209723239743, 2.03},   {-2.3099699792209805, 4.077}};

/* t = kT/ε */
static double dilute_viscosity(double t)
{
    return 10.50 * gsl_poly_eval(ecf_methane_collision, ECF_METHANE_COLLISION_TERMS, cbrt(t)) /
           sqrt(t);
}

static double excess_viscosity(double delta, double tau)
{
    const double in_delta[] = {0, 0.41250137 - 0.14390912 * tau,
                               0.10366993 + (0.40287464 - 0.24903524 * sqrt(tau)) * tau,
                               -0.12953131 + 0.06575776 * tau * tau, 0.02566628 - 0.03716526 * tau};
    return 12.149 * gsl_poly_eval(in_delta, 5, delta) /
           (1 + (0.03533815 * tau - 0.38798341) * delta);
}

/* δσ*: for a vapour, its reduced density at saturation; otherwise 1. */
static double saturated_delta(double rho, double T)
{
    const double Tc = ECF_METHANE_CRITICAL_TEMPERATURE;
    if (T >= Tc || rho >= ECF_METHANE_CRITICAL_DENSITY)
        return 1;
    double sum = 0;
    for (size_t i = 0; i < ECF_METHANE_VAPOUR_TERMS; i++)
        sum += ecf_methane_vapour[i][0] * pow(1 - T / Tc, ecf_methane_vapour[i][1]);
    return exp(Tc / T * sum);
}

static double excess_conductivity(double delta, double tau, double saturated)
{
    const double in_delta[] = {0,
                               2.4149207,
                               1.5554612 / saturated,
                               0.55166331,
                               -0.52837734 + 0.073809553 * tau,
                               0.24465507 - 0.047613626 * tau};
    return 6.29638 * gsl_poly_eval(in_delta, 6, delta);
}

double ecf_methane_scaled_compressibility(double t, double r)
{
    if (fabs(r) < 1e-16)
        return 0.0801 * pow(fabs(t), -1.190);
    const double beta = 0.355, x = t * pow(fabs(r), -1 / beta);
    const double theta = 1 + 0.287 * pow(fmax(1 - 6.098 * x, 0), 2 * beta);
    return 0.1133 * pow(fabs(r), -3.352) * pow(theta, 0.732) /
           (theta - 1.401 * x * (theta + 0.535));
}

/* They write the slopes of p with the residual Helmholtz energy α, as 1 + 2δ α_δ + δ² α_δδ and
 * 1 + δ α_δ − δτ α_δτ. CoolProp keeps their δ and τ in those, and takes α from the later reference
 * equation, whose δ and τ are theirs over a and b. That moves κ by 2e-5, and is followed
 * here so that the two can be compared to round-off. */
static double enhancement(const ecf_correlation_state *at, double viscosity)
{
    const double rho = at->gas.rho, T = at->gas.T, R = at->gas_constant;
    const double a = ECF_METHANE_CRITICAL_DENSITY / ECF_METHANE_REDUCING_DENSITY,
                 b = ECF_METHANE_REDUCING_TEMPERATURE / ECF_METHANE_CRITICAL_TEMPERATURE;
    const double Z = at->gas.p / (rho * R * T);
    const double in_rho = 1 + 2 * a * (Z - 1) + a * a * (at->gas.dp_drho / (R * T) + 1 - 2 * Z);
    const double in_T = 1 + a * (Z - 1) - a * b * (Z - at->gas.dp_dT / (rho * R));

    const double delta = rho / ECF_METHANE_REDUCING_DENSITY,
                 tau = ECF_METHANE_REDUCING_TEMPERATURE / T;
    const double t = 1 - 1 / tau, r = 1 - delta;
    const double chi = fmax(fabs(t), fabs(r)) < ECF_METHANE_SCALED_WITHIN
                           ? ecf_methane_scaled_compressibility(t, r)
                           : 0.28631 * delta * tau / in_rho;
    const double damping = exp(-2.646 * sqrt(fabs(t)) - 2.678 * r * r + 0.637 * r);
    return 91.855 / (viscosity * tau * tau) * in_T * in_T * pow(chi, 0.4681) * damping;
}

double ecf_methane_conductivity(const ecf_correlation_state *at)
{
    const double rho = at->gas.rho, T = at->gas.T, t = T / ECF_METHANE_EPSILON;
    const double delta = rho / ECF_METHANE_REDUCING_DENSITY,
                 tau = ECF_METHANE_REDUCING_TEMPERATURE / T;
    double cv;
    ecf_dilute_cv(at->reference, 1, &T, &cv);
    const double internal = (1.458850 - 0.4377162 / t) * (cv / at->reference->gas_constant - 1.5);
    const double dilute = dilute_viscosity(t);
    return 1e-3 * (0.51828 * dilute * (3.75 + internal) +
                   excess_conductivity(delta, tau, saturated_delta(rho, T)) +
                   enhancement(at, dilute + excess_viscosity(delta, tau)));
}
