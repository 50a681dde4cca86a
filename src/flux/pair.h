/* A vector of node pairs, and what a flux formula may ask of it. */
#ifndef ECF_FLUX_PAIR_H
#define ECF_FLUX_PAIR_H

#include "flux/flux.h"
#include "thermo/simd/row.h"

typedef struct {
    const ecf_flux *flux;
    vec near_switch; /* the threshold, and more than the round-off of δβ/(β₁β₂) below 10⁵ K */
    row_gas gas;
} flux_context;

VEC_INLINE void flux_context_prepare(flux_context *context, const ecf_flux *flux,
                                     const ecf_gas *gas)
{
    context->flux = flux;
    context->near_switch = vset(flux->switch_threshold * (1 + 1e-12) + 1e-10);
    row_gas_prepare(&context->gas, gas);
}

/* The pairs at distance k enter a node's rate with the weight 2a_k/h. */
typedef struct {
    vec whole, half, quarter;
} pair_weight;

/* From a_k/h, or Q_ij/h beside a face. */
VEC_INLINE pair_weight weight_of_pair(double half)
{
    return (pair_weight){vset(2 * half), vset(half), vset(half / 2)};
}

typedef struct {
    const flux_context *context;
    const double *left, *right; /* rows, at the first lane */
    ptrdiff_t normal;           /* the field of the normal velocity */
    const pair_weight *weight;  /* by which the flux comes out multiplied */
    const uint8_t *owned;       /* a bit for each lane whose left node is in the tile */
    int64_t *switched;
    const double *earlier; /* the job's row of pairs, as an earlier pass left it */
} pair;

/* F_ρ and F_ρe. The rest follows from them in the same way for every flux:
 *
 *     F_ρu = F_ρ mean(velocity) + p̄ n
 *     F_ρE = F_ρe + F_ρ (velocity₁·velocity₂)/2 + (p₁u₂ + p₂u₁)/2
 */
typedef struct {
    vec mass, internal_energy;
} pair_flux;

VEC_INLINE vec left_of(const pair *p, ptrdiff_t field)
{
    return row_get(p->left, field, 0);
}

VEC_INLINE vec right_of(const pair *p, ptrdiff_t field)
{
    return row_get(p->right, field, 0);
}

VEC_INLINE vec sum_of(const pair *p, ptrdiff_t field)
{
    return left_of(p, field) + right_of(p, field);
}

VEC_INLINE vec mean_of(const pair *p, ptrdiff_t field)
{
    return 0.5 * sum_of(p, field);
}

VEC_INLINE vec jump_of(const pair *p, ptrdiff_t field)
{
    return right_of(p, field) - left_of(p, field);
}

VEC_INLINE vec product_of(const pair *p, ptrdiff_t field)
{
    return left_of(p, field) * right_of(p, field);
}

/* φ̂ = δφ/(2φ̄) */
VEC_INLINE vec relative_jump_of(const pair *p, ptrdiff_t field)
{
    return jump_of(p, field) / sum_of(p, field);
}

/* ū, with the weight */
VEC_INLINE vec face_velocity(const pair *p)
{
    const vec half = p->weight->quarter * sum_of(p, p->normal);
    return half + half;
}

/* ρ̄ū, with the weight. Written so, it and ū need one constant between them. */
VEC_INLINE vec mean_mass_flux(const pair *p)
{
    return sum_of(p, ROW_RHO) * (p->weight->quarter * sum_of(p, p->normal));
}

/* P = pβ costs less to make than to load. */
VEC_INLINE vec left_P(const pair *p)
{
    return left_of(p, ROW_P) * left_of(p, ROW_BETA);
}

VEC_INLINE vec right_P(const pair *p)
{
    return right_of(p, ROW_P) * right_of(p, ROW_BETA);
}

VEC_INLINE vec jump_of_P(const pair *p)
{
    return right_P(p) - left_P(p);
}

/* (ρ̃, ε̃) */
typedef struct {
    vec rho, eps;
} pair_means;

/* F_ρ = ρ̃ū and F_ρe = ε̃ū */
VEC_INLINE pair_flux flux_from_means(const pair *p, pair_means means)
{
    const vec u = face_velocity(p);
    return (pair_flux){means.rho * u, means.eps * u};
}

/* F_ρs = β̄ F_ρe − Ḡ F_ρ + P̄ ū */
VEC_INLINE vec entropy_flux(const pair *p, pair_flux flux)
{
    return mean_of(p, ROW_BETA) * flux.internal_energy - mean_of(p, ROW_G) * flux.mass +
           0.5 * (left_P(p) + right_P(p)) * face_velocity(p);
}

/* F_ρE − F_ρe */
VEC_INLINE vec mechanical_energy_flux(const pair *p, vec mass)
{
    const vec dot = product_of(p, ROW_U) + product_of(p, ROW_V) + product_of(p, ROW_W);
    const vec work =
        left_of(p, ROW_P) * right_of(p, p->normal) + right_of(p, ROW_P) * left_of(p, p->normal);
    return 0.5 * mass * dot + p->weight->half * work;
}

VEC_INLINE void count_switched(const pair *p, vmask switched)
{
    *p->switched += __builtin_popcount(vbits(switched) & *p->owned);
}

#endif
