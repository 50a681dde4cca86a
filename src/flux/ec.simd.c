/* The entropy-conservative flux for any gas of Aiello, De Michele and Coppola:
 *
 *     F_ρe = (F_ρ δG − ū δP) / δβ
 *
 * It has a pole where δT → 0 and δρ does not, so such pairs take another flux. */
#include "flux/means.h"
#include "flux/sweep.h"

/* aec2, or keep where the ratios of e are undefined */
VEC_INLINE pair_means regular_means(const pair *p)
{
    const pair_means aec2 = aec_means(p, 2);
    const vmask undefined = product_of(p, ROW_E) <= 0;
    if (!VEC_RARE(vany(undefined)))
        return aec2;
    const pair_means keep = keep_means(p);
    return (pair_means){vselect(undefined, keep.rho, aec2.rho),
                        vselect(undefined, keep.eps, aec2.eps)};
}

/* Two temperatures an ulp apart can share one β, so such a pair is switched at any threshold. */
VEC_INLINE pair_flux with_switch(const pair *p, pair_flux flux)
{
    const vmask switched = (vabs(jump_of(p, ROW_T)) < p->context->flux->switch_threshold) |
                           (jump_of(p, ROW_BETA) == 0);
    const pair_flux regular = flux_from_means(p, regular_means(p));
    count_switched(p, switched);
    return (pair_flux){vselect(switched, regular.mass, flux.mass),
                       vselect(switched, regular.internal_energy, flux.internal_energy)};
}

VEC_INLINE pair_flux ec_with_mass_flux(const pair *p, vec mass)
{
    const vec jump_beta = jump_of(p, ROW_BETA), work = face_velocity(p) * jump_of_P(p);
    const pair_flux flux = {mass, vfma(mass, jump_of(p, ROW_G), -work) / jump_beta};

    /* |δβ| = β₁β₂|δT| finds the pairs near the threshold from values already at hand. */
    const vmask near = vabs(jump_beta) <= p->context->near_switch * product_of(p, ROW_BETA);
    return VEC_RARE(vany(near)) ? with_switch(p, flux) : flux;
}

VEC_INLINE pair_flux ec_arithmetic(const pair *p)
{
    return ec_with_mass_flux(p, mean_mass_flux(p));
}

VEC_INLINE vec other_mass_flux(const pair *p)
{
    switch (p->context->flux->mass_flux) {
    case ECF_MASS_LOG:
        return log_mean_density(p) * face_velocity(p);
    case ECF_MASS_GEOMETRIC:
        return vsqrt(product_of(p, ROW_RHO)) * face_velocity(p);
    default: /* mean(ρu) */
        return p->weight->half * (left_of(p, ROW_RHO) * left_of(p, p->normal) +
                                  right_of(p, ROW_RHO) * right_of(p, p->normal));
    }
}

VEC_INLINE pair_flux ec_other(const pair *p)
{
    return ec_with_mass_flux(p, other_mass_flux(p));
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return context->flux->mass_flux == ECF_MASS_ARITHMETIC
               ? sweep_row(context, job, ec_arithmetic)
               : sweep_row_apart(context, job, ec_other);
}

const flux_kernel ECF_SIMD(ecf_kernel_ec) = {.needs = ROW_NEEDS_GIBBS, .sweep = sweep};
