/* What the solver calls of a flux: a sweep over the pairs that start in one row. */
#ifndef ECF_FLUX_KERNEL_H
#define ECF_FLUX_KERNEL_H

#include "flux/pair.h"

enum {
    SWEEP_DISTANCE_MAX = 4,
    SWEEP_FIELDS = 5
};

/* The last of the five fields of a sweep. */
typedef enum {
    SWEEP_TOTAL_ENERGY,
    SWEEP_ENTROPY,
    SWEEP_INTERNAL_ENERGY
} sweep_form;

/* The pairs at one distance. Their weighted flux is added to `carried` and stored in `carry`, on
 * its way to the right-hand nodes. Momentum is in the order normal, tangent, tangent there. */
typedef struct {
    const double *right, *carried;
    double *carry;
    double half_weight;
} sweep_link;

/* For each left node, `outflow` is the sum of its weighted fluxes, farthest first.
 * Along x:   result = outflow, and nothing is read from `carried`.
 * Otherwise: result = previous + (inflow − outflow). */
typedef struct {
    const double *left;
    ptrdiff_t begin, end, owned;
    int axis;
    int nearest, farthest;
    sweep_link link[SWEEP_DISTANCE_MAX + 1]; /* by distance */
    const double *inflow, *previous;
    double *result;
    sweep_form form;
} sweep_job;

/* Counts of the pairs whose left node is owned. */
typedef struct {
    int64_t switched;
    ptrdiff_t not_finite; /* 1 + the first node whose flux from outside was not finite, or 0 */
} sweep_notes;

typedef struct {
    unsigned needs; /* of the rows */
    sweep_notes (*sweep)(const flux_context *context, const sweep_job *job);
} flux_kernel;

#define ECF_FLUX(id, ...) extern const flux_kernel ECF_SIMD(ecf_kernel_##id);
#include "flux/table.h"
#undef ECF_FLUX
extern const flux_kernel ECF_SIMD(ecf_kernel_batched);

/* Prepares the context, and gives the kernel for this flux and gas with all that its rows need. */
flux_kernel ECF_SIMD(ecf_flux_prepare)(flux_context *context, const ecf_flux *flux,
                                       const ecf_gas *gas);

#endif
