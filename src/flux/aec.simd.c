/* The asymptotically entropy-conservative family: De Michele and Coppola 2023. */
#include "flux/means.h"
#include "flux/sweep.h"

VEC_INLINE pair_flux aec0(const pair *p)
{
    return flux_from_means(p, aec_means(p, 0));
}

VEC_INLINE pair_flux aec_n(const pair *p)
{
    return flux_from_means(p, aec_means(p, p->context->flux->terms));
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return context->flux->terms == 0 ? sweep_row(context, job, aec0)
                                     : sweep_row_apart(context, job, aec_n);
}

const flux_kernel ECF_SIMD(ecf_kernel_aec) = {.sweep = sweep};
