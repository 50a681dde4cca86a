/* Fluids, and the built-in gases made from them. */
#ifndef ECF_THERMO_FLUID_H
#define ECF_THERMO_FLUID_H

#include "thermo/gas.h"

#include <math.h>

#define ECF_MOLAR_GAS_CONSTANT 8.31446261815324 /* J/(mol K) */

/* The cases are defined for nitrogen, and scaled from it. */
#define ECF_NITROGEN_CRITICAL_TEMPERATURE 126.192
#define ECF_NITROGEN_CRITICAL_PRESSURE 3395800.0
#define ECF_NITROGEN_CRITICAL_DENSITY 313.3

#define ECF_DEFAULT_FLUID "nitrogen"
#define ECF_DEFAULT_EOS "pr"
#define ECF_REFERENCE_EOS "reference"

#define ECF_FLUID_FILE_NEEDS                                                                       \
    "A fluid file is one of CoolProp's JSON files, or has lines 'key = value' for "                \
    "molar_mass, critical_temperature, critical_pressure, acentric_factor and cp_over_r, in SI "   \
    "units"

/* A member that holds numbers. Reading, writing, checking and comparing all walk one table. */
typedef struct {
    const char *name; /* NULL ends the table */
    size_t offset, count;
    enum {
        ECF_NEED_NEVER,
        ECF_NEED_ALWAYS,
        ECF_NEED_WITH_TERMS, /* if the fluid has a reference equation */
        ECF_NEED_WITHOUT_TERMS
    } need;
    double above, below; /* the bounds of its first number */
} ecf_fluid_key;

extern const ecf_fluid_key ecf_fluid_keys[];

/* Like strchr, it leaves const to the caller. */
static inline double *ecf_fluid_values(const ecf_fluid *fluid, const ecf_fluid_key *key)
{
    return (double *)((const char *)fluid + key->offset);
}

static inline double ecf_given_or(double value, double otherwise)
{
    return isnan(value) ? otherwise : value;
}

static inline bool ecf_fluid_has_reference(const ecf_fluid *fluid)
{
    return fluid->terms[0].kind != ECF_TERM_NONE;
}

static inline bool ecf_fluid_has_cp_fit(const ecf_fluid *fluid)
{
    return !isnan(fluid->cp_over_r[0]);
}

/* A fluid with nothing given. */
ecf_fluid ecf_fluid_blank(void);

/* Refuses a missing or impossible value, and names its key. */
ecf_status ecf_fluid_check(const ecf_fluid *fluid, ecf_error *error);

double ecf_fluid_gas_constant(const ecf_fluid *fluid);
double ecf_fluid_reference_gas_constant(const ecf_fluid *fluid);
double ecf_cp_polynomial(const double terms[ECF_CP_TERMS], double T);

/* The reference equation if the fluid brings nothing else, as CoolProp's files do. */
const char *ecf_fluid_default_eos(const ecf_fluid *fluid);

/* As given, or else from Pitzer's Zc = 0.291 − 0.080 ω. */
double ecf_fluid_critical_density(const ecf_fluid *fluid);

/* The built-in fluids: NULL past the last, or for an unknown name or formula. */
const ecf_fluid *ecf_fluid_at(size_t index);
const ecf_fluid *ecf_fluid_find(const char *name);

/* Checks the fluid and the offset, and fills a gas's names and scales, with no limits and no
 * `evaluate`. It is released by free(). */
ecf_status ecf_gas_init(ecf_gas *gas, const ecf_fluid *fluid, const char *eos, double energy_offset,
                        ecf_error *error);

/* The built-in equations of state, for listings: false past the last. */
bool ecf_eos_describe(size_t index, const char **name, const char **summary);

/* A gas of a cubic or of the reference equation. Checks the fluid, and keeps no pointer to it.
 * ecf_gas_create also takes fluid files and plug-ins. */
ecf_status ecf_cubic_gas_create(const ecf_fluid *fluid, const char *eos, double energy_offset,
                                ecf_gas **gas, ecf_error *error);
ecf_status ecf_reference_gas_create(const ecf_fluid *fluid, double energy_offset, ecf_gas **gas,
                                    ecf_error *error);

#endif
