#include "transport/reference/methane.h"
#include "transport/simd/correlation.h"

VEC_INLINE vec dilute_viscosity(vec t)
{
    vec terms[ECF_METHANE_COLLISION_TERMS];
    for (int i = 0; i < ECF_METHANE_COLLISION_TERMS; i++)
        terms[i] = vset(ecf_methane_collision[i]);
    const vec third = vexp(vlog_unchecked(t) * (1.0 / 3));
    return 10.50 * vpolynomial(terms, ECF_METHANE_COLLISION_TERMS, third) / vsqrt(t);
}

VEC_INLINE vec excess_viscosity(vec delta, vec tau)
{
    const vec in_delta[] = {0.41250137 - 0.14390912 * tau,
                            0.10366993 + (0.40287464 - 0.24903524 * vsqrt(tau)) * tau,
                            -0.12953131 + 0.06575776 * tau * tau, 0.02566628 - 0.03716526 * tau};
    return 12.149 * delta * vpolynomial(in_delta, 4, delta) /
           (1.0 + (0.03533815 * tau - 0.38798341) * delta);
}

/* 1/δσ* */
VEC_INLINE vec per_saturated_delta(vec rho, vec T, vec beta)
{
    const double Tc = ECF_METHANE_CRITICAL_TEMPERATURE;
    const vmask vapour = (T < Tc) & (rho < ECF_METHANE_CRITICAL_DENSITY);
    if (!vany(vapour))
        return vset(1);
    const vec log_gap = vlog(1.0 - T / Tc);
    vec sum = {0};
    for (int i = 0; i < ECF_METHANE_VAPOUR_TERMS; i++)
        sum += ecf_methane_vapour[i][0] * vexp(ecf_methane_vapour[i][1] * log_gap);
    return vselect(vapour, vexp(-Tc * beta * sum), vset(1));
}

VEC_INLINE vec excess_conductivity(vec delta, vec tau, vec per_saturated)
{
    const vec in_delta[] = {vset(2.4149207), 1.5554612 * per_saturated, vset(0.55166331),
                            -0.52837734 + 0.073809553 * tau, 0.24465507 - 0.047613626 * tau};
    return 6.29638 * delta * vpolynomial(in_delta, 5, delta);
}

/* The enhancement times the viscosity. The few nodes beside the critical point take scalar code. */
VEC_INLINE vec enhancement(const batch *nodes, const batch_slopes *slopes, int v, vec delta,
                           vec tau)
{
    const double a = ECF_METHANE_CRITICAL_DENSITY / ECF_METHANE_REDUCING_DENSITY;
    const double b = ECF_METHANE_REDUCING_TEMPERATURE / ECF_METHANE_CRITICAL_TEMPERATURE;
    const double per_R = 1 / nodes->gas->gas->gas_constant;
    const vec beta = batch_get(nodes, ROW_BETA, v),
              per_rho_R = per_R / batch_get(nodes, ROW_RHO, v);
    const vec Z = slopes->p[v] * per_rho_R * beta;
    const vec in_rho =
        1.0 + 2 * a * (Z - 1.0) + a * a * (slopes->dp_drho[v] * per_R * beta + 1.0 - 2.0 * Z);
    const vec in_T = 1.0 + a * (Z - 1.0) - a * b * (Z - slopes->dp_dT[v] * per_rho_R);

    /* t is rounded as in the scalar code, since √|t| magnifies its last digit. */
    const vec T = batch_get(nodes, ROW_T, v), r = 1.0 - delta;
    const vec per_tau = 1.0 / (ECF_METHANE_REDUCING_TEMPERATURE / T), t = 1.0 - per_tau;
    const vmask scaled = vmax(vabs(t), vabs(r)) < ECF_METHANE_SCALED_WITHIN;
    vec chi = 0.28631 * delta * tau / in_rho;
    for (int lane = 0; VEC_RARE(vany(scaled)) && lane < ECF_LANES; lane++)
        if (scaled[lane])
            chi[lane] = ecf_methane_scaled_compressibility(t[lane], r[lane]);
    return 91.855 * (per_tau * in_T) * (per_tau * in_T) *
           vexp(0.4681 * vlog(chi) - 2.646 * vsqrt(vabs(t)) + (0.637 - 2.678 * r) * r);
}

void ECF_SIMD(ecf_take_methane_conductivity)(const ecf_correlation_law *law, const batch *b,
                                             const batch_slopes *slopes, batch_field conductivity)
{
    const double per_R = 1 / law->ideal->R;
    batch_field cv, dilute;
    ECF_SIMD(ecf_batch_ideal_cv)(law->ideal, b, cv);
    for (int v = 0; v < b->width; v++)
        dilute[v] = dilute_viscosity(batch_get(b, ROW_T, v) * (1 / ECF_METHANE_EPSILON));
    for (int v = 0; v < b->width; v++) {
        const vec rho = batch_get(b, ROW_RHO, v), beta = batch_get(b, ROW_BETA, v);
        const vec delta = rho / ECF_METHANE_REDUCING_DENSITY;
        const vec tau = ECF_METHANE_REDUCING_TEMPERATURE * beta;
        const vec internal =
            (1.458850 - 0.4377162 * ECF_METHANE_EPSILON * beta) * (cv[v] * per_R - 1.5);
        const vec per_saturated = per_saturated_delta(rho, batch_get(b, ROW_T, v), beta);
        conductivity[v] = 1e-3 * (0.51828 * dilute[v] * (3.75 + internal) +
                                  excess_conductivity(delta, tau, per_saturated) +
                                  enhancement(b, slopes, v, delta, tau) /
                                      (dilute[v] + excess_viscosity(delta, tau)));
    }
}
