/* The tuned solver against its plain twin, against itself on other thread counts, and against the
 * scalar gas. */
#include "verify/gates/groups.h"
#include "verify/gates/trial.h"

#include <inttypes.h>
#include <math.h>

/* A count of zero stands for the width of the stencil, order + 1. */
typedef struct {
    int dims;
    int64_t cells[3];
} shape;

typedef struct {
    ecf_status (*measure)(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error);
    const shape *shapes; /* ends with {0} */
    int first_order;
} shape_sweep;

static const shape small_shapes[] = {
    {1, {0}},     {1, {37}},      {2, {0, 0}},      {2, {17, 0}},
    {2, {0, 11}}, {3, {0, 0, 0}}, {3, {11, 10, 9}}, {0},
};

/* Longer than any tile or batch, in each direction in turn. */
static const shape long_shapes[] = {
    {1, {4099}},      {2, {531, 0}},    {2, {0, 261}}, {3, {331, 0, 10}},
    {3, {0, 131, 0}}, {3, {10, 0, 67}}, {0},
};

/* On both sides of each width at which the rows are packed or cut differently. */
static const shape wide_shapes[] = {{2, {24, 0}},  {2, {25, 0}},  {2, {64, 0}},
                                    {2, {65, 0}},  {2, {144, 0}}, {2, {145, 0}},
                                    {2, {304, 0}}, {2, {305, 0}}, {0}};

static const shape one_of_each[] = {{1, {37}}, {2, {17, 11}}, {3, {11, 10, 9}}, {0}};

/* Rows that leave the last vector, of any length, part empty. */
static const shape ragged_rows[] = {{1, {9}}, {1, {17}}, {1, {19}}, {1, {22}}, {1, {83}}, {0}};

/* Enough nodes for the solver to take five threads. */
static const shape threaded_shapes[] = {{2, {149, 139}}, {3, {29, 27, 31}}, {0}};

static ecf_status measure_shapes(ecf_check *check, ecf_error *error)
{
    const shape_sweep *const sweep = check->gate->data;
    ecf_trial_spec setup = check->setup;
    for (const shape *grid = sweep->shapes; grid->dims; grid++)
        for (setup.order = sweep->first_order; setup.order <= 8; setup.order += 2) {
            setup.dims = grid->dims;
            for (int d = 0; d < grid->dims; d++)
                setup.cells[d] = grid->cells[d] ? grid->cells[d] : setup.order + 1;
            ecf_trial trial;
            double value;
            ECF_TRY(ecf_trial_prepare_rough(check, &setup, &trial, error));
            ECF_TRY(sweep->measure(check, &trial, &value, error));
            if (ecf_check_record(check, value))
                ecf_check_explain(check, "worst at %s", ecf_trial_describe(&trial).message);
        }
    return ECF_OK;
}

static ecf_status rate_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_plain *plain;
    ecf_fields tuned_rate, plain_rate;
    int64_t tuned_switched, plain_switched;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_fields_create(check, trial->count, &tuned_rate, error));
    ECF_TRY(ecf_fields_create(check, trial->count, &plain_rate, error));
    ECF_TRY(ecf_solver_rate(trial->solver, tuned_rate.of, &tuned_switched, error));
    ECF_TRY(ecf_plain_rate(plain, plain_rate.of, &plain_switched, error));
    if (tuned_switched != plain_switched)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: the solver switched %" PRId64 " pairs and its twin %" PRId64,
                        ecf_trial_describe(trial).message, tuned_switched, plain_switched);
    *value = ecf_fields_worst_distance(&tuned_rate, &plain_rate, trial->count);
    return ECF_OK;
}

/* Puts the temperatures on a few levels, so that one pair in five is switched. */
static ecf_status switched_rate_distance(ecf_check *check, ecf_trial *trial, double *value,
                                         ecf_error *error)
{
    const ecf_state_range range = ecf_check_range(check);
    const double level = (range.T[1] - range.T[0]) / 5;
    for (ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        const double above_level = fmod(node->T - range.T[0], level);
        node->T -= above_level * (1 - check->flux->switch_threshold / (2 * level));
    }
    return rate_distance(check, trial, value, error);
}

/* Each of these steps moves some temperatures by a percent or so, which tries the warm start. */
static ecf_advance_spec rough_steps(const ecf_check *check)
{
    const ecf_state_range range = ecf_check_range(check);
    return (ecf_advance_spec){.dt = 1e-4 / range.speed * range.T[0] / range.T[1], .steps = 2};
}

