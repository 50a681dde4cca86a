/* A fluid's published correlations of viscosity and conductivity, as data in SI units:
 *
 *     μ = μ°(T) (1 + initial density) + residual + free volume + a term of its own
 *     κ = κ°(T) + residual + critical enhancement
 *
 * A part that a fluid lacks is left zero. Water and methane have formulas of their own. */
#ifndef ECF_TRANSPORT_REFERENCE_CORRELATION_H
#define ECF_TRANSPORT_REFERENCE_CORRELATION_H

#include "thermo/gas.h"

enum {
    ECF_SERIES_TERMS_MAX = 20,
    ECF_COLLISION_TERMS = 8
};

/* CODATA 2010, with which the published check values were made. */
#define ECF_BOLTZMANN 1.3806488e-23
#define ECF_AVOGADRO 6.02214129e23

/* Σ n δ^d τ^t exp(−g δ^l), with δ = ρ/rho and τ = `T`/T. It ends at the first n of zero. */
typedef struct {
    double rho, T;
    struct ecf_series_term {
        double n, d, t, g, l;
    } terms[ECF_SERIES_TERMS_MAX];
} ecf_power_series;

static inline bool ecf_series_is_empty(const ecf_power_series *series)
{
    return series->terms[0].n == 0;
}

/* By kinetic theory, μ° = C √(M T)/(σ² Ω), with M in g/mol and σ in nm. */
typedef struct {
    enum {
        ECF_DILUTE_SERIES,
        ECF_DILUTE_FITTED_INTEGRAL, /* ln Ω = Σ a[i] (ln T/ε)^i */
        ECF_DILUTE_LENNARD_JONES,   /* Ω of ecf_collision_integral */
        ECF_DILUTE_CARBON_DIOXIDE
    } kind;
    ecf_power_series series;
    double C, molar_mass, sigma, epsilon, a[ECF_COLLISION_TERMS];
} ecf_dilute_viscosity;

/* Batschinski and Hildebrand's f (1/(δ₀ − δ) − 1/δ₀), where δ₀ = g/p and δ is that of f. */
typedef struct {
    ecf_power_series f, g, p;
} ecf_free_volume;

/* The friction theory of Quiñones-Cisneros and Deiters, J. Phys. Chem. B 110, 12820 (2006): a sum
 * of powers of the parts of the pressure, in bar. With τ = `T`/T each has the factor
 *
 *     (A[0] + A[1] (exp τ − c1) + A[2] (exp τ² − c2)) τ^N
 */
typedef enum {
    ECF_FRICTION_IDEAL,      /* ρRT */
    ECF_FRICTION_REPULSIVE,  /* T ∂p/∂T */
    ECF_FRICTION_EXCESS,     /* the repulsive less the ideal */
    ECF_FRICTION_ATTRACTIVE, /* p less the repulsive */
    ECF_FRICTION_PRESSURES
} ecf_friction_pressure;

typedef struct {
    double T, c1, c2;
    struct ecf_friction_term {
        ecf_friction_pressure pressure;
        int power; /* 0 ends the list */
        double N, A[3];
    } terms[10];
} ecf_friction;

typedef struct {
    ecf_dilute_viscosity dilute;
    ecf_power_series initial_density, residual;
    ecf_free_volume free_volume;
    enum {
        ECF_VISCOSITY_GENERAL,
        ECF_VISCOSITY_CARBON_DIOXIDE,
        ECF_VISCOSITY_HYDROGEN,
        ECF_VISCOSITY_FRICTION,
        ECF_VISCOSITY_WATER /* replaces the whole */
    } own;
    ecf_friction friction;
} ecf_viscosity_correlation;

/* The simplified crossover of Olchowy and Sengers, Int. J. Thermophys. 10, 417 (1989). The
 * correlation length ξ comes from the excess of the compressibility over that at T_far:
 *
 *     Δχ = (pc ρ/ρc²) (∂ρ/∂p at T − (T_far/T) ∂ρ/∂p at T_far)        y = q_D ξ₀ (Δχ/Γ)^exponent
 *     Δκ = (R_D k q_D/3π²) (ρ cp T/μ y) (Ω − Ω₀)
 *     Ω = (1 − cv/cp) atan y + (cv/cp) y        Ω₀ = 1 − exp(−1/(1/y + (y ρc/ρ)²/3))
 */
typedef struct {
    double R_D; /* 0 if there is no enhancement */
    double q_D, xi0, Gamma, exponent, T_far, pc, rho_c;
} ecf_crossover;

/* A Δχ that is a smaller share of its first term is the rounding of a zero, as in an ideal gas. */
#define ECF_LEAST_EXCESS 1e-12

typedef struct {
    double per_viscosity; /* κ° = per_viscosity μ° + dilute/divisor, where no divisor is 1 */
    ecf_power_series dilute, divisor, residual;
    ecf_crossover crossover;
    enum {
        ECF_CONDUCTIVITY_GENERAL,
        ECF_CONDUCTIVITY_WATER,  /* replaces all but the crossover */
        ECF_CONDUCTIVITY_METHANE /* replaces the whole */
    } own;
} ecf_conductivity_correlation;

typedef struct {
    ecf_viscosity_correlation viscosity;
    ecf_conductivity_correlation conductivity;
} ecf_correlation;

/* ---- Where they come from -------------------------------------------------------------------- */

/* That of a built-in fluid, by its formula, or NULL. */
const ecf_correlation *ecf_correlation_find(const char *formula);

/* From a fluid's transport_correlations. Names every kind of term that is not known here. */
ecf_status ecf_correlation_parse(const ecf_fluid *fluid, ecf_correlation *correlation,
                                 ecf_error *error);

/* ---- Their values ---------------------------------------------------------------------------- */

/* What a correlation reads of a state. The enhancements take the gas of the run, so that they peak
 * at its critical point. Friction theory takes the equation that it was fitted with. */
typedef struct {
    ecf_point gas;
    double gas_constant;
    double far_dp_drho; /* at the crossover's T_far */
    const ecf_gas *reference;
} ecf_correlation_state;

double ecf_series_value(const ecf_power_series *series, double rho, double T);
double ecf_dilute_viscosity_factor(const ecf_dilute_viscosity *dilute); /* μ° Ω/√T */
double ecf_correlation_length(const ecf_crossover *crossover, const ecf_correlation_state *at);

void ecf_correlation_evaluate(const ecf_correlation *correlation, const ecf_correlation_state *at,
                              double *viscosity, double *conductivity);

#endif
