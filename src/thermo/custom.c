#include "thermo/custom.h"

#include "base/error.h"

#include <stdio.h>
#include <stdlib.h>

_Static_assert(ECF_BATCH_MAX <= ECF_PLUGIN_BATCH, "plug-ins size their arrays by ECF_PLUGIN_BATCH");

typedef struct {
    ecf_gas gas;
    ecf_custom_gas functions;
    ecf_plugin_fluid fluid;
} custom_gas;

static bool is_in_domain(const ecf_gas *gas, double rho, double T)
{
    return rho > 0 && rho < gas->max_density && T > 0 && isfinite(T);
}

/* ---- From the Helmholtz energy --------------------------------------------------------------- */

/*     p = ρ² a_ρ        s = −a_T        e = a + Ts        cv = −T a_TT
 *
 * A derivative that the function does not write stays NaN. */
static void from_helmholtz(const custom_gas *self, size_t n, const double *rho, const double *T,
                           const ecf_properties *out)
{
    double values[6][ECF_BATCH_MAX];
    for (size_t k = 0; k < ECF_COUNT(values); k++)
        ecf_fill_nan(n, values[k]);
    const ecf_plugin_derivatives a = {values[0], values[1], values[2],
                                      values[3], values[4], values[5]};
    self->functions.helmholtz(&self->fluid, n, rho, T, &a);
    for (size_t i = 0; i < n; i++) {
        out->p[i] = rho[i] * rho[i] * a.a_rho[i];
        out->e[i] = a.a[i] - T[i] * a.a_T[i];
        out->s[i] = -a.a_T[i];
        out->cv[i] = -T[i] * a.a_T_T[i];
        out->dp_drho[i] = rho[i] * (2 * a.a_rho[i] + rho[i] * a.a_rho_rho[i]);
        out->dp_dT[i] = rho[i] * rho[i] * a.a_rho_T[i];
    }
}

/* ---- From p, e and s ------------------------------------------------------------------------- */

static void call_properties(const custom_gas *self, size_t n, const double *rho, const double *T,
                            double *p, double *e, double *s)
{
    ecf_fill_nan(n, p);
    ecf_fill_nan(n, e);
    ecf_fill_nan(n, s);
    self->functions.properties(&self->fluid, n, rho, T, p, e, s);
}

static double room_at(const ecf_gas *gas, double rho)
{
    return rho < gas->max_density / 2 ? rho : gas->max_density - rho;
}

/* A power of two near scale/2000, so that x ± step is exact. There the fourth-order formula's
 * truncation and rounding are both about 1e-12. */
static double step_for(double scale)
{
    return ldexp(1, ilogb(scale) - 11);
}

/* f′ = (8 (f₁ − f₋₁) − (f₂ − f₋₂)) / 12h, along ρ or along T. de may be NULL. */
static void differentiate(const custom_gas *self, size_t n, const double *rho, const double *T,
                          bool along_rho, double *dp, double *de)
{
    static const double offsets[] = {1, -1, 2, -2};
    double step[ECF_BATCH_MAX], moved[ECF_BATCH_MAX];
    double p[4][ECF_BATCH_MAX], e[4][ECF_BATCH_MAX], s[ECF_BATCH_MAX];
    for (size_t i = 0; i < n; i++)
        step[i] = step_for(along_rho ? room_at(&self->gas, rho[i]) : T[i]);
    for (size_t k = 0; k < ECF_COUNT(offsets); k++) {
        for (size_t i = 0; i < n; i++)
            moved[i] = (along_rho ? rho[i] : T[i]) + offsets[k] * step[i];
        call_properties(self, n, along_rho ? moved : rho, along_rho ? T : moved, p[k], e[k], s);
    }
    for (size_t i = 0; i < n; i++) {
        dp[i] = (8 * (p[0][i] - p[1][i]) - (p[2][i] - p[3][i])) / (12 * step[i]);
        if (de)
            de[i] = (8 * (e[0][i] - e[1][i]) - (e[2][i] - e[3][i])) / (12 * step[i]);
    }
}

static void from_properties(const custom_gas *self, size_t n, const double *rho, const double *T,
                            const ecf_properties *out)
{
    call_properties(self, n, rho, T, out->p, out->e, out->s);
    if (out->dp_drho)
        differentiate(self, n, rho, T, true, out->dp_drho, NULL);
    if (out->dp_dT)
        differentiate(self, n, rho, T, false, out->dp_dT, out->cv);
}

/* ---- The gas --------------------------------------------------------------------------------- */

