/* The reference equations against their papers, against CoolProp, and against their plain twin. */
#include "reference/helmholtz.h"
#include "reference/tables.h"
#include "solver/solver.h"
#include "thermo/saturation.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/subject.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double quantity_of(const ecf_state *state, const char *name)
{
    static const char *const names[] = {"rho", "p", "s", "cv", "cp", "c"};
    const double values[] = {state->rho, state->p, state->s, state->cv, state->cp, state->c};
    for (size_t i = 0; i < ECF_COUNT(names); i++)
        if (strcmp(name, names[i]) == 0)
            return values[i];
    return NAN;
}

static ecf_status find_published(const ecf_gas *gas, const ecf_check_values_row *row,
                                 ecf_state *state, ecf_error *error)
{
    if (!isnan(row->given))
        return ecf_gas_state(gas, strcmp(row->state, "p") == 0 ? ECF_P_T : ECF_RHO_T, row->given,
                             row->T, state, error);
    ecf_saturation dome;
    if (!ecf_gas_saturation(gas, row->T, &dome))
        return ECF_FAIL(error, ECF_INVALID, "no saturation dome was found at %g K", row->T);
    const double rho =
        strcmp(row->state, "liquid") == 0 ? dome.liquid_density : dome.vapour_density;
    return ecf_gas_state(gas, ECF_RHO_T, rho, row->T, state, error);
}

static ecf_status measure_published(ecf_check *check, ecf_error *error)
{
    for (const ecf_check_values_row *row = ecf_check_values_table; row->fluid; row++) {
        if (strcmp(row->fluid, check->gas->fluid) != 0)
            continue;
        ecf_state state;
        ECF_TRY(find_published(check->gas, row, &state, error));
        const double value = quantity_of(&state, row->quantity);
        if (ecf_check_record(check, fabs(value - row->value) / row->last_digit))
            ecf_check_explain(check, "%s is %.12g and should be %.12g at rho = %.9g, T = %g",
                              row->quantity, value, row->value, state.rho, row->T);
    }
    return ECF_OK;
}

static void compare(ecf_check *check, const char *name, double value, double expected, double scale,
                    const ecf_point *at)
{
    if (ecf_check_record(check, fabs((value - expected) / scale)))
        ecf_check_explain(check, "%s is %.17g and should be %.17g at rho = %.17g, T = %.17g", name,
                          value, expected, at->rho, at->T);
}

static ecf_status measure_table(ecf_check *check, ecf_error *error)
{
    const ecf_gas *const gas = check->gas;
    const double R = gas->gas_constant;
    for (const ecf_reference_gases_row *row = ecf_reference_gases_table; row->fluid; row++) {
        if (strcmp(row->fluid, gas->fluid) != 0)
            continue;
        ecf_state s;
        ECF_TRY(ecf_gas_state(gas, ECF_RHO_T, row->rho, row->T, &s, error));
        const ecf_point at = {.rho = row->rho, .T = row->T};
        compare(check, "p", s.p, row->p, row->rho * row->c * row->c, &at);
        compare(check, "e", s.e, row->e, fabs(row->e) + R * row->T, &at);
        compare(check, "s", s.s, row->s, fabs(row->s) + R, &at);
        compare(check, "cv", s.cv, row->cv, row->cv, &at);
        compare(check, "cp", s.cp, row->cp, row->cp, &at);
        compare(check, "c", s.c, row->c, row->c, &at);
    }
    return ECF_OK;
}

/* ---- Every kind of term ---------------------------------------------------------------------- */

