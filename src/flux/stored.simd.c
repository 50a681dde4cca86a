/* The second half of sweep_row_apart, compiled once for all the fluxes that use it. */
#include "flux/sweep.h"

VEC_INLINE pair_flux stored(const pair *p)
{
    return (pair_flux){row_get(p->earlier, PAIR_MASS, 0), row_get(p->earlier, PAIR_ENERGY, 0)};
}

void ECF_SIMD(ecf_sweep_stored)(const flux_context *context, const sweep_job *job)
{
    sweep_row(context, job, stored);
}
