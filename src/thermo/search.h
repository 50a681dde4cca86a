/* One search for the state that has two given properties. Private to the state inversion. */
#ifndef ECF_THERMO_SEARCH_H
#define ECF_THERMO_SEARCH_H

#include "thermo/gas.h"
#include "thermo/root.h"

#define ECF_LOWEST_DENSITY 1e-100

typedef enum {
    RHO,
    TEMPERATURE,
    PRESSURE,
    ENERGY,
    ENTHALPY,
    ENTROPY
} property;

typedef struct {
    const char *symbol, *unit;
} property_label;

extern const property_label ecf_property_labels[];

typedef struct {
    property which;
    double value;
} given;

typedef struct {
    const ecf_gas *gas;
    given first, second;
    ecf_point point; /* the latest one tried */
    ecf_root_outcome outcome;
} state_search;

/* At the density that is given first. */
void ecf_search_temperature(state_search *s, double start);

/* Along the line on which the second property is constant, from the T of the latest point. */
typedef ecf_root_outcome root_finder(const ecf_root_problem *problem, double start);
state_search ecf_search_density(state_search s, root_finder *find, double start);

/* For p and h, from the density of the latest point. */
void ecf_search_isobar(state_search *s, double start);

/* Of two roots, the more stable has the lower. */
double ecf_search_potential(const state_search *s);

/* Says why, unless the search has found a state that is locally stable. */
ecf_status ecf_search_check(const state_search *s, ecf_error *error);

/* Says that the root lies in a loop between the phases. */
ecf_status ecf_search_refuse_loop(const state_search *s, ecf_error *error);

/* As ecf_search_check, but a root that may be a false one is first replaced by the best of further
 * searches.
 */
ecf_status ecf_search_best_root(state_search *s, ecf_error *error);

#endif
