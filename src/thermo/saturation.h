/* The saturation dome of any gas, from its isotherms alone, and the stability of a state. */
#ifndef ECF_THERMO_SATURATION_H
#define ECF_THERMO_SATURATION_H

#include "base/format.h"
#include "thermo/isotherm.h"

typedef struct {
    double p, vapour_density, liquid_density;
} ecf_saturation;

/* The two phases of equal p and g at T. False where there are none: above the critical point, in a
 * gas that has no such point, or where the gas is not defined at one of the two. It costs a few
 * hundred evaluations of the gas. */
bool ecf_gas_saturation(const ecf_gas *gas, double T, ecf_saturation *saturation);

typedef enum {
    ECF_STABLE,
    ECF_METASTABLE, /* under the dome but outside the spinodal, or under tension */
    ECF_UNSTABLE, /* cv <= 0, or inside the spinodal, which takes in any loops between the phases */
    ECF_UNDEFINED /* the gas gives NaN */
} ecf_stability;

/* As costly as ecf_gas_saturation. */
ecf_stability ecf_gas_stability(const ecf_gas *gas, double rho, double T);

/* True if the state is metastable; then writes a sentence that says so. */
bool ecf_gas_metastable_notice(const ecf_gas *gas, double rho, double T, char *notice, size_t size);

/* Every note that a state deserves: on the gas's range, on metastability, and on a blend that is
 * beside saturation. Returns how many. */
enum {
    ECF_STATE_NOTES_MAX = 4
};
size_t ecf_gas_state_notes(const ecf_gas *gas, const ecf_state *state,
                           ecf_string notes[ECF_STATE_NOTES_MAX]);

#endif
