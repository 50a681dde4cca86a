/* The gases against independent values, and against the identities of thermodynamics. */
#include "reference/tables.h"
#include "verify/gates/groups.h"
#include "verify/gates/states.h"
#include "verify/gates/subject.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    STATES = 200
};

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

/* An identity d(potential) = by_rho dρ + by_T dT. Its integral along a path is accurate to
 * round-off, where a finite difference would lose half of the digits. */
typedef struct {
    double potential, by_rho, by_T;
    double size; /* of the potential's terms */
} differential;

typedef struct {
    const char *statement;
    differential (*at)(const ecf_point *x, double R);
} identity;

static differential gibbs_relation(const ecf_point *x, double R)
{
    return (differential){x->e - x->T * x->s, x->p / (x->rho * x->rho), -x->s,
                          fabs(x->e) + x->T * (fabs(x->s) + R)};
}

static differential entropy_differential(const ecf_point *x, double R)
{
    return (differential){x->s, -x->dp_dT / (x->rho * x->rho), x->cv / x->T, fabs(x->s) + 10 * R};
}

static differential energy_differential(const ecf_point *x, double R)
{
    return (differential){x->e, (x->p - x->T * x->dp_dT) / (x->rho * x->rho), x->cv,
                          fabs(x->e) + R * x->T};
}

static differential pressure_differential(const ecf_point *x, double R)
{
    return (differential){x->p, x->dp_drho, x->dp_dT, fabs(x->p) + x->rho * R * x->T};
}

static const identity gibbs = {"d(e - Ts) = -s dT + p/rho^2 drho", gibbs_relation};
static const identity maxwell[] = {
    {"ds = cv/T dT - (dp/dT)/rho^2 drho", entropy_differential},
    {"de = cv dT + (p - T dp/dT)/rho^2 drho", energy_differential},
    {"dp = (dp/dT) dT + (dp/drho) drho", pressure_differential},
};

typedef struct {
    const ecf_gas *gas;
    const identity *identity;
    ecf_node from, to;
} path;

static differential along(const path *line, double t)
{
    const ecf_point point =
        ecf_gas_point(line->gas, line->from.rho + t * (line->to.rho - line->from.rho),
                      line->from.T + t * (line->to.T - line->from.T));
    return line->identity->at(&point, line->gas->gas_constant);
}

static double slope_along(double t, void *context)
{
    const path *const line = context;
    const differential d = along(line, t);
    return d.by_rho * (line->to.rho - line->from.rho) + d.by_T * (line->to.T - line->from.T);
}

static void release_workspace(void *workspace)
{
    gsl_integration_cquad_workspace_free(workspace);
}

static ecf_status integrate_identity(ecf_check *check, const identity *law, ecf_error *error)
{
    const ecf_state_range range = ecf_check_range(check);
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    /* CQUAD copes with the kinks of a piecewise cp, and never calls GSL's error handler. */
    gsl_integration_cquad_workspace *const workspace = gsl_integration_cquad_workspace_alloc(200);
    ECF_TRY(ecf_check_own(check, workspace, release_workspace, error));

    for (int i = 0; i < STATES; i++) {
        path line = {.gas = check->gas, .identity = law, .from = ecf_random_node(random, &range)};
        line.to = ecf_random_node(random, &range);
        const differential first = along(&line, 0), last = along(&line, 1);
        const double size = first.size + last.size;
        double integral = NAN;
        if (size > 0 && isfinite(size))
            gsl_integration_cquad(&(gsl_function){slope_along, &line}, 0, 1,
                                  ecf_check_limit(check) / 100 * size, 0, workspace, &integral,
                                  NULL, NULL);
        const double change = last.potential - first.potential;
        if (ecf_check_record(check, fabs(change - integral) / size))
            ecf_check_explain(check,
                              "%s\nthe left side integrates to %.17g and the right to %.17g\n"
                              "from rho = %.17g, T = %.17g\nto   rho = %.17g, T = %.17g",
                              law->statement, change, integral, line.from.rho, line.from.T,
                              line.to.rho, line.to.T);
    }
    return ECF_OK;
}

static ecf_status measure_gibbs(ecf_check *check, ecf_error *error)
{
    return integrate_identity(check, &gibbs, error);
}

static ecf_status measure_maxwell(ecf_check *check, ecf_error *error)
{
    for (size_t i = 0; i < ECF_COUNT(maxwell); i++)
        ECF_TRY(integrate_identity(check, &maxwell[i], error));
    return ECF_OK;
}

static ecf_status invert_every_way(ecf_check *check, const ecf_state *state, ecf_error *error)
{
    const struct {
        const char *name;
        ecf_state_inputs inputs;
        double first, second;
    } ways[] = {
        {"rho and p", ECF_RHO_P, state->rho, state->p},
        {"rho and e", ECF_RHO_E, state->rho, state->e},
        {"rho and s", ECF_RHO_S, state->rho, state->s},
        {"p and T", ECF_P_T, state->p, state->T},
        {"p and s", ECF_P_S, state->p, state->s},
        {"h and s", ECF_H_S, state->h, state->s},
    };
    for (size_t i = 0; i < ECF_COUNT(ways); i++) {
        ecf_state found;
        ECF_TRY(ecf_gas_state(check->gas, ways[i].inputs, ways[i].first, ways[i].second, &found,
                              error));
        if (ecf_check_record(
                check, ecf_worst(fabs(found.rho / state->rho - 1), fabs(found.T / state->T - 1))))
            ecf_check_explain(check, "%s of rho = %.17g, T = %.17g\ngive rho = %.17g, T = %.17g",
                              ways[i].name, state->rho, state->T, found.rho, found.T);
    }
    return ECF_OK;
}

