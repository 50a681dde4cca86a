/* Solvers for checks, on a case or on a rough field. */
#ifndef ECF_GATES_TRIAL_H
#define ECF_GATES_TRIAL_H

#include "reference/plain.h"
#include "verify/gates/instruments/arrays.h"
#include "verify/gates/instruments/rough.h"
#include "verify/gates/instruments/states.h"

/* The check owns every member. */
typedef struct {
    const ecf_flow *flow; /* NULL on a rough field */
    double speed_ratio;   /* of the flow: see scales.h */
    ecf_solver_spec spec;
    ecf_advance_spec advance; /* the whole run of a case, or two steps of a rough field */
    ecf_solver *solver;
    size_t count;           /* of nodes */
    ecf_node *rough;        /* the initial state of a rough field */
    ecf_rough_box box;      /* and the states that it was drawn from */
    ecf_full_state *states; /* as of the last ecf_trial_survey */
} ecf_trial;

/* Makes the case of `setup` for the check's gas and flux, and fills in the setup's defaults. One
 * cell count serves for every direction. The setup's times come in as nitrogen's, and go out as
 * the gas's: see scales.h. */
ecf_status ecf_trial_prepare(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                             ecf_error *error);

/* The same for a flow that is already made. */
ecf_trial ecf_trial_of_flow(const ecf_check *check, ecf_trial_spec *setup, const ecf_flow *flow,
                            double speed_ratio);

/* A case in the check's gas, with parameters that are not scaled. The check owns it. */
ecf_status ecf_check_make_flow(ecf_check *check, const char *name, const double *parameters,
                               const ecf_flow **flow, ecf_error *error);

/* 8, or 2 for a flux that runs between neighbours alone. */
int ecf_highest_order(const ecf_flux *flux);

/* Makes a seeded random field, independent from node to node, in which no two temperatures are
 * close, so that `ec` switches no pair. */
ecf_status ecf_trial_prepare_rough(ecf_check *check, const ecf_trial_spec *setup, ecf_trial *trial,
                                   ecf_error *error);

/* Makes a rough field calmer from its first node to its last, down to a thousandth, so that the
 * sensor of `shock` takes every value. */
void ecf_trial_fade(ecf_trial *trial);

/* Makes the solver of trial->spec, or its plain twin. */
ecf_status ecf_trial_start(ecf_check *check, ecf_trial *trial, ecf_error *error);
ecf_status ecf_trial_start_plain(ecf_check *check, const ecf_trial *trial, ecf_plain **plain,
                                 ecf_error *error);

/* Prepares a case, starts it and runs it to its end. */
ecf_status ecf_trial_run(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                         ecf_error *error);

/* Copies of the state. */
ecf_status ecf_trial_stored(ecf_check *check, const ecf_trial *trial, ecf_arrays *stored,
                            ecf_error *error);
ecf_status ecf_plain_stored(ecf_check *check, const ecf_plain *plain, size_t count,
                            ecf_arrays *stored, ecf_error *error);

/* "order 4 on 9x10x11 cells" */
ecf_string ecf_trial_describe(const ecf_trial *trial);

/* a_k of the central difference of order 2L: (−1)ᵏ⁺¹ (L!)² / (k (L − k)! (L + k)!). */
double ecf_central_coefficient(int half_width, int k);

#endif