/* No real fluid: each kind of term, and each way to a power of τ, weighs enough to show. */
static ecf_fluid fluid_of_every_term(void)
{
    static const ecf_term terms[] = {
        {ECF_TERM_IDEAL_POWER, {{0.3, -1.7}}},
        {ECF_TERM_IDEAL_POWER, {{-0.2, -3}}},
        {ECF_TERM_IDEAL_LOG, {{2.5, 0}}},
        {ECF_TERM_IDEAL_LOG, {{-0.4, 1}}},
        {ECF_TERM_EINSTEIN, {{1.1, -3, 1, -1}}},
        {ECF_TERM_EINSTEIN, {{-0.2, 4, 0.7, 1.3}}},
        {ECF_TERM_POWER, {{0.9, 1, 0.125, 0}}},
        {ECF_TERM_POWER, {{-0.3, 0, -0.5, 1}}},
        {ECF_TERM_POWER, {{0.01, 11, 5.875, 3}}},
        {ECF_TERM_POWER, {{-0.1, 2, 1.31, 3}}},
        {ECF_TERM_EXPONENTIAL, {{0.2, 2, 3, 2, 1.1, 0, 0}}},
        {ECF_TERM_EXPONENTIAL, {{-0.5, 3, 4.5, 2, 0.8, 1.7, 1.2}}},
        {ECF_TERM_EXPONENTIAL, {{0.1, 1, 0, 0, 5, 1, -0.6}}},
        {ECF_TERM_EXPONENTIAL, {{0.3, 1, 2, 1, 0.9, 0, 0.7}}},
        {ECF_TERM_GAUSSIAN, {{0.7, 2, 1, 20, 1.1, 150, 1.16}}},
        {ECF_TERM_GAO, {{-0.4, 1, 4.3, 2.8, 0.45, 0.37, 1.1, 1.2}}},
        {ECF_TERM_CRITICAL, {{-0.6, 3.5, 0.875, 0.3, 0.7, 0.3, 10, 275}}},
        {ECF_TERM_CRITICAL, {{0.5, 3, 0.925, 0.32, 0.3, 1, 2, 20}}},
    };
    ecf_fluid fluid = *ecf_fluid_find("nitrogen");
    memset(fluid.terms, 0, sizeof fluid.terms);
    memcpy(fluid.terms, terms, sizeof terms);
    return fluid;
}

/* The count fills a whole block of every instruction set, and leaves a part of a vector. */
static ecf_status measure_terms(ecf_check *check, ecf_error *error)
{
    enum {
        COUNT = 65
    };
    const ecf_fluid fluid = fluid_of_every_term();
    ecf_gas *gas;
    ECF_TRY(ecf_reference_gas_create(&fluid, 0, &gas, error));
    ECF_TRY(ecf_check_own_gas(check, gas, error));
    double rho[COUNT], T[COUNT], p[COUNT], e[COUNT], s[COUNT], cv[COUNT], p_rho[COUNT], p_T[COUNT];
    unsigned short seed[3] = {1, 2, 3};
    for (size_t i = 0; i < COUNT; i++) {
        rho[i] = 2.2 * gas->critical_density * erand48(seed);
        T[i] = gas->critical_temperature / (0.4 + erand48(seed));
    }
    ecf_gas_evaluate(gas, COUNT, rho, T, &(ecf_properties){p, e, s, cv, p_rho, p_T});
    for (size_t i = 0; i < COUNT; i++) {
        const ecf_point at = ecf_plain_reference_point(&fluid, rho[i], T[i]);
        const double R = gas->gas_constant, RT = R * T[i];
        compare(check, "p", p[i], at.p, fabs(at.p) + rho[i] * RT, &at);
        compare(check, "e", e[i], at.e, fabs(at.e) + RT, &at);
        compare(check, "s", s[i], at.s, fabs(at.s) + R, &at);
        compare(check, "cv", cv[i], at.cv, fabs(at.cv) + R, &at);
        compare(check, "dp/drho", p_rho[i], at.dp_drho, fabs(at.dp_drho) + RT, &at);
        compare(check, "dp/dT", p_T[i], at.dp_dT, fabs(at.dp_dT) + rho[i] * R, &at);
    }
    return ECF_OK;
}

/* ---- Inversion beside the dome --------------------------------------------------------------- */

