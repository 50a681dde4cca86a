/* The gates of ecflux-verify. A new group is one file here and one line in groups.c. */
#ifndef ECF_GATES_GROUPS_H
#define ECF_GATES_GROUPS_H

#include "verify/gate.h"

/* Ends with NULL. */
extern const ecf_gate_group *const ecf_gate_groups[];

/* Lists that several gates share. */
#define ECF_PAPER_GASES "vdw pr-paper"
#define ECF_PAPER_RIVALS "ranocha aec0 keep"
#define ECF_RIVALS "ranocha aec0 aec1 aec2 keep keep1 keep-pe"
#define ECF_OTHER_MASS_FLUXES "ec+log ec+geometric ec+product"
#define ECF_EVERY_ORDER "order-2 order-4 order-6 order-8"

/* One gas for each form of the solver's inlined formulas, and one for the path of plug-ins. */
#define ECF_EVERY_GAS_PATH "ideal vdw carbon-dioxide+srk pr general-pr"

#endif
