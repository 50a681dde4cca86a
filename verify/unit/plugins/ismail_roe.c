/* The flux of Ismail and Roe, as a code for air has it: γ is fixed, and z = √(ρ/p) (1, u, v, w, p).
 */
#include <ecflux_plugin.h>

#include <math.h>

#ifndef SERIES_BELOW
#define SERIES_BELOW 1e-4
#endif

static const double ratio = 1.4;

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_CONSERVES_PERFECT_GAS_ENTROPY;
}

static double log_mean(double left, double right)
{
    const double zeta = left / right, f = (zeta - 1) / (zeta + 1), u = f * f;
    const double F = u < SERIES_BELOW ? 1 + u / 3 + u * u / 5 + u * u * u / 7 : log(zeta) / (2 * f);
    return (left + right) / (2 * F);
}

void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    for (size_t i = 0; i < pairs->n; i++) {
        const double a = sqrt(l->rho[i] / l->p[i]), b = sqrt(r->rho[i] / r->p[i]);
        const double z5_log = log_mean(a * l->p[i], b * r->p[i]), rho = (a + b) / 2 * z5_log;
        const double u = (a * l->u[i] + b * r->u[i]) / (a + b);
        const double v = (a * l->v[i] + b * r->v[i]) / (a + b);
        const double w = (a * l->w[i] + b * r->w[i]) / (a + b);
        const double p1 = (a * l->p[i] + b * r->p[i]) / (a + b);
        const double p2 = ((ratio + 1) * z5_log / log_mean(a, b) + (ratio - 1) * p1) / (2 * ratio);
        out->mass[i] = rho * u;
        out->momentum_u[i] = rho * u * u + p1;
        out->momentum_v[i] = rho * u * v;
        out->momentum_w[i] = rho * u * w;
        out->energy[i] = u * (ratio / (ratio - 1) * p2 + rho * (u * u + v * v + w * w) / 2);
    }
}
