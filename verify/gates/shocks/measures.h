/* The measures of the group "shocks". */
#ifndef ECF_GATES_SHOCKS_MEASURES_H
#define ECF_GATES_SHOCKS_MEASURES_H

#include "verify/gates/faces/measures.h"

/* flows.c: the check's variant names a flow with strong shocks. */
typedef struct {
    ecf_trial trial;
    ecf_diagnostics diagnostics;
    double independent_error; /* error_rho_l1 of an independent program on these nodes, or zero */
} ecf_shock_run;

/* Runs it to its end, with the check's flux. The user's gas takes the flow "scaled". */
ecf_status ecf_shock_flow_run(ecf_check *check, int order, int64_t nodes, ecf_shock_run *run,
                              ecf_error *error);

/* A gas of constant cp that the check owns, with the other constants of air. */
ecf_status ecf_check_make_model_gas(ecf_check *check, const char *eos, double gamma,
                                    const ecf_gas **gas, ecf_error *error);

/* tubes.c */
ecf_measure_fn ecf_measure_against_independent, ecf_measure_smearing, ecf_measure_blast_peak,
    ecf_measure_shock_budgets, ecf_measure_retaken_steps, ecf_measure_mixture_left;

/* fallback.c: sweeps in a stiff gas and a perfect one, and measures of a blast in a cold field */
ecf_measure_fn ecf_measure_in_stiff_gas, ecf_measure_in_perfect_gas;
ecf_field_measure_fn ecf_blast_drifts, ecf_blast_reach, ecf_blast_thread_differences;

#endif
