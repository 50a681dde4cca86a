/* The branches of an isotherm on which a phase can exist. Between the vapour's and the liquid's, a
 * multiparameter equation has loops that rise as well, and mean nothing. */
#ifndef ECF_THERMO_ISOTHERM_H
#define ECF_THERMO_ISOTHERM_H

#include "thermo/gas.h"
#include "thermo/root.h"

/* p rises with ρ from `lowest` to `highest`. An end is a spinodal, or the end of the gas. */
typedef struct {
    double lowest, highest;
    double start; /* a density well inside */
} ecf_branch;

/* With one branch, the vapour and the liquid are the same. */
typedef struct {
    const ecf_gas *gas;
    double T;
    bool coarse;      /* the ends are not bisected: each is the next point of the scan beyond */
    int branch_count; /* 0, 1 or 2 */
    ecf_branch vapour, liquid;
} ecf_isotherm;

ecf_isotherm ecf_isotherm_of(const ecf_gas *gas, double T);

/* Whether the density lies between the two branches. */
bool ecf_isotherm_is_between_phases(const ecf_isotherm *isotherm, double rho);

/* The same for a state at which p rises with ρ. It is quicker than finding the ends. */
bool ecf_point_is_in_loop(const ecf_gas *gas, const ecf_point *point);

/* The state of pressure p on a branch, or else the one at which the search ended. */
ecf_root_outcome ecf_isotherm_find(const ecf_isotherm *isotherm, const ecf_branch *branch, double p,
                                   ecf_point *point);

#endif
