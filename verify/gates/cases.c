/* The cases: their exact solutions solve the equations, and their runs match another solver's. */
#include "reference/tables.h"
#include "verify/gates/groups.h"
#include "verify/gates/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* U along time, for direction −1, or the Euler flux along a direction. */
static ecf_status sample(const ecf_flow *flow, const double at[3], double time, int direction,
                         double offset, double values[5], ecf_error *error)
{
    double x[3] = {at[0], at[1], at[2]};
    *(direction < 0 ? &time : &x[direction]) += offset;
    ecf_node node;
    ECF_TRY(ecf_flow_state(flow, x, time, &node, error));
    const ecf_full_state state = ecf_full_state_of(flow->gas, &node);
    if (direction < 0)
        ecf_conserved_vector(&state, values);
    else
        ecf_euler_flux(&state, direction, values);
    return ECF_OK;
}

/* ∂U/∂t + div f − S by central differences of order 12, and the sizes of the differences' terms. */
static ecf_status euler_residual(const ecf_flow *flow, const double x[3], double time,
                                 double residual[5], double size[5], ecf_error *error)
{
    const int half_width = 6;
    for (int direction = -1; direction < flow->dims; direction++) {
        const double h =
            direction < 0 ? flow->convergence_time / 200 : flow->length[direction] / 1000;
        for (int k = -half_width; k <= half_width; k++) {
            if (k == 0)
                continue;
            const double weight = ecf_central_coefficient(half_width, abs(k)) / (k < 0 ? -h : h);
            double values[5];
            ECF_TRY(sample(flow, x, time, direction, k * h, values, error));
            for (int c = 0; c < 5; c++) {
                residual[c] += weight * values[c];
                size[c] += fabs(weight * values[c]);
            }
        }
    }
    ecf_conserved source = {0};
    if (flow->definition->source)
        flow->definition->source(flow, x, time, &source);
    residual[0] -= source.mass;
    for (int d = 0; d < 3; d++)
        residual[1 + d] -= source.momentum[d];
    residual[4] -= source.energy;
    return ECF_OK;
}

static ecf_status measure_exactness(ecf_check *check, ecf_error *error)
{
    ecf_trial trial;
    gsl_rng *random;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    ECF_TRY(ecf_random_create(check, &random, error));
    const ecf_flow *const flow = trial.flow;
    for (int i = 0; i < 20; i++) {
        const double time = flow->convergence_time * ecf_random_between(random, 0.1, 0.9);
        double x[3] = {0}, residual[5] = {0}, size[5] = {0};
        for (int d = 0; d < flow->dims; d++)
            x[d] = flow->origin[d] + flow->length[d] * ecf_random_between(random, 0.3, 0.7);
        ECF_TRY(euler_residual(flow, x, time, residual, size, error));
        for (int c = 0; c < 5; c++)
            if ((c <= flow->dims || c == 4) && ecf_check_record(check, fabs(residual[c]) / size[c]))
                ecf_check_explain(check, "%s is out of balance by %g at x = (%g, %g, %g), t = %g",
                                  ecf_component_name(c), residual[c], x[0], x[1], x[2], time);
    }
    return ECF_OK;
}

static bool is_for(const ecf_check *check, const char *eos, const char *flux)
{
    return strcmp(eos, check->gas_name) == 0 && strcmp(flux, check->flux_name) == 0;
}

/* Records the difference in units of what the table allows. */
static void compare(ecf_check *check, const ecf_trial *trial, const char *name, double value,
                    double expected, double relative, double absolute)
{
    if (ecf_check_record(check, fabs(value - expected) / (relative * fabs(expected) + absolute)))
        ecf_check_explain(check, "%s: %s is %.10g and should be %.10g",
                          ecf_trial_describe(trial).message, name, value, expected);
}

static ecf_status measure_density_wave(ecf_check *check, ecf_error *error)
{
    for (const ecf_density_wave_row *row = ecf_density_wave_table; row->eos; row++) {
        if (!is_for(check, row->eos, row->flux))
            continue;
        ecf_trial_spec setup = {.flow = check->setup.flow,
                                .order = row->order,
                                .cells = {row->cells[0]},
                                .dt = row->dt,
                                .end_time = row->end_time};
        ecf_trial trial;
        double found;
        ECF_TRY(ecf_trial_run(check, &setup, &trial, error));
        ECF_TRY(ecf_flow_error_rho_e(trial.flow, trial.solver, NULL, &found, error));
        compare(check, &trial, "error_rho_e", found, row->error_rho_e, 0.01, 2e-11);
    }
    return ECF_OK;
}

