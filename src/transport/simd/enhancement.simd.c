/* The critical enhancement of the conductivity: see ecf_crossover. */
#include "transport/simd/correlation.h"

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

/* It is NaN at a node whose gas is not defined at T_far. */
void ECF_SIMD(ecf_take_length)(const ecf_correlation_law *law, const batch *b,
                               const batch_slopes *slopes, batch_field length)
{
    const ecf_crossover *const crossover = &law->correlation.conductivity.crossover;
    batch_field far_slope;
    take_far_slope(crossover, &law->plan.far, b, far_slope);

    const double per_Gamma =
        crossover->pc / (crossover->rho_c * crossover->rho_c * crossover->Gamma);
    vmask none[BATCH_VECTORS];
    for (int v = 0; v < b->width; v++) {
        const vec rho = batch_get(b, ROW_RHO, v), beta = batch_get(b, ROW_BETA, v);
        const vec near = 1.0 / slopes->dp_drho[v];
        const vec excess = vfma(-crossover->T_far * beta, far_slope[v], near);
        none[v] = excess < ECF_LEAST_EXCESS * vabs(near);
        length[v] = crossover->exponent * vlog(vselect(none[v], vset(1), per_Gamma * rho * excess));
    }
    for (int v = 0; v < b->width; v++)
        length[v] = vwhere(~none[v], crossover->xi0 * vexp(length[v]));
}

/* cp (Ω − Ω₀) = (cp − cv) atan y + cv y − cp Ω₀ */
void ECF_SIMD(ecf_add_enhancement)(const ecf_crossover *crossover, const batch *b,
                                   const batch_slopes *slopes, const batch_field length,
                                   const batch_field viscosity, batch_field conductivity)
{
    const double amplitude = crossover->R_D * ECF_BOLTZMANN * crossover->q_D / (3 * M_PI * M_PI);
    const double third = crossover->rho_c * crossover->rho_c / 3;
    for (int v = 0; v < b->width; v++) {
        const vmask enhanced = length[v] != 0;
        if (!vany(enhanced))
            continue;
        const vec rho = batch_get(b, ROW_RHO, v), T = batch_get(b, ROW_T, v), square = rho * rho;
        const vec y = crossover->q_D * length[v], cube = (third * y) * (y * y);
        const vec less_Omega0 = vexpm1(-y * square / (square + cube));

        /* With cp − cv = T (∂p/∂T)²/divisor, one division serves for two. */
        const vec divisor = square * slopes->dp_drho[v], dp_dT = slopes->dp_dT[v];
        const vec sum = vfma(T * dp_dT * dp_dT, vatan(y) + less_Omega0,
                             divisor * slopes->cv[v] * (y + less_Omega0));
        conductivity[v] +=
            vwhere(enhanced, amplitude * rho * T * sum / (divisor * viscosity[v] * y));
    }
}
