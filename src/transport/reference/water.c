#include "transport/reference/water.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

const ecf_water_formulation ecf_water_viscosity_terms = {
    1e-4,
    {1.67752, 2.20462, 0.6366564, -0.241605},
    {{5.20094e-1, 2.22531e-1, -2.81378e-1, 1.61913e-1, -3.25372e-2},
     {8.50895e-2, 9.99115e-1, -9.06851e-1, 2.57399e-1},
     {-1.08374, 1.88797, -7.72479e-1},
     {-2.89555e-1, 1.26613, -4.89837e-1, 0, 6.98452e-2, 0, -4.35673e-3},
     {0, 0, -2.57040e-1, 0, 0, 8.72102e-3},
     {0, 1.20573e-1, 0, 0, 0, 0, -5.93264e-4}},
};

const ecf_water_formulation ecf_water_conductivity_terms = {
    1e-3,
    {2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4},
    {{1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258},
     {2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245},
     {2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816},
     {-1.21051378, 1.60812989, -0.621178141, 0.0716373224},
     {-2.7203370, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842}},
};

static double background(const ecf_water_formulation *of, double rho, double T)
{
    const double delta = rho / ECF_WATER_DENSITY, tau = ECF_WATER_TEMPERATURE / T;
    double rows[ECF_WATER_TAU_POWERS];
    for (int i = 0; i < ECF_WATER_TAU_POWERS; i++)
        rows[i] = gsl_poly_eval(of->dense[i], ECF_WATER_DELTA_POWERS, delta - 1);
    return of->unit * exp(delta * gsl_poly_eval(rows, ECF_WATER_TAU_POWERS, tau - 1)) /
           (sqrt(tau) * gsl_poly_eval(of->dilute, ECF_WATER_TAU_POWERS, tau));
}

/* The crossover function Y of the viscosity. */
static double crossover(double xi)
{
    const double c = ECF_WATER_Q_C * xi, d = ECF_WATER_Q_D * xi;
    if (xi < ECF_WATER_SHORT_LENGTH)
        return c * gsl_pow_5(d) / 5 * (1 - c + c * c - 765.0 / 504 * d * d);
    const double psi = atan(d), w = sqrt(fabs((c - 1) / (c + 1))) * tan(psi / 2);
    const double L = 2 * (c > 1 ? atanh(w) : atan(w));
    return sin(3 * psi) / 12 - sin(2 * psi) / (4 * c) + (1 / (c * c) - 1.25) * sin(psi) -
           ((1 - 1.5 * c * c) * psi - pow(fabs(c * c - 1), 1.5) * L) / gsl_pow_3(c);
}

double ecf_water_viscosity(double rho, double T, double correlation_length)
{
    return background(&ecf_water_viscosity_terms, rho, T) *
           exp(ECF_WATER_X * crossover(correlation_length));
}

double ecf_water_conductivity(double rho, double T)
{
    return background(&ecf_water_conductivity_terms, rho, T);
}
