#include "flux/plugin_flux.h"

#include "base/error.h"
#include "base/plugin.h"
#include "thermo/custom.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    ecf_flux flux;
    ecf_custom_flux functions;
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
    ((const plugin_flux *)flux)->functions.means(&pairs, rho_tilde, eps_tilde);
}

static void call_whole(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *left,
                       const ecf_nodes *right, double *const out[5])
{
    const ecf_plugin_pairs pairs = {n, nodes_of(left), nodes_of(right), gas, evaluate_gas};
    for (int k = 0; k < 5; k++)
        ecf_fill_nan(n, out[k]);
    const ecf_plugin_fluxes fluxes = {out[0], out[1], out[2], out[3], out[4]};
    ((const plugin_flux *)flux)->functions.whole(&pairs, &fluxes);
}

/* ---- Checking it ----------------------------------------------------------------------------- */

static ecf_status read_claims(int claims, unsigned *traits, ecf_error *error)
{
    static const struct {
        int claim;
        unsigned trait;
    } known[] = {
        {ECF_PLUGIN_CONSERVES_ENTROPY, ECF_CONSERVES_ENTROPY},
        {ECF_PLUGIN_PRESERVES_KINETIC_ENERGY, ECF_PRESERVES_KINETIC_ENERGY},
        {ECF_PLUGIN_KEEPS_PRESSURE_EQUILIBRIUM, ECF_KEEPS_PRESSURE_EQUILIBRIUM},
        {ECF_PLUGIN_NEEDS_POSITIVE_ENERGY, ECF_NEEDS_POSITIVE_ENERGY},
        {ECF_PLUGIN_CONSERVES_PERFECT_GAS_ENTROPY, ECF_CONSERVES_PERFECT_GAS_ENTROPY},
        {ECF_PLUGIN_ENTROPY_STABLE, ECF_ENTROPY_STABLE},
        {ECF_PLUGIN_NEAR_PRESSURE_EQUILIBRIUM, ECF_NEAR_PRESSURE_EQUILIBRIUM},
    };
    for (size_t i = 0; i < ECF_COUNT(known); i++) {
        *traits |= claims & known[i].claim ? known[i].trait : 0;
        claims &= ~known[i].claim;
    }
    if ((*traits & ECF_ENTROPY_STABLE) &&
        (*traits & (ECF_CONSERVES_ENTROPY | ECF_CONSERVES_PERFECT_GAS_ENTROPY)))
        return ECF_FAIL(error, ECF_INVALID,
                        "ecf_plugin_claims says that the flux conserves entropy, and with "
                        "ECF_PLUGIN_ENTROPY_STABLE that it dissipates: keep one");
    if (claims == 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "ecf_plugin_claims gives the bits 0x%x, which this release cannot test",
                    (unsigned)claims);
}

/* The means or the whole flux between two nodes, which must be finite. */
static ecf_status try_pair(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *l,
                           const ecf_node *r, double out[5], ecf_error *error)
{
    static const char *const names[2][5] = {
        {"rho_tilde", "eps_tilde"}, {"mass", "momentum_u", "momentum_v", "momentum_w", "energy"}};
    const ecf_point a = ecf_gas_point(gas, l->rho, l->T), b = ecf_gas_point(gas, r->rho, r->T);
    const double *const u = l->velocity, *const v = r->velocity;
    const ecf_nodes left = {&a.rho, {&u[0], &u[1], &u[2]}, &a.T, &a.p, &a.e, &a.s};
    const ecf_nodes right = {&b.rho, {&v[0], &v[1], &v[2]}, &b.T, &b.p, &b.e, &b.s};
    if (flux->means)
        call_means(flux, gas, 1, &left, &right, &out[0], &out[1]);
    if (flux->whole)
        call_whole(flux, gas, 1, &left, &right,
                   (double *const[5]){&out[0], &out[1], &out[2], &out[3], &out[4]});
    for (size_t k = 0; k < 5; k++)
        if (!isfinite(out[k]))
            return ECF_FAIL(error, ECF_INVALID,
                            "%s is %s for ideal nitrogen between (rho, u, T) = (%g, %g, %g) and "
                            "(%g, %g, %g)",
                            names[flux->whole != NULL][k],
                            isnan(out[k]) ? "NaN or left unset" : "infinite", a.rho, u[0], a.T,
                            b.rho, v[0], b.T);
    return ECF_OK;
}

