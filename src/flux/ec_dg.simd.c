/* The entropy-conservative flux without a pole (KEEP-DG, Klein et al., arXiv:2603.15112), in closed
 * form for the cubics. With A = βa and w = ρ/(1 − bρ) they separate as
 *
 *     G = f(β) + R (ln w + bw) − A G₁        G₁ = ψ + ρψ′        f′ = e_ideal
 *     P = R w − A P₁                         P₁ = ρ²ψ′
 *
 * Each divided difference D below is arranged to subtract nothing close; series.h defines H. */
#include "flux/series.h"
#include "flux/sweep.h"

/* With σ² = d ln w/dρ: the square of the argument of H in D ln w. */
VEC_INLINE vec density_argument(const pair *p)
{
    const vec jump = jump_of(p, ROW_RHO), sigma = product_of(p, ROW_SIGMA);
    return (jump * jump) * (sigma * sigma);
}

/* ρ̃ = (Dw − Ā DP₁/R) / (D(ln w + bw) − Ā DG₁/R). With τ² = ψ′ and Π = ρ₁ρ₂:
 *
 *     Dw = Π (σ₁σ₂)²                       D ln w = σ₁σ₂ H(δρ σ₁σ₂)
 *     DP₁ = (ρ₁ + ρ₂ + d1 Π) (τ₁τ₂)²       DG₁ = (1 − d2 Π) (τ₁τ₂)² + τ₁τ₂ H(spread δρ τ₁τ₂)
 *
 * The second argument of H never exceeds the first. */
VEC_INLINE vec density_mean(const pair *p, const vec_cubic *gas, series_reach reach)
{
    const vec product = product_of(p, ROW_RHO), jump = jump_of(p, ROW_RHO);
    const vec sigma = product_of(p, ROW_SIGMA), tau = product_of(p, ROW_TAU), tau2 = tau * tau;
    const vec Dw = product * (sigma * sigma);
    const vec DG0 = vfma(sigma, asinh_ratio(density_argument(p), reach), gas->b * Dw);
    const vec DP1 = vfma(gas->d1, product, sum_of(p, ROW_RHO)) * tau2;
    const vec DG1 = vfma(tau, asinh_ratio(gas->spread2 * (jump * jump) * tau2, reach),
                         vfma(-gas->d2, product, vset(1)) * tau2);
    const vec A_over_R = sum_of(p, ROW_HALF_A);
    return vfma(-A_over_R, DP1, Dw) / vfma(-A_over_R, DG1, DG0);
}

/* With r = 1/√(T₁T₂): the square of the argument of H in Df. */
VEC_INLINE vec temperature_argument(vec T1, vec T2, vec r)
{
    const vec y = (T2 - T1) * r;
    return y * y;
}

/* Df within one range, which is the mean of e_ideal = Σ eₙTⁿ over β. With Σ = T₁ + T₂ and Π = T₁T₂:
 * e₀ + Π (e₁ r H(r δT) + e₂ + e₃Σ/2 + e₄(Σ² − Π)/3 + e₅Σ(Σ² − 2Π)/4) */
VEC_INLINE vec mean_ideal_energy(const vec_range *range, vec T1, vec T2, vec r, series_reach reach)
{
    const vec *const c = range->mean_e;
    const vec sum = T1 + T2, product = T1 * T2,
              H = asinh_ratio(temperature_argument(T1, T2, r), reach);
    const vec cross = vfma(c[5], sum, c[3]);
    const vec powers = vfma(-product, cross, vpolynomial(c + 1, ECF_CP_TERMS - 1, sum));
    return vfma(product, vfma(c[0] * r, H, powers), range->e[0]);
}

/* Across a seam of the cp fit, each range weighs in by its share of the interval in β. */
VEC_INLINE vec mean_over_ranges(const pair *p, const vec_cubic *gas)
{
    const vec T1 = left_of(p, ROW_T), T2 = right_of(p, ROW_T);
    vec weighted = vset(0), weights = vset(0), within_one = vset(0), low = vset(0);
    vmask straddles = vset(0) == 0;
    for (int r = 0; r < gas->range_count; r++) {
        const vec high = gas->T_max[r];
        const vec a = vmin(vmax(T1, low), high), b = vmin(vmax(T2, low), high);
        const vmask within = straddles & (a == T1) & (b == T2);
        const vec root = vselect(within, product_of(p, ROW_ROOT_BETA), 1.0 / vsqrt(a * b));
        const vec mean = mean_ideal_energy(&gas->ranges[r], a, b, root, ANY_JUMP),
                  weight = (b - a) / (a * b);
        within_one = vselect(within, mean, within_one);
        straddles &= ~within;
        if (!vany(straddles))
            break;
        weighted = vfma(weight, mean, weighted);
        weights += weight;
        low = high;
    }
    return vselect(straddles, weighted / weights, within_one);
}

/* ε̃ = ρ̃ (Df − DA Ḡ₁) + DA P̄₁, with DA = root_a0² − 2 root_a0 root_a1/(√β₁ + √β₂) */
VEC_INLINE pair_means means_within(const pair *p, series_reach reach)
{
    const vec_cubic *const gas = &p->context->gas.cubic;
    const vec rho = density_mean(p, gas, reach);
    const vec Df = reach == ANY_JUMP
                       ? mean_over_ranges(p, gas)
                       : mean_ideal_energy(&gas->ranges[0], left_of(p, ROW_T), right_of(p, ROW_T),
                                           product_of(p, ROW_ROOT_BETA), reach);
    const vec half_DA = gas->half_a0 - gas->a01 / sum_of(p, ROW_ROOT_BETA);
    const vec per_mass = vfma(-half_DA, sum_of(p, ROW_G1), Df);
    return (pair_means){rho, vfma(rho, per_mass, half_DA * sum_of(p, ROW_P1))};
}

__attribute__((noinline)) static void any_means(const flux_context *context, const double *left,
                                                const double *right, pair_means *means)
{
    *means = means_within(&(pair){.context = context, .left = left, .right = right}, ANY_JUMP);
}

/* One test chooses the form, so that the usual ones have no branch inside. */
VEC_INLINE pair_flux ec_dg(const pair *p)
{
    const vec T1 = left_of(p, ROW_T), T2 = right_of(p, ROW_T);
    const vec y2 =
        vmax(density_argument(p), temperature_argument(T1, T2, product_of(p, ROW_ROOT_BETA)));
    const vmask hot = vmax(T1, T2) > p->context->gas.cubic.T_max[0];
    if (!VEC_RARE(vany(hot | (y2 > 4 * SHORT_SERIES_LIMIT))))
        return flux_from_means(p, means_within(p, SHORT_SERIES));
    if (!VEC_RARE(vany(hot | (y2 > 4 * LONG_SERIES_LIMIT))))
        return flux_from_means(p, means_within(p, LONG_SERIES));
    pair_means means;
    any_means(p->context, p->left, p->right, &means);
    return flux_from_means(p, means);
}

/* The 32 registers of AVX-512 hold the formula and the walk at once, which saves 6% of a stage. */
static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return ECF_LANES == 8 ? sweep_row(context, job, ec_dg) : sweep_row_apart(context, job, ec_dg);
}

const flux_kernel ECF_SIMD(ecf_kernel_ec_dg) = {.needs = ROW_NEEDS_SEPARATED, .sweep = sweep};
