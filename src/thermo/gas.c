/* What every gas shares. */
#include "thermo/gas.h"

#include "base/error.h"
#include "thermo/fluid.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static void release(ecf_gas *gas)
{
    free(gas);
}

ecf_status ecf_gas_init(ecf_gas *gas, const ecf_fluid *fluid, const char *eos, double energy_offset,
                        ecf_error *error)
{
    ECF_TRY(ecf_fluid_check(fluid, error));
    if (!isfinite(energy_offset))
        return ECF_FAIL(error, ECF_INVALID, "the energy offset must be finite, not %g",
                        energy_offset);
    *gas = (ecf_gas){
        .gas_constant = ecf_fluid_gas_constant(fluid),
        .energy_offset = energy_offset,
        .critical_temperature = fluid->critical_temperature,
        .critical_pressure = fluid->critical_pressure,
        .critical_density = ecf_fluid_critical_density(fluid),
        .max_density = INFINITY,
        .fit_max_temperature = INFINITY,
        .fit_max_pressure = INFINITY,
        .release = release,
        .data = *fluid,
    };
    snprintf(gas->eos, sizeof gas->eos, "%s", eos);
    snprintf(gas->fluid, sizeof gas->fluid, "%s", fluid->name);
    return ECF_OK;
}

void ecf_gas_free(ecf_gas *gas)
{
    if (gas)
        gas->release(gas);
}

ecf_point ecf_gas_point(const ecf_gas *gas, double rho, double T)
{
    ecf_point at = {.rho = rho, .T = T};
    const ecf_properties out = {&at.p, &at.e, &at.s, &at.cv, &at.dp_drho, &at.dp_dT};
    gas->evaluate(gas, 1, &rho, &T, &out);
    return at;
}

static double *offset_or_null(double *values, size_t first)
{
    return values ? values + first : NULL;
}

void ecf_gas_evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                      const ecf_properties *out)
{
    for (size_t i = 0; i < n; i += ECF_BATCH_MAX) {
        const ecf_properties part = {out->p + i,
                                     out->e + i,
                                     out->s + i,
                                     offset_or_null(out->cv, i),
                                     offset_or_null(out->dp_drho, i),
                                     offset_or_null(out->dp_dT, i)};
        gas->evaluate(gas, n - i < ECF_BATCH_MAX ? n - i : ECF_BATCH_MAX, rho + i, T + i, &part);
    }
}

bool ecf_point_is_finite(const ecf_point *point)
{
    return isfinite(point->p + point->e + point->s + point->cv + point->dp_drho + point->dp_dT);
}

void ecf_point_append(const ecf_point *point, ecf_error *error)
{
    ecf_error_append(error, "p = %g, e = %g, s = %g, cv = %g, dp/drho = %g, dp/dT = %g", point->p,
                     point->e, point->s, point->cv, point->dp_drho, point->dp_dT);
}

bool ecf_point_is_critical(const ecf_gas *gas, const ecf_point *point)
{
    return gas->critical_dp_drho < 0 && point->dp_drho >= 2 * gas->critical_dp_drho &&
           fabs(point->T / gas->critical_temperature - 1) < 1e-5 &&
           fabs(point->rho / gas->critical_density - 1) < 1e-3;
}

/* At the critical point ∂p/∂ρ is the rounding error of two terms of a few RT. */
bool ecf_point_is_inside_spinodal(const ecf_gas *gas, const ecf_point *point)
{
    return point->dp_drho < -32 * DBL_EPSILON * gas->gas_constant * point->T &&
           !ecf_point_is_critical(gas, point);
}

double ecf_point_sound_speed_squared(const ecf_point *point)
{
    const double dp_dT_over_rho = point->dp_dT / point->rho;
    return point->dp_drho + point->T * dp_dT_over_rho * dp_dT_over_rho / point->cv;
}

double ecf_point_sound_speed(const ecf_point *point)
{
    return sqrt(ecf_point_sound_speed_squared(point));
}

/* A fluid file need not give a name. */
static const char *noun_of(const ecf_gas *gas)
{
    return *gas->fluid ? gas->fluid : "the fluid";
}

bool ecf_gas_fit_notice(const ecf_gas *gas, double lowest, double highest, char *notice,
                        size_t size)
{
    const double bottom = gas->fit_min_temperature, top = gas->fit_max_temperature;
    if (gas->fit_name && (lowest < bottom || highest > top))
        snprintf(notice, size,
                 "T %s to %.4g K, outside the range of %s of %s (%g to %g K): it is extrapolated",
                 lowest < bottom ? "falls" : "rises", lowest < bottom ? lowest : highest,
                 gas->fit_name, noun_of(gas), bottom, top);
    else if (lowest < bottom && highest > top)
        snprintf(notice, size,
                 "T spans %.4g to %.4g K, beyond the cp fit of %s (%g to %g K): the fit is "
                 "extrapolated below, and cp is held constant above",
                 lowest, highest, noun_of(gas), bottom, top);
    else if (lowest < bottom)
        snprintf(notice, size,
                 "T falls to %.4g K, below the cp fit of %s (from %g K): the fit is extrapolated",
                 lowest, noun_of(gas), bottom);
    else if (highest > top)
        snprintf(notice, size,
                 "T rises to %.4g K, above the cp fit of %s (to %g K): cp is held constant there",
                 highest, noun_of(gas), top);
    return lowest < bottom || highest > top;
}

bool ecf_gas_pressure_notice(const ecf_gas *gas, double highest, char *notice, size_t size)
{
    const bool above = gas->fit_name && highest > gas->fit_max_pressure;
    if (above)
        snprintf(notice, size,
                 "p rises to %.4g Pa, outside the range of %s of %s (to %g Pa): it is extrapolated",
                 highest, gas->fit_name, noun_of(gas), gas->fit_max_pressure);
    return above;
}
