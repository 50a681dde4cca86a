#include "verify/gates/instruments/tubes.h"

#include "cases/cases.h"

#include <inttypes.h>
#include <math.h>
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
    return ecf_check_own_flow(check, made, error);
}

ecf_status ecf_isothermal_tube(ecf_check *check, double rho_left, double rho_right, double T,
                               double mach, const ecf_flow **flow, ecf_error *error)
{
    ecf_state left, right;
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, rho_left, T, &left, error));
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, rho_right, T, &right, error));
    const double u = mach * left.c;
    const double parameters[] = {rho_left, u, left.p, rho_right, u, right.p};
    return ecf_check_make_flow(check, "shock-tube", parameters, flow, error);
}

ecf_status ecf_tube_ladder(ecf_check *check, const ecf_ladder *ladder, ecf_error *error)
{
    const double *const x = check->x, *const y = check->y;
    ecf_string text = {"L1 errors:"};
    ECF_TRY(ecf_ladder_climb(check, ladder, error));
    for (size_t i = 0; i < check->points; i++) {
        ecf_append(&text, "%s %.3g at %g", i ? "," : "", y[i], x[i]);
        if (i >= 2)
            ecf_check_record(check, log(y[i - 2] / y[i]) / log(x[i] / x[i - 2]));
    }
    ecf_check_explain(check, "%s cells", text.text);
    return ECF_OK;
}

/* ---- Our solver ------------------------------------------------------------------------------ */

typedef struct {
    const ecf_flow *flow;
    double end_time;
} tube;

/* From the densest state of a rough field to a quarter of it, at one temperature. The fan cools the
 * gas, so that is the field's highest. */
static ecf_status make_scaled_tube(ecf_check *check, tube *made, ecf_error *error)
{
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const double T = box.T[1], rho[] = {box.rho[1], fmax(box.rho[0], box.rho[1] / 4)};
    ECF_TRY(ecf_isothermal_tube(check, rho[0], rho[1], T, 0, &made->flow, error));
    made->end_time = made->flow->end_time;
    ecf_check_cover(check, "The scaled tube is from %.4g to %.4g kg/m3, at %.4g K.", rho[0], rho[1],
                    T);
    return ECF_OK;
}

static ecf_status make_tube(ecf_check *check, tube *made, ecf_error *error)
{
    if (strcmp(check->variant, "scaled") == 0)
        return make_scaled_tube(check, made, error);
    const ecf_shock_tubes_row *row;
    ECF_TRY(ecf_check_make_tube(check, check->variant, &row, &made->flow, error));
    made->end_time = row->end_time;
    if (!check->gas)
        return ECF_OK;
    ECF_TRY(ecf_check_make_flow(check, "shock-tube", made->flow->parameters, &made->flow, error));
    if (made->end_time >= made->flow->breaking_time) /* its waves are faster than the row's */
        made->end_time = made->flow->end_time;
    return ECF_OK;
}

static ecf_status run_tube(ecf_check *check, const tube *which, int64_t cells, ecf_trial *trial,
                           double *error_rho_l1, ecf_error *error)
{
    check->setup.end_time = which->end_time;
    ecf_trial_spec setup = check->setup;
    setup.cells[0] = cells;
    *trial = ecf_trial_of_flow(check, &setup, which->flow, 1);
    ECF_TRY(ecf_trial_start(check, trial, error));
    const ecf_status status = ecf_solver_advance(trial->solver, &trial->advance, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "on %" PRId64 " cells, ", cells);
        return status;
    }
    ecf_flow_errors errors;
    ECF_TRY(ecf_flow_measure(which->flow, trial->solver, NULL, &errors, error));
    *error_rho_l1 = errors.rho_l1;
    return ECF_OK;
}

ecf_status ecf_tube_run(ecf_check *check, int64_t cells, ecf_trial *trial, double *error_rho_l1,
                        ecf_error *error)
{
    tube which;
    ECF_TRY(make_tube(check, &which, error));
    return run_tube(check, &which, cells, trial, error_rho_l1, error);
}

static ecf_status error_on_grid(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    ecf_trial trial;
    return run_tube(check, resolution->context, resolution->count, &trial, found, error);
}

ecf_status ecf_measure_tube_order(ecf_check *check, ecf_error *error)
{
    tube which;
    ECF_TRY(make_tube(check, &which, error));
    return ecf_tube_ladder(check, &(ecf_ladder){.error_at = error_on_grid, .context = &which},
                           error);
}
