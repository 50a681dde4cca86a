/* Small jobs on seeded fields, and what they show as the step vanishes. */
#ifndef ECF_VERIFY_SOLVER_ROUGH_H
#define ECF_VERIFY_SOLVER_ROUGH_H

#include "verify/solver/job.h"

typedef enum {
    ECF_UNIFORM_FIELD,
    ECF_ROUGH_FIELD,    /* independent from node to node, and mild enough for any linear stencil */
    ECF_SMOOTH_FIELD,   /* one wave a direction in each variable, each with its own phase */
    ECF_ISOBARIC_FIELD, /* rough, at one pressure */
    ECF_CONTACT_FIELD   /* rough, at one pressure and one velocity */
} ecf_field_kind;

typedef struct {
    ecf_field_kind kind;
    double mach;      /* of a mean flow along each direction at once */
    double amplitude; /* default 1: ρ varies by 21%, T by 9%, and u by about a sixth of c */
} ecf_seeded_field;

/* Every wave of a seeded field at half the amplitude then runs one way. Much more would leave
 * too little internal energy for a scheme that reconstructs the conserved variables. */
#define ECF_SUPERSONIC_MACH 1.7

/* A job with a grid in the check's dimensions. The directions differ in cells and in spacing. */
ecf_job ecf_rough_outline(const ecf_check *check);

/* The same with the solver's fewest cells along one direction, and few along the others. */
ecf_job ecf_smallest_outline(const ecf_check *check, int direction);

/* Places the points of such a job, and fills in the field. */
ecf_status ecf_job_seed(ecf_check *check, ecf_seeded_field field, ecf_job *job, ecf_error *error);

/* The state in the middle of the seeded fields, at rest. */
ecf_status ecf_middle_state(ecf_check *check, ecf_state *state, ecf_error *error);

/* The value at zero of the polynomial through `count` points, up to ECF_GRIDS_MAX. */
double ecf_value_at_zero(const double *x, const double *y, size_t count);

/* The CFL number at which a polynomial through so many halved steps has about as much round-off as
 * truncation error. */
double ecf_least_cfl(const ecf_check *check, size_t count);

/* The reason of each limit that is 1e-8. */
#define ECF_VANISHING_STEP_REASON                                                                  \
    "Steps are shortened until the integrator's error is gone, which leaves round-off over the "   \
    "step: about 1e-10."

#endif
