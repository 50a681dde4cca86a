/* The reference equation is that of Leachman, Jacobsen, Penoncello and Lemmon, J. Phys. Chem. Ref.
 * Data 38, 721 (2009), for normal hydrogen. */
#include "thermo/fluids/fluids.h"

const ecf_fluid ecf_hydrogen = {
    .name = "hydrogen",
    .formula = "H2",
    .molar_mass = 0.00201588,
    .critical_temperature = 33.145,
    .critical_pressure = 1296400,
    .critical_density = 31.262,
    .acentric_factor = -0.219,
    .cp_over_r = {2.34433112, 7.98052075e-3, -1.9478151e-5, 2.01572094e-8, -7.37611761e-12},
    .cp_over_r_upper = {2.93286579, 8.26607967e-4, -1.46402335e-7, 1.54100359e-11, -6.88804432e-16},
    .entropy_constant = 0.683010238,
    NASA_RANGES_AND_USUAL_CUBICS,

    .molar_gas_constant = 8.314472,
    .reducing_temperature = 33.145,
    .reducing_density = 15508 * 0.00201588,
    .reference_min_temperature = 13.957,
    .reference_max_temperature = 1000,
    .reference_max_pressure = 2000e6,
    .terms =
        {
            IDEAL_POWER(-1.4579856475, 0),
            IDEAL_POWER(1.888076782, 1),
            LOG_TAU(1.5),
            EINSTEIN(1.616, 531 / 33.145),
            EINSTEIN(-0.4117, 751 / 33.145),
            EINSTEIN(-0.792, 1989 / 33.145),
            EINSTEIN(0.758, 2484 / 33.145),
            EINSTEIN(1.217, 6859 / 33.145),
            /* n, d, t, l */
            POWER(-6.93643, 1, 0.6844, 0),
            POWER(0.01, 4, 1, 0),
            POWER(2.1101, 1, 0.989, 0),
            POWER(4.52059, 1, 0.489, 0),
            POWER(0.732564, 2, 0.803, 0),
            POWER(-1.34086, 2, 1.1444, 0),
            POWER(0.130985, 3, 1.409, 0),
            POWER(-0.777414, 1, 1.754, 1),
            POWER(0.351944, 3, 1.311, 1),
            /* n, d, t, η, ε, β, γ */
            GAUSSIAN(-0.0211716, 2, 4.187, 1.685, 1.506, 0.171, 0.7164),
            GAUSSIAN(0.0226312, 1, 5.646, 0.489, 0.156, 0.2245, 1.3444),
            GAUSSIAN(0.032187, 3, 0.791, 0.103, 1.736, 0.1304, 1.4517),
            GAUSSIAN(-0.0231752, 1, 7.249, 2.506, 0.67, 0.2785, 0.7204),
            GAUSSIAN(0.0557346, 1, 2.986, 1.607, 1.662, 0.3967, 1.5445),
        },
};
