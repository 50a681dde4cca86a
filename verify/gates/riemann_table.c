#include "verify/gates/riemann_table.h"

#include "cases/cases.h"
#include "verify/gates/subject.h"

#include <stdio.h>
#include <string.h>

/* As in fluids/, which an installed program may not find. */
static const struct {
    const char *name;
    double molar_mass, critical_temperature, critical_pressure, acentric_factor, cp_over_r;
} models[] = {
    {"air", 0.028965, 132.5, 3786000, 0.0335, 3.5},
    {"dense-vapour", 0.5, 600, 1200000, 0, 81},
};

bool ecf_tube_fluid(const char *name, ecf_fluid *fluid)
{
    for (size_t i = 0; i < ECF_COUNT(models); i++) {
        if (strcmp(name, models[i].name) != 0)
            continue;
        *fluid = ecf_fluid_blank();
        snprintf(fluid->name, sizeof fluid->name, "%s", models[i].name);
        fluid->molar_mass = models[i].molar_mass;
        fluid->critical_temperature = models[i].critical_temperature;
        fluid->critical_pressure = models[i].critical_pressure;
        fluid->acentric_factor = models[i].acentric_factor;
        fluid->cp_over_r[0] = models[i].cp_over_r;
        return true;
    }
    return false;
}

static ecf_status make_gas(ecf_check *check, const ecf_shock_tubes_row *row, const ecf_gas **gas,
                           ecf_error *error)
{
    ecf_fluid fluid;
    if (ecf_tube_fluid(row->fluid, &fluid))
        return ecf_check_make_cubic(check, &fluid, row->eos, gas, error);
    return ecf_check_make_gas(check, &(ecf_gas_spec){.fluid = row->fluid, .eos = row->eos}, gas,
                              error);
}

static void release_flow(void *flow)
{
    ecf_flow_free(flow);
}

ecf_status ecf_check_make_tube(ecf_check *check, const char *name, const ecf_shock_tubes_row **row,
                               const ecf_flow **flow, ecf_error *error)
{
    const ecf_shock_tubes_row *tube = ecf_shock_tubes_table;
    while (tube->name && strcmp(tube->name, name) != 0)
        tube++;
    if (!tube->name)
        return ECF_FAIL(error, ECF_INVALID, "the table has no tube '%s'", name);
    const double parameters[] = {tube->left_density,  tube->left_speed,  tube->left_pressure,
                                 tube->right_density, tube->right_speed, tube->right_pressure};
    const ecf_gas *gas;
    ecf_flow *made;
    ECF_TRY(make_gas(check, tube, &gas, error));
    ECF_TRY(ecf_flow_create(&ecf_shock_tube, gas, 0, parameters, &made, error));
    *row = tube;
    *flow = made;
    return ecf_check_own(check, made, release_flow, error);
}