static ecf_status measure_round_trips(ecf_check *check, ecf_error *error)
{
    const ecf_state_range range = ecf_check_range(check);
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    for (int i = 0; i < STATES; i++) {
        const ecf_node node = ecf_random_node(random, &range);
        ecf_state state;
        ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, node.rho, node.T, &state, error));
        ECF_TRY(invert_every_way(check, &state, error));
    }
    return ECF_OK;
}

/* At given p and T, the stable state is the lowest point of e − Ts + p/ρ over all densities. */
static double availability(const ecf_gas *gas, double rho, double p, double T)
{
    const ecf_point point = ecf_gas_point(gas, rho, T);
    return (point.e - T * point.s + p / rho) / (gas->gas_constant * T);
}

static ecf_status measure_stable_root(ecf_check *check, ecf_error *error)
{
    const ecf_gas *const gas = check->gas;
    const int densities = 400;
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    for (int i = 0; i < STATES; i++) {
        const double T = gas->critical_temperature * ecf_random_between(random, 0.7, 1);
        const double p = gas->critical_pressure * ecf_random_between(random, 0.02, 1);
        ecf_state state;
        ECF_TRY(ecf_gas_state(gas, ECF_P_T, p, T, &state, error));
        const double chosen = availability(gas, state.rho, p, T);
        for (int k = 1; k < densities; k++) {
            const double rho = gas->max_density * k / densities;
            if (ecf_check_record(check, ecf_worst(chosen - availability(gas, rho, p, T), 0)))
                ecf_check_explain(check, "p = %.17g, T = %.17g gave rho = %.17g, against rho = %g",
                                  p, T, state.rho, rho);
        }
    }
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

#define BUILT_IN_GASES "ideal vdw srk pr pr-paper carbon-dioxide+pr"
#define HOT_GASES "pr carbon-dioxide+srk"

static const ecf_gate gates[] = {
    {
        .name = "table",
        .quantity = "relative error of p, e, h, s, cv, cp and c against reference/states.csv",
        .measure = measure_table,
        .variants = "ideal vdw srk pr pr-paper",
        .limit = 1e-12,
        .reason = "The table is exact to 17 digits; cancellation in a dense gas costs up to three.",
    },
    {
        .name = "published",
        .quantity = "relative error of liquid hexane's volume and departures against "
                    "reference/departures.csv",
        .measure = measure_published,
        .variants = "vdw srk pr",
        .limit = 1e-11,
        .reason = "60-digit arithmetic reproduces the published values only to 3e-12.",
    },
    {
        .name = "gibbs",
        .quantity = "residual of the Gibbs relation between p, e and s, integrated between random "
                    "states",
        .measure = measure_gibbs,
        .gases = BUILT_IN_GASES,
        .takes = ECF_ANY_GAS,
        .limit = 1e-13,
        .reason = "Round-off, with the quadrature's error. No flux conserves entropy without it.",
    },
    {
        .name = "maxwell",
        .quantity = "residual of ds, de and dp in terms of cv and the derivatives of p, integrated "
                    "between random states",
        .measure = measure_maxwell,
        .gases = BUILT_IN_GASES,
        .takes = ECF_ANY_GAS,
        .limit = 1e-12,
        .differenced_limit = 1e-9,
        .reason = "Round-off in second derivatives, with the quadrature's error.",
    },
    {
        .name = "seams",
        .quantity = "residual of ds, de and dp up to 8000 K, across the seams of the cp fit",
        .measure = measure_maxwell,
        .gases = HOT_GASES,
        .variants = "hot",
        .limit = 1e-12,
        .reason = "Round-off, for e and s must be continuous.",
    },
    {
        .name = "seam-cp",
        .quantity = "relative jump of cv at a seam of the cp fit",
        .measure = measure_cp_jump,
        .gases = "ideal carbon-dioxide+ideal",
        .limit = 1e-7,
        .reason = "The coefficients have nine digits, and their terms cancel to a tenth.",
    },
    {
        .name = "round-trip",
        .quantity = "relative error of rho and T, found again from each of six pairs of properties",
        .measure = measure_round_trips,
        .gases = BUILT_IN_GASES,
        .takes = ECF_ANY_GAS,
        .limit = 1e-11,
        .reason = "The round-off of h and s, magnified by two nested root searches.",
    },
    {
        .name = "seam-round-trip",
        .quantity = "relative error of rho and T, found again from other properties up to 8000 K",
        .measure = measure_round_trips,
        .gases = HOT_GASES,
        .variants = "hot",
        .limit = 1e-11,
        .reason = "The round-off of h and s, magnified by two nested root searches.",
    },
    {
        .name = "stable-root",
        .quantity = "Gibbs energy, in units of RT, that another density would save at a "
                    "subcritical p and T",
        .measure = measure_stable_root,
        .gases = "vdw srk pr carbon-dioxide+pr",
        .limit = 1e-12,
        .reason = "Zero for the stable root, but for round-off.",
    },
};

const ecf_gate_group ecf_thermo_gates = {"thermo", "Thermodynamics", gates, ECF_COUNT(gates)};
