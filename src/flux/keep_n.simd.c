/* KEEP with series corrections: Tamaki et al. 2022. */
#include "flux/means.h"
#include "flux/sweep.h"

/* ρ̃ = ρ̄ / S_N(ρ̂)     ε̃ = ρ̃ ē S_N(ê) / Σ ê²ⁿ */
VEC_INLINE pair_flux keep_n(const pair *p)
{
    const int terms = p->context->flux->terms;
    const vec rho = series_mean_density(p, terms), e_hat = relative_jump_of(p, ROW_E);
    vec geometric = vset(1);
    for (int n = 0; n < terms; n++)
        geometric = vfma(geometric, e_hat * e_hat, vset(1));
    const vec e = mean_of(p, ROW_E) * atanh_series(e_hat, terms) / geometric;
    return flux_from_means(p, (pair_means){rho, rho * e});
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row_apart(context, job, keep_n);
}

const flux_kernel ECF_SIMD(ecf_kernel_keep_n) = {.sweep = sweep};
