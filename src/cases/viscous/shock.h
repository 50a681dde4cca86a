/* The structure of a steady normal shock, in any gas and with any transport law. The gas flows
 * towards +x, and u has its mean at x = 0.5 m. With m = ρu, and the subscript 1 for the gas ahead:
 *
 *     (4μ/3 + μ_bulk) u′ = m (u − u₁) + p − p₁
 *     κ T′ = m (e − e₁ − (u − u₁)²/2) + p₁ (u − u₁)
 */
#ifndef ECF_CASES_VISCOUS_SHOCK_H
#define ECF_CASES_VISCOUS_SHOCK_H

#include "cases/viscous/profile.h"
#include "transport/transport.h"

typedef struct {
    const ecf_transport *transport;
    double density, temperature, mach; /* ahead */
    double accuracy;                   /* of the gas's values, if it is a table; otherwise zero */
} ecf_shock_problem;

/* Past an end of the profile, (u, T) differs from its far value by Σ mode[k] exp(rate[k] distance).
 */
typedef struct {
    double rate[2], mode[2][2];
} ecf_shock_tail;

/* Immutable, and one block to free(). */
typedef struct {
    ecf_node ahead, behind;
    double thickness; /* the jump of u over its slope at 0.5 m */

    ecf_profile profile; /* of u and T less their values behind, along −x */
    double middle;       /* the place in the profile of x = 0.5 m */
    ecf_shock_tail tail_ahead, tail_behind;
} ecf_shock_solution;

/* Only the states far ahead and behind, by the jump conditions. They need no transport. */
ecf_status ecf_shock_jump(const ecf_gas *gas, double density, double temperature, double mach,
                          ecf_node *ahead, ecf_node *behind, ecf_error *error);

ecf_status ecf_shock_solve(const ecf_shock_problem *problem, ecf_shock_solution **solution,
                           ecf_error *error);

/* At any x. */
ecf_node ecf_shock_at(const ecf_shock_solution *solution, double x);

#endif