static ecf_status take_rough_steps(ecf_check *check, ecf_trial *trial, ecf_fields *state,
                                   ecf_error *error)
{
    trial->advance = rough_steps(check);
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    return ecf_trial_stored(check, trial, state, error);
}

static ecf_status step_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_plain *plain;
    ecf_fields tuned_state, plain_state;
    ECF_TRY(take_rough_steps(check, trial, &tuned_state, error));
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_plain_advance(plain, trial->advance.dt, trial->advance.steps, error));
    ECF_TRY(ecf_plain_stored(check, plain, trial->count, &plain_state, error));
    *value = ecf_fields_worst_distance(&tuned_state, &plain_state, trial->count);
    return ECF_OK;
}

/* The error of one field at one node, over the size of its terms. */
static double field_error(const ecf_gas *gas, const ecf_full_state *x, ecf_field field,
                          double value)
{
    const double R = gas->gas_constant, RT = R * x->node.T;
    const double *const u = x->node.velocity;
    const double expected[] = {x->node.rho, u[0], u[1], u[2], x->node.T, x->p, x->e, x->s};
    const double size[] = {0, sqrt(RT), sqrt(RT), sqrt(RT), 0, x->node.rho * RT, RT, R};
    return fabs(value - expected[field]) / (fabs(expected[field]) + size[field]);
}

static ecf_status field_distance(ecf_check *check, ecf_trial *trial, double *value,
                                 ecf_error *error)
{
    ecf_fields scratch;
    ECF_TRY(take_rough_steps(check, trial, &scratch, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    *value = 0;
    for (ecf_field field = ECF_FIELD_RHO; field <= ECF_FIELD_S; field++) {
        ECF_TRY(ecf_solver_read(trial->solver, field, scratch.of[0], error));
        for (size_t i = 0; i < trial->count; i++)
            *value = ecf_worst(*value,
                               field_error(check->gas, &trial->states[i], field, scratch.of[0][i]));
    }
    return ECF_OK;
}

static double count_differences(const double *a, const double *b, size_t count)
{
    double differences = 0;
    for (size_t i = 0; i < count; i++)
        differences += a[i] != b[i];
    return differences;
}

typedef struct {
    ecf_fields state;
    double sums[6];
} threaded_result;

/* The step comes from a CFL number, so that the reduction behind it is tried too. */
static ecf_status run_on_threads(ecf_check *check, ecf_trial trial, int threads,
                                 threaded_result *result, ecf_error *error)
{
    ecf_diagnostics d;
    trial.spec.threads = threads;
    ECF_TRY(ecf_trial_start(check, &trial, error));
    if (ecf_solver_threads(trial.solver) != threads)
        return ECF_FAIL(error, ECF_INVALID, "the solver took %d threads where %d were asked for",
                        ecf_solver_threads(trial.solver), threads);
    ECF_TRY(ecf_solver_advance(trial.solver, &(ecf_advance_spec){.cfl = 0.02, .steps = 2}, error));
    ECF_TRY(ecf_solver_diagnose(trial.solver, &d, error));
    *result = (threaded_result){.sums = {d.time, d.entropy_drift, d.mass_drift, d.energy_drift,
                                         d.kinetic_energy, d.temperature_rms}};
    return ecf_trial_stored(check, &trial, &result->state, error);
}

static ecf_status thread_differences(ecf_check *check, ecf_trial *trial, double *value,
                                     ecf_error *error)
{
    static const int counts[] = {2, 3, 5};
    threaded_result one, many;
    ECF_TRY(run_on_threads(check, *trial, 1, &one, error));
    *value = 0;
    for (size_t i = 0; i < ECF_COUNT(counts); i++) {
        ECF_TRY(run_on_threads(check, *trial, counts[i], &many, error));
        *value += count_differences(one.sums, many.sums, ECF_COUNT(one.sums));
        for (int v = 0; v < ECF_VARIABLES; v++)
            *value += count_differences(one.state.of[v], many.state.of[v], trial->count);
    }
    return ECF_OK;
}

/* dt = cfl / max Σ_d (|u_d| + c)/h_d */
static ecf_status cfl_error(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const double cfl = 0.01;
    const ecf_grid *const grid = &trial->spec.grid;
    double fastest = 0;
    for (const ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        ecf_state state;
        ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, node->rho, node->T, &state, error));
        double rate = 0;
        for (int d = 0; d < grid->dims; d++)
            rate += (fabs(node->velocity[d]) + state.c) * (double)grid->cells[d] / grid->length[d];
        fastest = ecf_worst(fastest, rate);
    }
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &(ecf_advance_spec){.cfl = cfl, .steps = 1}, error));
    *value = fabs(ecf_solver_progress(trial->solver)->time * fastest / cfl - 1);
    return ECF_OK;
}

