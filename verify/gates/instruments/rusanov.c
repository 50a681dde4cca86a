#include "verify/gates/instruments/rusanov.h"

#include <math.h>

/* |u| + c of each node. */
static void wave_speeds(const ecf_plugin_pairs *pairs, const ecf_plugin_nodes *at, double *speed)
{
    double values[6][ECF_PLUGIN_BATCH];
    const ecf_plugin_states gas = {values[0], values[1], values[2],
                                   values[3], values[4], values[5]};
    pairs->evaluate(pairs->gas, pairs->n, at->rho, at->T, &gas);
    for (size_t i = 0; i < pairs->n; i++)
        speed[i] = fabs(at->u[i]) + ecf_point_sound_speed(&(ecf_point){.rho = at->rho[i],
                                                                       .T = at->T[i],
                                                                       .cv = gas.cv[i],
                                                                       .dp_drho = gas.dp_drho[i],
                                                                       .dp_dT = gas.dp_dT[i]});
}

/* Adds (f + λU)/2 of one node. */
static void add_part(const ecf_plugin_nodes *at, size_t i, double lambda,
                     const ecf_plugin_fluxes *out)
{
    const double u = at->u[i], v = at->v[i], w = at->w[i], mass = at->rho[i] * (u + lambda) / 2;
    out->mass[i] += mass;
    out->momentum_u[i] += mass * u + at->p[i] / 2;
    out->momentum_v[i] += mass * v;
    out->momentum_w[i] += mass * w;
    out->energy[i] += mass * (at->e[i] + (u * u + v * v + w * w) / 2) + at->p[i] * u / 2;
}

static void rusanov(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    double left[ECF_PLUGIN_BATCH], right[ECF_PLUGIN_BATCH];
    wave_speeds(pairs, &pairs->left, left);
    wave_speeds(pairs, &pairs->right, right);
    for (size_t i = 0; i < pairs->n; i++) {
        const double lambda = fmax(left[i], right[i]);
        out->mass[i] = out->energy[i] = 0;
        out->momentum_u[i] = out->momentum_v[i] = out->momentum_w[i] = 0;
        add_part(&pairs->left, i, lambda, out);
        add_part(&pairs->right, i, -lambda, out);
    }
}

const ecf_custom_flux ecf_rusanov = {
    .name = "rusanov", .whole = rusanov, .claims = ECF_PLUGIN_ENTROPY_STABLE};
