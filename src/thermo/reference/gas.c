/* A gas of a fluid's reference equation. */
#include "base/error.h"
#include "thermo/reference/loops.h"
#include "thermo/reference/plan.h"

#include <stdlib.h>

typedef struct {
    ecf_gas gas;
    ecf_reference_plan plan;
    ecf_loop_table loops;
} reference_gas;

static void evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    gas->reference->evaluate(gas->reference, n, rho, T, out);
}

static ecf_status fill(reference_gas *made, const ecf_fluid *fluid, double energy_offset,
                       ecf_error *error)
{
    ecf_gas *const gas = &made->gas;
    ECF_TRY(ecf_gas_init(gas, fluid, ECF_REFERENCE_EOS, energy_offset, error));
    if (!ecf_fluid_has_reference(fluid))
        return ECF_FAIL(error, ECF_INVALID,
                        "the fluid '%s' has no reference equation: give a built-in fluid, or one "
                        "of CoolProp's JSON files",
                        fluid->name);
    ECF_TRY(ecf_reference_plan_make(fluid, false, energy_offset, &made->plan, error));
    gas->gas_constant = made->plan.R;
    gas->fit_min_temperature = ecf_given_or(fluid->reference_min_temperature, 0);
    gas->fit_max_temperature = ecf_given_or(fluid->reference_max_temperature, INFINITY);
    gas->fit_max_pressure = ecf_given_or(fluid->reference_max_pressure, INFINITY);
    gas->fit_name = "the reference equation";
    gas->evaluate = evaluate;
    gas->reference = &made->plan;
    const ecf_point critical = ecf_gas_point(gas, gas->critical_density, gas->critical_temperature);
    gas->critical_dp_drho = fmin(critical.dp_drho, 0);
    ecf_loop_table_fill(gas, &made->loops);
    gas->loops = &made->loops;
    return ECF_OK;
}

ecf_status ecf_reference_gas_create(const ecf_fluid *fluid, double energy_offset, ecf_gas **gas,
                                    ecf_error *error)
{
    *gas = NULL;
    reference_gas *const made = malloc(sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = fill(made, fluid, energy_offset, error);
    if (status == ECF_OK)
        *gas = &made->gas;
    else
        free(made);
    return status;
}