static ecf_status find_again(ecf_check *check, double rho, double T, ecf_error *error)
{
    ecf_state s, found;
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, rho, T, &s, error));
    const double given[][2] = {
        [ECF_RHO_T] = {s.rho, s.T}, [ECF_RHO_P] = {s.rho, s.p}, [ECF_RHO_E] = {s.rho, s.e},
        [ECF_RHO_S] = {s.rho, s.s}, [ECF_P_T] = {s.p, s.T},     [ECF_P_S] = {s.p, s.s},
        [ECF_H_S] = {s.h, s.s},     [ECF_P_H] = {s.p, s.h}};
    const ecf_point at = {.rho = rho, .T = T};
    for (size_t pair = 0; pair < ECF_COUNT(given); pair++) {
        ECF_TRY(ecf_gas_state(check->gas, (ecf_state_inputs)pair, given[pair][0], given[pair][1],
                              &found, error));
        compare(check, "rho", found.rho, rho, rho, &at);
        compare(check, "T", found.T, T, T, &at);
    }
    return ECF_OK;
}

static ecf_status measure_roots(ecf_check *check, ecf_error *error)
{
    const double Tc = check->gas->critical_temperature, coldest = check->gas->fit_min_temperature;
    static const double shares[] = {0.03, 0.2, 0.4, 0.6, 0.8, 0.95, 0.999};
    static const double margins[] = {3e-4, 0.02, 0.1};
    for (size_t i = 0; i < ECF_COUNT(shares); i++) {
        const double T = coldest + shares[i] * (Tc - coldest);
        ecf_saturation dome;
        if (!ecf_gas_saturation(check->gas, T, &dome))
            return ECF_FAIL(error, ECF_INVALID, "no saturation dome was found at %g K", T);
        for (size_t k = 0; k < ECF_COUNT(margins); k++) {
            ECF_TRY(find_again(check, dome.vapour_density * (1 - 5 * margins[k]), T, error));
            ECF_TRY(
                find_again(check, dome.liquid_density * (1 + shares[i] * margins[k]), T, error));
            ECF_TRY(find_again(check, dome.liquid_density / 2, Tc * (1 + margins[k]), error));
        }
    }
    return ECF_OK;
}

/* Any state between the first and the last at which the isotherm falls is in a loop. */
static ecf_status measure_loops(ecf_check *check, ecf_error *error)
{
    (void)error;
    const ecf_gas *const gas = check->gas;
    const double step = gas->critical_density / 16;
    for (int tenths = 6; tenths < 10; tenths++) {
        const double T = tenths * gas->critical_temperature / 10;
        int first = 1, last = 48;
        while (first < last && ecf_gas_point(gas, first * step, T).dp_drho > 0)
            first++;
        while (first < last && ecf_gas_point(gas, last * step, T).dp_drho > 0)
            last--;
        for (int i = first; i < last; i++) {
            ecf_state state;
            const ecf_status status = ecf_gas_state(gas, ECF_RHO_T, i * step, T, &state, NULL);
            if (ecf_check_record(check, status == ECF_OK))
                ecf_check_explain(check, "rho = %g, T = %g", i * step, T);
        }
    }
    return ECF_OK;
}

/* ---- The solver's rows ----------------------------------------------------------------------- */

enum {
    ROW_NODES = 77
};

static ecf_status node_of_row(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const ecf_gas *const gas = context;
    *node = (ecf_node){.rho = gas->critical_density * (1.1 + sin(40 * x[0])),
                       .T = gas->critical_temperature * (1.02 + 2 * x[0] * x[0])};
    return ECF_OK;
}

/* The guesses miss by 1e-9 to a tenth, so that neighbours need different numbers of steps. */
static void spoil_guesses(ecf_solver *solver)
{
    const ecf_box box = ecf_solver_box(solver);
    double guess[ROW_NODES];
    ecf_solver_read_stored(solver, ECF_STORED_GUESS, &box, guess);
    for (int i = 0; i < ROW_NODES; i++)
        guess[i] *= 1 + pow(10, -1 - (5 * i % 17) / 2.0);
    ecf_solver_write_stored(solver, ECF_STORED_GUESS, &box, guess);
}

