#include "transport/reference/plan.h"

#include <gsl/gsl_chebyshev.h>
#include <gsl/gsl_minmax.h>
#include <math.h>

static bool is_whole_between(double x, int lowest, int highest)
{
    return x == floor(x) && x >= lowest && x <= highest;
}

static ecf_series_plan plan_series(const ecf_power_series *series, ecf_correlation_plan *plan)
{
    ecf_series_plan made = {0};
    for (; made.count < ECF_SERIES_TERMS_MAX && series->terms[made.count].n != 0; made.count++) {
        const struct ecf_series_term *const term = &series->terms[made.count];
        if (!is_whole_between(term->d, 0, ECF_SERIES_DELTA_MAX) ||
            !is_whole_between(term->l, 0, ECF_SERIES_DELTA_MAX)) {
            plan->usable = false;
            break;
        }
        const double delta_unit = plan->rho / series->rho, tau_unit = series->T / plan->T;
        const int t =
            is_whole_between(term->t, -ECF_SERIES_TAU_MAX, ECF_SERIES_TAU_MAX) ? (int)term->t : 0;
        made.terms[made.count] = (struct ecf_planned_term){.n = term->n * pow(delta_unit, term->d) *
                                                                pow(tau_unit, term->t),
                                                           .rest_of_t = term->t - t,
                                                           .g = term->g * pow(delta_unit, term->l),
                                                           .d = (int)term->d,
                                                           .t = t,
                                                           .l = (int)term->l};
        plan->highest_d = GSL_MAX(plan->highest_d, (int)fmax(term->d, term->l));
        plan->lowest_t = GSL_MIN(plan->lowest_t, t);
        plan->highest_t = GSL_MAX(plan->highest_t, t);
    }
    return made;
}

typedef struct {
    const ecf_gas *gas;
    double T;
} isotherm;

static double drho_dp(double rho, void *context)
{
    const isotherm *const along = context;
    return 1 / ecf_gas_point(along->gas, rho, along->T).dp_drho;
}

/* To 4 ρc, which holds every liquid. The error of an interpolant is largest near its ends. */
static void tabulate(isotherm along, ecf_far_isotherm *table)
{
    const double width = 4 * along.gas->critical_density / ECF_FAR_INTERVALS;
    const double tolerance = 1e-13 * drho_dp(width, &along);
    table->per_width = 1 / width;
    for (table->count = 0; table->count < ECF_FAR_INTERVALS; table->count++) {
        const double low = table->count * width, high = low + width;
        double samples[ECF_FAR_TERMS];
        gsl_cheb_series series = {
            table->series[table->count], ECF_FAR_TERMS - 1, low, high, ECF_FAR_TERMS - 1, samples};
        gsl_cheb_init(&series, &(gsl_function){drho_dp, &along}, low, high);
        if (!(fabs(gsl_cheb_eval(&series, high) - drho_dp(high, &along)) <= tolerance))
            break;
    }
}

void ecf_correlation_plan_make(const ecf_correlation *correlation, const ecf_gas *gas,
                               ecf_correlation_plan *plan)
{
    const ecf_viscosity_correlation *const mu = &correlation->viscosity;
    const ecf_conductivity_correlation *const kappa = &correlation->conductivity;
    *plan = (ecf_correlation_plan){
        .usable = true,
        .rho = gas->critical_density,
        .T = gas->critical_temperature,
        .highest_d = 1,
    };
    plan->dilute_viscosity = plan_series(&mu->dilute.series, plan);
    plan->initial_density = plan_series(&mu->initial_density, plan);
    plan->residual_viscosity = plan_series(&mu->residual, plan);
    plan->f = plan_series(&mu->free_volume.f, plan);
    plan->g = plan_series(&mu->free_volume.g, plan);
    plan->p = plan_series(&mu->free_volume.p, plan);
    plan->dilute_conductivity = plan_series(&kappa->dilute, plan);
    plan->divisor = plan_series(&kappa->divisor, plan);
    plan->residual_conductivity = plan_series(&kappa->residual, plan);
    if (plan->usable && kappa->crossover.R_D > 0)
        tabulate((isotherm){gas, kappa->crossover.T_far}, &plan->far);
}
