/* The law `reference`. The formulas and their sources are in transport/reference/. */
#include "transport/simd/correlation.h"

typedef struct {
    batch_field delta[1 + ECF_SERIES_DELTA_MAX]; /* its powers */
    batch_field tau[1 + 2 * ECF_SERIES_TAU_MAX]; /* the power t is at ECF_SERIES_TAU_MAX + t */
    batch_field log_tau;
    int width;
} powers;

static void take_powers(const ecf_correlation_plan *plan, const batch *b, powers *x)
{
    batch_field *const tau = x->tau + ECF_SERIES_TAU_MAX;
    const double per_rho = 1 / plan->rho, per_T = 1 / plan->T;
    x->width = b->width;
    for (int v = 0; v < b->width; v++) {
        x->delta[0][v] = tau[0][v] = vset(1);
        x->delta[1][v] = per_rho * batch_get(b, ROW_RHO, v);
        tau[1][v] = plan->T * batch_get(b, ROW_BETA, v);
        tau[-1][v] = per_T * batch_get(b, ROW_T, v);
        x->log_tau[v] = vlog_unchecked(tau[1][v]);
    }
    for (int d = 2; d <= plan->highest_d; d++)
        for (int v = 0; v < b->width; v++)
            x->delta[d][v] = x->delta[d - 1][v] * x->delta[1][v];
    for (int t = 2; t <= plan->highest_t; t++)
        for (int v = 0; v < b->width; v++)
            tau[t][v] = tau[t - 1][v] * tau[1][v];
    for (int t = -2; t >= plan->lowest_t; t--)
        for (int v = 0; v < b->width; v++)
            tau[t][v] = tau[t + 1][v] * tau[-1][v];
}

static void add_series(const ecf_series_plan *series, const powers *x, batch_field sum)
{
    for (int i = 0; i < series->count; i++) {
        const struct ecf_planned_term term = series->terms[i];
        const vec *const delta = x->delta[term.d], *const tau = x->tau[ECF_SERIES_TAU_MAX + term.t];
        if (term.rest_of_t == 0 && term.g == 0) {
            for (int v = 0; v < x->width; v++)
                sum[v] = vfma(term.n * delta[v], tau[v], sum[v]);
            continue;
        }
        for (int v = 0; v < x->width; v++) {
            const vec exponent =
                vfma(vset(term.rest_of_t), x->log_tau[v], -term.g * x->delta[term.l][v]);
            sum[v] = vfma(term.n * delta[v] * tau[v], vexp(exponent), sum[v]);
        }
    }
}

static void take_series(const ecf_series_plan *series, const powers *x, batch_field sum)
{
    for (int v = 0; v < x->width; v++)
        sum[v] = vset(0);
    add_series(series, x, sum);
}

/* ---- Viscosity ------------------------------------------------------------------------------- */

VEC_INLINE vec dilute_carbon_dioxide(vec T, vec log_T)
{
    const vec sixth = vexp(log_T * (1.0 / 6)), third = sixth * sixth, root = vsqrt(T);
    return 1.0055e-3 * root /
           (1749.354893188350 - 369.069300007128 * sixth +
            5423856.34887691 * vexp(-2.21283852168356 * third) +
            (73145.021531826 * third - 269503.247933569) * vexp(-third) + 5.34368649509278 * root);
}

VEC_INLINE vec dense_carbon_dioxide(vec rho, vec T)
{
    const vec Tr = T * (1 / 216.592), r = rho * (1 / 1178.53);
    const vec power = vexp(8.06282737481277 * vlog_unchecked(r));
    return 9.43607573350984e-05 *
           (0.360603235428487 * Tr * r * r * r + (r * r + power) / (Tr - 0.121550806591497));
}

VEC_INLINE vec dense_hydrogen(vec rho, vec T, vec beta)
{
    const vec Tr = T * (1 / 33.145), r2 = (0.011 * rho) * (0.011 * rho);
    return 6.43449673e-6 * r2 *
           vexp(4.56334068e-2 * Tr + 2.32797868e-1 * 33.145 * beta +
                9.58326120e-1 * r2 / (1.27941189e-1 + Tr) + 3.63576595e-1 * r2 * r2 * r2);
}

