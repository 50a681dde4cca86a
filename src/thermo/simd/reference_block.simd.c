/* The terms of a reference equation and their derivatives. The formulas are in reference/terms.h.
 * Every function is compiled for a constant width, and for all derivatives or those in τ alone. */
#include "thermo/simd/reference_block.h"

#include "thermo/simd/vec_exp.h"

#define EACH(v, width) _Pragma("GCC unroll 4") for (int(v) = 0; (v) < (width); (v)++)

/* An estimate drops what is e²⁰ times larger than the full sums do. */
#define ESTIMATE_SLACK 20.0
#define CRITICAL_NEGLIGIBLE (-55.0)

typedef struct {
    reference_block *b;
    int width;
    bool all;
} pass;

VEC_INLINE vec only_where(vmask mask, vec x)
{
    return (vec)(mask & (vmask)x);
}

/* ---- The density's part ---------------------------------------------------------------------- */

VEC_INLINE void set_density_factor(pass s, const ecf_plan_group *group, density_factor *factor)
{
    const double l = group->l, g = group->g, eta = group->eta, epsilon = group->epsilon;
    EACH (v, s.width) {
        const vec delta = s.b->delta_powers[1][v], power = -g * s.b->delta_powers[group->l][v];
        const vec away = delta - epsilon, lean = -2 * eta * delta;
        const vec x = vfma(-eta * away, away, power);
        factor->d[v] = vfma(lean, away, l * power);
        factor->dd[v] = vfma(lean, away + delta, l * l * power);
        factor->value[v] = x;
    }
    if (group->shape == ECF_SHAPE_FLAT)
        EACH (v, s.width)
            factor->value[v] =
                only_where(factor->value[v] > group->negligible, vexp(factor->value[v]));
}

/* Δ − 1, but not zero, so that the quotients below take their limits. */
VEC_INLINE vec from_critical(const reference_block *b, int v)
{
    return (b->delta_powers[1][v] - 1.0) + 1e-40;
}

VEC_INLINE void set_critical_factors(pass s)
{
    block_field log_q, per_u, for_theta, for_Z;
    EACH (v, s.width) {
        const vec u = from_critical(s.b, v);
        log_q[v] = vlog(u * u);
        per_u[v] = 1.0 / u;
        for_theta[v] = for_Z[v] = vset(1);
    }
    double k = 0, m = 0; /* the exponents of |u| in θ and Z, which terms often share */
    for (int i = 0; i < s.b->plan->critical_count; i++) {
        const ecf_term *const term = &s.b->plan->critical[i];
        if (k != 1 / term->critical.beta)
            EACH (v, s.width)
                for_theta[v] = vexp(0.5 / term->critical.beta * log_q[v]);
        if (m != 2 * term->critical.a)
            EACH (v, s.width)
                for_Z[v] = vexp(term->critical.a * log_q[v]);
        k = 1 / term->critical.beta;
        m = 2 * term->critical.a;
        critical_factor *const f = &s.b->critical[i];
        EACH (v, s.width) {
            f->theta[v] = term->critical.A * for_theta[v];
            f->theta1[v] = k * per_u[v] * f->theta[v];
            f->theta2[v] = (k - 1) * per_u[v] * f->theta1[v];
            f->Z[v] = term->critical.B * for_Z[v];
            f->Z1[v] = m * per_u[v] * f->Z[v];
            f->Z2[v] = (m - 1) * per_u[v] * f->Z1[v];
        }
    }
}

VEC_INLINE void take_density(pass s)
{
    const ecf_reference_plan *const plan = s.b->plan;
    block_field *const powers = s.b->delta_powers;
    EACH (v, s.width) {
        powers[0][v] = vset(1);
        powers[1][v] = s.b->rho[v] * plan->per_reducing_density;
    }
    for (int d = 2; d <= plan->highest_d; d++)
        EACH (v, s.width)
            powers[d][v] = powers[d / 2][v] * powers[d - d / 2][v];
    EACH (v, s.width)
        s.b->log_delta[v] = vlog(powers[1][v]);
    for (int g = 1; g < plan->group_count; g++)
        set_density_factor(s, &plan->groups[g], &s.b->factors[g]);
    if (plan->critical_count > 0)
        set_critical_factors(s);
}

/* ---- Powers of τ, and sums of monomials ------------------------------------------------------ */

