/* The gases against independent values, and against the identities of thermodynamics. */
#include "reference/tables.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/subject.h"
#include "verify/gates/thermo/measures.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    double value, expected, scale;
} comparison;

static void compare_all(ecf_check *check, const comparison *items, size_t count, const char *fluid,
                        const ecf_state *at)
{
    for (const comparison *item = items; item < items + count; item++)
        if (ecf_check_record(check, fabs((item->value - item->expected) / item->scale)))
            ecf_check_explain(check,
                              "%s is %.17g and should be %.17g\n%s at rho = %.17g, T = %.17g",
                              item->name, item->value, item->expected, fluid, at->rho, at->T);
}

static ecf_status measure_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_states_row *row = ecf_states_table; row->eos; row++) {
        if (strcmp(row->eos, check->variant) != 0)
            continue;
        const ecf_gas *gas;
        ecf_state state;
        ECF_TRY(ecf_check_make_gas(check, &(ecf_gas_spec){.fluid = row->fluid, .eos = row->eos},
                                   &gas, error));
        ECF_TRY(ecf_gas_state(gas, ECF_RHO_T, row->rho, row->T, &state, error));
        const double energy_scale = fabs(row->e) + gas->gas_constant * row->T;
        const comparison items[] = {
            {"p", state.p, row->p, row->p},
            {"e", state.e, row->e, energy_scale},
            {"h", state.h, row->e + row->p / row->rho, energy_scale},
            {"s", state.s, row->s, row->s},
            {"cv", state.cv, row->cv, row->cv},
            {"cp", state.cp, row->cp, row->cp},
            {"c", state.c, row->c, row->c},
        };
        compare_all(check, items, ECF_COUNT(items), row->fluid, &state);
    }
    return ECF_OK;
}

static ecf_status compare_departures(ecf_check *check, const ecf_departures_row *row,
                                     ecf_error *error)
{
    /* Molar departures depend on neither the molar mass nor cp. */
    const double M = 0.08617536;
    ecf_fluid hexane = ecf_fluid_blank();
    snprintf(hexane.name, sizeof hexane.name, "hexane");
    hexane.molar_mass = M;
    hexane.critical_temperature = 507.6;
    hexane.critical_pressure = 3025000;
    hexane.acentric_factor = 0.2975;
    memcpy(hexane.cp_over_r, (double[ECF_CP_TERMS]){17.2}, sizeof hexane.cp_over_r);

    const ecf_gas *real_gas, *ideal_gas;
    ecf_state real, ideal;
    ECF_TRY(ecf_check_make_cubic(check, &hexane, row->eos, &real_gas, error));
    ECF_TRY(ecf_check_make_cubic(check, &hexane, "ideal", &ideal_gas, error));
    ECF_TRY(ecf_gas_state(real_gas, ECF_P_T, 1e6, 299, &real, error));
    ECF_TRY(ecf_gas_state(ideal_gas, ECF_P_T, 1e6, 299, &ideal, error));
    const comparison items[] = {
        {"the molar volume", M / real.rho, row->molar_volume, row->molar_volume},
        {"the departure of h", M * (real.h - ideal.h), row->enthalpy, row->enthalpy},
        {"the departure of s", M * (real.s - ideal.s), row->entropy, row->entropy},
        {"the departure of cv", M * (real.cv - ideal.cv), row->cv, row->cv},
    };
    compare_all(check, items, ECF_COUNT(items) - (isnan(row->cv) ? 1 : 0), hexane.name, &real);
    return ECF_OK;
}

static ecf_status measure_published(ecf_check *check, ecf_error *error)
{
    for (const ecf_departures_row *row = ecf_departures_table; row->eos; row++)
        if (strcmp(row->eos, check->variant) == 0)
            ECF_TRY(compare_departures(check, row, error));
    return ECF_OK;
}

/* The two ranges of a published fit were made to meet, so a mistyped coefficient parts them. */
static ecf_status measure_cp_jump(ecf_check *check, ecf_error *error)
{
    (void)error;
    const ecf_gas *const gas = check->gas;
    for (int i = 0; i + 1 < gas->cubic->range_count; i++) {
        const double seam = gas->cubic->ranges[i].T_max;
        const double below = ecf_gas_point(gas, 1, seam).cv;
        const double above = ecf_gas_point(gas, 1, nextafter(seam, INFINITY)).cv;
        if (ecf_check_record(check, fabs(above / below - 1)))
            ecf_check_explain(check, "cv goes from %.10g to %.10g at %g K", below, above, seam);
    }
    return ECF_OK;
}