static void take_dilute_viscosity(const ecf_correlation_law *law, const batch *b, const powers *x,
                                  batch_field mu)
{
    const ecf_dilute_viscosity *const dilute = &law->correlation.viscosity.dilute;
    if (dilute->kind == ECF_DILUTE_SERIES) {
        take_series(&law->plan.dilute_viscosity, x, mu);
        return;
    }
    if (dilute->kind == ECF_DILUTE_CARBON_DIOXIDE) {
        const double log_unit = log(law->plan.T);
        for (int v = 0; v < b->width; v++)
            mu[v] = dilute_carbon_dioxide(batch_get(b, ROW_T, v), log_unit - x->log_tau[v]);
        return;
    }
    const double factor = ecf_dilute_viscosity_factor(dilute), per_epsilon = 1 / dilute->epsilon;
    const double log_unit = log(law->plan.T * per_epsilon);
    vec a[ECF_COLLISION_TERMS];
    for (int i = 0; i < ECF_COLLISION_TERMS; i++)
        a[i] = vset(-dilute->a[i]);
    for (int v = 0; v < b->width; v++) {
        const vec T = batch_get(b, ROW_T, v), log_T_star = log_unit - x->log_tau[v];
        const vec per_Omega = dilute->kind == ECF_DILUTE_LENNARD_JONES
                                  ? 1.0 / collision_integral(per_epsilon * T, log_T_star)
                                  : vexp(vpolynomial(a, ECF_COLLISION_TERMS, log_T_star));
        mu[v] = factor * vsqrt(T) * per_Omega;
    }
}

static void add_free_volume(const ecf_correlation_law *law, const batch *b, const powers *x,
                            batch_field mu)
{
    batch_field f, g, p;
    take_series(&law->plan.f, x, f);
    take_series(&law->plan.g, x, g);
    take_series(&law->plan.p, x, p);
    const double per_rho = 1 / law->correlation.viscosity.free_volume.f.rho;
    for (int v = 0; v < b->width; v++) {
        const vec delta = per_rho * batch_get(b, ROW_RHO, v), packed = g[v] / p[v];
        mu[v] += vselect((packed > 0) & (delta >= packed), vset(NAN),
                         f[v] * delta / (packed * (packed - delta)));
    }
}

/* `slopes` are those of the run's gas, and are read only if that is the reference equation. */
static void add_friction(const ecf_correlation_law *law, const batch *b, const powers *x,
                         const batch_slopes *slopes, batch_field mu)
{
    const ecf_friction *const theory = &law->correlation.viscosity.friction;
    const ecf_gas *const reference = law->own_reference ? law->own_reference : b->gas->gas;
    batch_slopes own;
    if (law->own_reference) {
        ECF_SIMD(ecf_batch_slopes_of)(reference, b, &own);
        slopes = &own;
    }
    const double log_unit = log(theory->T / law->plan.T), per_bar = 1e-5;
    for (int v = 0; v < b->width; v++) {
        const vec T = batch_get(b, ROW_T, v), tau = theory->T * batch_get(b, ROW_BETA, v);
        const vec ideal = reference->gas_constant * batch_get(b, ROW_RHO, v) * T;
        const vec repulsive = T * slopes->dp_dT[v];
        const vec pressures[] = {[ECF_FRICTION_IDEAL] = ideal,
                                 [ECF_FRICTION_REPULSIVE] = repulsive,
                                 [ECF_FRICTION_EXCESS] = repulsive - ideal,
                                 [ECF_FRICTION_ATTRACTIVE] = slopes->p[v] - repulsive};
        const vec psi1 = vexp(tau) - theory->c1, psi2 = vexp(tau * tau) - theory->c2;
        for (const struct ecf_friction_term *term = theory->terms; term->power > 0; term++) {
            vec product = (term->A[0] + term->A[1] * psi1 + term->A[2] * psi2) *
                          vexp(term->N * (x->log_tau[v] + log_unit));
            for (int k = 0; k < term->power; k++)
                product *= per_bar * pressures[term->pressure];
            mu[v] += product;
        }
    }
}

