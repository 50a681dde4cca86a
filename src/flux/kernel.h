/* What the solver calls of a flux: the pairs of one row with the rows ahead of it on an axis. */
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

/* The field of a whole flux's mass, momentum along x, y and z, and energy. */
VEC_INLINE int whole_field(int variable)
{
    return variable == 0 ? PAIR_MASS : variable == 4 ? PAIR_ENERGY : PAIR_MOMENTUM + variable - 1;
}

/* What a node keeps of its weighted pairs, incoming less outgoing. ′ marks the node at the other
 * end. The parts that all fluxes share then sum in closed form:
 *
 *     R_ρ = M        R_ρu = (M velocity + S)/2        R_ρE = Q + velocity·S/2
 *
 * For a whole flux the sums are the rates themselves. */
enum {
    SUM_MASS = ROW_SUMS,       /* M = Σ F_ρ */
    SUM_FORCE,                 /* S = Σ F_ρ velocity′ − 2∇p, along x, y and z */
    SUM_ENERGY = SUM_FORCE + 3 /* Q = Σ (F_ρe + p ū), or Σ F_ρs in the entropy form */
};

enum {
    REACH_MAX = 4,
    PAIR_ROW_SIZE = PAIR_FIELDS_WHOLE * ROW_PITCH
};

/* The nodes begin <= i < end of row[0], paired with those of row[1] to row[reach].
 *
 * Along y and z this is one step of a walk, which adds each flux to the sums of both its nodes.
 * Along x it is a sweep, which stores the fluxes: row[k] is then row[0], moved by k nodes. */
typedef struct {
    double *row[REACH_MAX + 1];
    int axis, reach;
    int nearest; /* nobody reads the pairs at a lesser distance, so they may be left out */
    bool entropy_form;
    ptrdiff_t begin, end;
    const pair_weight *weight; /* by distance − 1 */
    const uint8_t *owned;      /* for the vector at each i, a bit for each lane inside the tile */
    double *out;               /* a row of pairs for each distance: a walk's scratch */
    prefetch_queue *upcoming;  /* or NULL */
} sweep_job;

VEC_INLINE double *pairs_at(const sweep_job *job, ptrdiff_t distance)
{
    return job->out + (distance - 1) * PAIR_ROW_SIZE;
}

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
