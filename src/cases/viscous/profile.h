/* The solution of a small system of ODEs, by GSL's Runge-Kutta method of order 8, kept so that it
 * can be read anywhere to the accuracy of the steps. */
#ifndef ECF_CASES_VISCOUS_PROFILE_H
#define ECF_CASES_VISCOUS_PROFILE_H

#include "ecflux.h"

#include <stddef.h>

enum {
    ECF_ODE_DIMS_MAX = 4,
    ECF_PROFILE_SAMPLES = 8
};

/* Of a step's estimated error. That is the error of the embedded method of order 7, so the solution
 * itself is at round-off. */
#define ECF_ODE_TOLERANCE 4e-15

/* dy/ds for s from 0. */
typedef struct {
    size_t dims;
    /* A failure shortens the step, since a stage may stray where the solution never goes. */
    ecf_status (*slope)(void *context, const double *y, double *dy_ds, ecf_error *error);
    bool (*arrived)(void *context, const double *y); /* optional: ends the solution before `end` */
    void *context;
    double end, longest_step;
    double tolerance, scale[ECF_ODE_DIMS_MAX]; /* a step's error is held under their product */
} ecf_ode;

/* Over one step, each component is its first value and a polynomial in Newton's form. */
typedef struct {
    double start, length, y[ECF_ODE_DIMS_MAX];
    double change[ECF_ODE_DIMS_MAX][ECF_PROFILE_SAMPLES];
} ecf_profile_step;

typedef struct {
    size_t dims, count;
    double end;
    const ecf_profile_step *steps;
} ecf_profile;

/* Takes y from its first value to its last, and gives the largest magnitude of each component. */
ecf_status ecf_ode_solve(const ecf_ode *ode, double *y, double *largest, ecf_error *error);

/* The same, but keeps the solution. Its steps lie in a new `block` from malloc, after `head` bytes
 * for the caller, so that a solution and its profile are freed as one. */
ecf_status ecf_ode_record(const ecf_ode *ode, double *y, size_t head, void **block,
                          ecf_profile *profile, ecf_error *error);

/* For 0 <= s <= profile->end. */
void ecf_profile_at(const ecf_profile *profile, double s, double *y);

/* Where a component that lies above `value` at one end and below at the other takes that value. */
double ecf_profile_find(const ecf_profile *profile, size_t component, double value);

#endif
