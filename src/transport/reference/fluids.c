/* The correlations of the built-in fluids. The coefficients are as CoolProp has them. */
#include "base/error.h"
#include "transport/reference/correlation.h"

#include <math.h>
#include <string.h>

/* Rainwater and Friend's δ is the number of molecules in a cube of side σ. */
#define IN_CUBE(molar_mass, sigma) ((molar_mass) / (ECF_AVOGADRO * (sigma) * (sigma) * (sigma)))

/* clang-format off */

/* Nitrogen and oxygen: Lemmon and Jacobsen, Int. J. Thermophys. 25, 21 (2004). */
#define LEMMON_DILUTE(M, sigma_in_m, epsilon_in_K)                                                 \
    {ECF_DILUTE_FITTED_INTEGRAL, .C = 2.66958e-8, .molar_mass = (M), .sigma = (sigma_in_m),        \
     .epsilon = (epsilon_in_K), .a = {0.431, -0.4623, 0.08406, 0.005341, -0.00331}}

#define TERM(...) {.n = __VA_ARGS__}

static const ecf_correlation nitrogen = {
    .viscosity = {
        .dilute = LEMMON_DILUTE(0.02801348, 3.656e-10, 98.94),
        .residual = {11183.9 * 0.02801348, 126.192, {
            /* n, d, t, g, l */
            TERM(10.72e-6, 2, 0.1),
            TERM(0.03989e-6, 10, 0.25, 1, 1),
            TERM(0.001208e-6, 12, 3.2, 1, 1),
            TERM(-7.402e-6, 2, 0.9, 1, 2),
            TERM(4.620e-6, 1, 0.3, 1, 3)}},
    },
    .conductivity = {
        .per_viscosity = 1511,
        .dilute = {1, 126.192, {TERM(2.117e-3, 0, -1), TERM(-3.332e-3, 0, -0.7)}},
        .residual = {11183.901464580624 * 0.02801348, 126.192, {
            TERM(8.862e-3, 1, 0),
            TERM(31.11e-3, 2, 0.03),
            TERM(-73.13e-3, 3, 0.2, 1, 1),
            TERM(20.03e-3, 4, 0.8, 1, 2),
            TERM(-0.7096e-3, 8, 0.6, 1, 2),
            TERM(0.2672e-3, 10, 1.9, 1, 2)}},
        .crossover = {.R_D = 1.01, .q_D = 1 / 0.40e-9, .xi0 = 0.17e-9, .Gamma = 0.055,
                      .exponent = 0.63 / 1.2415, .T_far = 252.384, .pc = 3395800,
                      .rho_c = 11183.901464580624 * 0.02801348},
    },
};

static const ecf_correlation oxygen = {
    .viscosity = {
        .dilute = LEMMON_DILUTE(0.0319988, 3.428e-10, 118.5),
        .residual = {13630 * 0.0319988, 154.581, {
            TERM(17.67e-6, 1, 0.05),
            TERM(0.4042e-6, 5, 0),
            TERM(0.0001077e-6, 12, 2.1),
            TERM(0.3510e-6, 8, 0, 1, 1),
            TERM(-13.67e-6, 1, 0.5, 1, 2)}},
    },
    .conductivity = {
        .per_viscosity = 1036,
        .dilute = {1, 154.581, {TERM(6.283e-3, 0, -0.9), TERM(-4.262e-3, 0, -0.6)}},
        .residual = {13630 * 0.0319988, 154.581, {
            TERM(15.31e-3, 1, 0),
            TERM(8.898e-3, 3, 0),
            TERM(-0.7336e-3, 4, 0.3),
            TERM(6.728e-3, 5, 4.3, 1, 2),
            TERM(-4.374e-3, 7, 0.5, 1, 2),
            TERM(-0.4747e-3, 10, 1.8, 1, 2)}},
        .crossover = {.R_D = 1.01, .q_D = 1 / 0.51e-9, .xi0 = 0.24e-9, .Gamma = 0.055,
                      .exponent = 0.63 / 1.2415, .T_far = 309.162, .pc = 5043000,
                      .rho_c = 13630 * 0.0319988},
    },
};

