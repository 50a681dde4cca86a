/* The built-in fluids. cp is from McBride, Gordon and Reno, NASA TM-4513 (1993). The coefficients
 * and ranges of the reference equations are as CoolProp (Bell, Wronski, Quoilin and Lemort) has
 * them. */
#ifndef ECF_THERMO_FLUIDS_FLUIDS_H
#define ECF_THERMO_FLUIDS_FLUIDS_H

#include "thermo/fluid.h"

extern const ecf_fluid ecf_nitrogen, ecf_carbon_dioxide, ecf_oxygen, ecf_methane, ecf_hydrogen,
    ecf_water;

#define NASA_RANGES_AND_USUAL_CUBICS                                                               \
    .min_temperature = 200, .seam_temperature = 1000, .max_temperature = 6000, .omega_a = NAN,     \
    .omega_b = NAN, .kappa = NAN

/* clang-format off */
#define IDEAL_POWER(n, t) {ECF_TERM_IDEAL_POWER, {{n, t}}}
#define LOG_TAU(n) {ECF_TERM_IDEAL_LOG, {{n}}}
#define EINSTEIN(n, t) {ECF_TERM_EINSTEIN, {{n, -(t), 1, -1}}} /* n ln(1 − exp(−tτ)) */
#define POWER(...) {ECF_TERM_POWER, {{__VA_ARGS__}}}
#define GAUSSIAN(...) {ECF_TERM_GAUSSIAN, {{__VA_ARGS__}}}
#define CRITICAL(...) {ECF_TERM_CRITICAL, {{__VA_ARGS__}}}
/* clang-format on */

#endif
