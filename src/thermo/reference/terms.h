/* A reference equation of state as data. With τ = T_r/T and Δ = ρ/ρ_r, the Helmholtz energy is
 * RT (ln Δ + the sum of the terms). */
#ifndef ECF_THERMO_REFERENCE_TERMS_H
#define ECF_THERMO_REFERENCE_TERMS_H

#include "ecflux.h"

#include <stddef.h>

enum {
    ECF_TERMS_MAX = 96, /* water, the longest, has 64 */
    ECF_TERM_NUMBERS_MAX = 8,
    ECF_DENSITY_POWER_MAX = 20
};

typedef enum {
    ECF_TERM_NONE,
    /* of the ideal gas */
    ECF_TERM_IDEAL_POWER, /* n τ^t */
    ECF_TERM_IDEAL_LOG,   /* n τ^t ln τ */
    ECF_TERM_EINSTEIN,    /* n ln(c + d exp(tτ)) */
    /* residual */
    ECF_TERM_POWER,       /* n Δ^d τ^t exp(−Δ^l), with no exponential if l = 0 */
    ECF_TERM_EXPONENTIAL, /* n Δ^d τ^t exp(−g Δ^l − h τ^m), less a part whose exponent is 0 */
    ECF_TERM_GAUSSIAN,    /* n Δ^d τ^t exp(−η (Δ − ε)² − β (τ − γ)²) */
    ECF_TERM_GAO,         /* n Δ^d τ^t exp(−η (Δ − ε)² + 1/(b + β (τ − γ)²)) */
    ECF_TERM_CRITICAL, /* n Λ^b Δ exp(−C q − D (τ − 1)²), with q = (Δ − 1)², Λ = θ² + B q^a and
                        * θ = 1 − τ + A q^(1/2β) */
    ECF_TERM_KINDS
} ecf_term_kind;

/* The numbers are in the order in which a fluid file lists them. */
typedef struct {
    ecf_term_kind kind;
    union {
        double numbers[ECF_TERM_NUMBERS_MAX];
        struct {
            double n, t, c, d;
        } ideal;
        struct {
            double n, d, t, l, g, m, h; /* a power term ends at l */
        } power;
        struct {
            double n, d, t, eta, epsilon, beta, gamma, b; /* a Gaussian term ends at γ */
        } bell;
        struct {
            double n, a, b, beta, A, B, C, D;
        } critical;
    };
} ecf_term;

/* How a fluid file writes a kind of term. */
typedef struct {
    const char *name, *symbols;
    size_t count;
} ecf_term_form;

const ecf_term_form *ecf_term_form_of(ecf_term_kind kind);

static inline bool ecf_term_is_ideal(const ecf_term *term)
{
    return term->kind < ECF_TERM_POWER;
}

/* Refuses numbers for which the formula has no meaning. */
ecf_status ecf_term_check(const ecf_term *term, ecf_error *error);

/* A list has room for ECF_TERMS_MAX terms, and ends at the first of no kind. */
size_t ecf_terms_count(const ecf_term *terms);
ecf_status ecf_terms_add(ecf_term *terms, ecf_term term, ecf_error *error);

#endif
