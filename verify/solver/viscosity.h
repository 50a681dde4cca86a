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

/* The power of two that is nearest in ratio. */
double ecf_power_of_two(double value);

#endif