/* The user's function sees only states in the domain: a harmless one stands in for any other. */
static void evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    double safe_rho[ECF_BATCH_MAX] = {0}, safe_T[ECF_BATCH_MAX] = {0};
    bool inside[ECF_BATCH_MAX];
    for (size_t i = 0; i < n; i++) {
        inside[i] = is_in_domain(gas, rho[i], T[i]);
        safe_rho[i] = inside[i] ? rho[i] : gas->critical_density;
        safe_T[i] = inside[i] ? T[i] : 2 * gas->critical_temperature;
    }
    const custom_gas *self = (const custom_gas *)gas;
    (gas->differenced ? from_properties : from_helmholtz)(self, n, safe_rho, safe_T, out);
    double *const results[] = {out->p, out->e, out->s, out->cv, out->dp_drho, out->dp_dT};
    for (size_t i = 0; i < n; i++) {
        out->e[i] += gas->energy_offset;
        for (size_t k = 0; !inside[i] && k < ECF_COUNT(results); k++)
            if (results[k])
                results[k][i] = NAN;
    }
}

static void release(ecf_gas *gas)
{
    custom_gas *self = (custom_gas *)gas;
    if (self->functions.close)
        self->functions.close(self->functions.owner);
    free(self);
}

/* Lets the gas overwrite the fluid's constants. If it names a substance of its own that way, the
 * fluid's name no longer applies. */
static ecf_status set_fluid(custom_gas *self, double acentric_factor, ecf_error *error)
{
    ecf_gas *gas = &self->gas;
    ecf_plugin_fluid *fluid = &self->fluid;
    *fluid =
        (ecf_plugin_fluid){gas->gas_constant,     gas->critical_temperature, gas->critical_pressure,
                           gas->critical_density, acentric_factor,           INFINITY};
    if (self->functions.set_fluid)
        self->functions.set_fluid(fluid);

    const double scales[] = {fluid->gas_constant, fluid->critical_temperature,
                             fluid->critical_pressure, fluid->critical_density};
    for (size_t i = 0; i < ECF_COUNT(scales); i++)
        if (!(scales[i] > 0 && isfinite(scales[i]) && fluid->max_density > fluid->critical_density))
            return ECF_FAIL(error, ECF_INVALID,
                            "ecf_plugin_set_fluid must leave the gas constant (%g) and the "
                            "critical T (%g), p (%g) and density (%g) positive and finite, and "
                            "max_density (%g) above that density",
                            scales[0], scales[1], scales[2], scales[3], fluid->max_density);

    if (fluid->gas_constant != gas->gas_constant ||
        fluid->critical_temperature != gas->critical_temperature) {
        snprintf(gas->fluid, sizeof gas->fluid, "custom");
        gas->data = ecf_fluid_blank();
        gas->data.molar_mass = ECF_MOLAR_GAS_CONSTANT / fluid->gas_constant;
    }
    gas->data.acentric_factor = fluid->acentric_factor;
    gas->gas_constant = fluid->gas_constant;
    gas->critical_temperature = fluid->critical_temperature;
    gas->critical_pressure = fluid->critical_pressure;
    gas->critical_density = fluid->critical_density;
    gas->max_density = fluid->max_density;
    return ECF_OK;
}

/* A gas may have a narrow range, so one finite state is enough. */
static ecf_status probe(const ecf_gas *gas, ecf_error *error)
{
    static const double reduced[][2] = {{0.01, 2.5}, {0.01, 1}, {2, 0.8}, {0.3, 4}, {0.8, 1.4}};
    ecf_point at = {0};
    for (size_t i = 0; i < ECF_COUNT(reduced); i++) {
        at = ecf_gas_point(gas, reduced[i][0] * gas->critical_density,
                           reduced[i][1] * gas->critical_temperature);
        if (ecf_point_is_finite(&at))
            return ECF_OK;
    }
    ecf_error_set(error,
                  "%s gives NaN or infinity, or leaves a result unset, at every state tried. At "
                  "rho = %g kg/m3, T = %g K: ",
                  gas->differenced ? "ecf_plugin_properties" : "ecf_plugin_helmholtz", at.rho,
                  at.T);
    ecf_point_append(&at, error);
    return ECF_INVALID;
}

ecf_status ecf_custom_gas_create(const ecf_custom_gas *custom, const ecf_fluid *fluid,
                                 double energy_offset, ecf_gas **gas, ecf_error *error)
{
    *gas = NULL;
    custom_gas made = {.functions = *custom};
    ECF_TRY(ecf_gas_init(&made.gas, fluid, custom->name, energy_offset, error));
    made.gas.differenced = !custom->helmholtz;
    made.gas.evaluate = evaluate;
    made.gas.release = release;
    ECF_TRY(set_fluid(&made, fluid->acentric_factor, error));
    ECF_TRY(probe(&made.gas, error));

    custom_gas *self = malloc(sizeof *self);
    if (!self)
        return ECF_FAIL_MEMORY(error);
    *self = made;
    *gas = &self->gas;
    return ECF_OK;
}
