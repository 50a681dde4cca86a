/* Ranocha 2018: entropy-conservative for a calorically perfect gas. */
#include "flux/means.h"
#include "flux/sweep.h"

/* ρ̃ = logmean(ρ)     ε̃ = ρ̃ / logmean(1/e) = ρ̃ (e₁e₂/ē) S(ê) */
VEC_INLINE pair_flux ranocha(const pair *p)
{
    const vec rho = log_mean_density(p);
    const vec e = harmonic_mean_energy(p) * log_mean_factor(p, ROW_E);
    return flux_from_means(p, (pair_means){rho, rho * e});
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row(context, job, ranocha);
}

const flux_kernel ECF_SIMD(ecf_kernel_ranocha) = {.sweep = sweep};
