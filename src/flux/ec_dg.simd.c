/* The entropy-conservative flux without a pole (KEEP-DG, Klein et al., arXiv:2603.15112), in closed
 * form for the cubics. With A = βa and w = ρ/(1 − bρ) they separate as
 *
 *     G = f(β) + R (ln w + bw) − A G₁        G₁ = ψ + ρψ′        f′ = e_ideal
 *     P = R w − A P₁                         P₁ = ρ²ψ′
 *
 * Each divided difference D below is arranged to subtract nothing close. */
#include "flux/series.h"
#include "flux/sweep.h"

/* A = (root_a0 √β − root_a1)² */
VEC_INLINE vec attraction(const vec_cubic *gas, vec root_beta)
{
    const vec root = vfma(gas->root_a0, root_beta, -gas->root_a1);
    return root * root;
}

/* ρ̃ = (R Dw − Ā DP₁) / (R D(ln w + bw) − Ā DG₁), here with both sides doubled */
VEC_INLINE vec density_mean(const pair *p, const vec_cubic *gas)
{
    const vec sum = sum_of(p, ROW_RHO), product = product_of(p, ROW_RHO);
    const vec jump = jump_of(p, ROW_RHO), dpsi_product = product_of(p, ROW_DPSI);

    /* (w₁ + w₂)/Dw = n, so that D ln w = 2 S(δρ/n)/n */
    const vec Dw = product_of(p, ROW_CROWDING), per_n = 1.0 / vfma(-2.0 * gas->b, product, sum);
    const vec half_D_log_w =
        per_n * atanh_ratio(jump * per_n, left_of(p, ROW_RHO) * left_of(p, ROW_CROWDING),
                            right_of(p, ROW_RHO) * right_of(p, ROW_CROWDING));

    /* δψ is the logarithm of (q + t)/(q − t), over (σ₁ − σ₂) b */
    const vec q = vfma(2.0 * gas->d2, product, vfma(gas->d1, sum, vset(2))), per_q = 1.0 / q;
    const vec t = gas->spread * jump;
    const vec half_Dpsi = per_q * atanh_ratio(t * per_q, q - t, q + t);

    const vec DP1 = vfma(gas->d1, product, sum) * dpsi_product;
    const vec DG1 = vfma(vfma(-gas->d2, product, vset(1)), dpsi_product, half_Dpsi + half_Dpsi);
    const vec twice_A =
        attraction(gas, left_of(p, ROW_ROOT_BETA)) + attraction(gas, right_of(p, ROW_ROOT_BETA));
    const vec twice_R = gas->R + gas->R;
    return vfma(twice_R, Dw, -(twice_A * DP1)) /
           vfma(twice_R, vfma(gas->b, Dw, half_D_log_w + half_D_log_w), -(twice_A * DG1));
}

/* Df within one range, which is the mean of e_ideal = Σ eₙTⁿ over β. With Σ = T₁ + T₂, Π = T₁T₂:
 * e₀ + Π (2e₁ S(T̂)/Σ + e₂ + e₃Σ/2 + e₄(Σ² − Π)/3 + e₅Σ(Σ² − 2Π)/4) */
VEC_INLINE vec mean_ideal_energy(const vec_range *range, vec T1, vec T2)
{
    const vec *const c = range->mean_e;
    const vec sum = T1 + T2, product = T1 * T2, per_sum = 1.0 / sum;
    const vec cross = vfma(c[4] + c[4], sum, c[3]);
    const vec powers = vfma(-product, cross, vpolynomial(c + 1, ECF_CP_TERMS - 1, sum));
    const vec series = atanh_ratio((T2 - T1) * per_sum, T1, T2);
    return vfma(product, vfma(c[0] * per_sum, series, powers), range->e[0]);
}

/* Across a seam of the cp fit, each range weighs in by its share of the interval in β. */
__attribute__((noinline)) static void mean_over_ranges(const vec_cubic *gas, const pair *p, vec *Df)
{
    const vec T1 = left_of(p, ROW_T), T2 = right_of(p, ROW_T);
    vec weighted = vset(0), weights = vset(0), within_one = vset(0), low = vset(0);
    vmask straddles = vset(0) == 0;
    for (int r = 0; r < gas->range_count; r++) {
        const vec high = gas->T_max[r];
        const vec a = vmin(vmax(T1, low), high), b = vmin(vmax(T2, low), high);
        const vec mean = mean_ideal_energy(&gas->ranges[r], a, b), weight = (b - a) / (a * b);
        const vmask within = straddles & (a == T1) & (b == T2);
        within_one = vselect(within, mean, within_one);
        straddles &= ~within;
        weighted = vfma(weight, mean, weighted);
        weights += weight;
        low = high;
    }
    *Df = vselect(straddles, weighted / weights, within_one);
}

VEC_INLINE vec divided_f(const pair *p, const vec_cubic *gas)
{
    const vec T1 = left_of(p, ROW_T), T2 = right_of(p, ROW_T);
    if (!VEC_RARE(vany(vmax(T1, T2) > gas->T_max[0])))
        return mean_ideal_energy(&gas->ranges[0], T1, T2);
    vec Df;
    mean_over_ranges(gas, &(pair){.left = p->left, .right = p->right}, &Df);
    return Df;
}

/* ε̃ = ρ̃ (Df − DA Ḡ₁) + DA P̄₁, with DA = root_a0² − 2 root_a0 root_a1/(√β₁ + √β₂) */
VEC_INLINE pair_flux ec_dg(const pair *p)
{
    const vec_cubic *const gas = &p->context->gas.cubic;
    const vec rho = density_mean(p, gas);
    const vec half_DA =
        gas->root_a0 * (0.5 * gas->root_a0 - gas->root_a1 / sum_of(p, ROW_ROOT_BETA));
    const vec rho1 = left_of(p, ROW_RHO), rho2 = right_of(p, ROW_RHO);
    const vec twice_P1 =
        vfma(rho2 * rho2, right_of(p, ROW_DPSI), rho1 * rho1 * left_of(p, ROW_DPSI));
    const vec per_mass = vfma(-half_DA, sum_of(p, ROW_G1), divided_f(p, gas));
    return flux_from_means(p, (pair_means){rho, vfma(rho, per_mass, half_DA * twice_P1)});
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row(context, job, ec_dg, NULL);
}

const flux_kernel ECF_SIMD(ecf_kernel_ec_dg) = {.needs = ROW_NEEDS_SEPARATED, .sweep = sweep};