/* One easy pair of states, for a flux that is NaN everywhere or leans to one side. The gates try
 * the hard ones. */
static ecf_status probe(ecf_flux *flux, const ecf_gas *gas, ecf_error *error)
{
    const double round_off = 1e-9; /* generous, for a quotient of these jumps costs two digits */
    const ecf_node a = {200, {20, 5, -3}, 200}, b = {220, {30, 4, 2}, 210};
    double forth[5] = {0}, back[5] = {0};
    ECF_TRY(try_pair(flux, gas, &a, &b, forth, error));
    flux->unsymmetric = try_pair(flux, gas, &b, &a, back, NULL) != ECF_OK;
    for (size_t k = 0; k < ECF_COUNT(forth); k++)
        flux->unsymmetric |= fabs(forth[k] - back[k]) > round_off * fabs(forth[k]);
    return ECF_OK;
}

/* ---- Creating it ----------------------------------------------------------------------------- */

static void release(ecf_flux *flux)
{
    void *const library = ((plugin_flux *)flux)->functions.library;
    if (library)
        ecf_plugin_close(library);
    free(flux);
}

ecf_status ecf_custom_flux_create(const ecf_custom_flux *custom, ecf_flux **flux, ecf_error *error)
{
    *flux = NULL;
    plugin_flux made = {.flux = {.means = custom->means ? call_means : NULL,
                                 .whole = custom->whole ? call_whole : NULL,
                                 .release = release,
                                 .switch_threshold = ECF_DEFAULT_SWITCH_THRESHOLD},
                        .functions = *custom};
    snprintf(made.flux.name, sizeof made.flux.name, "%s", custom->name);
    ECF_TRY(read_claims(custom->claims, &made.flux.traits, error));

    ecf_gas *gas;
    ECF_TRY(ecf_cubic_gas_create(ecf_fluid_find("nitrogen"), "ideal", 0, &gas, error));
    const ecf_status status = probe(&made.flux, gas, error);
    ecf_gas_free(gas);
    ECF_TRY(status);

    plugin_flux *const self = malloc(sizeof *self);
    if (!self)
        return ECF_FAIL_MEMORY(error);
    *self = made;
    *flux = &self->flux;
    return ECF_OK;
}

static ecf_status adopt(void *library, const char *name, ecf_flux **flux, ecf_error *error)
{
    ecf_plugin_function *forms[2];
    ECF_TRY(ecf_plugin_find_form(library, ECF_PLUGIN_FLUX, forms, error));
    int (*const claims)(void) = (int (*)(void))ecf_plugin_find(library, "ecf_plugin_claims");
    if (!claims)
        return ECF_FAIL(error, ECF_INVALID,
                        "missing symbol ecf_plugin_claims, which returns 0 to claim nothing");
    const ecf_custom_flux custom = {.name = name,
                                    .means = (ecf_means_fn *)forms[0],
                                    .whole = (ecf_whole_fn *)forms[1],
                                    .claims = claims(),
                                    .library = library};
    return ecf_custom_flux_create(&custom, flux, error);
}

ecf_status ecf_plugin_flux_create(const char *path, ecf_flux **flux, ecf_error *error)
{
    *flux = NULL;
    void *library;
    ecf_status status = ecf_plugin_open(path, &library, error);
    if (status == ECF_OK) {
        status = adopt(library, ecf_plugin_name(path), flux, error);
        if (status != ECF_OK)
            ecf_plugin_close(library);
    }
    if (status != ECF_OK)
        ecf_error_prepend(error, "plug-in '%.400s': ", path);
    return status;
}