/* Viscosity: Laesecke and Muzny, J. Phys. Chem. Ref. Data 46, 013107 (2017). Conductivity: Huber,
 * Sykioti, Assael and Perkins, J. Phys. Chem. Ref. Data 45, 013102 (2016). */
static const ecf_correlation carbon_dioxide = {
    .viscosity = {
        .dilute = {.kind = ECF_DILUTE_CARBON_DIOXIDE},
        .initial_density = {IN_CUBE(0.0440098, 3.78421e-10), 200.76, {
            TERM(-19.572881, 1, 0),     TERM(219.73999, 1, 0.25), TERM(-1015.3226, 1, 0.5),
            TERM(2471.0125, 1, 0.75),   TERM(-3375.1717, 1, 1),   TERM(2491.6597, 1, 1.25),
            TERM(-787.26086, 1, 1.5),   TERM(14.085455, 1, 2.5),  TERM(-0.34664158, 1, 5.5)}},
        .own = ECF_VISCOSITY_CARBON_DIOXIDE,
    },
    .conductivity = {
        .dilute = {1, 304.1282, {TERM(1e-3, 0, -0.5)}},
        .divisor = {1, 304.1282, {
            TERM(1.51874307e-2, 0, 0), TERM(2.80674040e-2, 0, 1),
            TERM(2.28564190e-2, 0, 2), TERM(-7.41624210e-3, 0, 3)}},
        .residual = {467.6, 304.1282, {
            TERM(1.00128e-2, 1, 0),  TERM(4.30829e-3, 1, -1),
            TERM(5.60488e-2, 2, 0),  TERM(-3.58563e-2, 2, -1),
            TERM(-8.11620e-2, 3, 0), TERM(6.71480e-2, 3, -1),
            TERM(6.24337e-2, 4, 0),  TERM(-5.22855e-2, 4, -1),
            TERM(-2.06336e-2, 5, 0), TERM(1.74571e-2, 5, -1),
            TERM(2.53248e-3, 6, 0),  TERM(-1.96414e-3, 6, -1)}},
        .crossover = {.R_D = 1.02, .q_D = 1 / 0.40e-9, .xi0 = 0.15e-9, .Gamma = 0.052,
                      .exponent = 0.63 / 1.239, .T_far = 456.19, .pc = 7377300,
                      .rho_c = 10624.9063 * 0.0440098},
    },
};

/* Viscosity: Quiñones-Cisneros and Deiters, J. Phys. Chem. B 110, 12820 (2006). */
static const ecf_correlation methane = {
    .viscosity = {
        .dilute = {.kind = ECF_DILUTE_SERIES, .series = {1, 190.564, {
            TERM(2.60536e-6, 0, 0), TERM(-18.5247e-6, 0, -0.25), TERM(23.4216e-6, 0, -0.5)}}},
        .own = ECF_VISCOSITY_FRICTION,
        .friction = {190.564, 1, 1, {
            {ECF_FRICTION_IDEAL, 1, 1, {3.49668e-8, -1.73176e-8}},
            {ECF_FRICTION_IDEAL, 2, 3, {-3.55631e-10, 2.80326e-10}},
            {ECF_FRICTION_EXCESS, 1, 1, {5.98858e-8, -4.91143e-8}},
            {ECF_FRICTION_EXCESS, 2, 3, {1.60099e-11, 8.50221e-13}},
            {ECF_FRICTION_ATTRACTIVE, 1, 1, {-3.12118e-8, 1.99422e-10}},
            {ECF_FRICTION_ATTRACTIVE, 2, 3, {-8.52992e-13, -3.58009e-13}}}},
    },
    .conductivity = {.own = ECF_CONDUCTIVITY_METHANE},
};