static ecf_status compare_flow(ecf_check *check, const ecf_flows_row *row, ecf_error *error)
{
    ecf_trial_spec *const setup = &check->setup;
    setup->order = row->order;
    memcpy(setup->cells, row->cells, sizeof setup->cells);
    setup->dt = row->dt;
    setup->end_time = row->end_time;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, setup, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    const ecf_totals first = ecf_trial_totals(&trial);
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    const ecf_totals last = ecf_trial_totals(&trial);
    compare(check, &trial, "kinetic_energy", last.kinetic_energy, row->kinetic_energy, 1e-7, 0);
    compare(check, &trial, "temperature_rms", last.temperature_rms, row->temperature_rms, 1e-7, 0);
    compare(check, &trial, "entropy_drift", ecf_entropy_drift(&first, &last), row->entropy_drift,
            0.01, 5e-15);
    return ECF_OK;
}

static ecf_status measure_flow(ecf_check *check, ecf_error *error)
{
    for (const ecf_flows_row *row = ecf_flows_table; row->eos; row++)
        if (is_for(check, row->eos, row->flux) && strcmp(row->flow, check->setup.flow) == 0)
            ECF_TRY(compare_flow(check, row, error));
    return ECF_OK;
}

#define EXACT(label, case_name, dimensions)                                                        \
    {                                                                                              \
        .name = "exact-" label,                                                                    \
        .quantity = "residual of the exact solution and its source in the Euler equations",        \
        .measure = measure_exactness, .setup = {.flow = (case_name), .dims = (dimensions)},        \
        .gases = "vdw pr carbon-dioxide+srk", .takes = ECF_ANY_GAS, .limit = 1e-13,                \
        .differenced_limit = 1e-11,                                                                \
        .reason = "Round-off of the terms of 12th-order differences, whose truncation is less.",   \
    }

#define FLOW_QUANTITY "distance from reference/flows.csv, over the distance allowed"
#define FLOW_REASON                                                                                \
    "The table's accuracy: 1e-7 in kinetic energy and temperature_rms, 1% plus 5e-15 in drift."

static const ecf_gate gates[] = {
    EXACT("density-wave", "density-wave", 1),
    EXACT("manufactured-1d", "manufactured", 1),
    EXACT("manufactured-2d", "manufactured", 2),
    EXACT("manufactured-3d", "manufactured", 3),
    EXACT("simple-wave", "simple-wave", 1),
    EXACT("vortex", "vortex", 2),
    {
        .name = "table-density-wave",
        .quantity = "distance from reference/density-wave.csv, over the distance allowed",
        .measure = measure_density_wave,
        .setup = {.flow = "density-wave"},
        .gases = ECF_PAPER_GASES,
        .fluxes = "ec ec-dg " ECF_PAPER_RIVALS,
        .limit = 1,
        .reason = "The table's accuracy: 1% plus 2e-11 in error_rho_e.",
    },
    {
        .name = "table-shear-layer",
        .quantity = FLOW_QUANTITY,
        .measure = measure_flow,
        .setup = {.flow = "shear-layer"},
        .gases = ECF_PAPER_GASES,
        .fluxes = ECF_PAPER_RIVALS,
        .limit = 1,
        .reason = FLOW_REASON,
    },
    {
        .name = "table-taylor-green",
        .quantity = FLOW_QUANTITY,
        .measure = measure_flow,
        .setup = {.flow = "taylor-green"},
        .gases = ECF_PAPER_GASES,
        .fluxes = "keep",
        .limit = 1,
        .reason = FLOW_REASON,
    },
    {
        .name = "table-relaxation",
        .quantity = FLOW_QUANTITY ", with relaxation",
        .measure = measure_flow,
        .setup = {.flow = "shear-layer", .relaxation = true},
        .gases = ECF_PAPER_GASES,
        .fluxes = "keep",
        .limit = 1,
        .reason =
            "The table's accuracy: relaxation must leave a flux the drift that it makes in space.",
    },
};

const ecf_gate_group ecf_case_gates = {"cases", "Cases and reference runs", gates,
                                       ECF_COUNT(gates)};
