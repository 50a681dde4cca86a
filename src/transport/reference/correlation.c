/* The correlations as they are published, one state at a time. */
#include "transport/reference/correlation.h"

#include "transport/dilute.h"
#include "transport/reference/methane.h"
#include "transport/reference/water.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

double ecf_series_value(const ecf_power_series *series, double rho, double T)
{
    const double delta = rho / series->rho, tau = series->T / T;
    double sum = 0;
    for (int i = 0; i < ECF_SERIES_TERMS_MAX && series->terms[i].n != 0; i++) {
        const struct ecf_series_term *const term = &series->terms[i];
        const double damping = term->g != 0 ? exp(-term->g * pow(delta, term->l)) : 1;
        sum += term->n * pow(delta, term->d) * pow(tau, term->t) * damping;
    }
    return sum;
}

/* ---- Viscosity ------------------------------------------------------------------------------- */

double ecf_dilute_viscosity_factor(const ecf_dilute_viscosity *dilute)
{
    return dilute->C * sqrt(1e3 * dilute->molar_mass) / gsl_pow_2(1e9 * dilute->sigma);
}

/* Laesecke and Muzny, J. Phys. Chem. Ref. Data 46, 013107 (2017), equation 4. */
static double dilute_carbon_dioxide(double T)
{
    const double third = cbrt(T);
    return 1.0055e-3 * sqrt(T) /
           (1749.354893188350 - 369.069300007128 * sqrt(third) +
            5423856.34887691 * exp(-2.21283852168356 * third) +
            (73145.021531826 * third - 269503.247933569) * exp(-third) +
            5.34368649509278 * sqrt(T));
}

/* Their equation 8, which is scaled by the liquid at the triple point. */
static double dense_carbon_dioxide(double rho, double T)
{
    const double Tr = T / 216.592, r = rho / 1178.53;
    return 9.43607573350984e-05 * (0.360603235428487 * Tr * r * r * r +
                                   (r * r + pow(r, 8.06282737481277)) / (Tr - 0.121550806591497));
}

/* Muzny, Huber and Kazakov, J. Chem. Eng. Data 58, 969 (2013), equation 9. */
static double dense_hydrogen(double rho, double T)
{
    const double Tr = T / 33.145, r = 0.011 * rho;
    return 6.43449673e-6 * r * r *
           exp(4.56334068e-2 * Tr + 2.32797868e-1 / Tr +
               9.58326120e-1 * r * r / (1.27941189e-1 + Tr) + 3.63576595e-1 * gsl_pow_6(r));
}

static double dilute_viscosity(const ecf_dilute_viscosity *dilute, double rho, double T)
{
    if (dilute->kind == ECF_DILUTE_SERIES)
        return ecf_series_value(&dilute->series, rho, T);
    if (dilute->kind == ECF_DILUTE_CARBON_DIOXIDE)
        return dilute_carbon_dioxide(T);
    const double T_star = T / dilute->epsilon;
    const double Omega = dilute->kind == ECF_DILUTE_LENNARD_JONES
                             ? ecf_collision_integral(T_star)
                             : exp(gsl_poly_eval(dilute->a, ECF_COLLISION_TERMS, log(T_star)));
    return ecf_dilute_viscosity_factor(dilute) * sqrt(T) / Omega;
}

/* Past close packing, at δ₀, the formula comes back from −∞ and means nothing. */
static double free_volume(const ecf_free_volume *term, double rho, double T)
{
    if (ecf_series_is_empty(&term->f))
        return 0;
    const double delta = rho / term->f.rho;
    const double packed = ecf_series_value(&term->g, rho, T) / ecf_series_value(&term->p, rho, T);
    if (packed > 0 && delta >= packed)
        return NAN;
    return ecf_series_value(&term->f, rho, T) * (1 / (packed - delta) - 1 / packed);
}

