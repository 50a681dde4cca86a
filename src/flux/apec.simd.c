/* Approximately pressure-equilibrium-conserving, for any gas: Terashima, Ly and Ihme 2025. */
#include "flux/sweep.h"

/* ρ̃ = ρ̄     ε̃ = mean(ρe) − δα δρ/4, with α = ∂(ρe)/∂ρ at constant p */
VEC_INLINE pair_flux apec(const pair *p)
{
    const vec mean =
        0.5 * (left_of(p, ROW_RHO) * left_of(p, ROW_E) + right_of(p, ROW_RHO) * right_of(p, ROW_E));
    const vec eps = vfma(-0.25 * jump_of(p, ROW_ALPHA), jump_of(p, ROW_RHO), mean);
    return flux_from_means(p, (pair_means){mean_of(p, ROW_RHO), eps});
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row_apart(context, job, apec);
}

const flux_kernel ECF_SIMD(ecf_kernel_apec) = {.needs = ROW_NEEDS_ISOBAR, .sweep = sweep};
