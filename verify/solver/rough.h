/* Small jobs on random fields, and what they show as the step vanishes. */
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

/* A seeded field in the check's dimensions. The directions differ in cells and in spacing. */
ecf_status ecf_rough_job(ecf_check *check, ecf_field_kind kind, ecf_job *job, ecf_error *error);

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
