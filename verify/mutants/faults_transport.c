/* Faults of the transport laws and the exact viscous solutions. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_transport_faults[] = {
    /* The laws */
    {"viscosity-typo", "Two digits are swapped in nitrogen's residual viscosity",
     "src/transport/reference/fluids.c", "TERM(-7.402e-6, 2,", "TERM(-7.420e-6, 2,"},
    {"far-isotherm", "The critical enhancement lacks the ratio of the two temperatures",
     "src/transport/reference/correlation.c", "crossover->T_far / at->gas.T / at->far_dp_drho",
     "1 / at->far_dp_drho"},
    {"water-enhancement", "Water's viscosity has no critical enhancement",
     "src/transport/reference/water.c", "exp(0.068 * crossover", "exp(0 * crossover"},
    {"methane-internal", "Methane's conductivity takes cp for cv",
     "src/transport/reference/methane.c", "gas_constant - 1.5)", "gas_constant - 0.5)"},
    {"friction-pressure", "Friction theory takes the whole pressure for its attractive part",
     "src/transport/reference/correlation.c", "= at.p - repulsive}", "= at.p}"},
    {"chung-typo", "Two digits are swapped in a constant of Chung's conductivity",
     "src/transport/chung.c", "-8.9139", "-8.9193"},
    {"chung-dipole", "Chung's reduced dipole moment is squared, not taken to the fourth power",
     "src/transport/chung.c", "sqrt(Vc * Tc), 4)", "sqrt(Vc * Tc), 2)"},
    {"chung-packing", "Chung's spheres fill all space at twice the critical density",
     "src/transport/chung.c", "rho[i] / (6 * gas", "rho[i] / (2 * gas"},
    {"power-law", "The power law has the wrong sign of its exponent, in the vector code alone",
     "src/transport/simd/simple.simd.c", "law.exponent * vlog", "-law.exponent * vlog"},
    {"enhancement-lanes", "A vector skips the critical enhancement unless all its nodes have one",
     "src/transport/simd/enhancement.simd.c", "!vany(enhanced[v])", "!vall(enhanced[v])"},

    /* The exact solutions */
    {"channel-friction", "The exact channel has no heat of friction", "src/cases/viscous/channel.c",
     "dy_ds[Q] = -y[TAU] * y[TAU] / mu;", "dy_ds[Q] = 0;"},
    {"channel-heat-sign", "The heat flux of the exact channel's warmer wall has the wrong sign",
     "src/cases/viscous/channel.c", "isnan(s.rise) ? 0 : y[Q]", "isnan(s.rise) ? 0 : -y[Q]"},
    {"channel-mirror", "A channel whose upper wall is the colder is shot the wrong way",
     "src/cases/viscous/channel.c", "problem->speed : -problem->speed",
     "problem->speed : problem->speed"},
    {"shock-stress", "The exact shock has μ for 4μ/3", "src/cases/viscous/shock.c",
     "4 * mu / 3 + s->", "mu + s->"},
    {"shock-bulk", "The exact shock has no bulk viscosity", "src/cases/viscous/shock.c",
     " + s->transport->bulk_viscosity", ""},
    {0},
};
