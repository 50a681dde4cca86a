/* KEEP with pressure equilibrium: Shima et al. 2021. */
#include "flux/means.h"
#include "flux/sweep.h"

/* ρ̃ = ρ̄     ε̃ = mean(ρe) */
VEC_INLINE pair_flux keep_pe(const pair *p)
{
    const vec eps =
        0.5 * (left_of(p, ROW_RHO) * left_of(p, ROW_E) + right_of(p, ROW_RHO) * right_of(p, ROW_E));
    return flux_from_means(p, (pair_means){mean_of(p, ROW_RHO), eps});
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row(context, job, keep_pe);
}

const flux_kernel ECF_SIMD(ecf_kernel_keep_pe) = {.sweep = sweep};
