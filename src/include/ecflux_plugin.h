/* Plug-ins of ecflux: your own two-point flux, gas or transport law, in a shared object.
 *
 *     cc -O2 -shared -fPIC mine.c -o mine.so
 *     ecflux-verify --flux ./mine.so
 *
 * Define ecf_plugin_version and the functions of one of these, under the names declared here.
 * A plug-in links to nothing of ecflux. Units are SI, per unit mass.
 *
 * Calls come from several threads at once, with batches of at most ECF_PLUGIN_BATCH entries. The
 * result for an entry must depend on that entry alone. Give NaN where there is no result.
 * ecflux owns every struct, and later versions only add members at their ends. */
#ifndef ECFLUX_PLUGIN_H
#define ECFLUX_PLUGIN_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define ECF_PLUGIN_API __attribute__((visibility("default")))
#else
#define ECF_PLUGIN_API
#endif

#define ECF_PLUGIN_VERSION 1
#define ECF_PLUGIN_BATCH 80

/* Required: return ECF_PLUGIN_VERSION. */
ECF_PLUGIN_API int ecf_plugin_version(void);

/* ---- A gas: define ecf_plugin_helmholtz or ecf_plugin_properties ----------------------------- */

/* The constants of --fluid. The critical point sets the scale of the cases and the gates. */
typedef struct {
    double gas_constant; /* J/(kg K) */
    double critical_temperature, critical_pressure, critical_density, acentric_factor;
    double max_density; /* where p is singular, as at a covolume; infinite unless you set it */
} ecf_plugin_fluid;

/* Optional, called whenever a gas is made: overwrite the constants that your gas fixes itself. */
ECF_PLUGIN_API void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid);

/* The Helmholtz energy a(ρ, T) and its partial derivatives: a_rho_T is ∂²a/∂ρ∂T. */
typedef struct {
    double *a, *a_rho, *a_T, *a_rho_rho, *a_rho_T, *a_T_T;
} ecf_plugin_derivatives;

ECF_PLUGIN_API void ecf_plugin_helmholtz(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                                         const double *T, const ecf_plugin_derivatives *out);

/* Or p, e and s, as a flow solver has them. ecflux takes their derivatives by differences. */
ECF_PLUGIN_API void ecf_plugin_properties(const ecf_plugin_fluid *fluid, size_t n,
                                          const double *rho, const double *T, double *p, double *e,
                                          double *s);

/* ---- A flux: define ecf_plugin_means or ecf_plugin_flux -------------------------------------- */

enum {
    ECF_PLUGIN_CONSERVES_ENTROPY = 1, /* for any gas */
    ECF_PLUGIN_PRESERVES_KINETIC_ENERGY = 2,
    ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM = 4,     /* for a calorically perfect gas */
    ECF_PLUGIN_NEEDS_POSITIVE_ENERGY = 8,          /* it takes ratios or logarithms of e */
    ECF_PLUGIN_CONSERVES_PERFECT_GAS_ENTROPY = 16, /* for p = ρRT and e = cv T alone */
    ECF_PLUGIN_ENTROPY_STABLE = 32, /* by dissipation: not symmetric, and run at first order */
    ECF_PLUGIN_NEAR_PRESSURE_EQUILIBRIUM = 64 /* to leading order, for any gas, as apec */
};

/* Required of a flux: the sum of the above that apply, or 0. ecflux-verify tests each claim. */
ECF_PLUGIN_API int ecf_plugin_claims(void);

/* One node of each pair. u is the velocity normal to the face, from left to right; v and w are
 * tangential. */
typedef struct {
    const double *rho, *u, *v, *w, *T, *p, *e, *s;
} ecf_plugin_nodes;

/* Arrays to fill. dp_drho is at constant T, and dp_dT at constant ρ. */
typedef struct {
    double *p, *e, *s, *cv, *dp_drho, *dp_dT;
} ecf_plugin_states;

typedef struct {
    size_t n;
    ecf_plugin_nodes left, right;

    /* For a flux that needs more of the gas: pairs->evaluate(pairs->gas, ...), with any n. */
    const void *gas;
    void (*evaluate)(const void *gas, size_t n, const double *rho, const double *T,
                     const ecf_plugin_states *out);
} ecf_plugin_pairs;

/* The mean density ρ̃ and mean internal energy per volume ε̃. With a bar for the mean of the nodes:
 *
 *     F_ρ = ρ̃ ū        F_ρu = F_ρ mean(velocity) + p̄ n
 *     F_ρE = ε̃ ū + F_ρ (velocity₁ · velocity₂)/2 + (p₁u₂ + p₂u₁)/2
 */
ECF_PLUGIN_API void ecf_plugin_means(const ecf_plugin_pairs *pairs, double *rho_tilde,
                                     double *eps_tilde);

/* Or the whole flux of mass, momentum along u, v and w, and total energy. */
typedef struct {
    double *mass, *momentum_u, *momentum_v, *momentum_w, *energy;
} ecf_plugin_fluxes;

ECF_PLUGIN_API void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out);

/* ---- A transport law: define ecf_plugin_transport -------------------------------------------- */

typedef struct {
    size_t n;
    const double *rho, *T;
    const ecf_plugin_fluid *fluid;

    /* For a law that needs more of the gas: points->evaluate(points->gas, ...), with any n. */
    const void *gas;
    void (*evaluate)(const void *gas, size_t n, const double *rho, const double *T,
                     const ecf_plugin_states *out);
} ecf_plugin_points;

/* The viscosity in Pa s and the thermal conductivity in W/(m K). Both must be positive. */
ECF_PLUGIN_API void ecf_plugin_transport(const ecf_plugin_points *points, double *viscosity,
                                         double *conductivity);

#ifdef __cplusplus
}
#endif

#endif
