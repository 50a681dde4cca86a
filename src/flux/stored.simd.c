/* The second half of sweep_row_apart, compiled once for all fluxes. */
#include "flux/sweep.h"

VEC_INLINE pair_flux stored(const pair *p)
{
    return (pair_flux){row_get(p->earlier, PAIR_MASS, 0), row_get(p->earlier, PAIR_ENERGY, 0)};
}

VEC_INLINE void sweep_in_form(const flux_context *context, const sweep_job *job, bool entropy_form)
{
    if (job->reach == 1)
        sweep_with(context, *job, stored, entropy_form, 1);
    else if (job->reach == 2)
        sweep_with(context, *job, stored, entropy_form, 2);
    else if (job->reach == 3)
        sweep_with(context, *job, stored, entropy_form, 3);
    else
        sweep_with(context, *job, stored, entropy_form, 4);
}

void ECF_SIMD(ecf_sweep_stored)(const flux_context *context, const sweep_job *job)
{
    if (job->entropy_form)
        sweep_in_form(context, job, true);
    else
        sweep_in_form(context, job, false);
}
