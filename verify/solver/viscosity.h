/* A solver whose viscosity cannot be turned off or scaled. The Euler equations have no length of
 * their own, so a job that is written M times as large, in space and in time, is the same job with
 * 1/M of the viscosity and the conductivity. M is a power of two, and so costs no digit. */
#ifndef ECF_VERIFY_SOLVER_VISCOSITY_H
#define ECF_VERIFY_SOLVER_VISCOSITY_H

#include "verify/solver/job.h"

/* Refuses a bad law, and sets the magnification that makes a job inviscid to round-off. */
ecf_status ecf_outside_take_transport(ecf_outside *outside, const ecf_settings *settings,
                                      ecf_error *error);

/* The solver's law as it acts on a job of this magnification, or NULL if it has none. The check
 * owns it. */
ecf_status ecf_check_make_law(ecf_check *check, double magnification, const ecf_transport **law,
                              ecf_error *error);

/* The fastest diffusion at a state, in m²/s: of momentum along a wave, or of heat. */
ecf_status ecf_diffusivity(const ecf_transport *law, const ecf_state *state, double *diffusivity,
                           ecf_error *error);

/* Sets the magnification of a job that has its initial state, and so its diffusivity. */
ecf_status ecf_job_magnify(ecf_check *check, double magnification, ecf_job *job, ecf_error *error);

/* The same, by the Reynolds number c length/ν that the job is to have, within a factor of 2. */
ecf_status ecf_job_set_reynolds(ecf_check *check, double reynolds, double length, ecf_job *job,
                                ecf_error *error);

/* Of mass, momentum and energy in a unit of volume, numbered as the totals are. */
enum {
    ECF_EQUATIONS = ECF_TOTAL_ENERGY + 1
};

typedef double ecf_rate[ECF_EQUATIONS];

/* The solver's viscous and heat terms alone, at each point of a magnified job: its rate less that
 * of the same job made inviscid, as the step vanishes. So nothing is left of its convective fluxes,
 * its dissipation or its integrator. The wavenumber, of the field's waves, sets the steps. */
ecf_status ecf_job_viscous_rates(ecf_check *check, const ecf_job *job, double wavenumber,
                                 ecf_rate **rates, ecf_error *error);

/* The power of two that is nearest in ratio. */
double ecf_power_of_two(double value);

#endif
