/* Shock tubes against their exact solutions, for our solver and for an outside one. */
#ifndef ECF_GATES_TUBES_H
#define ECF_GATES_TUBES_H

#include "reference/tables.h"
#include "verify/gates/instruments/ladder.h"
#include "verify/gates/instruments/trial.h"

/* The rows of reference/shock-tubes.csv. */
#define ECF_TABLE_TUBES "sod parting blast nitrogen dense-1 dense-2 dense-3"

/* The fluid of a row that is not built in: false for any other name. */
bool ecf_tube_fluid(const char *name, ecf_fluid *fluid);

/* A row as a flow. The check owns the flow and its gas. */
ecf_status ecf_check_make_tube(ecf_check *check, const char *name, const ecf_shock_tubes_row **row,
                               const ecf_flow **flow, ecf_error *error);

/* A tube in the check's gas, which the check owns. Both sides move at `mach` times the left one's
 * speed of sound. */
ecf_status ecf_isothermal_tube(ecf_check *check, double rho_left, double rho_right, double T,
                               double mach, const ecf_flow **flow, ecf_error *error);

/* For a gate with ECF_AT_LEAST and three refinements or more. Records the order across every two
 * refinements in a row: across one, it swings with where the nodes meet a shock. */
ecf_status ecf_tube_ladder(ecf_check *check, const ecf_ladder *ladder, ecf_error *error);

/* Our solver with the check's setup. The variant names the tube: a row of the table, which runs in
 * the gate's gas if it has one and else in the row's; or "scaled", whose states suit the gas. */
ecf_status ecf_tube_run(ecf_check *check, int64_t cells, ecf_trial *trial, double *error_rho_l1,
                        ecf_error *error);
ecf_measure_fn ecf_measure_tube_order;

#endif
