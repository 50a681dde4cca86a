/* The Kennedy-Gruber-Pirozzoli flux, as a whole two-point flux. Every factor of a product is
 * averaged by itself, and the energy equation convects the total enthalpy H = e + p/ρ + |u|²/2:
 *
 *     F_ρ = ρ̄ ū        F_ρu = F_ρ mean(velocity) + p̄ n        F_ρE = F_ρ H̄
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) kgp.c -o kgp.so
 *     ecflux-verify --flux ./kgp.so
 */
#include <ecflux_plugin.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_PRESERVES_KINETIC_ENERGY;
}

static double mean(double left, double right)
{
    return (left + right) / 2;
}

static double total_enthalpy(const ecf_plugin_nodes *at, size_t i)
{
    const double kinetic = (at->u[i] * at->u[i] + at->v[i] * at->v[i] + at->w[i] * at->w[i]) / 2;
    return at->e[i] + at->p[i] / at->rho[i] + kinetic;
}

void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    for (size_t i = 0; i < pairs->n; i++) {
        const double u = mean(l->u[i], r->u[i]);
        const double mass = mean(l->rho[i], r->rho[i]) * u;
        out->mass[i] = mass;
        out->momentum_u[i] = mass * u + mean(l->p[i], r->p[i]);
        out->momentum_v[i] = mass * mean(l->v[i], r->v[i]);
        out->momentum_w[i] = mass * mean(l->w[i], r->w[i]);
        out->energy[i] = mass * mean(total_enthalpy(l, i), total_enthalpy(r, i));
    }
}
