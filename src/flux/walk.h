/* One step of a walk: the fluxes of a vector of nodes go into the sums of both ends of each pair.
 *
 * A node gets its incoming fluxes farthest first, as the walk nears it. Its outgoing ones are
 * summed apart and in that same order, so that in a uniform flow the two cancel exactly. The sums
 * are taken one after another, which leaves registers for what they share. Between steps they stay
 * in the cache, since they would spill the sixteen registers of AVX2. */
#ifndef ECF_FLUX_WALK_H
#define ECF_FLUX_WALK_H

#include "flux/kernel.h"

/* The job's reach must be a constant. */
#define EACH_DISTANCE(k, job)                                                                      \
    _Pragma("GCC unroll 4") for (ptrdiff_t k = (job)->reach; (k) > 0; (k)--)

/* What a pair carries, with its weight. */
typedef struct {
    vec mass, energy; /* F_ρ, and F_ρe or F_ρs */
    vec velocity;     /* ū */
} carried;

VEC_INLINE void add_to(double *row, ptrdiff_t field, ptrdiff_t i, vec term)
{
    row_put(row, field, i, row_get(row, field, i) + term);
}

VEC_INLINE void take_from(double *row, ptrdiff_t field, ptrdiff_t i, vec term)
{
    row_put(row, field, i, row_get(row, field, i) - term);
}

/* In these, by[k] and jump_p[k] belong to the pair at distance k. Adding −0 costs nothing. */
VEC_INLINE void share_mass(const sweep_job *job, ptrdiff_t i, const carried *by)
{
    vec out = vset(-0.0);
    EACH_DISTANCE (k, job) {
        out += by[k].mass;
        add_to(job->row[k], SUM_MASS, i, by[k].mass);
    }
    take_from(job->row[0], SUM_MASS, i, out);
}

/* Each node adds the work of its own pressure. */
VEC_INLINE void share_energy(const sweep_job *job, ptrdiff_t i, const carried *by, vec left_p,
                             const vec *jump_p)
{
    vec out = vset(-0.0);
    EACH_DISTANCE (k, job) {
        const vec left =
            job->entropy_form ? by[k].energy : vfma(left_p, by[k].velocity, by[k].energy);
        out += left;
        add_to(job->row[k], SUM_ENERGY, i,
               job->entropy_form ? left : vfma(jump_p[k], by[k].velocity, left));
    }
    take_from(job->row[0], SUM_ENERGY, i, out);
}

/* 2∇p is the weighted sum of δp over all of a node's pairs, so δp counts the same at both ends. */
VEC_INLINE void share_force(const sweep_job *job, ptrdiff_t i, const carried *by, const vec *jump_p,
                            int d)
{
    const vec left_u = row_get(job->row[0], ROW_U + d, i);
    vec out = vset(0);
    EACH_DISTANCE (k, job) {
        const vec right_u = row_get(job->row[k], ROW_U + d, i);
        out = k == job->reach ? by[k].mass * right_u : vfma(by[k].mass, right_u, out);
        vec in = vfma(by[k].mass, left_u, row_get(job->row[k], SUM_FORCE + d, i));
        if (d == job->axis) {
            out = vfma(job->weight[k - 1].whole, jump_p[k], out);
            in = vfma(-job->weight[k - 1].whole, jump_p[k], in);
        }
        row_put(job->row[k], SUM_FORCE + d, i, in);
    }
    take_from(job->row[0], SUM_FORCE + d, i, out);
}

VEC_INLINE void walk_step(const sweep_job *job, ptrdiff_t i, const carried *by)
{
    const vec left_p = row_get(job->row[0], ROW_P, i);
    vec jump_p[REACH_MAX + 1];
    EACH_DISTANCE (k, job)
        jump_p[k] = row_get(job->row[k], ROW_P, i) - left_p;
    share_energy(job, i, by, left_p, jump_p);
    share_force(job, i, by, jump_p, job->axis);
    share_mass(job, i, by);
    share_force(job, i, by, jump_p, (job->axis + 1) % 3);
    share_force(job, i, by, jump_p, (job->axis + 2) % 3);
}

#endif
