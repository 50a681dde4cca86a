/* The gates of ecflux-verify. A new group is a folder here and one line in groups.c. */
#ifndef ECF_GATES_GROUPS_H
#define ECF_GATES_GROUPS_H

#include "verify/gate.h"

/* Ends with NULL. */
extern const ecf_gate_group *const ecf_gate_groups[];

#endif
