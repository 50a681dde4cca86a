/* A flux that asks the gas for a state of its own: ρ̃ = ρ̄ and ε̃ = ρ̄ e(ρ̄, T̄). */
#include <ecflux_plugin.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_PRESERVES_KINETIC_ENERGY;
}

void ecf_plugin_means(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde)
{
    double T[ECF_PLUGIN_BATCH] = {0}, values[6][ECF_PLUGIN_BATCH];
    for (size_t i = 0; i < pairs->n; i++) {
        rho_tilde[i] = (pairs->left.rho[i] + pairs->right.rho[i]) / 2;
        T[i] = (pairs->left.T[i] + pairs->right.T[i]) / 2;
    }
    const ecf_plugin_states middle = {values[0], values[1], values[2],
                                      values[3], values[4], values[5]};
    pairs->evaluate(pairs->gas, pairs->n, rho_tilde, T, &middle);
    for (size_t i = 0; i < pairs->n; i++)
        eps_tilde[i] = rho_tilde[i] * middle.e[i];
}
