/* The data of a fluid. */
#ifndef ECF_THERMO_FLUID_DATA_H
#define ECF_THERMO_FLUID_DATA_H

#include "thermo/cubic.h"
#include "thermo/reference/terms.h"

/* Each member is named as its key in a fluid file. NaN means "not given". */
typedef struct {
    char name[64];
    char formula[8];                /* of a built-in fluid; not a key */
    double molar_mass;              /* kg/mol */
    double critical_temperature;    /* K */
    double critical_pressure;       /* Pa */
    double acentric_factor;         /* ω */
    double cp_over_r[ECF_CP_TERMS]; /* in powers of T; terms not given are zero */

    /* Optional. */
    double critical_density;              /* kg/m³; only scales the cases */
    double cp_over_r_upper[ECF_CP_TERMS]; /* above seam_temperature, which it needs */
    double min_temperature;               /* of the fit, which is extrapolated below it */
    double seam_temperature;
    double max_temperature;  /* of the fit; cp is constant above it */
    double entropy_constant; /* a_7 of the lower range; default 0 */
    double omega_a, omega_b; /* replace Ω_a and Ω_b of vdw, srk, pr and pr-paper */
    double kappa;            /* likewise for κ */

    /* Optional: a reference equation. Its ideal gas stands in for cp_over_r if that is not given.
     */
    double molar_gas_constant; /* J/(mol K), as the equation was fitted with */
    double reducing_temperature, reducing_density;
    double reference_min_temperature, reference_max_temperature, reference_max_pressure;
    double pseudo_pure;            /* 1 if the equation treats a blend, such as air, as one fluid */
    ecf_term terms[ECF_TERMS_MAX]; /* the keys term_1, term_2, ... */

    /* Optional: the TRANSPORT of a CoolProp file, with its reducing_pressure, as one line of JSON.
     * It is read only if its law is asked for, so a kind of term that is not known costs nothing.
     */
    char transport_correlations[4096];
} ecf_fluid;

#endif