VEC_INLINE void set_tau_powers(pass s)
{
    const ecf_reference_plan *const plan = s.b->plan;
    block_field *const powers = s.b->tau_powers;
    const double T_r = plan->reducing_temperature;
    EACH (v, s.width) {
        powers[ECF_PLAN_ONE][v] = vset(1);
        powers[ECF_PLAN_TAU][v] = T_r / s.b->T[v];
        powers[ECF_PLAN_PER_TAU][v] = s.b->T[v] * (1 / T_r);
    }
    if (s.all || plan->needs_log_tau)
        EACH (v, s.width)
            s.b->log_tau[v] = vlog(powers[ECF_PLAN_TAU][v]);
    for (int i = ECF_PLAN_GIVEN_POWERS; i < plan->power_count; i++) {
        const ecf_plan_power power = plan->powers[i];
        if (power.way == ECF_POWER_PRODUCT) {
            EACH (v, s.width)
                powers[i][v] = powers[power.first][v] * powers[power.second][v];
        } else if (power.way == ECF_POWER_ROOT) {
            EACH (v, s.width)
                powers[i][v] = vsqrt(powers[power.first][v]);
        } else {
            EACH (v, s.width)
                powers[i][v] = vexp(power.t * s.b->log_tau[v]);
        }
    }
}

/* A group's Σ w Δ^d τ^t for three of the weights. Six sums would not fit in the registers. */
VEC_INLINE void sum_monomials(pass s, const ecf_plan_group *group, bool in_delta, block_field *sums)
{
    block_field first, second, third;
    EACH (v, s.width)
        first[v] = second[v] = third[v] = vset(0);
    const ecf_plan_monomial *const monomials = s.b->plan->monomials;
    for (const ecf_plan_monomial *m = monomials + group->begin; m < monomials + group->end; m++) {
        const double *const weights = in_delta ? m->in_delta : m->in_tau;
        const vec *const of_delta = s.b->delta_powers[m->d], *of_tau = s.b->tau_powers[m->power];
        EACH (v, s.width) {
            const vec x = of_delta[v] * of_tau[v];
            first[v] = vfma(vset(weights[0]), x, first[v]);
            second[v] = vfma(vset(weights[1]), x, second[v]);
            third[v] = vfma(vset(weights[2]), x, third[v]);
        }
    }
    EACH (v, s.width) {
        sums[0][v] = first[v];
        sums[1][v] = second[v];
        sums[2][v] = third[v];
    }
}

/* ---- Groups ---------------------------------------------------------------------------------- */

enum {
    SUM,
    SUM_T,
    SUM_TT,
    SUM_D,
    SUM_DD,
    SUM_DT,
    SUMS
};

VEC_INLINE void sum_group(pass s, const ecf_plan_group *group, block_field sums[SUMS])
{
    sum_monomials(s, group, false, &sums[SUM]);
    if (s.all)
        sum_monomials(s, group, true, &sums[SUM_D]);
}

VEC_INLINE void start_with_plain_group(pass s)
{
    block_field sums[SUMS];
    sum_group(s, &s.b->plan->groups[0], sums);
    EACH (v, s.width) {
        s.b->alpha_t[v] = sums[SUM_T][v];
        s.b->alpha_tt[v] = sums[SUM_TT][v];
        if (s.all) {
            s.b->alpha[v] = sums[SUM][v] + s.b->log_delta[v];
            s.b->alpha_d[v] = sums[SUM_D][v] + 1.0;
            s.b->alpha_dd[v] = sums[SUM_DD][v];
            s.b->alpha_dt[v] = sums[SUM_DT][v];
        }
    }
}

VEC_INLINE void add_to(vec *total, vec factor, vec part)
{
    *total = vfma(factor, part, *total);
}

/* Adds F S with F = exp(x + y), given S and its derivatives times exp(y) over that. */
VEC_INLINE void add_product(pass s, int v, const density_factor *x, vec F, const vec S[SUMS])
{
    add_to(&s.b->alpha_t[v], F, S[SUM_T]);
    add_to(&s.b->alpha_tt[v], F, S[SUM_TT]);
    if (!s.all)
        return;
    const vec with_d = vfma(x->d[v], S[SUM], S[SUM_D]);
    add_to(&s.b->alpha[v], F, S[SUM]);
    add_to(&s.b->alpha_d[v], F, with_d);
    add_to(&s.b->alpha_dd[v], F,
           vfma(x->d[v], with_d + S[SUM_D], vfma(x->dd[v], S[SUM], S[SUM_DD])));
    add_to(&s.b->alpha_dt[v], F, vfma(x->d[v], S[SUM_T], S[SUM_DT]));
}

VEC_INLINE void gather(pass s, block_field sums[SUMS], int v, vec S[SUMS])
{
#pragma GCC unroll 6
    for (int i = 0; i < SUMS; i++)
        S[i] = s.all || i < SUM_D ? sums[i][v] : vset(0);
}

