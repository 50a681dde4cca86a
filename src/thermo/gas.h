/* The one interface to a gas: its properties at batches of (ρ, T). */
#ifndef ECF_THERMO_GAS_H
#define ECF_THERMO_GAS_H

#include "ecflux.h"
#include "thermo/fluid_data.h"

#include <stddef.h>

/* The most states or pairs that the solver passes in one call, so callees can use the stack. */
enum {
    ECF_BATCH_MAX = 80
};

/* Arrays to fill. dp_drho is at constant T, and dp_dT at constant ρ. */
typedef struct {
    double *p, *e, *s, *cv, *dp_drho, *dp_dT;
} ecf_properties;

struct ecf_gas {
    char eos[64], fluid[64];
    double gas_constant; /* J/(kg K) */
    double energy_offset;
    double critical_temperature, critical_pressure, critical_density; /* scales for the cases */
    double critical_dp_drho; /* a reference equation's at that point, if it is negative */
    double max_density;      /* the covolume limit 1/b, or INFINITY */

    /* The stated range of the cp fit, or else of the equation named; 0 and INFINITY if none. */
    double fit_min_temperature, fit_max_temperature, fit_max_pressure;
    const char *fit_name;

    bool differenced; /* cv, dp_drho and dp_dT are finite differences, good to about 1e-11 */

    /* Thread-safe, for n <= ECF_BATCH_MAX. Gives NaN where the gas is not defined. To save work, a
     * `differenced` gas takes NULL for dp_drho, or for cv and dp_dT together. */
    void (*evaluate)(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out);
    void (*release)(ecf_gas *gas);

    /* For the solver's own kernels: at most one is set. */
    const ecf_cubic *cubic;
    const struct ecf_reference_plan *reference;
    const struct ecf_loop_table *loops; /* with `reference` */

    ecf_fluid data; /* what it was made from, for the transport laws */
};

/* One state with the derivatives of its pressure. */
typedef struct {
    double rho, T, p, e, s, cv, dp_drho, dp_dT;
} ecf_point;

/* Unchecked, unlike ecf_gas_state: the state may be unstable, or NaN. */
ecf_point ecf_gas_point(const ecf_gas *gas, double rho, double T);

/* ecf_gas's `evaluate` for any n. */
void ecf_gas_evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                      const ecf_properties *out);

bool ecf_point_is_finite(const ecf_point *point);

/* Adds the values of the properties to a message. */
void ecf_point_append(const ecf_point *point, ecf_error *error);

/* A published critical point is rounded, and so may lie just inside the equation's own spinodal.
 * Whether the point is beside that one, and no further inside. */
bool ecf_point_is_critical(const ecf_gas *gas, const ecf_point *point);

/* Whether ∂p/∂ρ is negative by more than its rounding. */
bool ecf_point_is_inside_spinodal(const ecf_gas *gas, const ecf_point *point);

/* c² = (∂p/∂ρ)_T + T (∂p/∂T)_ρ² / (ρ² cv) */
double ecf_point_sound_speed_squared(const ecf_point *point);
double ecf_point_sound_speed(const ecf_point *point);

/* True if temperatures from `lowest` to `highest` leave the stated range; then writes a sentence
 * that says so, for a run to show once. */
bool ecf_gas_fit_notice(const ecf_gas *gas, double lowest, double highest, char *notice,
                        size_t size);

/* The same for the highest pressure. */
bool ecf_gas_pressure_notice(const ecf_gas *gas, double highest, char *notice, size_t size);

#endif
