/* A reference equation arranged for the vector code, which makes each power and each exponential
 * once. Terms that share an exponential form a group:
 *
 *     α = ln Δ + Σ_groups exp(x(Δ) + y(τ)) Σ n Δ^d τ^t + the logarithmic and the critical terms
 */
#ifndef ECF_THERMO_REFERENCE_PLAN_H
#define ECF_THERMO_REFERENCE_PLAN_H

#include "base/isa.h"
#include "thermo/fluid.h"

enum {
    ECF_PLAN_POWERS_MAX = 96,
    ECF_PLAN_GROUPS_MAX = 32,
    ECF_PLAN_CRITICAL_MAX = 4
};

/* How a power of τ follows from earlier ones. The first three are 1, τ and 1/τ. */
typedef struct {
    enum {
        ECF_POWER_GIVEN,
        ECF_POWER_PRODUCT, /* of `first` and `second` */
        ECF_POWER_ROOT,    /* of `first` */
        ECF_POWER_EXP      /* of t ln τ */
    } way;
    int first, second;
    double t;
} ecf_plan_power;

enum {
    ECF_PLAN_ONE,
    ECF_PLAN_TAU,
    ECF_PLAN_PER_TAU,
    ECF_PLAN_GIVEN_POWERS
};

/* Δ^d τ^t, with its weight in each sum. */
typedef struct {
    int d, power;
    double in_tau[3];   /* n, n t, n t² */
    double in_delta[3]; /* n d, n d², n d t */
} ecf_plan_monomial;

/*     x = −g Δ^l − η (Δ − ε)²        y = −h τ^m,  −β (τ − γ)²  or  1/(b + β (τ − γ)²) */
typedef struct {
    int l;
    double g, eta, epsilon;
    enum {
        ECF_SHAPE_FLAT, /* y = 0 */
        ECF_SHAPE_POWER,
        ECF_SHAPE_BELL,
        ECF_SHAPE_GAO
    } shape;
    int power; /* τ^m */
    double h, m, beta, gamma, b;
    double negligible; /* an exponent under which the group is far below rounding */
    int begin, end;    /* its monomials */
} ecf_plan_group;

typedef struct {
    double n, t;
    int power;
} ecf_plan_logarithm;

/* n ln(c + d exp(tτ)), with t < 0 so that nothing overflows. */
typedef struct {
    double n, t, c, d;
} ecf_plan_mode;

typedef struct ecf_reference_plan ecf_reference_plan;

/* As ecf_gas's `evaluate`. simd/reference.simd.c has one for each instruction set. */
typedef void (*ecf_reference_kernel)(const ecf_reference_plan *plan, size_t n, const double *rho,
                                     const double *T, const ecf_properties *out);
ECF_SIMD_DECLARE(ecf_reference_kernel, ecf_reference);

struct ecf_reference_plan {
    double R, reducing_temperature, per_reducing_density, energy_offset;
    int highest_d, power_count, group_count, logarithm_count, mode_count, critical_count;
    bool needs_log_tau; /* even for the energy */
    ecf_plan_power powers[ECF_PLAN_POWERS_MAX];
    ecf_plan_group groups[ECF_PLAN_GROUPS_MAX]; /* the first has no exponential */
    ecf_plan_monomial monomials[ECF_TERMS_MAX];
    ecf_plan_logarithm logarithms[ECF_TERMS_MAX];
    ecf_plan_mode modes[ECF_TERMS_MAX];
    ecf_term critical[ECF_PLAN_CRITICAL_MAX];
    ecf_reference_kernel evaluate;
};

/* Of the fluid's terms, or of those of its ideal gas alone. */
ecf_status ecf_reference_plan_make(const ecf_fluid *fluid, bool ideal_only, double energy_offset,
                                   ecf_reference_plan *plan, ecf_error *error);

#endif