static void take_viscosity(const ecf_correlation_law *law, const batch *b, const powers *x,
                           const batch_field dilute, batch_field mu)
{
    take_series(&law->plan.initial_density, x, mu);
    for (int v = 0; v < b->width; v++)
        mu[v] = vfma(dilute[v], mu[v], dilute[v]);
    add_series(&law->plan.residual_viscosity, x, mu);
    if (law->plan.f.count > 0)
        add_free_volume(law, b, x, mu);
    if (law->correlation.viscosity.own == ECF_VISCOSITY_CARBON_DIOXIDE)
        for (int v = 0; v < b->width; v++)
            mu[v] += dense_carbon_dioxide(batch_get(b, ROW_RHO, v), batch_get(b, ROW_T, v));
    if (law->correlation.viscosity.own == ECF_VISCOSITY_HYDROGEN)
        for (int v = 0; v < b->width; v++)
            mu[v] += dense_hydrogen(batch_get(b, ROW_RHO, v), batch_get(b, ROW_T, v),
                                    batch_get(b, ROW_BETA, v));
}

/* ---- Conductivity ---------------------------------------------------------------------------- */

static void take_background(const ecf_correlation_law *law, const powers *x,
                            const batch_field dilute_viscosity, batch_field kappa)
{
    take_series(&law->plan.dilute_conductivity, x, kappa);
    if (law->plan.divisor.count > 0) {
        batch_field divisor;
        take_series(&law->plan.divisor, x, divisor);
        for (int v = 0; v < x->width; v++)
            kappa[v] /= divisor[v];
    }
    const vec per_viscosity = vset(law->correlation.conductivity.per_viscosity);
    for (int v = 0; v < x->width; v++)
        kappa[v] = vfma(per_viscosity, dilute_viscosity[v], kappa[v]);
    add_series(&law->plan.residual_conductivity, x, kappa);
}

/* ---- Both ---------------------------------------------------------------------------------- */

static void evaluate(const ecf_correlation_law *law, const batch *b, batch_field mu,
                     batch_field kappa)
{
    const ecf_conductivity_correlation *const conductivity = &law->correlation.conductivity;
    const bool enhanced = conductivity->crossover.R_D > 0;
    const bool friction = law->correlation.viscosity.own == ECF_VISCOSITY_FRICTION;
    batch_slopes slopes;
    batch_field length, dilute;
    if (enhanced || conductivity->own == ECF_CONDUCTIVITY_METHANE ||
        (friction && !law->own_reference))
        ECF_SIMD(ecf_batch_slopes)(b, &slopes);
    if (enhanced)
        ECF_SIMD(ecf_take_length)(law, b, &slopes, length);
    else
        memset(length, 0, sizeof length);

    powers x;
    take_powers(&law->plan, b, &x);
    take_dilute_viscosity(law, b, &x, dilute);
    if (law->correlation.viscosity.own == ECF_VISCOSITY_WATER)
        ECF_SIMD(ecf_take_water_viscosity)(b, length, mu);
    else
        take_viscosity(law, b, &x, dilute, mu);
    if (friction)
        add_friction(law, b, &x, &slopes, mu);

    if (conductivity->own == ECF_CONDUCTIVITY_WATER)
        ECF_SIMD(ecf_take_water_conductivity)(b, kappa);
    else if (conductivity->own == ECF_CONDUCTIVITY_METHANE)
        ECF_SIMD(ecf_take_methane_conductivity)(law, b, &slopes, kappa);
    else
        take_background(law, &x, dilute, kappa);
    if (enhanced)
        ECF_SIMD(ecf_add_enhancement)(&conductivity->crossover, b, &slopes, length, mu, kappa);
}

bool ECF_SIMD(ecf_correlation_row)(const ecf_transport *transport, const row_gas *gas,
                                   const transport_request *request)
{
    const ecf_correlation_law *const law = transport->constants;
    if (!law->plan.usable)
        return ECF_SIMD(ecf_batched_row)(transport, gas, request);
    vmask valid = vset(0) == 0;
    for (ptrdiff_t first = request->begin; first < request->end; first += ECF_BATCH_MAX) {
        const batch b = batch_at(gas, request, first);
        batch_field mu, kappa;
        evaluate(law, &b, mu, kappa);
        for (int v = 0; v < b.width; v++)
            valid &= transport_put(request, batch_node(&b, v), transport->scale * mu[v],
                                   transport->scale * kappa[v]);
    }
    return vall(valid);
}