static double friction(const ecf_friction *theory, const ecf_correlation_state *state)
{
    const double rho = state->gas.rho, T = state->gas.T, bar = 1e5;
    const ecf_point at = ecf_gas_point(state->reference, rho, T);
    const double ideal = rho * state->reference->gas_constant * T, repulsive = T * at.dp_dT;
    const double pressures[] = {[ECF_FRICTION_IDEAL] = ideal,
                                [ECF_FRICTION_REPULSIVE] = repulsive,
                                [ECF_FRICTION_EXCESS] = repulsive - ideal,
                                [ECF_FRICTION_ATTRACTIVE] = at.p - repulsive};
    const double tau = theory->T / T;
    const double psi1 = exp(tau) - theory->c1, psi2 = exp(tau * tau) - theory->c2;
    double sum = 0;
    for (const struct ecf_friction_term *term = theory->terms; term->power > 0; term++)
        sum += (term->A[0] + term->A[1] * psi1 + term->A[2] * psi2) * pow(tau, term->N) *
               gsl_pow_int(pressures[term->pressure] / bar, term->power);
    return sum;
}

static double viscosity_of(const ecf_correlation *correlation, const ecf_correlation_state *at,
                           double dilute)
{
    const ecf_viscosity_correlation *const of = &correlation->viscosity;
    const double rho = at->gas.rho, T = at->gas.T;
    const double general = dilute * (1 + ecf_series_value(&of->initial_density, rho, T)) +
                           ecf_series_value(&of->residual, rho, T) +
                           free_volume(&of->free_volume, rho, T);
    switch (of->own) {
    case ECF_VISCOSITY_CARBON_DIOXIDE:
        return general + dense_carbon_dioxide(rho, T);
    case ECF_VISCOSITY_HYDROGEN:
        return general + dense_hydrogen(rho, T);
    case ECF_VISCOSITY_FRICTION:
        return general + friction(&of->friction, at);
    case ECF_VISCOSITY_WATER:
        return ecf_water_viscosity(
            rho, T, ecf_correlation_length(&correlation->conductivity.crossover, at));
    default:
        return general;
    }
}

/* ---- Conductivity ---------------------------------------------------------------------------- */

double ecf_correlation_length(const ecf_crossover *crossover, const ecf_correlation_state *at)
{
    if (crossover->R_D == 0)
        return 0;
    const double near = 1 / at->gas.dp_drho, far = crossover->T_far / at->gas.T / at->far_dp_drho;
    if (near - far < ECF_LEAST_EXCESS * fabs(near))
        return 0;
    const double excess = crossover->pc * at->gas.rho / gsl_pow_2(crossover->rho_c) * (near - far);
    return crossover->xi0 * pow(excess / crossover->Gamma, crossover->exponent);
}

static double enhancement(const ecf_crossover *crossover, const ecf_correlation_state *state,
                          double viscosity)
{
    const double y = crossover->q_D * ecf_correlation_length(crossover, state);
    if (y == 0)
        return 0;
    const ecf_point *const at = &state->gas;
    const double cp = at->cv * ecf_point_sound_speed_squared(at) / at->dp_drho;
    const double Omega = (1 - at->cv / cp) * atan(y) + at->cv / cp * y;
    const double Omega0 = -expm1(-1 / (1 / y + gsl_pow_2(y * crossover->rho_c / at->rho) / 3));
    return crossover->R_D * ECF_BOLTZMANN * crossover->q_D / (3 * M_PI * M_PI) * at->rho * cp *
           at->T / (viscosity * y) * (Omega - Omega0);
}

static double background_conductivity(const ecf_conductivity_correlation *of,
                                      const ecf_correlation_state *at, double dilute)
{
    const double rho = at->gas.rho, T = at->gas.T;
    if (of->own == ECF_CONDUCTIVITY_WATER)
        return ecf_water_conductivity(rho, T);
    if (of->own == ECF_CONDUCTIVITY_METHANE)
        return ecf_methane_conductivity(at);
    const double divisor =
        ecf_series_is_empty(&of->divisor) ? 1 : ecf_series_value(&of->divisor, rho, T);
    return of->per_viscosity * dilute + ecf_series_value(&of->dilute, rho, T) / divisor +
           ecf_series_value(&of->residual, rho, T);
}

void ecf_correlation_evaluate(const ecf_correlation *correlation, const ecf_correlation_state *at,
                              double *viscosity, double *conductivity)
{
    const double dilute = dilute_viscosity(&correlation->viscosity.dilute, at->gas.rho, at->gas.T);
    *viscosity = viscosity_of(correlation, at, dilute);
    *conductivity = background_conductivity(&correlation->conductivity, at, dilute) +
                    enhancement(&correlation->conductivity.crossover, at, *viscosity);
}
