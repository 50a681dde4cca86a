/* The keep flux, with the one fault that -DFAULT_name selects. */
#include <ecflux_plugin.h>

#include <math.h>

#ifndef FAULT_no_version
int ecf_plugin_version(void)
{
#ifdef FAULT_newer
    return ECF_PLUGIN_VERSION + 1;
#else
    return ECF_PLUGIN_VERSION;
#endif
}
#endif

#ifndef FAULT_no_claims
int ecf_plugin_claims(void)
{
#if defined(FAULT_unknown_claim)
    return 1 << 10;
#elif defined(FAULT_false_claim)
    return ECF_PLUGIN_CONSERVES_ENTROPY;
#elif defined(FAULT_opposed_claims)
    return ECF_PLUGIN_CONSERVES_ENTROPY + ECF_PLUGIN_ENTROPY_STABLE;
#elif defined(FAULT_no_dissipation) || defined(FAULT_one_sided) || defined(FAULT_favours_v)
    return ECF_PLUGIN_ENTROPY_STABLE;
#else
    return 0;
#endif
}
#endif

double function_of_a_library_not_linked(double x);

#ifndef FAULT_no_flux
void ecf_plugin_means(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    for (size_t i = 0; i < pairs->n; i++) {
        rho_tilde[i] = (l->rho[i] + r->rho[i]) / 2;
#if defined(FAULT_one_sided)
        rho_tilde[i] = l->rho[i];
#elif defined(FAULT_favours_v)
        rho_tilde[i] *= 1 + 1e-9 * fabs(r->v[i] - l->v[i]);
#endif
#if defined(FAULT_unset)
        (void)eps_tilde;
#elif defined(FAULT_unresolved)
        eps_tilde[i] = function_of_a_library_not_linked(l->e[i]);
#elif defined(FAULT_nan_when_dense)
        eps_tilde[i] = rho_tilde[i] > 380 ? NAN : rho_tilde[i] * (l->e[i] + r->e[i]) / 2;
#else
        eps_tilde[i] = rho_tilde[i] * (l->e[i] + r->e[i]) / 2;
#endif
    }
}
#endif

#ifdef FAULT_both_forms
void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    (void)pairs;
    (void)out;
}
#endif