VEC_INLINE void add_flat_group(pass s, const ecf_plan_group *group, const density_factor *x)
{
    block_field sums[SUMS];
    sum_group(s, group, sums);
    EACH (v, s.width) {
        vec S[SUMS];
        gather(s, sums, v, S);
        add_product(s, v, x, x->value[v], S);
    }
}

typedef struct {
    vec value, t, tt;
} tau_exponent;

VEC_INLINE tau_exponent exponent_of(pass s, const ecf_plan_group *group, int v)
{
    if (VEC_RARE(group->shape == ECF_SHAPE_POWER)) {
        const vec y = -group->h * s.b->tau_powers[group->power][v];
        return (tau_exponent){y, group->m * y, group->m * group->m * y};
    }
    const vec tau = s.b->tau_powers[ECF_PLAN_TAU][v], away = tau - group->gamma;
    const vec lean = -2 * group->beta * tau;
    const tau_exponent bell = {-group->beta * away * away, lean * away, lean * (away + tau)};
    if (!VEC_RARE(group->shape == ECF_SHAPE_GAO))
        return bell;
    const vec y = 1.0 / (group->b - bell.value), y_t = y * y * bell.t;
    return (tau_exponent){y, y_t, y * (y * bell.tt + 2.0 * y_t * bell.t)};
}

/* Away from the critical point most such groups vanish, and cost only their exponent. */
VEC_INLINE void add_shaped_group(pass s, const ecf_plan_group *group, const density_factor *x)
{
    const double negligible = group->negligible + (s.all ? 0 : ESTIMATE_SLACK);
    vmask any = vset(0) != 0;
    EACH (v, s.width)
        any |= x->value[v] + exponent_of(s, group, v).value > negligible;
    if (!vany(any))
        return;
    block_field sums[SUMS];
    sum_group(s, group, sums);
    EACH (v, s.width) {
        const tau_exponent y = exponent_of(s, group, v);
        const vec exponent = x->value[v] + y.value;
        vec S[SUMS];
        gather(s, sums, v, S);
        const vec with_t = vfma(y.t, S[SUM], S[SUM_T]);
        S[SUM_TT] = vfma(y.t, with_t + S[SUM_T], vfma(y.tt, S[SUM], S[SUM_TT]));
        S[SUM_DT] = vfma(y.t, S[SUM_D], S[SUM_DT]);
        S[SUM_T] = with_t;
        add_product(s, v, x, only_where(exponent > negligible, vexp(exponent)), S);
    }
}

/* ---- The other terms ------------------------------------------------------------------------- */

/* With the term as n Δ exp φ, and L = ln Λ. */
VEC_INLINE void add_critical_at(pass s, int v, const ecf_term *term, const critical_factor *f,
                                vec X)
{
    const double b = term->critical.b, C = term->critical.C, D = term->critical.D;
    const vec tau = s.b->tau_powers[ECF_PLAN_TAU][v], delta = s.b->delta_powers[1][v];
    const vec theta = f->theta[v] - (tau - 1.0), per_lambda = 1.0 / vfma(theta, theta, f->Z[v]);
    const vec L_tau = -2.0 * theta * per_lambda;
    const vec phi_t = tau * vfma(vset(b), L_tau, -2 * D * (tau - 1.0));
    const vec phi_tau_tau = vfma(vset(b), vfma(-L_tau, L_tau, 2.0 * per_lambda), vset(-2 * D));
    add_to(&s.b->alpha_t[v], X, phi_t);
    add_to(&s.b->alpha_tt[v], X, vfma(tau * tau, phi_tau_tau, vfma(phi_t, phi_t, phi_t)));
    if (!s.all)
        return;
    const vec L1 = vfma(2.0 * theta, f->theta1[v], f->Z1[v]) * per_lambda;
    const vec lambda2 =
        vfma(vset(2), vfma(f->theta1[v], f->theta1[v], theta * f->theta2[v]), f->Z2[v]);
    const vec phi2 = vfma(vset(b), vfma(lambda2, per_lambda, -L1 * L1), vset(-2 * C));
    const vec phi1_tau = -b * vfma(2.0 * f->theta1[v], per_lambda, L1 * L_tau);
    const vec phi_d = delta * vfma(vset(b), L1, -2 * C * (delta - 1.0)), with_d = phi_d + 1.0;
    s.b->alpha[v] += X;
    add_to(&s.b->alpha_d[v], X, with_d);
    add_to(&s.b->alpha_dd[v], X, vfma(delta * delta, phi2, vfma(with_d, with_d, phi_d)));
    add_to(&s.b->alpha_dt[v], X, vfma(delta * tau, phi1_tau, with_d * phi_t));
}

