/* Solvers for checks, and a view of their state that does not rely on their own bookkeeping. */
#ifndef ECF_GATES_TRIAL_H
#define ECF_GATES_TRIAL_H

#include "cases/case.h"
#include "reference/plain.h"
#include "verify/gates/states.h"

/* The check owns every member. */
typedef struct {
    ecf_flow *flow; /* NULL on a rough field */
    ecf_solver_spec spec;
    ecf_advance_spec advance; /* the whole run of a case */
    ecf_solver *solver;
    size_t count;           /* of nodes */
    ecf_node *rough;        /* the initial state of a rough field */
    ecf_full_state *states; /* as of the last ecf_trial_survey */
} ecf_trial;

/* Makes the case of `setup` for the check's gas and flux, and fills in the setup's defaults. One
 * cell count serves for every direction. */
ecf_status ecf_trial_prepare(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                             ecf_error *error);

/* Makes a seeded random field, independent from node to node, in which no two temperatures are
 * close, so that `ec` switches no pair. */
ecf_status ecf_trial_prepare_rough(ecf_check *check, const ecf_trial_spec *setup, ecf_trial *trial,
                                   ecf_error *error);

/* Makes the solver of trial->spec, or its plain twin. */
ecf_status ecf_trial_start(ecf_check *check, ecf_trial *trial, ecf_error *error);
ecf_status ecf_trial_start_plain(ecf_check *check, const ecf_trial *trial, ecf_plain **plain,
                                 ecf_error *error);

/* Prepares a case, starts it and runs it to its end. */
ecf_status ecf_trial_run(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                         ecf_error *error);

/* Five arrays of one value a node: a state or its rate. */
typedef struct {
    double *of[ECF_VARIABLES];
} ecf_fields;

ecf_status ecf_fields_create(ecf_check *check, size_t count, ecf_fields *fields, ecf_error *error);
ecf_status ecf_trial_stored(ecf_check *check, const ecf_trial *trial, ecf_fields *stored,
                            ecf_error *error);
ecf_status ecf_plain_stored(ecf_check *check, const ecf_plain *plain, size_t count,
                            ecf_fields *stored, ecf_error *error);

/* max |a − b| / max |b| of one variable; the three momenta share one scale. */
double ecf_fields_distance(const ecf_fields *a, const ecf_fields *b, size_t count, int variable);

/* The largest of those distances. */
double ecf_fields_worst_distance(const ecf_fields *a, const ecf_fields *b, size_t count);

/* Sets trial->states from the solver's conserved variables and the scalar gas. */
ecf_status ecf_trial_survey(ecf_check *check, ecf_trial *trial, ecf_error *error);

/* Means over the surveyed nodes. */
typedef struct {
    long double entropy; /* ρs */
    double entropy_size; /* its magnitude, or 10 Rρ if the zero of s makes that the greater */
    double kinetic_energy, temperature_rms;
} ecf_totals;

ecf_totals ecf_trial_totals(const ecf_trial *trial);
double ecf_entropy_drift(const ecf_totals *first, const ecf_totals *last);

/* "order 4 on 9x10x11 cells" */
ecf_error ecf_trial_describe(const ecf_trial *trial);

/* a_k of the central difference of order 2L: (−1)ᵏ⁺¹ (L!)² / (k (L − k)! (L + k)!). */
double ecf_central_coefficient(int half_width, int k);

#endif
