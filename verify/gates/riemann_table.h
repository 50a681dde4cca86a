/* The tubes of reference/shock-tubes.csv, as flows. */
#ifndef ECF_GATES_RIEMANN_TABLE_H
#define ECF_GATES_RIEMANN_TABLE_H

#include "cases/case.h"
#include "reference/tables.h"
#include "thermo/fluid.h"
#include "verify/gate.h"

#define ECF_TABLE_TUBES "sod parting blast nitrogen dense-1 dense-2 dense-3"

/* The fluid of a tube that is not built in: false for any other name. */
bool ecf_tube_fluid(const char *name, ecf_fluid *fluid);

/* The check owns the flow and its gas. */
ecf_status ecf_check_make_tube(ecf_check *check, const char *name, const ecf_shock_tubes_row **row,
                               const ecf_flow **flow, ecf_error *error);

#endif