static const ecf_gate any_gas = {
    .gases =
        "ideal vdw srk pr pr-paper carbon-dioxide+pr nitrogen+reference carbon-dioxide+reference",
    .takes = ECF_ANY_GAS,
};

static const ecf_gate gates[] = {
    {.name = "table",
     .quantity = "relative error of p, e, h, s, cv, cp and c against reference/states.csv",
     .measure = measure_table,
     .variants = "ideal vdw srk pr pr-paper",
     .limit = 1e-12,
     .reason = "The table is exact to 17 digits; cancellation in a dense gas costs up to three."},
    {.name = "published",
     .quantity =
         "relative error of liquid hexane's volume and departures against reference/departures.csv",
     .measure = measure_published,
     .variants = "vdw srk pr",
     .limit = 1e-11,
     .reason = "60-digit arithmetic reproduces the published values only to 3e-12."},
    {.name = "gibbs",
     .like = &any_gas,
     .quantity =
         "residual of the Gibbs relation between p, e and s, integrated between random states",
     .measure = ecf_measure_gibbs,
     .limit = 1e-13,
     .inexact = {.factor = 1, .power = 1},
     .reason = "Round-off, with the quadrature's error. No flux conserves entropy without it."},
    {.name = "maxwell",
     .like = &any_gas,
     .quantity = "residual of ds, de and dp in terms of cv and the derivatives of p, integrated "
                 "between random states",
     .measure = ecf_measure_maxwell,
     .limit = 1e-12,
     .differenced_limit = 1e-9,
     .inexact = {.factor = 1, .power = 0.5},
     .reason = "Round-off in second derivatives, with the quadrature's error. Slopes in a table "
               "have half the digits of its values."},
    {.name = "ripple",
     .quantity = "least error of p, e or s that would explain their ripple along a row of states",
     .measure = ecf_measure_ripple,
     .gases = "pr",
     .takes = ECF_ANY_GAS,
     .limit = 1e-14,
     .inexact = {.factor = 1, .power = 1},
     .reason = "Round-off. A table ripples by its error of interpolation."},
    {.name = "seams",
     .quantity = "residual of ds, de and dp up to 8000 K, across the seams of the cp fit",
     .measure = ecf_measure_maxwell,
     .gases = "pr carbon-dioxide+srk",
     .variants = "hot",
     .limit = 1e-12,
     .reason = "Round-off, for e and s must be continuous."},
    {.name = "seam-cp",
     .quantity = "relative jump of cv at a seam of the cp fit",
     .measure = measure_cp_jump,
     .gases = "ideal carbon-dioxide+ideal",
     .limit = 1e-7,
     .reason = "The coefficients have nine digits, and their terms cancel to a tenth."},
    {.name = "round-trip",
     .like = &any_gas,
     .quantity = "error of rho and T, found again from each of seven pairs of properties, over the "
                 "size of those properties' terms",
     .measure = ecf_measure_round_trips,
     .limit = 1e-13,
     .inexact = {.factor = 1, .power = 1},
     .reason = "Round-off, in two nested root searches."},
    {.name = "seam-round-trip",
     .quantity = "error of rho and T, found again from other properties up to 8000 K",
     .measure = ecf_measure_round_trips,
     .gases = "pr carbon-dioxide+srk",
     .variants = "hot",
     .limit = 1e-13,
     .reason = "Round-off, in two nested root searches."},
    {.name = "stable-root",
     .quantity =
         "Gibbs energy, in units of RT, that another density would save at a subcritical p and T",
     .measure = ecf_measure_stable_root,
     .gases = "vdw srk pr carbon-dioxide+pr",
     .limit = 1e-12,
     .reason = "Zero for the stable root, but for round-off."},
};

const ecf_gate_group ecf_thermo_gates = {
    .name = "thermo", .title = "Thermodynamics", ECF_GATES(gates)};