/* Viscosity: Muzny, Huber and Kazakov, J. Chem. Eng. Data 58, 969 (2013). Conductivity: Assael,
 * Assael, Huber, Perkins and Takata, J. Phys. Chem. Ref. Data 40, 033101 (2011). */
static const ecf_correlation hydrogen = {
    .viscosity = {
        .dilute = {ECF_DILUTE_FITTED_INTEGRAL, .C = 2.1357e-8, .molar_mass = 0.00201588,
                   .sigma = 2.97e-10, .epsilon = 30.41,
                   .a = {0.20963, -0.455274, 0.143602, -0.0335325, 0.00276981}},
        .initial_density = {IN_CUBE(0.00201588, 2.97e-10), 30.41, {
            TERM(-0.187, 1, 0), TERM(2.4871, 1, 1),  TERM(3.7151, 1, 2), TERM(-11.0972, 1, 3),
            TERM(9.0965, 1, 4), TERM(-3.8292, 1, 5), TERM(0.5166, 1, 6)}},
        .own = ECF_VISCOSITY_HYDROGEN,
    },
    .conductivity = {
        .dilute = {1, 33.145, {
            TERM(-0.340976, 0, 0),   TERM(4.5882, 0, -1),     TERM(-1.4508, 0, -2),
            TERM(0.326394, 0, -3),   TERM(3.16939e-3, 0, -4), TERM(1.90592e-4, 0, -5),
            TERM(-1.139e-6, 0, -6)}},
        .divisor = {1, 33.145, {
            TERM(138.497, 0, 0), TERM(-22.1878, 0, -1), TERM(4.57151, 0, -2), TERM(1, 0, -3)}},
        .residual = {31.262, 33.145, {
            TERM(3.63081e-2, 1, 0),  TERM(1.83370e-3, 1, -1),
            TERM(-2.07629e-2, 2, 0), TERM(-8.86716e-3, 2, -1),
            TERM(3.14810e-2, 3, 0),  TERM(1.58260e-2, 3, -1),
            TERM(-1.43097e-2, 4, 0), TERM(-1.06283e-2, 4, -1),
            TERM(1.74980e-3, 5, 0),  TERM(2.80673e-3, 5, -1)}},
        .crossover = {.R_D = 1.01, .q_D = 1 / 0.40e-9, .xi0 = 0.15e-9, .Gamma = 0.052,
                      .exponent = 0.63 / 1.2415, .T_far = 1.5 * 33.145, .pc = 1296400,
                      .rho_c = 15508 * 0.00201588},
    },
};

/* The formulation gives its crossover's amplitude as the pure number Λ = 177.8514, in units of
 * 1 mW/(m K) × 1 μPa s/(ρc R Tc). That is R_D = 1.01 to six digits. */
static const ecf_correlation water = {
    .viscosity = {.own = ECF_VISCOSITY_WATER},
    .conductivity = {
        .crossover = {.R_D = 177.8514e-9 / (322 * 461.51805 * 647.096) * 6 * M_PI * 0.40e-9 /
                             ECF_BOLTZMANN,
                      .q_D = 1 / 0.40e-9, .xi0 = 0.13e-9, .Gamma = 0.06, .exponent = 0.63 / 1.239,
                      .T_far = 1.5 * 647.096, .pc = 22064000, .rho_c = 322},
        .own = ECF_CONDUCTIVITY_WATER,
    },
};

/* clang-format on */

const ecf_correlation *ecf_correlation_find(const char *formula)
{
    static const struct {
        const char *formula;
        const ecf_correlation *correlation;
    } known[] = {{"N2", &nitrogen}, {"CO2", &carbon_dioxide}, {"O2", &oxygen},
                 {"CH4", &methane}, {"H2", &hydrogen},        {"H2O", &water}};
    for (size_t i = 0; i < ECF_COUNT(known); i++)
        if (strcmp(formula, known[i].formula) == 0)
            return known[i].correlation;
    return NULL;
}
