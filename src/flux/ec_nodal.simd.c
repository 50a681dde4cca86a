/* Entropy-conservative for any gas, from the nodes' values alone and with no pole. With E = ρe,
 * ω = ∂G/∂ρ, η = ∂E/∂ρ and χ = ∂E/∂β, Hermite quadrature of dP = ρ dG − E dβ gives a guess that
 * misses the entropy condition by O(δ⁵):
 *
 *     κ = δω/(12 ω̄)        ρ₀ = ρ̄ + κ δρ        ε₀ = Ē + δρ (κ η̄ − δη/6) − δβ δχ/12
 *
 * A step along the jump removes the rest:
 *
 *     μ = (ε₀ δβ − ρ₀ δG + δP) / (δρ δG − δE δβ)        ρ̃ = ρ₀ + μ δρ        ε̃ = ε₀ + μ δE
 */
#include "flux/sweep.h"

/* The denominator is about ω δρ² − χ δβ². Within this many round-offs of zero, a residual can only
 * be the gas's own noise, and dividing would amplify it. That is at jumps of about 1e-4, or more
 * beside the critical point. */
#define SMALL_JUMP 1e6

/* The denominator can also vanish between metastable states far apart. |μ| is under 10 between
 * stable ones, so a pair that asks for more than this keeps the guess, and counts as switched. */
#define MU_MAX 1e3

VEC_INLINE pair_means hermite_guess(const pair *p, vec sixth)
{
    const vec jump_rho = jump_of(p, ROW_RHO);
    const vec six_kappa = relative_jump_of(p, ROW_OMEGA);
    const vec per_jump = vfma(six_kappa, mean_of(p, ROW_ETA), -jump_of(p, ROW_ETA));
    const vec six_excess =
        vfma(jump_rho, per_jump, -0.5 * jump_of(p, ROW_BETA) * jump_of(p, ROW_CHI));
    return (pair_means){vfma(six_kappa * jump_rho, sixth, mean_of(p, ROW_RHO)),
                        vfma(six_excess, sixth, mean_of(p, ROW_RHO_E))};
}

VEC_INLINE vec residual_of(const pair *p, pair_means means)
{
    return vfma(means.eps, jump_of(p, ROW_BETA), vfma(-means.rho, jump_of(p, ROW_G), jump_of_P(p)));
}

/* δβ δχ grows without bound with the ratio of the temperatures. Past a ratio of 3, the terms that
 * Hermite adds to the plain means are faded by 4β₁β₂/(3β̄²). */
VEC_INLINE pair_means faded_guess(const pair *p, vmask far)
{
    const vec sum = sum_of(p, ROW_BETA);
    return hermite_guess(
        p, vselect(far, 8.0 / 9 * product_of(p, ROW_BETA) / (sum * sum), vset(1.0 / 6)));
}

VEC_INLINE pair_means step_along_jump(const pair *p, pair_means guess, vec residual, vmask wanted)
{
    const vec jump_rho = jump_of(p, ROW_RHO), jump_E = jump_of(p, ROW_RHO_E);
    const vec denominator = vfma(jump_rho, jump_of(p, ROW_G), -(jump_E * jump_of(p, ROW_BETA)));
    const vec small = SMALL_JUMP * sum_of(p, ROW_ROUND_OFF);
    const vmask divisible = vabs(denominator) > vfma(vabs(residual), vset(1 / MU_MAX), small);
    if (VEC_RARE(!vall(divisible)))
        count_switched(p, ~divisible & (vabs(residual) > small));
    const vec mu = vwhere(wanted & divisible, residual / denominator);
    return (pair_means){vfma(mu, jump_rho, guess.rho), vfma(mu, jump_E, guess.eps)};
}

VEC_INLINE pair_flux ec_nodal(const pair *p)
{
    pair_means guess = hermite_guess(p, vset(1.0 / 6));
    vec residual = residual_of(p, guess);
    const vmask wanted = vabs(residual) > sum_of(p, ROW_ROUND_OFF);
    if (!vany(wanted))
        return flux_from_means(p, guess);
    const vmask far = wanted & (vabs(jump_of(p, ROW_BETA)) > mean_of(p, ROW_BETA));
    if (VEC_RARE(vany(far))) {
        guess = faded_guess(p, far);
        residual = residual_of(p, guess);
    }
    return flux_from_means(p, step_along_jump(p, guess, residual, wanted));
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    return sweep_row(context, job, ec_nodal);
}

const flux_kernel ECF_SIMD(ecf_kernel_ec_nodal) = {.needs = ROW_NEEDS_GIBBS | ROW_NEEDS_HESSIAN,
                                                   .sweep = sweep};
