/* The gates of the tuned solver, each a measure swept over shapes of rough fields and orders. */
#include "verify/gates/groups.h"
#include "verify/gates/solver/measures.h"

/* A count of zero stands for the width of the stencil, order + 1. */
typedef struct {
    int dims;
    int64_t cells[3];
} shape;

typedef struct {
    ecf_field_measure_fn *measure;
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
    const int highest = ecf_highest_order(check->flux);
    const int first = sweep->first_order < highest ? sweep->first_order : highest;
    for (const shape *grid = sweep->shapes; grid->dims; grid++)
        for (setup.order = first; setup.order <= highest; setup.order += 2) {
            setup.dims = grid->dims;
            for (int d = 0; d < grid->dims; d++)
                setup.cells[d] = grid->cells[d] ? grid->cells[d] : setup.order + 1;
            ecf_trial trial;
            double value;
            ECF_TRY(ecf_trial_prepare_rough(check, &setup, &trial, error));
            ECF_TRY(sweep->measure(check, &trial, &value, error));
            if (ecf_check_record(check, value))
                ecf_check_explain(check, "worst at %s", ecf_trial_describe(&trial).text);
        }
    return ECF_OK;
}

static const ecf_gate defaults = {
    .measure = measure_shapes,
    .gases = "pr",
    .fluxes = "keep",
};

static const ecf_gate users_rate = {
    .limit = 1e-12,
    .differenced_limit = 1e-9,
    .inexact = {.factor = 1, .power = 0.5},
    .reason = "The round-off of two different formulas for the flux. Where the terms of g/T pass "
              "30 R and the flux takes their jumps, the distance is over their size. A table's "
              "slopes are good to the root of its accuracy.",
};

static const ecf_gate own_rate = {
    .limit = 1e-12,
    .reason = "The round-off of two different formulas for each flux.",
};

static const ecf_gate steps = {
    .quantity = "distance of the state from the plain solver's, after two steps",
    .data = &(const shape_sweep){ecf_step_distance, one_of_each, 8},
    .variants = "rk4 rk3 hot",
    .limit = 1e-14,
    .reason = "Round-off of the state; the rates' own is scaled down by the step.",
};

static const ecf_gate cfl = {
    .limit = 1e-7,
    .reason = "The speed of sound may be that of the last Newton iterate, within 1e-8.",
};

static const ecf_gate same_bits = {
    .limit = 0,
    .reason = "Results are the same to the last bit.",
};

/* A gas without closed forms is costly, and is tried on 1 and 5 threads alone. */
static const ecf_gate threads = {
    .like = &same_bits,
    .quantity = "values that differ between 1 thread and 2, 3 or 5, after two steps",
    .data = &(const shape_sweep){ecf_thread_differences, threaded_shapes, 8},
};

