/* The loop into which every flux is inlined. */
#ifndef ECF_FLUX_SWEEP_H
#define ECF_FLUX_SWEEP_H

#include "flux/kernel.h"

typedef pair_flux flux_formula(const pair *p);

VEC_INLINE pair pair_at(const flux_context *context, const sweep_job *job, ptrdiff_t i)
{
    return (pair){.context = context,
                  .left = job->left + i,
                  .right = job->right + i,
                  .normal = ROW_U + job->axis,
                  .half_weight = vset(job->half_weight),
                  .index = i,
                  .owned = job->owned,
                  .earlier = job->out + i};
}

/* The job is a copy, which the stores cannot alias. */
VEC_INLINE sweep_notes sweep_pairs(const flux_context *context, sweep_job job,
                                   flux_formula *formula, bool entropy_form)
{
    sweep_notes notes = {0};
    for (ptrdiff_t i = job.begin; i < job.end; i += ECF_LANES) {
        pair p = pair_at(context, &job, i);
        p.switched = &notes.switched;
        const pair_flux flux = formula(&p);
        const vec energy = entropy_form ? entropy_flux(&p, flux) : flux.internal_energy;
        row_put(job.out, PAIR_MASS, i, flux.mass);
        row_put(job.out, PAIR_ENERGY, i, energy);
    }
    return notes;
}

VEC_INLINE sweep_notes sweep_row(const flux_context *context, const sweep_job *job,
                                 flux_formula *formula)
{
    return job->entropy_form ? sweep_pairs(context, *job, formula, true)
                             : sweep_pairs(context, *job, formula, false);
}

#endif