VEC_INLINE void add_critical(pass s, const ecf_term *term, const critical_factor *f)
{
    const double negligible = CRITICAL_NEGLIGIBLE + (s.all ? 0 : ESTIMATE_SLACK);
    block_field bell, X;
    vmask any = vset(0) != 0;
    EACH (v, s.width) {
        const vec u = from_critical(s.b, v), w = s.b->tau_powers[ECF_PLAN_TAU][v] - 1.0;
        bell[v] = vfma(-term->critical.C * u, u, -term->critical.D * w * w);
        any |= bell[v] > negligible;
    }
    if (!vany(any))
        return;
    EACH (v, s.width) {
        const vec theta = f->theta[v] - (s.b->tau_powers[ECF_PLAN_TAU][v] - 1.0);
        X[v] = vfma(vset(term->critical.b), vlog(vfma(theta, theta, f->Z[v])), bell[v]);
    }
    EACH (v, s.width)
        X[v] = only_where(bell[v] > negligible,
                          term->critical.n * s.b->delta_powers[1][v] * vexp(X[v]));
    EACH (v, s.width)
        add_critical_at(s, v, term, f, X[v]);
}

/* With y = tτ and the share w = d eʸ/(c + d eʸ):  α_t = n y w  and  α_tt = α_t (1 + y (1 − w)). */
VEC_INLINE void add_mode(pass s, const ecf_plan_mode *mode)
{
    block_field y, part, whole;
    EACH (v, s.width) {
        y[v] = mode->t * s.b->tau_powers[ECF_PLAN_TAU][v];
        part[v] = mode->d * vexp(vmax(vset(-200), y[v])); /* far from the slow subnormal numbers */
    }
    EACH (v, s.width) {
        whole[v] = mode->c + part[v];
        const vec share = part[v] / whole[v], slope = mode->n * y[v] * share;
        s.b->alpha_t[v] += slope;
        add_to(&s.b->alpha_tt[v], slope, vfma(y[v], 1.0 - share, vset(1)));
    }
    if (s.all)
        EACH (v, s.width)
            add_to(&s.b->alpha[v], vset(mode->n), vlog(whole[v]));
}

VEC_INLINE void add_logarithm(pass s, const ecf_plan_logarithm *term)
{
    EACH (v, s.width) {
        const vec factor = term->n * s.b->tau_powers[term->power][v];
        const vec with_t = term->t == 0 ? vset(1) : vfma(vset(term->t), s.b->log_tau[v], vset(1));
        add_to(&s.b->alpha_t[v], factor, with_t);
        add_to(&s.b->alpha_tt[v], factor, term->t * (with_t + 1.0));
        if (s.all)
            add_to(&s.b->alpha[v], factor, s.b->log_tau[v]);
    }
}

VEC_INLINE void derive(pass s)
{
    const ecf_reference_plan *const plan = s.b->plan;
    set_tau_powers(s);
    start_with_plain_group(s);
    for (int g = 1; g < plan->group_count; g++) {
        if (plan->groups[g].shape == ECF_SHAPE_FLAT)
            add_flat_group(s, &plan->groups[g], &s.b->factors[g]);
        else
            add_shaped_group(s, &plan->groups[g], &s.b->factors[g]);
    }
    for (int i = 0; i < plan->critical_count; i++)
        add_critical(s, &plan->critical[i], &s.b->critical[i]);
    for (int i = 0; i < plan->mode_count; i++)
        add_mode(s, &plan->modes[i]);
    for (int i = 0; i < plan->logarithm_count; i++)
        add_logarithm(s, &plan->logarithms[i]);
}

void ECF_SIMD(ecf_block_take_density)(reference_block *block)
{
    if (block->width == BLOCK_WIDTH)
        take_density((pass){block, BLOCK_WIDTH, true});
    else
        take_density((pass){block, 1, true});
}

void ECF_SIMD(ecf_block_derive_all)(reference_block *block)
{
    if (block->width == BLOCK_WIDTH)
        derive((pass){block, BLOCK_WIDTH, true});
    else
        derive((pass){block, 1, true});
}

void ECF_SIMD(ecf_block_estimate_energy)(reference_block *block)
{
    if (block->width == BLOCK_WIDTH)
        derive((pass){block, BLOCK_WIDTH, false});
    else
        derive((pass){block, 1, false});
}
