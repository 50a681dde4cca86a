/* A vector of node pairs, and the part of the two-point flux that all fluxes share. */
#ifndef ECF_FLUX_PAIR_H
#define ECF_FLUX_PAIR_H

#include "flux/flux.h"
#include "thermo/simd/row.h"

typedef struct {
    const ecf_flux *flux;
    row_gas gas;
} flux_context;

typedef struct {
    const flux_context *context;
    const double *left, *right; /* rows, at the first lane */
    ptrdiff_t velocity[3];      /* the fields of the normal and the two tangential components */
    vec half_weight;            /* the flux comes out multiplied by twice this */
    ptrdiff_t index, owned;     /* the first lane's left node; those in [0, owned) are counted */
    int distance;
    int64_t *switched;
    const void *extra; /* what the flux passed to sweep_row */
} pair;

typedef struct {
    vec mass, momentum[3], energy, internal_energy;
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
    return p->half_weight * sum_of(p, p->velocity[0]);
}

/* velocity₁·velocity₂ */
VEC_INLINE vec velocity_product(const pair *p)
{
    return vfma(left_of(p, ROW_W), right_of(p, ROW_W),
                vfma(left_of(p, ROW_V), right_of(p, ROW_V), product_of(p, ROW_U)));
}

/* F_ρ (velocity₁·velocity₂)/2 + (p₁u₂ + p₂u₁)/2 */
VEC_INLINE vec mechanical_energy_flux(const pair *p, vec mass)
{
    const vec work = vfma(left_of(p, ROW_P), right_of(p, p->velocity[0]),
                          right_of(p, ROW_P) * left_of(p, p->velocity[0]));
    return vfma(0.5 * mass, velocity_product(p), p->half_weight * work);
}

/* F_ρu = F_ρ mean(velocity) + p̄ n, and F_ρE = F_ρe + the flux of mechanical energy */
VEC_INLINE pair_flux flux_from_transport(const pair *p, vec mass, vec internal_energy)
{
    const vec half_mass = 0.5 * mass;
    return (pair_flux){
        .mass = mass,
        .momentum = {vfma(half_mass, sum_of(p, p->velocity[0]), p->half_weight * sum_of(p, ROW_P)),
                     half_mass * sum_of(p, p->velocity[1]), half_mass * sum_of(p, p->velocity[2])},
        .energy = internal_energy + mechanical_energy_flux(p, mass),
        .internal_energy = internal_energy,
    };
}

/* (ρ̃, ε̃) */
typedef struct {
    vec rho, eps;
} pair_means;

/* F_ρ = ρ̃ū and F_ρe = ε̃ū */
VEC_INLINE pair_flux flux_from_means(const pair *p, pair_means means)
{
    const vec u = face_velocity(p);
    return flux_from_transport(p, means.rho * u, means.eps * u);
}

/* P = p/T */
VEC_INLINE vec left_P(const pair *p)
{
    return left_of(p, ROW_P) * left_of(p, ROW_BETA);
}

VEC_INLINE vec right_P(const pair *p)
{
    return right_of(p, ROW_P) * right_of(p, ROW_BETA);
}

/* F_ρs = β̄ F_ρe − Ḡ F_ρ + P̄ ū */
VEC_INLINE vec entropy_flux(const pair *p, const pair_flux *flux)
{
    return mean_of(p, ROW_BETA) * flux->internal_energy - mean_of(p, ROW_G) * flux->mass +
           0.5 * (left_P(p) + right_P(p)) * face_velocity(p);
}

VEC_INLINE void count_switched(const pair *p, vmask switched)
{
    const vec index = vindex(p->index);
    *p->switched += __builtin_popcount(vbits(switched & (index >= 0) & (index < (double)p->owned)));
}

#endif
