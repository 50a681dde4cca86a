#include "thermo/reference/plan.h"

#include "base/error.h"

#include <math.h>

/* ---- Powers of τ ----------------------------------------------------------------------------- */

/* Past the last power if there is none. */
static int find_power(const ecf_reference_plan *plan, double t)
{
    int i = 0;
    while (i < plan->power_count && plan->powers[i].t != t)
        i++;
    return i;
}

/* When the table is full, gives one past its end, which the caller refuses. */
static int add_power(ecf_reference_plan *plan, ecf_plan_power power)
{
    if (plan->power_count == ECF_PLAN_POWERS_MAX)
        return ECF_PLAN_POWERS_MAX;
    plan->needs_log_tau |= power.way == ECF_POWER_EXP;
    plan->powers[plan->power_count] = power;
    return plan->power_count++;
}

/* A part of t from which τ^t takes few products. */
static double part_of(const ecf_reference_plan *plan, double t)
{
    for (int i = 0; i < plan->power_count; i++)
        if (find_power(plan, t - plan->powers[i].t) < plan->power_count)
            return plan->powers[i].t;
    if (t == floor(t))
        return trunc(t / 2);
    return floor(t) != 0 ? floor(t) : ldexp(1, ilogb(t));
}

/* The older equations have t in eighths, which products and three roots reach. */
static int power_of(ecf_reference_plan *plan, double t)
{
    const int known = find_power(plan, t);
    if (known < plan->power_count || known == ECF_PLAN_POWERS_MAX)
        return known;
    if (8 * t != floor(8 * t) || fabs(t) > 64)
        return add_power(plan, (ecf_plan_power){ECF_POWER_EXP, .t = t});
    if (t == 0.5 || t == 0.25 || t == 0.125)
        return add_power(plan, (ecf_plan_power){ECF_POWER_ROOT, power_of(plan, 2 * t), .t = t});
    const double part = part_of(plan, t);
    const int first = power_of(plan, part), second = power_of(plan, t - part);
    return add_power(plan, (ecf_plan_power){ECF_POWER_PRODUCT, first, second, t});
}

/* ---- Groups ---------------------------------------------------------------------------------- */

/* One term n Δ^d τ^t exp(x + y). */
typedef struct {
    double n, d, t;
    ecf_plan_group factor;
} product;

static ecf_plan_group power_factor(double l, double g, double m, double h)
{
    return (ecf_plan_group){.l = (int)l,
                            .g = l > 0 ? g : 0,
                            .shape = m != 0 && h != 0 ? ECF_SHAPE_POWER : ECF_SHAPE_FLAT,
                            .m = m,
                            .h = h};
}

/* n = 0 if the term has no such part. */
static product product_of(const ecf_term *term)
{
    switch (term->kind) {
    case ECF_TERM_IDEAL_POWER:
        return (product){.n = term->ideal.n, .t = term->ideal.t};
    case ECF_TERM_EINSTEIN: /* ln(c + d exp(tτ)) = tτ + ln(d + c exp(−tτ)) */
        return (product){.n = term->ideal.n * fmax(term->ideal.t, 0), .t = 1};
    case ECF_TERM_POWER:
        return (product){term->power.n, term->power.d, term->power.t,
                         power_factor(term->power.l, 1, 0, 0)};
    case ECF_TERM_EXPONENTIAL:
        return (product){term->power.n, term->power.d, term->power.t,
                         power_factor(term->power.l, term->power.g, term->power.m, term->power.h)};
    case ECF_TERM_GAUSSIAN:
    case ECF_TERM_GAO:
        return (product){term->bell.n,
                         term->bell.d,
                         term->bell.t,
                         {.eta = term->bell.eta,
                          .epsilon = term->bell.epsilon,
                          .shape = term->kind == ECF_TERM_GAO ? ECF_SHAPE_GAO : ECF_SHAPE_BELL,
                          .beta = term->bell.beta,
                          .gamma = term->bell.gamma,
                          .b = term->bell.b}};
    default:
        return (product){0};
    }
}

static bool same_factor(const ecf_plan_group *a, const ecf_plan_group *b)
{
    return a->l == b->l && a->g == b->g && a->eta == b->eta && a->epsilon == b->epsilon &&
           a->shape == b->shape && a->h == b->h && a->m == b->m && a->beta == b->beta &&
           a->gamma == b->gamma && a->b == b->b;
}

