/* Rusanov's flux, for any gas: a dissipative flux, which ecflux runs as a first-order scheme.
 *
 *     F = (f(left) + f(right))/2 − λ (U(right) − U(left))/2        λ = the greater |u| + c
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) rusanov.c -o rusanov.so -lm
 *     ecflux-verify --flux ./rusanov.so
 */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

int ecf_plugin_claims(void)
{
    return ECF_PLUGIN_ENTROPY_STABLE + ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM;
}

/* |u| + c, with c² = ∂p/∂ρ + T (∂p/∂T)²/(ρ² cv) */
static void fastest_waves(const ecf_plugin_pairs *pairs, const ecf_plugin_nodes *at, double *speed)
{
    double p[ECF_PLUGIN_BATCH], e[ECF_PLUGIN_BATCH], s[ECF_PLUGIN_BATCH], cv[ECF_PLUGIN_BATCH];
    double dp_drho[ECF_PLUGIN_BATCH], dp_dT[ECF_PLUGIN_BATCH];
    pairs->evaluate(pairs->gas, pairs->n, at->rho, at->T,
                    &(ecf_plugin_states){p, e, s, cv, dp_drho, dp_dT});
    for (size_t i = 0; i < pairs->n; i++) {
        const double slope = dp_dT[i] / at->rho[i];
        speed[i] = fabs(at->u[i]) + sqrt(dp_drho[i] + at->T[i] * slope * slope / cv[i]);
    }
}

/* A node's conserved quantities, and their Euler flux. */
typedef struct {
    double U[5], f[5];
} side;

static side side_of(const ecf_plugin_nodes *at, size_t i)
{
    const double rho = at->rho[i], u = at->u[i], v = at->v[i], w = at->w[i], p = at->p[i];
    const double energy = rho * (at->e[i] + (u * u + v * v + w * w) / 2);
    return (side){.U = {rho, rho * u, rho * v, rho * w, energy},
                  .f = {rho * u, rho * u * u + p, rho * u * v, rho * u * w, (energy + p) * u}};
}

void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    double *const F[] = {out->mass, out->momentum_u, out->momentum_v, out->momentum_w, out->energy};
    double left_speed[ECF_PLUGIN_BATCH], right_speed[ECF_PLUGIN_BATCH];
    fastest_waves(pairs, &pairs->left, left_speed);
    fastest_waves(pairs, &pairs->right, right_speed);
    for (size_t i = 0; i < pairs->n; i++) {
        const side l = side_of(&pairs->left, i), r = side_of(&pairs->right, i);
        const double lambda = fmax(left_speed[i], right_speed[i]);
        for (int k = 0; k < 5; k++)
            F[k][i] = (l.f[k] + r.f[k]) / 2 - lambda * (r.U[k] - l.U[k]) / 2;
    }
}
