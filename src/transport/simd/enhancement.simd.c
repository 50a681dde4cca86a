#include "transport/simd/enhancement.h"

/* atan y for y >= 0, to 2 ulp. A turn by 0, π/4 or π/2 leaves |z| <= tan(π/8), where
 * (atan(z)/z − 1)/z² is its Chebyshev interpolant in z². */
VEC_INLINE vec vatan(vec y)
{
    const vec tail[] = {
        vset(-0.3333333333333333),  vset(0.1999999999999552),   vset(-0.14285714284666542),
        vset(0.11111111015256361),  vset(-0.09090904578123903), vset(0.07692183190826087),
        vset(-0.06664511447381948), vset(0.0585814891280221),   vset(-0.0508544973794026),
        vset(0.03923165829558719),  vset(-0.01917688711906226)};
    const vmask middle = y > M_SQRT2 - 1, large = y > M_SQRT2 + 1;
    const vec z = vselect(large, vset(-1), y - vwhere(middle, vset(1))) /
                  vselect(large, y, 1.0 + vwhere(middle, y));
    const vec turn = vwhere(middle, vset(M_PI_4)) + vwhere(large, vset(M_PI_4));
    return turn + vfma(z * (z * z), vpolynomial(tail, 11, z * z), z);
}

/* By Clenshaw's sum, each lane in its own interval. GSL's first coefficient counts half. */
VEC_INLINE vec look_up(const ecf_far_isotherm *far, vec place)
{
    const double *series[ECF_LANES];
    vec start = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < ECF_LANES; lane++) {
        const int interval = (int)place[lane];
        series[lane] = far->series[interval];
        start[lane] = interval;
    }
    const vec x = vfma(vset(2), place - start, vset(-1));
    vec sum = {0}, before = {0};
#pragma GCC unroll 16
    for (int k = ECF_FAR_TERMS - 1; k >= 0; k--) {
        vec c = {0};
#pragma GCC unroll 8
        for (int lane = 0; lane < ECF_LANES; lane++)
            c[lane] = series[lane][k];
        const vec next = k > 0 ? vfma(x + x, sum, c - before) : vfma(x, sum, 0.5 * c - before);
        before = sum;
        sum = next;
    }
    return sum;
}

/* ∂ρ/∂p at T_far: from the table, and past its end from the gas. */
static void take_far_slope(const ecf_crossover *crossover, const ecf_far_isotherm *far,
                           const batch *b, batch_field drho_dp)
{
    vmask listed[BATCH_VECTORS], all_listed = vset(0) == 0;
    for (int v = 0; v < b->width; v++) {
        const vec place = far->per_width * batch_get(b, ROW_RHO, v);
        listed[v] = (place >= 0) & (place < (double)far->count);
        all_listed &= listed[v];
        drho_dp[v] = look_up(far, vwhere(listed[v], place));
    }
    if (vall(all_listed))
        return;
    double T[ECF_BATCH_MAX], dp_drho[ECF_BATCH_MAX], unused[5][ECF_BATCH_MAX];
    for (size_t i = 0; i < ECF_BATCH_MAX; i++)
        T[i] = crossover->T_far;
    const ecf_properties out = {unused[0], unused[1], unused[2], unused[3], dp_drho, unused[4]};
    b->gas->gas->evaluate(b->gas->gas, batch_size(b), batch_values(b, ROW_RHO), T, &out);
    for (int v = 0; v < b->width; v++)
        drho_dp[v] =
            vselect(listed[v], drho_dp[v], 1.0 / vload(dp_drho + (ptrdiff_t)v * ECF_LANES));
}

void ECF_SIMD(ecf_add_enhancement)(const ecf_crossover *crossover, const ecf_far_isotherm *far,
                                   const batch *b, const batch_field viscosity,
                                   batch_field conductivity)
{
    batch_slopes slopes;
    batch_field far_slope, y, cp_less_cv;
    ECF_SIMD(ecf_batch_slopes)(b, &slopes);
    take_far_slope(crossover, far, b, far_slope);

    /* y is NaN at a node whose gas is not defined at T_far. */
    const double rho_c = crossover->rho_c, y_unit = crossover->q_D * crossover->xi0;
    const double per_Gamma = crossover->pc / (rho_c * rho_c * crossover->Gamma);
    vmask enhanced[BATCH_VECTORS];
    for (int v = 0; v < b->width; v++) {
        const vec rho = batch_get(b, ROW_RHO, v), beta = batch_get(b, ROW_BETA, v);
        const vec per_both = 1.0 / (rho * slopes.dp_drho[v]), dp_dT = slopes.dp_dT[v];
        const vec near = rho * per_both,
                  excess = vfma(-crossover->T_far * beta, far_slope[v], near);
        cp_less_cv[v] =
            batch_get(b, ROW_T, v) * (dp_dT * per_both) * (dp_dT * per_both) * slopes.dp_drho[v];
        enhanced[v] = ~(excess < ECF_LEAST_EXCESS * vabs(near));
        y[v] = crossover->exponent * vlog(vselect(enhanced[v], per_Gamma * rho * excess, vset(1)));
    }
    for (int v = 0; v < b->width; v++)
        y[v] = y_unit * vexp(y[v]);

    /* cp (Ω − Ω₀) = (cp − cv) atan y + cv y − cp Ω₀ */
    const double amplitude = crossover->R_D * ECF_BOLTZMANN * crossover->q_D / (3 * M_PI * M_PI);
    for (int v = 0; v < b->width; v++) {
        if (!vany(enhanced[v]))
            continue;
        const vec rho = batch_get(b, ROW_RHO, v), cv = slopes.cv[v], square = rho * rho;
        const vec cube = (rho_c * rho_c / 3 * y[v]) * (y[v] * y[v]);
        const vec less_Omega0 = vexpm1(-y[v] * square / (square + cube));
        const vec sum = vfma(cp_less_cv[v], vatan(y[v]) + less_Omega0, cv * (y[v] + less_Omega0));
        const vec factor = amplitude * rho * batch_get(b, ROW_T, v) / (viscosity[v] * y[v]);
        conductivity[v] += vwhere(enhanced[v], factor * sum);
    }
}
