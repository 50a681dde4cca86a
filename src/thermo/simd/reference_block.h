/* A reference equation at a block of states. What depends on ρ alone is made once, and serves each
 * temperature that Newton's method tries. */
#ifndef ECF_THERMO_SIMD_REFERENCE_BLOCK_H
#define ECF_THERMO_SIMD_REFERENCE_BLOCK_H

#include "base/vec.h"
#include "thermo/reference/plan.h"

/* A block holds this many vectors, whose chains of operations overlap, or else one. With four, the
 * sums of the monomials spill from the 16 registers of AVX2. */
#define BLOCK_WIDTH 3

typedef vec block_field[BLOCK_WIDTH];

/* A subscript d stands for Δ ∂/∂Δ, and t for τ ∂/∂τ. */
typedef struct {
    block_field value, d, dd; /* of x; but exp(x) is the value in a group with no y */
} density_factor;

/* ′ is ∂/∂Δ, and Z = B q^a. */
typedef struct {
    block_field theta, theta1, theta2; /* θ − 1 + τ, θ′ and θ″ */
    block_field Z, Z1, Z2;
} critical_factor;

typedef struct {
    const ecf_reference_plan *plan;
    int width;
    block_field rho, T;                                                /* in */
    block_field alpha, alpha_t, alpha_tt, alpha_d, alpha_dd, alpha_dt; /* out */

    block_field log_tau, log_delta;
    block_field delta_powers[ECF_DENSITY_POWER_MAX + 1];
    critical_factor critical[ECF_PLAN_CRITICAL_MAX];
    density_factor factors[ECF_PLAN_GROUPS_MAX];
    block_field tau_powers[ECF_PLAN_POWERS_MAX];
} reference_block;

/* Call this after setting ρ, and either of the others after each change of T. */
void ECF_SIMD(ecf_block_take_density)(reference_block *block);
void ECF_SIMD(ecf_block_derive_all)(reference_block *block);
/* α_t and α_tt alone, to about 1e-10: enough for a first step of Newton's method. */
void ECF_SIMD(ecf_block_estimate_energy)(reference_block *block);

typedef struct {
    vec p, e, s, cv, dp_drho, dp_dT;
} vec_properties;

VEC_INLINE vec block_energy(const reference_block *b, int v)
{
    return vfma(b->plan->R * b->T[v], b->alpha_t[v], vset(b->plan->energy_offset));
}

VEC_INLINE vec block_cv(const reference_block *b, int v)
{
    return b->plan->R * (b->alpha_t[v] - b->alpha_tt[v]);
}

VEC_INLINE vec_properties block_properties(const reference_block *b, int v)
{
    const double R = b->plan->R;
    const vec RT = R * b->T[v];
    return (vec_properties){
        .p = b->rho[v] * RT * b->alpha_d[v],
        .e = block_energy(b, v),
        .s = R * (b->alpha_t[v] - b->alpha[v]),
        .cv = block_cv(b, v),
        .dp_drho = RT * (b->alpha_d[v] + b->alpha_dd[v]),
        .dp_dT = R * b->rho[v] * (b->alpha_d[v] - b->alpha_dt[v]),
    };
}

#endif
