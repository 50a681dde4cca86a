/* The loops into which every flux is inlined. */
#ifndef ECF_FLUX_SWEEP_H
#define ECF_FLUX_SWEEP_H

#include "flux/kernel.h"

typedef pair_flux flux_formula(const pair *p);

/* ---- The sweep, which stores the fluxes ---------------------------------------------- */

VEC_INLINE void store_flux(const pair *p, pair_flux flux, bool entropy_form, double *out)
{
    const vec energy = entropy_form ? entropy_flux(p, flux) : flux.internal_energy;
    row_put(out, PAIR_MASS, 0, flux.mass);
    row_put(out, PAIR_ENERGY, 0, energy);
}

/* ---- The walk along y or z, which stores none ------------------------------------------------ */

typedef struct {
    vec mass, force[3], energy;
} node_sums;

VEC_INLINE void put_sums(double *node, node_sums sums)
{
    row_put(node, SUM_MASS, 0, sums.mass);
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++)
        row_put(node, SUM_FORCE + d, 0, sums.force[d]);
    row_put(node, SUM_ENERGY, 0, sums.energy);
}

/* Adds a pair's flux to the sums of its right node, and to `out` for its left. The jump of p
 * counts the same for both, since 2∇p is the weighted sum of δp over all of a node's pairs. */
VEC_INLINE void share_flux(const pair *p, pair_flux flux, bool entropy_form, double *right,
                           node_sums *out)
{
    const vec jump_p = jump_of(p, ROW_P), push = p->weight->whole * jump_p;
    node_sums in = {.mass = right_of(p, SUM_MASS) + flux.mass};
    out->mass += flux.mass;
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++) {
        out->force[d] = vfma(flux.mass, right_of(p, ROW_U + d), out->force[d]);
        in.force[d] = vfma(flux.mass, left_of(p, ROW_U + d), right_of(p, SUM_FORCE + d));
        if (ROW_U + d == p->normal) {
            out->force[d] += push;
            in.force[d] -= push;
        }
    }
    const vec u = face_velocity(p);
    const vec energy =
        entropy_form ? entropy_flux(p, flux) : vfma(left_of(p, ROW_P), u, flux.internal_energy);
    out->energy += energy;
    in.energy = right_of(p, SUM_ENERGY) + (entropy_form ? energy : vfma(jump_p, u, energy));
    put_sums(right, in);
}

VEC_INLINE void take_outgoing(double *node, node_sums out)
{
    out.mass = row_get(node, SUM_MASS, 0) - out.mass;
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++)
        out.force[d] = row_get(node, SUM_FORCE + d, 0) - out.force[d];
    out.energy = row_get(node, SUM_ENERGY, 0) - out.energy;
    put_sums(node, out);
}

/* ---- The loop of both ------------------------------------------------------------------------ */

VEC_INLINE void take_pair(const flux_context *context, const sweep_job *job, flux_formula *formula,
                          ptrdiff_t distance, ptrdiff_t i, node_sums *out, sweep_notes *notes)
{
    const pair p = pair_at(context, job, distance, i, notes);
    if (job->stores)
        store_flux(&p, formula(&p), job->entropy_form, pairs_at(job, distance) + i);
    else
        share_flux(&p, formula(&p), job->entropy_form, job->row[distance] + i, out);
}

/* A node gets its incoming fluxes farthest first, as the walk nears it. Its outgoing ones are
 * summed apart and in that same order, so that in a uniform flow the two cancel exactly. */
VEC_INLINE sweep_notes sweep_nodes(const flux_context *context, const sweep_job *job,
                                   flux_formula *formula, bool unrolled)
{
    sweep_notes notes = {0};
    prefetch_row upcoming = prefetch_take(job->upcoming);
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        node_sums out = {.mass = vset(-0.0), .energy = vset(-0.0)}; /* adding −0 costs nothing */
        prefetch_step(&upcoming);
        if (unrolled) {
#pragma GCC unroll 4
            for (ptrdiff_t distance = job->reach; distance > 0; distance--)
                take_pair(context, job, formula, distance, i, &out, &notes);
        } else {
#pragma GCC unroll 1
            for (ptrdiff_t distance = job->reach; distance >= job->nearest; distance--)
                take_pair(context, job, formula, distance, i, &out, &notes);
        }
        if (!job->stores)
            take_outgoing(job->row[0] + i, out);
    }
    return notes;
}

/* The job is a copy, which the stores cannot alias. Its members are set to what they already are,
 * so that the compiler sees constants. A reach of 0 leaves that one as it is. */
VEC_INLINE sweep_notes sweep_with(const flux_context *context, sweep_job job, flux_formula *formula,
                                  bool entropy_form, int reach)
{
    job.entropy_form = entropy_form;
    job.reach = reach > 0 ? reach : job.reach;
    if (job.stores) {
        job.axis = reach > 0 ? 0 : job.axis;
#pragma GCC unroll 4
        for (int distance = 1; distance <= reach; distance++)
            job.row[distance] = job.row[0] + distance;
        return sweep_nodes(context, &job, formula, reach > 0);
    }
    if (job.axis == 1)
        return sweep_nodes(context, &job, formula, reach > 0);
    job.axis = 2;
    return sweep_nodes(context, &job, formula, reach > 0);
}

/* For a formula that is seldom used, or whose time goes elsewhere. */
VEC_INLINE sweep_notes sweep_row_rolled(const flux_context *context, const sweep_job *job,
                                        flux_formula *formula)
{
    return job->entropy_form ? sweep_with(context, *job, formula, true, 0)
                             : sweep_with(context, *job, formula, false, 0);
}

/* Unrolling is worth a tenth, and costs a copy of the formula a pair, so only orders 4 and 6 get
 * it. */
VEC_INLINE sweep_notes sweep_row(const flux_context *context, const sweep_job *job,
                                 flux_formula *formula)
{
    const bool usual = !job->entropy_form && job->stores == (job->axis == 0);
    if (usual && job->reach == 2)
        return sweep_with(context, *job, formula, false, 2);
    if (usual && job->reach == 3)
        return sweep_with(context, *job, formula, false, 3);
    return sweep_row_rolled(context, job, formula);
}

/* Goes on with a job whose rows of pairs already hold F_ρ and F_ρe. */
void ECF_SIMD(ecf_sweep_stored)(const flux_context *context, const sweep_job *job);

/* For a formula so long that it needs every register. It gets a loop of its own, and the walk then
 * reads the row of fluxes from the first-level cache. */
VEC_INLINE sweep_notes sweep_row_apart(const flux_context *context, const sweep_job *job,
                                       flux_formula *formula)
{
    sweep_notes notes = {0};
    prefetch_row upcoming = prefetch_take(job->upcoming);
    for (ptrdiff_t distance = job->nearest; distance <= job->reach; distance++) {
        const sweep_job copy = *job; /* which the stores cannot alias */
        for (ptrdiff_t i = copy.begin; i < copy.end; i += ECF_LANES) {
            prefetch_step(&upcoming);
            const pair p = pair_at(context, &copy, distance, i, &notes);
            store_flux(&p, formula(&p), false, pairs_at(&copy, distance) + i);
        }
        upcoming.start = 0;
    }
    if (!job->stores || job->entropy_form)
        ECF_SIMD(ecf_sweep_stored)(context, job);
    return notes;
}

#endif
