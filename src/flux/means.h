/* The means that more than one flux uses. */
#ifndef ECF_FLUX_MEANS_H
#define ECF_FLUX_MEANS_H

#include "flux/pair.h"
#include "flux/series.h"

/* S(φ̂) */
VEC_INLINE vec log_mean_factor(const pair *p, ptrdiff_t field)
{
    return atanh_ratio(relative_jump_of(p, field), left_of(p, field), right_of(p, field));
}

/* logmean(ρ) = ρ̄ / S(ρ̂) */
VEC_INLINE vec log_mean_density(const pair *p)
{
    return mean_of(p, ROW_RHO) / log_mean_factor(p, ROW_RHO);
}

/* ρ̄ / S_N(ρ̂) */
VEC_INLINE vec series_mean_density(const pair *p, int terms)
{
    return mean_of(p, ROW_RHO) / atanh_series(relative_jump_of(p, ROW_RHO), terms);
}

/* e₁e₂/ē */
VEC_INLINE vec harmonic_mean_energy(const pair *p)
{
    return product_of(p, ROW_E) / mean_of(p, ROW_E);
}

/* ρ̃ = ρ̄ / S_N(ρ̂)     ε̃ = ρ̃ (e₁e₂/ē) S_N(ê) */
VEC_INLINE pair_means aec_means(const pair *p, int terms)
{
    const vec rho = series_mean_density(p, terms);
    const vec correction = atanh_series(relative_jump_of(p, ROW_E), terms);
    return (pair_means){rho, rho * (harmonic_mean_energy(p) * correction)};
}

/* ρ̃ = ρ̄     ε̃ = ρ̄ ē */
VEC_INLINE pair_means keep_means(const pair *p)
{
    const vec rho = mean_of(p, ROW_RHO);
    return (pair_means){rho, rho * mean_of(p, ROW_E)};
}

#endif
