#include "verify/gates/groups.h"

extern const ecf_gate_group ecf_thermo_gates, ecf_reference_gates, ecf_transport_gates,
    ecf_flux_gates, ecf_balance_gates, ecf_solver_gates, ecf_plugin_gates, ecf_case_gates,
    ecf_riemann_gates, ecf_convergence_gates, ecf_time_gates, ecf_drift_gates,
    ecf_dissipation_gates, ecf_first_order_gates, ecf_face_gates, ecf_viscous_gates,
    ecf_shock_gates;

/* Each group relies on those above it, so the first failure is the nearest to its cause. */
const ecf_gate_group *const ecf_gate_groups[] = {
    &ecf_thermo_gates,      &ecf_reference_gates,   &ecf_transport_gates,
    &ecf_flux_gates,        &ecf_balance_gates,     &ecf_solver_gates,
    &ecf_plugin_gates,      &ecf_case_gates,        &ecf_riemann_gates,
    &ecf_convergence_gates, &ecf_time_gates,        &ecf_drift_gates,
    &ecf_dissipation_gates, &ecf_first_order_gates, &ecf_face_gates,
    &ecf_viscous_gates,     &ecf_shock_gates,       NULL,
};
