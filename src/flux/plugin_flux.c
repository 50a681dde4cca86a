#include "base/error.h"
#include "base/plugin.h"
#include "flux/flux.h"
#include "thermo/custom.h"

#include <stdio.h>
#include <stdlib.h>

typedef void means_fn(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde);
typedef void whole_fn(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out);

typedef struct {
    ecf_flux flux;
    means_fn *means;
    whole_fn *whole;
    void *library;
} plugin_flux;

/* ---- Calling it ------------------------------------------------------------------------------ */

static void evaluate_gas(const void *gas, size_t n, const double *rho, const double *T,
                         const ecf_plugin_states *out)
{
    const ecf_properties properties = {out->p, out->e, out->s, out->cv, out->dp_drho, out->dp_dT};
    ecf_gas_evaluate(gas, n, rho, T, &properties);
}

static ecf_plugin_nodes nodes_of(const ecf_nodes *side)
{
    const double *const *u = side->velocity;
    return (ecf_plugin_nodes){side->rho, u[0], u[1], u[2], side->T, side->p, side->e, side->s};
}

static void call_means(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *left,
                       const ecf_nodes *right, double *rho_tilde, double *eps_tilde)
{
    const ecf_plugin_pairs pairs = {n, nodes_of(left), nodes_of(right), gas, evaluate_gas};
    ecf_fill_nan(n, rho_tilde);
    ecf_fill_nan(n, eps_tilde);
    ((const plugin_flux *)flux)->means(&pairs, rho_tilde, eps_tilde);
}

static void call_whole(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *left,
                       const ecf_nodes *right, double *const out[5])
{
    const ecf_plugin_pairs pairs = {n, nodes_of(left), nodes_of(right), gas, evaluate_gas};
    for (int k = 0; k < 5; k++)
        ecf_fill_nan(n, out[k]);
    const ecf_plugin_fluxes fluxes = {out[0], out[1], out[2], out[3], out[4]};
    ((const plugin_flux *)flux)->whole(&pairs, &fluxes);
}

/* ---- Checking it ----------------------------------------------------------------------------- */

static ecf_status read_claims(void *library, unsigned *traits, ecf_error *error)
{
    static const struct {
        int claim;
        unsigned trait;
    } known[] = {
        {ECF_PLUGIN_CONSERVES_ENTROPY, ECF_CONSERVES_ENTROPY},
        {ECF_PLUGIN_PRESERVES_KINETIC_ENERGY, ECF_PRESERVES_KINETIC_ENERGY},
        {ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM, ECF_KEEPS_PRESSURE_EQUILIBRIUM},
        {ECF_PLUGIN_NEEDS_POSITIVE_ENERGY, ECF_NEEDS_POSITIVE_ENERGY},
    };
    int (*get_claims)(void) = (int (*)(void))ecf_plugin_find(library, "ecf_plugin_claims");
    if (!get_claims)
        return ECF_FAIL(error, ECF_INVALID,
                        "missing symbol ecf_plugin_claims, which returns 0 to claim nothing");
    int claims = get_claims();
    for (size_t i = 0; i < ECF_COUNT(known); i++) {
        *traits |= claims & known[i].claim ? known[i].trait : 0;
        claims &= ~known[i].claim;
    }
    if (claims == 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "ecf_plugin_claims gives the bits 0x%x, which this release cannot test",
                    (unsigned)claims);
}

/* One easy pair of states, for a flux that is NaN everywhere. The gates try the hard ones. */
static ecf_status probe(const ecf_flux *flux, const ecf_gas *gas, ecf_error *error)
{
    static const char *const names[2][5] = {
        {"rho_tilde", "eps_tilde"}, {"mass", "momentum_u", "momentum_v", "momentum_w", "energy"}};
    const ecf_point a = ecf_gas_point(gas, 200, 200), b = ecf_gas_point(gas, 220, 210);
    const double u[2][3] = {{20, 5, -3}, {30, 4, 2}};
    const ecf_nodes left = {&a.rho, {&u[0][0], &u[0][1], &u[0][2]}, &a.T, &a.p, &a.e, &a.s};
    const ecf_nodes right = {&b.rho, {&u[1][0], &u[1][1], &u[1][2]}, &b.T, &b.p, &b.e, &b.s};

    double out[5] = {0};
    if (flux->means)
        call_means(flux, gas, 1, &left, &right, &out[0], &out[1]);
    if (flux->whole)
        call_whole(flux, gas, 1, &left, &right,
                   (double *const[5]){&out[0], &out[1], &out[2], &out[3], &out[4]});
    for (size_t k = 0; k < ECF_COUNT(out); k++)
        if (!isfinite(out[k]))
            return ECF_FAIL(error, ECF_INVALID,
                            "%s is %s for ideal nitrogen between (rho, u, T) = (%g, %g, %g) and "
                            "(%g, %g, %g)",
                            names[flux->whole != NULL][k],
                            isnan(out[k]) ? "NaN or left unset" : "infinite", a.rho, u[0][0], a.T,
                            b.rho, u[1][0], b.T);
    return ECF_OK;
}

/* ---- Creating it ----------------------------------------------------------------------------- */

static void release(ecf_flux *flux)
{
    ecf_plugin_close(((plugin_flux *)flux)->library);
    free(flux);
}

static ecf_status adopt(plugin_flux *self, ecf_error *error)
{
    ecf_plugin_function *forms[2];
    ECF_TRY(ecf_plugin_find_form(self->library, ECF_PLUGIN_FLUX, forms, error));
    ECF_TRY(read_claims(self->library, &self->flux.traits, error));
    self->means = (means_fn *)forms[0];
    self->whole = (whole_fn *)forms[1];
    self->flux.means = self->means ? call_means : NULL;
    self->flux.whole = self->whole ? call_whole : NULL;

    ecf_gas *gas;
    ECF_TRY(ecf_cubic_gas_create(ecf_fluid_find("nitrogen"), "ideal", 0, &gas, error));
    const ecf_status status = probe(&self->flux, gas, error);
    ecf_gas_free(gas);
    return status;
}

ecf_status ecf_plugin_flux_create(const char *path, ecf_flux **flux, ecf_error *error)
{
    *flux = NULL;
    plugin_flux *self = malloc(sizeof *self);
    if (!self)
        return ECF_FAIL_MEMORY(error);
    *self = (plugin_flux){
        .flux = {.release = release, .switch_threshold = ECF_DEFAULT_SWITCH_THRESHOLD}};
    snprintf(self->flux.name, sizeof self->flux.name, "%s", ecf_plugin_name(path));

    ecf_status status = ecf_plugin_open(path, &self->library, error);
    if (status == ECF_OK) {
        status = adopt(self, error);
        if (status != ECF_OK)
            ecf_plugin_close(self->library);
    }
    if (status != ECF_OK) {
        ecf_error_prepend(error, "plug-in '%.400s': ", path);
        free(self);
        return status;
    }
    *flux = &self->flux;
    return ECF_OK;
}
