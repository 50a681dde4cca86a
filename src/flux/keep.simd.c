/* KEEP: Kuya et al. 2018. */
#include "flux/means.h"
#include "flux/sweep.h"

VEC_INLINE pair_flux keep(const pair *p)
{
    return flux_from_means(p, keep_means(p));
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row(context, job, keep);
}

const flux_kernel ECF_SIMD(ecf_kernel_keep) = {.sweep = sweep};