/* Makes each node the fastest in turn, so that none is missed or mixed with another. */
static ecf_status cfl_error_by_node(ecf_check *check, ecf_trial *trial, double *value,
                                    ecf_error *error)
{
    const double fast = 3 * ecf_check_range(check).speed;
    *value = 0;
    for (ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        const double own = node->velocity[0];
        double step_error;
        node->velocity[0] = fast;
        ECF_TRY(cfl_error(check, trial, &step_error, error));
        node->velocity[0] = own;
        *value = ecf_worst(*value, step_error);
    }
    return ECF_OK;
}

static ecf_status diagnostics_error(ecf_check *check, ecf_trial *trial, double *value,
                                    ecf_error *error)
{
    const ecf_advance_spec steps = rough_steps(check);
    ecf_diagnostics reported;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const ecf_totals first = ecf_trial_totals(trial);
    ECF_TRY(ecf_solver_advance(trial->solver, &steps, error));
    ECF_TRY(ecf_solver_diagnose(trial->solver, &reported, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const ecf_totals last = ecf_trial_totals(trial);
    const double errors[] = {
        reported.entropy_drift - ecf_entropy_drift(&first, &last),
        reported.kinetic_energy / last.kinetic_energy - 1,
        reported.temperature_rms / last.temperature_rms - 1,
        reported.mass_drift,
        reported.momentum_drift,
        reported.energy_drift,
    };
    *value = 0;
    for (size_t i = 0; i < ECF_COUNT(errors); i++)
        *value = ecf_worst(*value, fabs(errors[i]));
    return ECF_OK;
}

/* Spoils the energy of the first node alone. */
static void poison(void *context, const double x[3], double time, const ecf_node *node,
                   ecf_conserved *rate)
{
    (void)context, (void)time, (void)node;
    if (x[0] == 0 && x[1] == 0 && x[2] == 0)
        rate->energy = NAN;
}

static ecf_status unnoticed_nan(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const ecf_advance_spec steps = rough_steps(check);
    trial->spec.source = poison;
    ECF_TRY(ecf_trial_start(check, trial, error));
    *value = ecf_solver_advance(trial->solver, &steps, NULL) != ECF_BREAKDOWN;
    return ECF_OK;
}

#define RATE_DISTANCE "distance of the right-hand side from the plain solver's"
#define STEP_DISTANCE "distance of the state from the plain solver's, after two steps"
#define THREAD_COUNT "values that differ between 1 thread and 2, 3 or 5, after two steps"
#define CFL_REASON "The speed of sound may be that of the last Newton iterate, within 1e-8."
#define TWIN_REASON "The round-off of two different formulas for the flux."

static const ecf_gate gates[] = {
    {
        .name = "twin-rate",
        .quantity = RATE_DISTANCE ", on odd grids and grids as narrow as the stencil",
        .measure = measure_shapes,
        .data = &(const shape_sweep){rate_distance, small_shapes, 2},
        .gases = "vdw pr general-pr",
        .fluxes = "ec-dg " ECF_RIVALS,
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .except = "ec",
        .limit = 1e-12,
        .differenced_limit = 1e-9,
        .reason = TWIN_REASON,
    },
    {
        .name = "twin-rate-long",
        .quantity = RATE_DISTANCE ", on grids longer than a tile",
        .measure = measure_shapes,
        .data = &(const shape_sweep){rate_distance, long_shapes, 2},
        .gases = "pr",
        .fluxes = "keep",
        .limit = 1e-12,
        .reason = TWIN_REASON,
    },
    {
        .name = "twin-rate-wide",
        .quantity = RATE_DISTANCE ", on rows that just fill and overfill a batch or tile",
        .measure = measure_shapes,
        .data = &(const shape_sweep){rate_distance, wide_shapes, 8},
        .gases = "pr general-pr",
        .fluxes = "ec-dg",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .except = "ec",
        .limit = 1e-12,
        .differenced_limit = 1e-9,
        .reason = TWIN_REASON,
    },
    {
        .name = "twin-rate-ec",
        .quantity = RATE_DISTANCE ", with one pair in five switched",
        .measure = measure_shapes,
        .data = &(const shape_sweep){switched_rate_distance, small_shapes, 2},
        .gases = "pr",
        .fluxes = "ec " ECF_OTHER_MASS_FLUXES,
        .takes = ECF_ANY_GAS,
        .limit = 1e-12,
        .reason = "Round-off, for the pairs that are not switched are far from the pole.",
    },
    {
        .name = "twin-steps",
        .quantity = STEP_DISTANCE,
        .measure = measure_shapes,
        .data = &(const shape_sweep){step_distance, one_of_each, 8},
        .gases = "ideal vdw carbon-dioxide+srk pr general-pr",
        .fluxes = "keep",
        .variants = "rk4 rk3 hot",
        .limit = 1e-14,
        .reason = "Round-off of the state; the rates' own is scaled down by the step.",
    },
    {
        .name = "twin-steps-entropy-form",
        .quantity = STEP_DISTANCE " of rho s",
        .measure = measure_shapes,
        .data = &(const shape_sweep){step_distance, one_of_each, 8},
        .setup = {.evolve = ECF_EVOLVE_ENTROPY},
        .gases = "pr",
        .fluxes = "ec-dg",
        .variants = "rk4 rk3 hot",
        .limit = 1e-14,
        .reason = "Round-off of the state.",
    },
    {
        .name = "fields",
        .quantity = "error of the solver's T, p, e and s against the scalar gas, after two steps",
        .measure = measure_shapes,
        .data = &(const shape_sweep){field_distance, one_of_each, 8},
        .gases = ECF_EVERY_GAS_PATH,
        .fluxes = "keep",
        .takes = ECF_ANY_GAS,
        .limit = 1e-13,
        .reason = "Round-off: an entropy residual is no better than the temperature behind it.",
    },
    {
        .name = "diagnostics",
        .quantity = "error of the reported drifts, kinetic energy and temperature_rms",
        .measure = measure_shapes,
        .data = &(const shape_sweep){diagnostics_error, one_of_each, 8},
        .gases = "pr",
        .fluxes = "keep",
        .limit = 1e-14,
        .reason = "Round-off of compensated sums, against the gate's own in extended precision.",
    },
    {
        .name = "cfl",
        .quantity = "relative error of the step that a CFL number gives",
        .measure = measure_shapes,
        .data = &(const shape_sweep){cfl_error, one_of_each, 8},
        .gases = "pr general-pr",
        .fluxes = "keep",
        .limit = 1e-7,
        .reason = CFL_REASON,
    },
    {
        .name = "cfl-by-node",
        .quantity = "relative error of the CFL step, with each node of a row the fastest in turn",
        .measure = measure_shapes,
        .data = &(const shape_sweep){cfl_error_by_node, ragged_rows, 2},
        .gases = "pr",
        .fluxes = "keep",
        .limit = 1e-7,
        .reason = CFL_REASON,
    },
    {
        .name = "breakdown",
        .quantity = "runs that go on after a source puts NaN in one node",
        .measure = measure_shapes,
        .data = &(const shape_sweep){unnoticed_nan, one_of_each, 8},
        .gases = "pr general-pr",
        .fluxes = "keep",
        .limit = 0,
        .reason = "None may.",
    },
    {
        .name = "threads",
        .quantity = THREAD_COUNT,
        .measure = measure_shapes,
        .data = &(const shape_sweep){thread_differences, threaded_shapes, 8},
        .gases = "pr",
        .fluxes = "ec-dg",
        .variants = "rk4 rk3",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .except = "ec",
        .limit = 0,
        .reason = "Results are the same to the last bit.",
    },
    {
        .name = "threads-relaxation",
        .quantity = THREAD_COUNT " with relaxation",
        .measure = measure_shapes,
        .data = &(const shape_sweep){thread_differences, threaded_shapes, 8},
        .setup = {.relaxation = true},
        .gases = "pr",
        .fluxes = "keep",
        .limit = 0,
        .reason = "Results are the same to the last bit.",
    },
};

const ecf_gate_group ecf_solver_gates = {"solver", "The tuned solver", gates, ECF_COUNT(gates)};
