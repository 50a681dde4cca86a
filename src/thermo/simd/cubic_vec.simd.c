#include "thermo/simd/cubic_vec.h"

static vec_range spread_range(const ecf_cp_range *range, double R)
{
    vec_range out;
    out.e[0] = vset(range->e0);
    out.s[0] = vset(range->s0 - R * log(R / ECF_STANDARD_PRESSURE));
    for (int n = 0; n < ECF_CP_TERMS; n++) {
        const double cv = R * (range->cp_over_r[n] - (n == 0 ? 1 : 0));
        out.twice_cv[n] = vset(2 * cv);
        out.e[n + 1] = vset(cv / (n + 1));
        out.mean_e[n] = vset(n == 0 ? cv : cv / (n * (n + 1)));
        if (n == 0)
            out.s_per_log_T = vset(cv);
        else
            out.s[n] = vset(cv / n);
    }
    out.mean_e[ECF_CP_TERMS] = 2.0 * out.mean_e[ECF_CP_TERMS - 1];
    return out;
}

void ECF_SIMD(ecf_vec_cubic_prepare)(vec_cubic *gas, const ecf_cubic *cubic)
{
    const double b = cubic->b, spread = (cubic->sigma1 - cubic->sigma2) * b;
    *gas = (vec_cubic){
        .R = vset(cubic->R),
        .b = vset(b),
        .root_a0 = vset(cubic->root_a0),
        .root_a1 = vset(cubic->root_a1),
        .d1 = vset((cubic->sigma1 + cubic->sigma2) * b),
        .d2 = vset(cubic->sigma1 * cubic->sigma2 * b * b),
        .sigma1_b = vset(cubic->sigma1 * b),
        .spread = vset(spread),
        .spread2 = vset(spread * spread),
        .half_per_R = vset(0.5 / cubic->R),
        .per_spread = vset(spread > 0 ? 1 / spread : 0),
        .half_a0 = vset(0.5 * cubic->root_a0 * cubic->root_a0),
        .a01 = vset(cubic->root_a0 * cubic->root_a1),
        .T_smooth = vset(cubic->ranges[0].T_max * (1 - 1e-4)),
        .range_count = cubic->range_count,
        .psi_is_rho = !(spread > 0),
    };
    for (int r = 0; r < cubic->range_count; r++) {
        gas->T_max[r] = vset(cubic->ranges[r].T_max);
        gas->ranges[r] = spread_range(&cubic->ranges[r], cubic->R);
    }
    for (int n = 0; n < ECF_CP_TERMS; n++)
        gas->half_d2e_dx2[n] = (n + 0.5) * gas->ranges[0].twice_cv[n];
}

static void blend_in(vec *to, const vec *from, int count, const vmask *mask)
{
    for (int n = 0; n < count; n++)
        to[n] = vselect(*mask, from[n], to[n]);
}

void ECF_SIMD(ecf_vec_range_blend)(const vec_cubic *gas, const vec *T, vec_range *blend)
{
    *blend = gas->ranges[0];
    for (int r = 1; r < gas->range_count; r++) {
        const vec_range *const range = &gas->ranges[r];
        const vmask above = *T > gas->T_max[r - 1];
        blend_in(blend->e, range->e, ECF_CP_TERMS + 1, &above);
        blend_in(blend->twice_cv, range->twice_cv, ECF_CP_TERMS, &above);
        blend_in(blend->s, range->s, ECF_CP_TERMS, &above);
        blend_in(&blend->s_per_log_T, &range->s_per_log_T, 1, &above);
        blend_in(blend->mean_e, range->mean_e, ECF_CP_TERMS + 1, &above);
    }
}
