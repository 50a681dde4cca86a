/* A view of a solver's state that does not rely on its own bookkeeping. */
#ifndef ECF_GATES_SURVEY_H
#define ECF_GATES_SURVEY_H

#include "verify/gates/instruments/trial.h"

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

#endif
