/* A divided difference is the mean of the derivative over the jump. A large jump takes the quotient
 * itself. At a small one that would cancel, so the mean is taken by quadrature. */
#include "reference/plain_differences.h"

#include "base/error.h"

#include <math.h>

/* At this relative jump the quotient loses under three digits, and the rule below is exact to 1e-13
 * up to nine tenths of the covolume limit. */
#define SMALL_JUMP 0.02

/* Five-point Gauss-Legendre on [−1, 1]. */
static const struct {
    double x, weight;
} gauss[] = {
    {-0.90617984593866399280, 0.23692688505618908751},
    {-0.53846931010568309104, 0.47862867049936646804},
    {0.0, 128.0 / 225.0},
    {0.53846931010568309104, 0.47862867049936646804},
    {0.90617984593866399280, 0.23692688505618908751},
};

ecf_plain_potentials ecf_plain_potentials_of(const ecf_point *point)
{
    const double g = point->e - point->T * point->s + point->p / point->rho;
    return (ecf_plain_potentials){.G = g / point->T, .P = point->p / point->T};
}

static bool is_small_jump(double first, double second)
{
    return fabs(second - first) < SMALL_JUMP * fmin(first, second);
}

static ecf_plain_potentials quotient(ecf_point first, ecf_point second, double jump)
{
    const ecf_plain_potentials a = ecf_plain_potentials_of(&first);
    const ecf_plain_potentials b = ecf_plain_potentials_of(&second);
    return (ecf_plain_potentials){.G = (b.G - a.G) / jump, .P = (b.P - a.P) / jump};
}

/* ∂P/∂ρ = β (∂p/∂ρ)_T and ∂G/∂ρ = (∂P/∂ρ)/ρ */
static ecf_plain_potentials slope_in_rho(const ecf_gas *gas, double rho, double T)
{
    const double P_rho = ecf_gas_point(gas, rho, T).dp_drho / T;
    return (ecf_plain_potentials){.G = P_rho / rho, .P = P_rho};
}

/* ∂P/∂β = p − T (∂p/∂T)_ρ and ∂G/∂β = e + (∂P/∂β)/ρ */
static ecf_plain_potentials slope_in_beta(const ecf_gas *gas, double beta, double rho)
{
    const ecf_point point = ecf_gas_point(gas, rho, 1 / beta);
    const double P_beta = point.p - point.T * point.dp_dT;
    return (ecf_plain_potentials){.G = point.e + P_beta / rho, .P = P_beta};
}

typedef ecf_plain_potentials slope_fn(const ecf_gas *gas, double variable, double held);

static ecf_plain_potentials mean_slope(slope_fn *slope, const ecf_gas *gas, double from, double to,
                                       double held)
{
    ecf_plain_potentials mean = {0, 0};
    for (size_t i = 0; i < ECF_COUNT(gauss); i++) {
        const double x = (from + to) / 2 + gauss[i].x * (to - from) / 2;
        const ecf_plain_potentials at_x = slope(gas, x, held);
        mean.G += gauss[i].weight / 2 * at_x.G;
        mean.P += gauss[i].weight / 2 * at_x.P;
    }
    return mean;
}

/* The seam of the cp fit strictly between two temperatures, or NaN. */
static double seam_between(const ecf_gas *gas, double T1, double T2)
{
    for (int i = 0; gas->cubic && i < gas->cubic->range_count; i++) {
        const double seam = gas->cubic->ranges[i].T_max;
        if (fmin(T1, T2) < seam && seam < fmax(T1, T2))
            return seam;
    }
    return NAN;
}

ecf_plain_potentials ecf_plain_difference_in_rho(const ecf_gas *gas, double rho1, double rho2,
                                                 double T)
{
    if (is_small_jump(rho1, rho2))
        return mean_slope(slope_in_rho, gas, rho1, rho2, T);
    return quotient(ecf_gas_point(gas, rho1, T), ecf_gas_point(gas, rho2, T), rho2 - rho1);
}

ecf_plain_potentials ecf_plain_difference_in_beta(const ecf_gas *gas, double rho, double T1,
                                                  double T2)
{
    if (!is_small_jump(T1, T2))
        return quotient(ecf_gas_point(gas, rho, T1), ecf_gas_point(gas, rho, T2),
                        (T1 - T2) / (T1 * T2));

    const double seam = seam_between(gas, T1, T2);
    if (isnan(seam))
        return mean_slope(slope_in_beta, gas, 1 / T1, 1 / T2, rho);

    /* The slope has a kink at the seam, so each side takes its own rule. */
    const double share = (T1 - seam) / (T1 - T2) * T2 / seam; /* of δβ on the side of T1 */
    const ecf_plain_potentials a = mean_slope(slope_in_beta, gas, 1 / T1, 1 / seam, rho);
    const ecf_plain_potentials b = mean_slope(slope_in_beta, gas, 1 / seam, 1 / T2, rho);
    return (ecf_plain_potentials){.G = share * a.G + (1 - share) * b.G,
                                  .P = share * a.P + (1 - share) * b.P};
}
