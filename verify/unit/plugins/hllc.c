/* HLLC (Toro, Spruce and Speares 1994) for any gas, with the wave speeds of Davis. It has branches,
 * keeps a contact sharp, and dissipates far less than Rusanov's flux. */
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

static void sound_speeds(const ecf_plugin_pairs *pairs, const ecf_plugin_nodes *at, double *c)
{
    double x[6][ECF_PLUGIN_BATCH];
    const ecf_plugin_states gas = {x[0], x[1], x[2], x[3], x[4], x[5]};
    pairs->evaluate(pairs->gas, pairs->n, at->rho, at->T, &gas);
    for (size_t i = 0; i < pairs->n; i++)
        c[i] = sqrt(gas.dp_drho[i] + at->T[i] * pow(gas.dp_dT[i] / at->rho[i], 2) / gas.cv[i]);
}

/* The Euler flux of a node, or of the state behind its wave if that has crossed the face. */
static void upwind_flux(const ecf_plugin_nodes *at, size_t i, double wave, double contact,
                        const ecf_plugin_fluxes *out)
{
    double rho = at->rho[i], u = at->u[i], p = at->p[i];
    double E = at->e[i] + (u * u + at->v[i] * at->v[i] + at->w[i] * at->w[i]) / 2;
    if ((contact >= 0) == (wave < 0)) {
        const double swept = rho * (wave - u);
        E += (contact - u) * (contact + p / swept);
        p += swept * (contact - u);
        rho = swept / (wave - contact);
        u = contact;
    }
    out->mass[i] = rho * u;
    out->momentum_u[i] = rho * u * u + p;
    out->momentum_v[i] = rho * u * at->v[i];
    out->momentum_w[i] = rho * u * at->w[i];
    out->energy[i] = (rho * E + p) * u;
}

void ecf_plugin_flux(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    const ecf_plugin_nodes *l = &pairs->left, *r = &pairs->right;
    double c_left[ECF_PLUGIN_BATCH], c_right[ECF_PLUGIN_BATCH];
    sound_speeds(pairs, l, c_left);
    sound_speeds(pairs, r, c_right);
    for (size_t i = 0; i < pairs->n; i++) {
        const double slowest = fmin(l->u[i] - c_left[i], r->u[i] - c_right[i]);
        const double fastest = fmax(l->u[i] + c_left[i], r->u[i] + c_right[i]);
        const double a = l->rho[i] * (slowest - l->u[i]), b = r->rho[i] * (fastest - r->u[i]);
        const double contact = ((r->p[i] - l->p[i]) + (a * l->u[i] - b * r->u[i])) / (a - b);
        upwind_flux(contact >= 0 ? l : r, i, contact >= 0 ? slowest : fastest, contact, out);
    }
}
