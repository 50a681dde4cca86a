/* The IAPWS formulations for water: viscosity by Huber et al., J. Phys. Chem. Ref. Data 38, 101
 * (2009), and conductivity by Huber et al., J. Phys. Chem. Ref. Data 41, 033102 (2012). With
 * δ = ρ/ρc and τ = Tc/T, both start from
 *
 *     exp(δ Σ dense[i][j] (τ − 1)^i (δ − 1)^j)/(√τ Σ dilute[i] τ^i)
 */
#include "transport/reference/correlation.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

enum {
    TAU_POWERS = 6,
    DELTA_POWERS = 7
};

typedef struct {
    double dilute[TAU_POWERS], dense[TAU_POWERS][DELTA_POWERS];
} formulation;

static const formulation viscosity = {
    {1.67752, 2.20462, 0.6366564, -0.241605},
    {{5.20094e-1, 2.22531e-1, -2.81378e-1, 1.61913e-1, -3.25372e-2},
     {8.50895e-2, 9.99115e-1, -9.06851e-1, 2.57399e-1},
     {-1.08374, 1.88797, -7.72479e-1},
     {-2.89555e-1, 1.26613, -4.89837e-1, 0, 6.98452e-2, 0, -4.35673e-3},
     {0, 0, -2.57040e-1, 0, 0, 8.72102e-3},
     {0, 1.20573e-1, 0, 0, 0, 0, -5.93264e-4}},
};

static const formulation conductivity = {
    {2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4},
    {{1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258},
     {2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245},
     {2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816},
     {-1.21051378, 1.60812989, -0.621178141, 0.0716373224},
     {-2.7203370, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842}},
};

static double background(const formulation *of, double rho, double T)
{
    const double delta = rho / 322, tau = 647.096 / T;
    double rows[TAU_POWERS];
    for (int i = 0; i < TAU_POWERS; i++)
        rows[i] = gsl_poly_eval(of->dense[i], DELTA_POWERS, delta - 1);
    return exp(delta * gsl_poly_eval(rows, TAU_POWERS, tau - 1)) /
           (sqrt(tau) * gsl_poly_eval(of->dilute, TAU_POWERS, tau));
}

/* The crossover function Y of the viscosity, with c = q_C ξ and d = q_D ξ. For a short ξ its closed
 * form cancels badly, and the formulation takes a series. */
static double crossover(double xi)
{
    const double c = xi / 1.9e-9, d = xi / 1.1e-9;
    if (xi < 0.3817016416e-9)
        return c * gsl_pow_5(d) / 5 * (1 - c + c * c - 765.0 / 504 * d * d);
    const double psi = atan(d), w = sqrt(fabs((c - 1) / (c + 1))) * tan(psi / 2);
    const double L = 2 * (c > 1 ? atanh(w) : atan(w));
    return sin(3 * psi) / 12 - sin(2 * psi) / (4 * c) + (1 / (c * c) - 1.25) * sin(psi) -
           ((1 - 1.5 * c * c) * psi - pow(fabs(c * c - 1), 1.5) * L) / gsl_pow_3(c);
}

double ecf_water_viscosity(double rho, double T, double correlation_length)
{
    return 1e-4 * background(&viscosity, rho, T) * exp(0.068 * crossover(correlation_length));
}

double ecf_water_conductivity(double rho, double T)
{
    return 1e-3 * background(&conductivity, rho, T);
}
