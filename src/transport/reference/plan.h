/* A correlation arranged for the vector code. All its series share one δ and one τ, so whole powers
 * are made once, and a term costs one exponential at most. */
#ifndef ECF_TRANSPORT_REFERENCE_PLAN_H
#define ECF_TRANSPORT_REFERENCE_PLAN_H

#include "thermo/reference/plan.h"
#include "transport/reference/correlation.h"

enum {
    ECF_SERIES_DELTA_MAX = 14, /* the whole powers of δ, and of τ or 1/τ */
    ECF_SERIES_TAU_MAX = 6,
    ECF_FAR_INTERVALS = 128,
    ECF_FAR_TERMS = 9
};

/* Σ n δ^d τ^t exp(rest_of_t ln τ − g δ^l) */
typedef struct {
    int count;
    struct ecf_planned_term {
        double n, rest_of_t, g;
        int d, t, l;
    } terms[ECF_SERIES_TERMS_MAX];
} ecf_series_plan;

/* ∂ρ/∂p at the crossover's T_far. It depends on ρ alone, so a table saves a call of the gas. Each
 * interval has a Chebyshev series. The table ends where it would be less accurate than 1e-13. */
typedef struct {
    double per_width;
    int count;
    double series[ECF_FAR_INTERVALS][ECF_FAR_TERMS];
} ecf_far_isotherm;

typedef struct {
    bool usable;   /* otherwise the solver takes the scalar code */
    double rho, T; /* δ = ρ/rho and τ = `T`/T */
    int highest_d, lowest_t, highest_t;
    ecf_series_plan dilute_viscosity, initial_density, residual_viscosity, f, g, p;
    ecf_series_plan dilute_conductivity, divisor, residual_conductivity;
    ecf_far_isotherm far;
} ecf_correlation_plan;

void ecf_correlation_plan_make(const ecf_correlation *correlation, const ecf_gas *gas,
                               ecf_correlation_plan *plan);

/* The constants of the law `reference`. */
typedef struct {
    ecf_correlation correlation;
    ecf_correlation_plan plan;
    ecf_gas *own_reference;    /* the fluid's reference equation, unless that is the gas itself */
    ecf_reference_plan *ideal; /* the terms of its ideal gas, for methane */
} ecf_correlation_law;

#endif
