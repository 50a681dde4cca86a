/* The formulas of thermo/cubic.h on vectors. They are written in x = √T, in which a cubic's energy
 * is a polynomial, so the temperature iteration takes no square root. */
#ifndef ECF_THERMO_SIMD_CUBIC_VEC_H
#define ECF_THERMO_SIMD_CUBIC_VEC_H

#include "base/vec.h"
#include "thermo/cubic.h"

/* The ideal gas in one range of the cp fit, as polynomials in T. */
typedef struct {
    vec e[ECF_CP_TERMS + 1];
    vec twice_cv[ECF_CP_TERMS];
    vec s[ECF_CP_TERMS], s_per_log_T; /* s_ideal − R ln(RT/p°) */
    vec mean_e[ECF_CP_TERMS + 1];     /* for the mean of e over an interval of β: see ec-dg */
} vec_range;

typedef struct {
    vec R, b, root_a0, root_a1;
    vec d1, d2;              /* 1/ψ′ = 1 + d1 ρ + d2 ρ² */
    vec sigma1_b;            /* σ₁b */
    vec spread;              /* (σ₁ − σ₂) b */
    vec per_spread, spread2; /* its reciprocal and its square */
    vec half_per_R;
    vec half_a0, a01; /* root_a0²/2, and root_a0 root_a1 */
    vec T_max[ECF_CP_RANGES];
    vec T_smooth;                   /* a little under the first seam */
    vec half_d2e_dx2[ECF_CP_TERMS]; /* below it */
    vec_range ranges[ECF_CP_RANGES];
    int range_count;
    bool psi_is_rho;
} vec_cubic;

void ECF_SIMD(ecf_vec_cubic_prepare)(vec_cubic *gas, const ecf_cubic *cubic);
void ECF_SIMD(ecf_vec_range_blend)(const vec_cubic *gas, const vec *T, vec_range *blend);

/* Each lane's range at T. `blend` is storage for when the lanes are not all in the first. */
VEC_INLINE const vec_range *cubic_range(const vec_cubic *gas, vec T, vec_range *blend)
{
    if (!VEC_RARE(vany(T > gas->T_max[0])))
        return &gas->ranges[0];
    const vec copy = T;
    ECF_SIMD(ecf_vec_range_blend)(gas, &copy, blend);
    return blend;
}

/* 1/(1 − bρ) */
VEC_INLINE vec cubic_crowding(const vec_cubic *gas, vec rho)
{
    return 1.0 / vfma(-gas->b, rho, vset(1));
}

/* ψ′ */
VEC_INLINE vec cubic_dpsi(const vec_cubic *gas, vec rho)
{
    return 1.0 / vfma(vfma(gas->d2, rho, gas->d1), rho, vset(1));
}

/* (1 + σ₁bρ)/(1 + σ₂bρ), whose logarithm is (σ₁ − σ₂) b ψ */
VEC_INLINE vec cubic_psi_ratio(const vec_cubic *gas, vec rho, vec dpsi)
{
    const vec factor = vfma(gas->sigma1_b, rho, vset(1));
    return vfma(gas->spread * rho * factor, dpsi, vset(1));
}

/* √a, with the sign that makes it linear in x */
VEC_INLINE vec cubic_root_a(const vec_cubic *gas, vec x)
{
    return vfma(-gas->root_a1, x, gas->root_a0);
}

/* e = e_ideal − (a − Ta′) ψ, where a − Ta′ = root_a0 √a */
VEC_INLINE vec cubic_energy(const vec_cubic *gas, const vec_range *range, vec x, vec T, vec psi)
{
    return vfma(-(gas->root_a0 * psi), cubic_root_a(gas, x),
                vpolynomial(range->e, ECF_CP_TERMS + 1, T));
}

/* ∂e/∂x = 2x cv */
VEC_INLINE vec cubic_de_dx(const vec_cubic *gas, const vec_range *range, vec x, vec T, vec psi)
{
    return vfma(x, vpolynomial(range->twice_cv, ECF_CP_TERMS, T), gas->a01 * psi);
}

/* a′ = −root_a1 √a / x */
VEC_INLINE vec cubic_da_dT(const vec_cubic *gas, vec x, vec beta)
{
    return -(gas->root_a1 * cubic_root_a(gas, x)) * (x * beta);
}

/* s = s_ideal − R ln(RT/p°) − R ln w + a′ψ, with w = ρ/(1 − bρ) */
VEC_INLINE vec cubic_entropy(const vec_cubic *gas, const vec_range *range, vec T, vec log_T,
                             vec log_w, vec da_dT, vec psi)
{
    const vec logs = vfma(range->s_per_log_T, log_T, -gas->R * log_w);
    return vfma(da_dT, psi, vpolynomial(range->s, ECF_CP_TERMS, T)) + logs;
}

/* p/ρ = RT/(1 − bρ) − aρψ′ */
VEC_INLINE vec cubic_p_over_rho(const vec_cubic *gas, vec rho, vec T, vec a, vec crowding, vec dpsi)
{
    return vfma(gas->R * T, crowding, -(a * rho * dpsi));
}

/* ∂p/∂ρ = RT/(1 − bρ)² − aρψ′² (2 + d1 ρ) */
VEC_INLINE vec cubic_dp_drho(const vec_cubic *gas, vec rho, vec T, vec a, vec crowding, vec dpsi)
{
    return vfma(gas->R * T * crowding, crowding,
                -(a * rho * dpsi) * dpsi * vfma(gas->d1, rho, vset(2)));
}

/* (∂p/∂T)/ρ = R/(1 − bρ) − a′ρψ′ */
VEC_INLINE vec cubic_dp_dT_over_rho(const vec_cubic *gas, vec rho, vec da_dT, vec crowding,
                                    vec dpsi)
{
    return vfma(gas->R, crowding, -(da_dT * rho * dpsi));
}

#endif
