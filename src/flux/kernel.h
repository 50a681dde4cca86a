/* What the solver calls of a flux: a sweep over one row of pairs. */
#ifndef ECF_FLUX_KERNEL_H
#define ECF_FLUX_KERNEL_H

#include "flux/pair.h"

/* The fields of a row of pairs, each multiplied by the pair's weight. */
enum {
    PAIR_MASS,
    PAIR_ENERGY, /* F_ρe; F_ρE for a whole flux; F_ρs in the entropy form */
    PAIR_FIELDS,
    PAIR_MOMENTUM = PAIR_FIELDS, /* along x, y and z: only a whole flux has these */
    PAIR_FIELDS_WHOLE = PAIR_MOMENTUM + 3
};

/* The pairs (left[i], right[i]) for begin <= i < end. */
typedef struct {
    const double *left, *right;
    double *out;
    ptrdiff_t begin, end, owned;
    double half_weight;
    int axis;
    bool entropy_form;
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

/* The kernel for this flux and gas, with all that its rows need. */
flux_kernel ECF_SIMD(ecf_flux_kernel)(const ecf_flux *flux, const ecf_gas *gas);

#endif
