/* Chandrashekar's flux, which conserves the entropy of a perfect gas and preserves kinetic energy.
 * A bar is the arithmetic mean, and ln the logarithmic one:
 *
 *     F_ρ = ρ^ln ū        F_ρu = F_ρ mean(velocity) + ρ̄/mean(ρ/p) n
 *     F_ρE = F_ρ (1/(1/e)^ln − mean(|u|²)/2) + mean(velocity) · F_ρu
 *
 * With e in the place of p/((γ − 1)ρ) it needs no γ, and is consistent in any gas.
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) chandrashekar.c -o chandrashekar.so -lm
 *     ecflux-verify --flux ./chandrashekar.so --eos perfect
 */
#include <ecflux_plugin.h>

#include <math.h>

/* The series leaves out z⁸/9, which is round-off at z² = 1e-4. At the common threshold of 1e-2 it
 * is 1e-9, and the entropy condition fails: try -DSERIES_BELOW=1e-2. */
#ifndef SERIES_BELOW
#define SERIES_BELOW 1e-4
#endif

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_CONSERVES_PERFECT_GAS_ENTROPY | ECF_PLUGIN_PRESERVES_KINETIC_ENERGY |
           ECF_PLUGIN_NEEDS_POSITIVE_ENERGY;
}

static double mean(double left, double right)
{
    return (left + right) / 2;
}

static double log_mean(double left, double right)
{
    const double z = (right - left) / (right + left), z2 = z * z;
    if (z2 < SERIES_BELOW)
        return mean(left, right) / (1 + z2 * (1.0 / 3 + z2 * (1.0 / 5 + z2 / 7)));
    return (right - left) / log(right / left);
}

static double kinetic_energy(const ecf_plugin_nodes *at, size_t i)
{
    return (at->u[i] * at->u[i] + at->v[i] * at->v[i] + at->w[i] * at->w[i]) / 2;
}

void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    for (size_t i = 0; i < pairs->n; i++) {
        const double u = mean(l->u[i], r->u[i]), v = mean(l->v[i], r->v[i]);
        const double w = mean(l->w[i], r->w[i]);
        const double mass = log_mean(l->rho[i], r->rho[i]) * u;
        const double p =
            mean(l->rho[i], r->rho[i]) / mean(l->rho[i] / l->p[i], r->rho[i] / r->p[i]);
        const double e = 1 / log_mean(1 / l->e[i], 1 / r->e[i]);
        out->mass[i] = mass;
        out->momentum_u[i] = mass * u + p;
        out->momentum_v[i] = mass * v;
        out->momentum_w[i] = mass * w;
        out->energy[i] = mass * (e - mean(kinetic_energy(l, i), kinetic_energy(r, i))) +
                         u * out->momentum_u[i] + v * out->momentum_v[i] + w * out->momentum_w[i];
    }
}
