/* The paths that a plug-in takes. A gas and a flux that the project also has built in are written
 * here against ecflux_plugin.h, and must give what the built-in ones give. */
#include "flux/plugin_flux.h"
#include "thermo/custom.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/trial.h"

#include <stdio.h>
#include <string.h>

/* ---- A gas: van der Waals, with cv = 5R/2 ---------------------------------------------------- */

static void set_covolume(ecf_plugin_fluid *fluid)
{
    fluid->max_density =
        8 * fluid->critical_pressure / (fluid->gas_constant * fluid->critical_temperature);
}

static double attraction(const ecf_plugin_fluid *fluid)
{
    return 27 * fluid->critical_pressure / (fluid->max_density * fluid->max_density);
}

/* a = RT (ln(wRT/p°) − 7/2 ln T + 5/2) − αρ, with w = ρ/(1 − bρ) */
static void helmholtz(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                      const ecf_plugin_derivatives *out)
{
    const double R = fluid->gas_constant;
    for (size_t i = 0; i < n; i++) {
        const double room = 1 - rho[i] / fluid->max_density, slope = R / (rho[i] * room);
        out->a_T[i] = R * (log(rho[i] / room * R * T[i] / ECF_STANDARD_PRESSURE) - 3.5 * log(T[i]));
        out->a[i] = T[i] * (out->a_T[i] + 2.5 * R) - attraction(fluid) * rho[i];
        out->a_rho[i] = T[i] * slope - attraction(fluid);
        out->a_rho_rho[i] = T[i] * slope * slope * (1 - 2 * room) / R;
        out->a_rho_T[i] = slope;
        out->a_T_T[i] = -2.5 * R / T[i];
    }
}

static void properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                       double *p, double *e, double *s)
{
    const double R = fluid->gas_constant;
    for (size_t i = 0; i < n; i++) {
        const double repulsion = rho[i] * R * T[i] / (1 - rho[i] / fluid->max_density);
        p[i] = repulsion - attraction(fluid) * rho[i] * rho[i];
        e[i] = 2.5 * R * T[i] - attraction(fluid) * rho[i];
        s[i] = R * (3.5 * log(T[i]) - log(repulsion / ECF_STANDARD_PRESSURE));
    }
}

/* The check's gas becomes the built-in twin. The offset is one that both must add. */
static ecf_status make_gases(ecf_check *check, ecf_gas **custom, ecf_error *error)
{
    const double offset = 1e5;
    ecf_fluid fluid = ecf_fluid_blank();
    snprintf(fluid.name, sizeof fluid.name, "diatomic");
    fluid.molar_mass = 0.028;
    fluid.critical_temperature = 126;
    fluid.critical_pressure = 3.4e6;
    fluid.acentric_factor = 0;
    memcpy(fluid.cp_over_r, (double[ECF_CP_TERMS]){3.5}, sizeof fluid.cp_over_r);

    ecf_gas *twin;
    ECF_TRY(ecf_cubic_gas_create(&fluid, "vdw", offset, &twin, error));
    ECF_TRY(ecf_check_own_gas(check, twin, error));
    check->gas = twin;
    ECF_TRY(ecf_custom_gas_create(check->gate->data, &fluid, offset, custom, error));
    return ecf_check_own_gas(check, *custom, error);
}

static ecf_status measure_gas(ecf_check *check, ecf_error *error)
{
    enum {
        STATES = 2 * ECF_BATCH_MAX + 43
    };
    static const char *const names[] = {"p", "e", "s", "cv", "dp/drho", "dp/dT"};
    ecf_gas *gas;
    gsl_rng *random;
    ECF_TRY(make_gases(check, &gas, error));
    ECF_TRY(ecf_random_create(check, &random, error));
    double rho[STATES], T[STATES], found[6][STATES] = {{0}};
    for (size_t i = 0; i < STATES; i++) {
        rho[i] = gas->max_density * ecf_random_between(random, 1e-3, 0.9);
        T[i] = gas->critical_temperature * ecf_random_between(random, 0.5, 5);
    }
    ecf_gas_evaluate(gas, STATES, rho, T,
                     &(ecf_properties){found[0], found[1], found[2], found[3], found[4], found[5]});

    for (size_t i = 0; i < STATES; i++) {
        const ecf_point x = ecf_gas_point(check->gas, rho[i], T[i]);
        const double R = gas->gas_constant, energy = 10 * R * T[i];
        const double expected[] = {x.p, x.e, x.s, x.cv, x.dp_drho, x.dp_dT};
        const double terms[] = {rho[i] * energy, energy, 10 * R, R, energy, rho[i] * R};
        for (size_t k = 0; k < ECF_COUNT(names); k++)
            if (ecf_check_record(check,
                                 fabs(found[k][i] - expected[k]) / (fabs(expected[k]) + terms[k])))
                ecf_check_explain(check,
                                  "%s is %.17g and should be %.17g\nat state %zu of %d: "
                                  "rho = %.17g, T = %.17g",
                                  names[k], found[k][i], expected[k], i + 1, STATES, rho[i], T[i]);
    }
    return ECF_OK;
}

/* ---- A flux: keep ---------------------------------------------------------------------------- */

static double mean(const double *left, const double *right, size_t i)
{
    return (left[i] + right[i]) / 2;
}

/* Each e is a sum that takes in every property of the node, as it is passed in and as the gas gives
 * it on request, so that none can be wrong unseen. */