static ecf_status measure_row(ecf_check *check, ecf_error *error)
{
    ecf_gas gas = *check->gas;
    const ecf_solver_spec spec = {
        .gas = check->gas,
        .flux = check->flux,
        .grid = {1, {ROW_NODES}, .length = {1}},
        .evolve = strcmp(check->variant, "entropy") == 0 ? ECF_EVOLVE_ENTROPY : ECF_EVOLVE_ENERGY,
        .threads = 1,
        .initial = node_of_row,
        .context = &gas};
    ecf_solver *solver;
    ECF_TRY(ecf_solver_create(&spec, &solver, error));
    ECF_TRY(ecf_check_own_solver(check, solver, error));
    spoil_guesses(solver);
    double found[ECF_FIELD_S + 1][ROW_NODES];
    for (ecf_field field = ECF_FIELD_T; field <= ECF_FIELD_S; field++)
        ECF_TRY(ecf_solver_read(solver, field, found[field], error));
    for (int i = 0; i < ROW_NODES; i++) {
        ecf_node node;
        ECF_TRY(node_of_row(&gas, (const double[3]){i * (1.0 / ROW_NODES)}, &node, error));
        const ecf_point at = ecf_gas_point(check->gas, node.rho, node.T);
        const double c2 = ecf_point_sound_speed_squared(&at);
        compare(check, "T", found[ECF_FIELD_T][i], at.T, at.T, &at);
        compare(check, "p", found[ECF_FIELD_P][i], at.p, at.rho * c2, &at);
        compare(check, "e", found[ECF_FIELD_E][i], at.e, fabs(at.e) + at.cv * at.T, &at);
        compare(check, "s", found[ECF_FIELD_S][i], at.s, fabs(at.s) + at.cv, &at);
    }
    return ECF_OK;
}

static const ecf_gate defaults = {
    .gases = "nitrogen+reference carbon-dioxide+reference oxygen+reference methane+reference "
             "hydrogen+reference water+reference",
};

static const ecf_gate gates[] = {
    {.name = "published",
     .quantity = "distance from the values in each equation's paper, reference/check-values.csv, "
                 "in units of their last digit",
     .measure = measure_published,
     .limit = 0.5,
     .reason = "Every printed digit must come out."},
    {.name = "table",
     .quantity = "relative error of p, e, s, cv, cp and c against reference/reference-gases.csv",
     .measure = measure_table,
     .limit = 1e-11,
     .reason = "Both sides round sums whose terms cancel to a thousandth in a liquid."},
    {.name = "terms",
     .quantity = "relative distance of the vector code from its plain twin, for an equation with "
                 "every kind of term",
     .measure = measure_terms,
     .gases = "",
     .limit = 1e-10,
     .reason = "The twin takes second derivatives by differences."},
    {.name = "roots",
     .quantity = "relative error of rho and T found from each pair of properties, around the "
                 "saturation dome and above the critical point",
     .measure = measure_roots,
     .limit = 1e-8,
     .reason = "Round-off, magnified by cp/cv beside the critical point. A false root is off by "
               "percents."},
    {.name = "loops",
     .quantity = "whether a state in the loops between the spinodals is taken for a real one",
     .measure = measure_loops,
     .limit = 0,
     .reason = "Some look stable, but none exists."},
    {.name = "row",
     .quantity = "relative error of T, p, e and s as the solver finds them from poor guesses",
     .measure = measure_row,
     .fluxes = "ec-nodal",
     .variants = "energy entropy",
     .limit = 1e-13,
     .reason = "Round-off in sums of 60 terms. A last step left out would show as up to 1e-8."},
};

const ecf_gate_group ecf_reference_gates = {.name = "reference",
                                            .title = "Reference equations of state",
                                            ECF_GATES(gates),
                                            .defaults = &defaults};