static const ecf_gate gates[] = {
    {.name = "twin-rate",
     .like = &users_rate,
     .quantity = "distance of the right-hand side from the plain solver's, on odd grids and grids "
                 "as narrow as the stencil",
     .data = &(const shape_sweep){ecf_rate_distance, small_shapes, 2},
     .gases = "vdw pr general-pr",
     .fluxes = "ec-dg ec-nodal ranocha aec0 aec1 aec2 keep keep1 keep-pe apec",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .except = "ec"},
    {.name = "twin-rate-long",
     .like = &own_rate,
     .quantity =
         "distance of the right-hand side from the plain solver's, on grids longer than a tile",
     .data = &(const shape_sweep){ecf_rate_distance, long_shapes, 2}},
    {.name = "twin-rate-wide",
     .like = &users_rate,
     .quantity = "distance of the right-hand side from the plain solver's, on rows that just fill "
                 "and overfill a batch or tile",
     .data = &(const shape_sweep){ecf_rate_distance, wide_shapes, 8},
     .gases = "pr general-pr",
     .fluxes = "ec-dg ec-nodal",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .except = "ec"},
    {.name = "twin-rate-dissipative",
     .like = &users_rate,
     .quantity = "distance of the right-hand side from the plain solver's, for a flux that is not "
                 "symmetric",
     .data = &(const shape_sweep){ecf_rate_distance, small_shapes, 2},
     .fluxes = "rusanov",
     .takes = ECF_ANY_STABLE_FLUX},
    {.name = "twin-rate-ec",
     .quantity =
         "distance of the right-hand side from the plain solver's, with one pair in five switched",
     .data = &(const shape_sweep){ecf_switched_rate_distance, small_shapes, 2},
     .fluxes = "ec ec+log ec+geometric ec+product",
     .takes = ECF_ANY_GAS,
     .limit = 1e-12,
     .inexact = {.factor = 1e-4, .power = 0.5},
     .reason = "Round-off, for the pairs that are not switched are far from the pole. In a table, "
               "ec magnifies the error of Newton's last step by up to 1e4."},
    {.name = "twin-rate-dissipation",
     .like = &own_rate,
     .quantity = "distance of the right-hand side from the plain solver's, with dissipation, on a "
                 "field that fades from rough to calm",
     .data = &(const shape_sweep){ecf_fading_rate_distance, small_shapes, 2},
     .gases = "pr general-pr",
     .fluxes = "keep apec",
     .variants = "upwind shock"},
    {.name = "twin-rate-dissipation-wide",
     .like = &own_rate,
     .quantity = "distance of the right-hand side from the plain solver's, with dissipation, on "
                 "rows that just fill and overfill a batch or tile",
     .data = &(const shape_sweep){ecf_fading_rate_distance, wide_shapes, 8},
     .variants = "shock"},
    {.name = "twin-rate-shock",
     .like = &own_rate,
     .quantity =
         "distance of the right-hand side from the plain solver's, with most faces of first order",
     .data = &(const shape_sweep){ecf_rate_distance, one_of_each, 6},
     .gases = "pr general-pr",
     .fluxes = "ec-dg ec-nodal ranocha",
     .variants = "shock"},
    {.name = "twin-steps-dissipation",
     .like = &steps,
     .setup = {.evolve = ECF_EVOLVE_ENTROPY},
     .variants = "shock"},
    {.name = "twin-steps", .like = &steps, .gases = "ideal vdw carbon-dioxide+srk pr general-pr"},
    {.name = "twin-steps-entropy-form",
     .like = &steps,
     .setup = {.evolve = ECF_EVOLVE_ENTROPY},
     .fluxes = "ec-dg ec-nodal"},
    {.name = "uniform",
     .quantity = "largest right-hand side of a uniform flow",
     .data = &(const shape_sweep){ecf_uniform_rate, one_of_each, 2},
     .fluxes = "ec ec-dg ec-nodal keep",
     .variants = "none shock",
     .limit = 0,
     .reason = "A node sums what enters and what leaves in the same order, so they cancel to the "
               "last bit."},
    {.name = "fields",
     .quantity = "error of the solver's T, p, e and s against the scalar gas, after two steps",
     .data = &(const shape_sweep){ecf_field_distance, one_of_each, 8},
     .gases = "ideal vdw carbon-dioxide+srk pr general-pr nitrogen+reference",
     .takes = ECF_ANY_GAS,
     .limit = 1e-13,
     .inexact = {.factor = 4e-8, .power = 0.5},
     .reason =
         "Round-off: an entropy residual is no better than the temperature behind it. In a table, "
         "Newton's last step of 1e-8 follows a slope that is good to the root of the accuracy."},
    {.name = "diagnostics",
     .quantity = "error of the reported drifts, kinetic energy and deviations of T, rho and p",
     .data = &(const shape_sweep){ecf_diagnostics_error, one_of_each, 8},
     .limit = 1e-14,
     .reason = "Round-off of compensated sums, against the gate's own in extended precision."},
    {.name = "cfl",
     .like = &cfl,
     .quantity = "relative error of the step that a CFL number gives",
     .data = &(const shape_sweep){ecf_cfl_error, one_of_each, 8},
     .gases = "pr general-pr nitrogen+reference"},
    {.name = "cfl-by-node",
     .like = &cfl,
     .quantity = "relative error of the CFL step, with each node of a row the fastest in turn",
     .data = &(const shape_sweep){ecf_cfl_error_by_node, ragged_rows, 2}},
    {.name = "breakdown",
     .quantity = "runs that go on after a source puts NaN in one node",
     .data = &(const shape_sweep){ecf_unnoticed_nan, one_of_each, 8},
     .gases = "pr general-pr",
     .limit = 0,
     .reason = "A run that has met NaN must stop and say so."},
    {.name = "after-breakdown",
     .quantity =
         "relative error of the temperatures that a solver holds after its first step broke down",
     .data = &(const shape_sweep){ecf_distance_after_breakdown, one_of_each, 8},
     .gases = "pr general-pr nitrogen+reference",
     .limit = 1e-14,
     .reason = "They are those of the last good state, to the round-off of e."},
    {.name = "unphysical",
     .quantity =
         "nodes accepted inside the spinodal or at a negative density, and stable ones refused",
     .data = &(const shape_sweep){ecf_misjudged_states, one_of_each, 8},
     .gases = "pr general-pr nitrogen+reference",
     .limit = 0,
     .reason = "The equations are ill posed there, so a run must stop."},
    {.name = "written-nodes",
     .like = &same_bits,
     .quantity = "distance between runs from a field given as an array and as a function",
     .data = &(const shape_sweep){ecf_written_distance, long_shapes, 8}},
    {.name = "resumed",
     .like = &same_bits,
     .quantity = "distance between a run and one resumed from a copy of its stored state",
     .data = &(const shape_sweep){ecf_resumed_distance, one_of_each, 8},
     .gases = "pr general-pr nitrogen+reference"},
    {.name = "threads",
     .like = &threads,
     .fluxes = "ec-dg",
     .variants = "rk4 rk3",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .except = "ec ec-nodal"},
    {.name = "threads-nodal",
     .like = &threads,
     .fluxes = "ec-nodal",
     .variants = "rk4 rk3",
     .takes = ECF_ANY_GAS},
    {.name = "threads-relaxation", .like = &threads, .setup = {.relaxation = true}},
    {.name = "threads-dissipation", .like = &threads, .variants = "shock"},
};

const ecf_gate_group ecf_solver_gates = {
    .name = "solver", .title = "The tuned solver", ECF_GATES(gates), .defaults = &defaults};
