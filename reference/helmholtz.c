#include "reference/helmholtz.h"

#include <complex.h>

typedef long double complex number;

static number square(number x)
{
    return x * x;
}

static number critical_term(const ecf_term *term, number delta, number tau)
{
    const number q = square(delta - 1);
    const number theta = 1 - tau + term->critical.A * cpowl(q, 0.5L / term->critical.beta);
    const number lambda = square(theta) + term->critical.B * cpowl(q, term->critical.a);
    return term->critical.n * cpowl(lambda, term->critical.b) * delta *
           cexpl(-term->critical.C * q - term->critical.D * square(tau - 1));
}

static number exponent_of(const ecf_term *term, number delta, number tau)
{
    if (term->kind == ECF_TERM_POWER)
        return term->power.l > 0 ? -cpowl(delta, term->power.l) : 0;
    if (term->kind == ECF_TERM_EXPONENTIAL)
        return (term->power.l > 0 ? -term->power.g * cpowl(delta, term->power.l) : 0) +
               (term->power.m != 0 ? -term->power.h * cpowl(tau, term->power.m) : 0);
    const number bell = term->bell.beta * square(tau - term->bell.gamma);
    return -term->bell.eta * square(delta - term->bell.epsilon) +
           (term->kind == ECF_TERM_GAO ? 1 / (term->bell.b + bell) : -bell);
}

static number value_of(const ecf_term *term, number delta, number tau)
{
    switch (term->kind) {
    case ECF_TERM_IDEAL_POWER:
        return term->ideal.n * cpowl(tau, term->ideal.t);
    case ECF_TERM_IDEAL_LOG:
        return term->ideal.n * cpowl(tau, term->ideal.t) * clogl(tau);
    case ECF_TERM_EINSTEIN:
        return term->ideal.n * clogl(term->ideal.c + term->ideal.d * cexpl(term->ideal.t * tau));
    case ECF_TERM_CRITICAL:
        return critical_term(term, delta, tau);
    default:
        return term->power.n * cexpl(term->power.d * clogl(delta) + term->power.t * clogl(tau) +
                                     exponent_of(term, delta, tau));
    }
}

static number helmholtz(const ecf_fluid *fluid, number rho, number T)
{
    const number delta = rho / fluid->reducing_density, tau = fluid->reducing_temperature / T;
    number alpha = clogl(delta);
    for (size_t i = 0, count = ecf_terms_count(fluid->terms); i < count; i++)
        alpha += value_of(&fluid->terms[i], delta, tau);
    return ecf_fluid_reference_gas_constant(fluid) * T * alpha;
}

/* A step along the imaginary axis gives a first derivative with no cancellation. */
#define STEP 1e-30L

static long double pressure(const ecf_fluid *fluid, long double rho, long double T)
{
    return rho * cimagl(helmholtz(fluid, rho * (1 + STEP * I), T)) / STEP;
}

static long double entropy(const ecf_fluid *fluid, long double rho, long double T)
{
    return -cimagl(helmholtz(fluid, rho, T * (1 + STEP * I))) / (STEP * T);
}

typedef long double property(const ecf_fluid *fluid, long double rho, long double T);

/* The derivative along (drho, dT), by differences of fourth order. */
static long double slope(property *f, const ecf_fluid *fluid, double rho, double T, double drho,
                         double dT)
{
    const long double h = 0x1p-16L;
    long double jumps[2];
    for (int k = 1; k <= 2; k++)
        jumps[k - 1] = f(fluid, rho + k * h * drho, T + k * h * dT) -
                       f(fluid, rho - k * h * drho, T - k * h * dT);
    return (8 * jumps[0] - jumps[1]) / (12 * h);
}

ecf_point ecf_plain_reference_point(const ecf_fluid *fluid, double rho, double T)
{
    const long double s = entropy(fluid, rho, T);
    return (ecf_point){.rho = rho,
                       .T = T,
                       .p = (double)pressure(fluid, rho, T),
                       .e = (double)(creall(helmholtz(fluid, rho, T)) + T * s),
                       .s = (double)s,
                       .cv = (double)slope(entropy, fluid, rho, T, 0, T),
                       .dp_drho = (double)(slope(pressure, fluid, rho, T, rho, 0) / rho),
                       .dp_dT = (double)(slope(pressure, fluid, rho, T, 0, T) / T)};
}