static void ask_for_energy(const ecf_plugin_pairs *pairs, const ecf_plugin_nodes *side, double *e)
{
    double p[ECF_PLUGIN_BATCH], s[ECF_PLUGIN_BATCH], slopes[3][ECF_PLUGIN_BATCH];
    pairs->evaluate(pairs->gas, pairs->n, side->rho, side->T,
                    &(ecf_plugin_states){p, e, s, slopes[0], slopes[1], slopes[2]});
    for (size_t i = 0; i < pairs->n; i++) {
        const ecf_point x = ecf_gas_point(pairs->gas, side->rho[i], side->T[i]);
        e[i] = (e[i] + side->e[i]) / 2 + (p[i] - side->p[i]) / x.rho + x.T * (s[i] - side->s[i]) +
               x.T * (slopes[0][i] - x.cv) + (slopes[1][i] - x.dp_drho) +
               x.T * (slopes[2][i] - x.dp_dT) / x.rho;
    }
}

static void keep_means(const ecf_plugin_pairs *pairs, double *rho_tilde, double *eps_tilde)
{
    double e_left[ECF_PLUGIN_BATCH], e_right[ECF_PLUGIN_BATCH];
    ask_for_energy(pairs, &pairs->left, e_left);
    ask_for_energy(pairs, &pairs->right, e_right);
    for (size_t i = 0; i < pairs->n; i++) {
        rho_tilde[i] = mean(pairs->left.rho, pairs->right.rho, i);
        eps_tilde[i] = rho_tilde[i] * mean(e_left, e_right, i);
    }
}

static void keep_whole(const ecf_plugin_pairs *pairs, const ecf_plugin_fluxes *out)
{
    const ecf_plugin_nodes *const l = &pairs->left, *const r = &pairs->right;
    for (size_t i = 0; i < pairs->n; i++) {
        const double mass = mean(l->rho, r->rho, i) * mean(l->u, r->u, i);
        const double kinetic = (l->u[i] * r->u[i] + l->v[i] * r->v[i] + l->w[i] * r->w[i]) / 2;
        out->mass[i] = mass;
        out->momentum_u[i] = mass * mean(l->u, r->u, i) + mean(l->p, r->p, i);
        out->momentum_v[i] = mass * mean(l->v, r->v, i);
        out->momentum_w[i] = mass * mean(l->w, r->w, i);
        out->energy[i] =
            mass * (mean(l->e, r->e, i) + kinetic) + (l->p[i] * r->u[i] + r->p[i] * l->u[i]) / 2;
    }
}

static ecf_status rate_with(ecf_check *check, const ecf_flux *flux, ecf_trial trial,
                            ecf_arrays *rate, ecf_error *error)
{
    int64_t switched;
    trial.spec.flux = flux;
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_arrays_create(check, trial.count, rate, error));
    return ecf_solver_rate(trial.solver, rate->of, &switched, error);
}

static ecf_status measure_flux(ecf_check *check, ecf_error *error)
{
    /* The first two have rows longer than a batch. */
    static const int64_t shapes[3][3] = {{203}, {91, 7}, {9, 7, 6}};
    ecf_flux *flux;
    ECF_TRY(ecf_custom_flux_create(check->gate->data, &flux, error));
    ECF_TRY(ecf_check_own_flux(check, flux, error));
    ecf_trial_spec setup = {.order = 4};
    setup.evolve = strcmp(check->variant, "entropy") == 0 ? ECF_EVOLVE_ENTROPY : ECF_EVOLVE_ENERGY;
    for (setup.dims = 1; setup.dims <= 3; setup.dims++) {
        memcpy(setup.cells, shapes[setup.dims - 1], sizeof setup.cells);
        ecf_trial trial;
        ecf_arrays found, expected;
        ECF_TRY(ecf_trial_prepare_rough(check, &setup, &trial, error));
        ECF_TRY(rate_with(check, flux, trial, &found, error));
        ECF_TRY(rate_with(check, check->flux, trial, &expected, error));
        if (ecf_check_record(check, ecf_arrays_worst_distance(&found, &expected, trial.count)))
            ecf_check_explain(check, "worst at %s", ecf_trial_describe(&trial).text);
    }
    return ECF_OK;
}

static const ecf_gate as_keep = {
    .measure = measure_flux,
    .gases = "pr general-pr",
    .fluxes = "keep",
    .variants = "energy entropy shock",
    .limit = 1e-13,
    .reason = "The round-off of two ways to write one flux, and of two ways to find a state.",
};

static const ecf_gate gates[] = {
    {.name = "helmholtz",
     .quantity = "distance of a gas given by its Helmholtz energy from the same gas built in, over "
                 "three batches",
     .measure = measure_gas,
     .data = &(const ecf_custom_gas){.name = "helmholtz",
                                     .helmholtz = helmholtz,
                                     .set_fluid = set_covolume},
     .limit = 1e-14,
     .reason = "Round-off, against the size of each property's terms."},
    {.name = "properties",
     .quantity =
         "distance of a gas given by p, e and s from the same gas built in, over three batches",
     .measure = measure_gas,
     .data = &(const ecf_custom_gas){.name = "properties",
                                     .properties = properties,
                                     .set_fluid = set_covolume},
     .limit = 1e-10,
     .reason = "The derivatives are differences, which are good to about 1e-11."},
    {.name = "means",
     .like = &as_keep,
     .quantity = "distance of the right-hand side from the built-in flux's, for a flux given by "
                 "its means that asks the gas",
     .data = &(const ecf_custom_flux){.name = "means", .means = keep_means}},
    {.name = "whole-flux",
     .like = &as_keep,
     .quantity = "distance of the right-hand side from the built-in flux's, for a whole flux "
                 "turned to each direction",
     .data = &(const ecf_custom_flux){.name = "whole", .whole = keep_whole}},
};

const ecf_gate_group ecf_plugin_gates = {
    .name = "plugin", .title = "The paths of plug-ins", ECF_GATES(gates)};