/* Terms of one d and t, as the constants of an ideal gas are, become one monomial. */
static void add_monomial(ecf_reference_plan *plan, ecf_plan_group *group, const product *term)
{
    const double n = term->n, d = term->d, t = term->t;
    const int power = power_of(plan, t);
    int i = group->begin;
    while (i < group->end && (plan->monomials[i].d != (int)d || plan->monomials[i].power != power))
        i++;
    group->end += i == group->end;
    const double sum = plan->monomials[i].in_tau[0] + n;
    plan->monomials[i] = (ecf_plan_monomial){
        (int)d, power, {sum, sum * t, sum * t * t}, {sum * d, sum * d * d, sum * d * t}};
    plan->highest_d = (int)fmax(plan->highest_d, fmax(d, group->l));

    /* e⁻⁵⁰ at Δ = 3 and τ = 5, which leaves room for a derivative's factor of 1e5. */
    group->negligible =
        fmin(group->negligible, -50 - log(fabs(n) * pow(3, d) * pow(5, fmax(t, 0))));
}

/* Takes the terms with this factor out of the list. */
static void add_group(ecf_reference_plan *plan, ecf_plan_group group, product *terms, size_t count)
{
    group.begin = group.end = plan->group_count > 0 ? plan->groups[plan->group_count - 1].end : 0;
    group.power = power_of(plan, group.m);
    for (size_t i = 0; i < count; i++) {
        if (terms[i].n != 0 && same_factor(&terms[i].factor, &group)) {
            add_monomial(plan, &group, &terms[i]);
            terms[i].n = 0;
        }
    }
    plan->groups[plan->group_count++] = group;
}

static ecf_status too_many(const char *what, int most, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID, "a reference equation may have %d %s at most", most, what);
}

static ecf_status add_groups(ecf_reference_plan *plan, product *terms, size_t count,
                             ecf_error *error)
{
    add_group(plan, (ecf_plan_group){0}, terms, count);
    for (size_t i = 0; i < count; i++) {
        if (terms[i].n == 0)
            continue;
        if (plan->group_count == ECF_PLAN_GROUPS_MAX)
            return too_many("different exponentials", ECF_PLAN_GROUPS_MAX - 1, error);
        add_group(plan, terms[i].factor, terms, count);
    }
    return ECF_OK;
}

/* ---- The plan -------------------------------------------------------------------------------- */

static ecf_status add_ungrouped(ecf_reference_plan *plan, const ecf_term *term, ecf_error *error)
{
    const double n = term->ideal.n, t = term->ideal.t, c = term->ideal.c, d = term->ideal.d;
    plan->needs_log_tau |= term->kind == ECF_TERM_IDEAL_LOG && t != 0;
    if (term->kind == ECF_TERM_IDEAL_LOG)
        plan->logarithms[plan->logarithm_count++] = (ecf_plan_logarithm){n, t, power_of(plan, t)};
    if (term->kind == ECF_TERM_EINSTEIN)
        plan->modes[plan->mode_count++] =
            t < 0 ? (ecf_plan_mode){n, t, c, d} : (ecf_plan_mode){n, -t, d, c};
    if (term->kind != ECF_TERM_CRITICAL)
        return ECF_OK;
    if (plan->critical_count == ECF_PLAN_CRITICAL_MAX)
        return too_many("critical terms", ECF_PLAN_CRITICAL_MAX, error);
    plan->critical[plan->critical_count++] = *term;
    return ECF_OK;
}

ecf_status ecf_reference_plan_make(const ecf_fluid *fluid, bool ideal_only, double energy_offset,
                                   ecf_reference_plan *plan, ecf_error *error)
{
    static const ecf_reference_kernel *const copies[] = {ECF_SIMD_COPIES(ecf_reference)};
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    *plan = (ecf_reference_plan){
        .R = ecf_fluid_reference_gas_constant(fluid),
        .reducing_temperature = fluid->reducing_temperature,
        .per_reducing_density = 1 / fluid->reducing_density,
        .energy_offset = energy_offset,
        .highest_d = 1,
        .power_count = ECF_PLAN_GIVEN_POWERS,
        .powers = {[ECF_PLAN_TAU] = {.t = 1}, [ECF_PLAN_PER_TAU] = {.t = -1}},
        .evaluate = *copies[isa],
    };
    product products[ECF_TERMS_MAX];
    size_t count = 0;
    for (size_t i = 0, end = ecf_terms_count(fluid->terms); i < end; i++) {
        if (ideal_only && !ecf_term_is_ideal(&fluid->terms[i]))
            continue;
        products[count++] = product_of(&fluid->terms[i]);
        ECF_TRY(add_ungrouped(plan, &fluid->terms[i], error));
    }
    ECF_TRY(add_groups(plan, products, count, error));
    if (plan->power_count == ECF_PLAN_POWERS_MAX)
        return too_many("different powers of tau", ECF_PLAN_POWERS_MAX - 1, error);
    return ECF_OK;
}
