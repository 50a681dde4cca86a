/* The loops into which every flux is inlined. */
#ifndef ECF_FLUX_SWEEP_H
#define ECF_FLUX_SWEEP_H

#include "flux/walk.h"

typedef pair_flux flux_formula(const pair *p);

VEC_INLINE void store_flux(double *pairs, ptrdiff_t i, vec mass, vec energy)
{
    row_put(pairs, PAIR_MASS, i, mass);
    row_put(pairs, PAIR_ENERGY, i, energy);
}

/* All of a node's fluxes come before any store, so that its own values are loaded once. */
VEC_INLINE sweep_notes sweep_nodes(const flux_context *context, const sweep_job *job,
                                   flux_formula *formula)
{
    sweep_notes notes = {0};
    prefetch_row upcoming = prefetch_take(job->upcoming);
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        prefetch_step(&upcoming);
        carried by[REACH_MAX + 1];
        EACH_DISTANCE (k, job) {
            const pair p = pair_at(context, job, k, i, &notes);
            const pair_flux flux = formula(&p);
            const vec energy = job->entropy_form ? entropy_flux(&p, flux) : flux.internal_energy;
            by[k] = (carried){flux.mass, energy, face_velocity(&p)};
        }
        if (job->axis > 0)
            walk_step(job, i, by);
        else
            EACH_DISTANCE (k, job)
                store_flux(pairs_at(job, k), i, by[k].mass, by[k].energy);
    }
    return notes;
}

/* For a job that stores along x, or walks along y or z. It is a copy, which the stores cannot
 * alias. Its members are set to what they already are, so that the compiler sees constants. */
VEC_INLINE sweep_notes sweep_with(const flux_context *context, sweep_job job, flux_formula *formula,
                                  bool entropy_form, int reach)
{
    job.entropy_form = entropy_form;
    job.reach = reach;
    if (job.axis == 0) {
        EACH_DISTANCE (k, &job)
            job.row[k] = reach > 1 ? job.row[0] + k : job.row[k];
        return sweep_nodes(context, &job, formula);
    }
    if (job.axis == 1)
        return sweep_nodes(context, &job, formula);
    job.axis = 2;
    return sweep_nodes(context, &job, formula);
}

/* Goes on with a job whose rows of pairs already hold F_ρ and F_ρe. */
void ECF_SIMD(ecf_sweep_stored)(const flux_context *context, const sweep_job *job);

/* The formula in a loop of its own, from whose rows of fluxes the walk then reads. That takes one
 * copy of the formula for any job, and is the faster way for a formula that needs every register.
 */
VEC_INLINE sweep_notes sweep_row_apart(const flux_context *context, const sweep_job *job,
                                       flux_formula *formula)
{
    sweep_notes notes = {0};
    prefetch_row upcoming = prefetch_take(job->upcoming);
    const sweep_job copy = *job; /* which the stores cannot alias */
    for (ptrdiff_t k = copy.nearest; k <= copy.reach; k++) {
        for (ptrdiff_t i = copy.begin; i < copy.end; i += ECF_LANES) {
            prefetch_step(&upcoming);
            const pair p = pair_at(context, &copy, k, i, &notes);
            const pair_flux flux = formula(&p);
            store_flux(pairs_at(&copy, k), i, flux.mass, flux.internal_energy);
        }
        upcoming.start = 0;
    }
    if (!job->stores || job->entropy_form)
        ECF_SIMD(ecf_sweep_stored)(context, job);
    return notes;
}

/* The formula inside the walk. That takes a copy of it a pair, so only the usual jobs get it. */
VEC_INLINE sweep_notes sweep_row(const flux_context *context, const sweep_job *job,
                                 flux_formula *formula)
{
    const bool usual = !job->entropy_form && job->stores == (job->axis == 0);
    if (usual && job->reach == 2)
        return sweep_with(context, *job, formula, false, 2);
    if (usual && job->reach == 3)
        return sweep_with(context, *job, formula, false, 3);
    return sweep_row_apart(context, job, formula);
}

#endif
