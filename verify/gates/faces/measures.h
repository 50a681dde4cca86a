/* The measures of the group "faces". The group "viscous" takes most of them too. */
#ifndef ECF_GATES_FACES_MEASURES_H
#define ECF_GATES_FACES_MEASURES_H

#include "verify/gates/faces/bounded.h"

/* operators.c */
ecf_measure_fn ecf_measure_summation_by_parts, ecf_measure_polynomials, ecf_measure_closure_table;

/* budgets.c: of the right-hand side, against the gate's own weights and fluxes */
ecf_field_measure_fn ecf_conserved_budgets, ecf_entropy_budget, ecf_kinetic_budget,
    ecf_uniform_along_walls;

/* reports.c: what the solver says of itself */
ecf_field_measure_fn ecf_net_drifts, ecf_production_distance, ecf_load_distance,
    ecf_bounded_thread_differences;

/* stability.c */
ecf_field_measure_fn ecf_local_step_error, ecf_growth_at_cfl_limit;

/* orders.c */
typedef struct {
    ecf_face_kind kind; /* of the faces of the last direction, which is then stretched */
    bool adiabatic;
    const char *law; /* NULL if it is inviscid */
    double reynolds; /* by the speed of sound */
} ecf_bounded_flow;

ecf_measure_fn ecf_measure_bounded_order; /* for a gate whose data is such a flow */
ecf_measure_fn ecf_measure_pulse_left;

#endif
