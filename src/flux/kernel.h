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
 * This is one step of a walk, which adds each flux to the sums of both its nodes; or a sweep, which
 * stores the fluxes. Along x it must be a sweep, and past a reach of 1 row[k] is row[0] moved by k.
 */
typedef struct {
    double *row[REACH_MAX + 1];
    int axis, reach;
    int nearest; /* nobody reads the pairs at a lesser distance, so they may be left out */
    bool stores, entropy_form;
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

VEC_INLINE pair pair_at(const flux_context *context, const sweep_job *job, ptrdiff_t distance,
                        ptrdiff_t i, sweep_notes *notes)
{
    return (pair){.context = context,
                  .left = job->row[0] + i,
                  .right = job->row[distance] + i,
                  .normal = ROW_U + job->axis,
                  .weight = &job->weight[distance - 1],
                  .owned = job->owned + i,
                  .switched = &notes->switched,
                  .earlier = pairs_at(job, distance) + i};
}

/* The five components of a flux that a sweep has stored, with the parts that all fluxes share. */
VEC_INLINE void whole_flux(const pair *p, bool stored_whole, vec flux[5])
{
    flux[0] = row_get(p->earlier, PAIR_MASS, 0);
    flux[4] = row_get(p->earlier, PAIR_ENERGY, 0);
    if (!stored_whole)
        flux[4] += mechanical_energy_flux(p, flux[0]);
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++) {
        const vec push = ROW_U + d == p->normal ? p->weight->half * sum_of(p, ROW_P) : vset(0);
        flux[1 + d] = stored_whole ? row_get(p->earlier, PAIR_MOMENTUM + d, 0)
                                   : flux[0] * mean_of(p, ROW_U + d) + push;
    }
}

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
