/* Steady flow along x between walls at y = 0 and y = 1 m, in any gas and with any transport law.
 * The pressure is uniform. With the shear stress τ and q = κ T′:
 *
 *     u′ = τ/μ        T′ = q/κ        τ′ = −force        q′ = −τ²/μ
 */
#ifndef ECF_CASES_VISCOUS_CHANNEL_H
#define ECF_CASES_VISCOUS_CHANNEL_H

#include "cases/viscous/profile.h"
#include "transport/transport.h"

typedef struct {
    const ecf_transport *transport; /* it and its gas must outlive the solution */
    double pressure;
    double temperature[2]; /* of the lower and the upper wall; 0 for an adiabatic one */
    double speed;          /* of the upper wall */
    double force;          /* N/m³ */
    double accuracy;       /* of the gas's values, if it is a table; otherwise zero */
} ecf_channel_problem;

/* Immutable, and one block to free(). */
typedef struct {
    ecf_channel_problem problem;
    double shear[2]; /* the force along x on a unit area of each wall */
    double heat[2];  /* the heat flux from each wall into the gas */
    double highest_temperature;

    int cold; /* the colder isothermal wall, from which the profile starts */
    ecf_state at_cold;
    ecf_profile profile;
} ecf_channel_solution;

/* Refuses a channel that would have two phases, or no steady state. */
ecf_status ecf_channel_solve(const ecf_channel_problem *problem, ecf_channel_solution **solution,
                             ecf_error *error);

/* Refuses a y outside the walls. */
ecf_status ecf_channel_at(const ecf_channel_solution *solution, double y, ecf_node *node,
                          ecf_error *error);

#endif
