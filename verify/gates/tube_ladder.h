/* Shock tubes against their exact solutions, for any scheme that the trial spec describes.
 *
 * The check's variant names the tube: a row of reference/shock-tubes.csv, which runs in the gate's
 * gas if it has one and else in the row's; or "scaled", whose states suit the check's gas. */
#ifndef ECF_GATES_TUBE_LADDER_H
#define ECF_GATES_TUBE_LADDER_H

#include "verify/gates/trial.h"

/* Runs the tube on so many cells with the check's setup, and gives error_rho_l1. */
ecf_status ecf_tube_run(ecf_check *check, int64_t cells, ecf_trial *trial, double *error_rho_l1,
                        ecf_error *error);

/* For a gate with ECF_AT_LEAST and three refinements or more. Records the order of error_rho_l1
 * across every two refinements in a row: across one, it swings with where the nodes meet a shock.
 */
ecf_measure_fn ecf_measure_tube_order;

#endif
