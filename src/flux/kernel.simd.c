#include "flux/kernel.h"

static const flux_kernel *const kernels[] = {
#define ECF_FLUX(id, ...) &ECF_SIMD(ecf_kernel_##id),
#include "flux/table.h"
#undef ECF_FLUX
};

static const flux_kernel *kernel_for(const ecf_flux *flux, const ecf_gas *gas)
{
    if (flux->means || flux->whole)
        return &ECF_SIMD(ecf_kernel_batched);
    /* Only ec-dg has closed forms, and a gas without them takes its general path. */
    const flux_kernel *const kernel = kernels[flux->kernel];
    return kernel->needs & ROW_NEEDS_SEPARATED && !gas->cubic ? &ECF_SIMD(ecf_kernel_batched)
                                                              : kernel;
}

flux_kernel ECF_SIMD(ecf_flux_kernel)(const ecf_flux *flux, const ecf_gas *gas)
{
    flux_kernel kernel = *kernel_for(flux, gas);
    if (flux->traits & ECF_NEEDS_POSITIVE_ENERGY)
        kernel.needs |= ROW_NEEDS_POSITIVE_ENERGY;
    if (!gas->cubic)
        kernel.needs |= ROW_NEEDS_GIBBS;
    return kernel;
}
