/* Faults of the viscous and heat terms. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_viscous_faults[] = {
    /* The stress */
    {"two-thirds-lost", "The stress lacks its −⅔ μ div u", "src/solver/simd/viscous_fluxes.simd.c",
     "vset(-2.0 / 3)", "vset(0)"},
    {"cross-term-lost", "One of each two shear stresses lacks the transposed gradient",
     "src/solver/simd/viscous_fluxes.simd.c", "wide[t].values), d, i, shear)",
     "wide[t].values), d, i, mu * G[d][t])"},
    {"no-viscous-work", "The viscous force does no work", "src/solver/simd/viscous_pass.simd.c",
     "energy_rate = vfma(force, vload(fields + c * in_fields + i), energy_rate);", ""},
    /* It takes (∂μ/∂x) τ/μ away again. */
    {"mu-outside", "Along x, μ stands outside the outer derivative",
     "src/solver/simd/viscous_pass.simd.c", "gather(t, sums_along(t, &row.line, 0, 0));",
     "{ double *const sums = sums_along(t, &row.line, 0, 0); gather(t, sums); const double *const "
     "mu = viscous_fields(work->layout, row.line.first) + VISCOUS_MU * "
     "work->layout->viscous.extent[0]; for (ptrdiff_t i = 0; i < work->narrow.count; i++) for (int "
     "n = 1; n <= work->layout->reach; n++) for (ptrdiff_t f = 0; f < 3; f++) sums[f * "
     "work->viscous->pitch + i] -= per_H(work, 0, work->narrow.first + i) * "
     "work->viscous->central[n - 1] * (mu[i + n] - mu[i - n]) / mu[i] * "
     "ROW_OF(work->viscous->wide[0].values)[f * ROW_PITCH + i]; }"},
    {"heating-one-shear", "The heating takes each shear stress times one gradient of the two",
     "src/solver/simd/viscous_fluxes.simd.c", "heating = vfma(shear, strain,",
     "heating = vfma(shear, G[d][t],"},

    /* Heat, and the narrow terms */
    {"narrow-heat-sign", "The narrow term conducts heat from cold to hot",
     "src/solver/simd/viscous_fluxes.simd.c", "row_put(narrow, VISCOUS_BETA, i, -heat_flux);",
     "row_put(narrow, VISCOUS_BETA, i, heat_flux);"},
    {"narrow-strength", "The narrow term of order 6 is too weak",
     "src/solver/simd/viscous_fluxes.simd.c", "17.0 / 720", "7.0 / 720"},
    {"diffusion-radius", "The step heeds only the interior's radius of diffusion",
     "src/solver/metric.c", "in_closure ? sbp->diffusion.closure : sbp->diffusion.interior",
     "sbp->diffusion.interior"},

    /* Walls */
    {"wall-heat-sign", "A wall's heat flux has the wrong sign", "src/solver/faces.c",
     "{.heat = per_area * sums", "{.heat = -per_area * sums"},
    {"wall-work-lost", "A sliding wall's push does no work", "src/solver/simd/walls.simd.c",
     "R[4] += fixed->velocity[c] * action.push[c];", "R[4] += 0;"},
    {"wall-perfect-gas", "An isothermal wall takes ∂(ρe)/∂ρ for e, as in a perfect gas",
     "src/solver/simd/walls.simd.c", "at.e + (at.p - at.T * at.dp_dT) / rho", "at.e"},
    {0},
};
