/* The approximately pressure-equilibrium-conserving flux of Terashima, Ly and Ihme (2025), as
 * (ρ̃, ε̃). It shows a flux that asks the gas for its derivatives. With α = ∂(ρe)/∂ρ at constant p:
 *
 *     ρ̃ = ρ̄        ε̃ = mean(ρe) − δα δρ/4
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) apec.c -o apec.so
 *     ecflux-verify --flux ./apec.so
 */
#include <ecflux_plugin.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_PRESERVES_KINETIC_ENERGY + ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM +
           ECF_PLUGIN_NEAR_PRESSURE_EQUILIBRIUM;
}

/* α = e + (p − T ∂p/∂T)/ρ − ρ cv (∂p/∂ρ)/(∂p/∂T) */
static void isobar_slopes(const ecf_plugin_pairs *pairs, const ecf_plugin_nodes *at, double *alpha)
{
    double p[ECF_PLUGIN_BATCH], e[ECF_PLUGIN_BATCH], s[ECF_PLUGIN_BATCH], cv[ECF_PLUGIN_BATCH];
    double dp_drho[ECF_PLUGIN_BATCH], dp_dT[ECF_PLUGIN_BATCH];
    pairs->evaluate(pairs->gas, pairs->n, at->rho, at->T,
                    &(ecf_plugin_states){p, e, s, cv, dp_drho, dp_dT});
    for (size_t i = 0; i < pairs->n; i++)
        alpha[i] = e[i] + (p[i] - at->T[i] * dp_dT[i]) / at->rho[i] -
                   at->rho[i] * cv[i] * dp_drho[i] / dp_dT[i];
}

void ecf_plugin_means(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    double left_alpha[ECF_PLUGIN_BATCH], right_alpha[ECF_PLUGIN_BATCH];
    isobar_slopes(pairs, l, left_alpha);
    isobar_slopes(pairs, r, right_alpha);
    for (size_t i = 0; i < pairs->n; i++) {
        const double correction = (right_alpha[i] - left_alpha[i]) * (r->rho[i] - l->rho[i]) / 4;
        rho_tilde[i] = (l->rho[i] + r->rho[i]) / 2;
        eps_tilde[i] = (l->rho[i] * l->e[i] + r->rho[i] * r->e[i]) / 2 - correction;
    }
}
