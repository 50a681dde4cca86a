/* Slip walls, open faces and stretched grids. No-slip walls are in the group "viscous". */
#include "verify/gates/faces/measures.h"
#include "verify/gates/groups.h"

#define ORDERS "order-2 order-4 order-6 order-8"

static const ecf_bounded_shape lines_and_corner[] = {
    {1, {0}, "x"}, {1, {41}, "x"}, {2, {19, 17}, "xy"}, {0}};

static const ecf_gate defaults = {
    .measure = ecf_measure_bounded,
    .gases = "pr",
    .fluxes = "keep",
};

static const ecf_gate operators = {
    .gases = "",
    .fluxes = "",
    .variants = ORDERS,
    .limit = 1e-14,
    .reason = "Round-off of sums of some thirty terms of size 1.",
};

static const ecf_gate budget = {
    .limit = 1e-13,
    .inexact = {.factor = 1e-8, .power = 0.5},
    .reason =
        "Round-off: summation by parts leaves only the faces' own terms. In a table, Newton's "
        "last step of 1e-8 follows a slope that is good to the root of the accuracy.",
};

static const ecf_gate entropy = {
    .like = &budget,
    .quantity =
        "rate of change of total entropy, less what is produced and what crosses the faces, "
        "over the sizes of its terms",
};

static const ecf_gate drifts = {
    .quantity =
        "largest of the net drifts and entropy_residual, and of the errors of entropy_drift "
        "and kinetic_energy, after two short steps",
    .data = ECF_SWEEP(ecf_net_drifts, ecf_corner_boxes, "sod", .forced = true),
    .fluxes = "ec-dg",
    .limit = 1e-13,
    .reason = "Round-off. The faces and the force change the totals ten million times as much.",
};

static const ecf_gate twin_rate = {
    .quantity = "distance of the right-hand side from the plain solver's",
    .limit = 1e-12,
    .differenced_limit = 1e-9,
    .inexact = {.factor = 1, .power = 0.5},
    .reason = "The round-off of two different formulas for the fluxes and the weights. A table's "
              "slopes are good to the root of its accuracy.",
};

static const ecf_gate twin_steps = {
    .quantity = "distance of the state from the plain solver's, after two steps",
    .data =
        ECF_SWEEP(ecf_step_distance, ecf_plane_boxes, "sod", .every_turn = true, .forced = true),
    .variants = "rk4 rk3 shock",
    .limit = 1e-14,
    .reason = "Round-off of the state; the rates' own is scaled down by the step.",
};

static const ecf_gate threads = {
    .quantity = "values that differ between 1 thread and 2 or 3, after two steps",
    .data = ECF_SWEEP(ecf_bounded_thread_differences, ecf_threaded_boxes, "sod", .first_order = 8,
                      .forced = true),
    .limit = 0,
    .reason = "Results are the same to the last bit.",
};

static const ecf_gate order = {
    .quantity = "order of the mean error of rho, u and T on the finest pair of stretched grids",
    .measure = ecf_measure_bounded_order,
    .data = &(const ecf_bounded_flow){.kind = ECF_SLIP},
    .setup = {.flow = "manufactured-walls",
              .dims = 1,
              .refinements = {34, 48, 68, 96},
              .cfl = 0.2,
              .end_time = 5e-4},
    .fluxes = "ec-nodal",
    .variants = ORDERS,
    .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
    .except = "ec",
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "Mean error of ρ, u and T",
    .bound = ECF_OF_ORDER,
    .or_higher = true,
    .reason =
        "A closure of order L gives L + 1, and 2 at order 2. While the interior's error still "
        "shows, the order is higher.",
};

static const ecf_gate pulse = {
    .quantity = "share of a sound pulse's pressure that is left once it has passed the open faces",
    .measure = ecf_measure_pulse_left,
    .setup = {.flow = "sound-pulse", .dims = 1, .cells = {129}},
    .fluxes = "ec-nodal",
    .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
    .except = "ec",
    .limit = 1e-3,
    .inexact = {.factor = 1, .power = 0.5},
    .reason = "Only the closure's truncation error reflects, and in a table the error of its "
              "slopes, which is the root of its accuracy. A wall would return all of it.",
};

static const ecf_gate no_growth = {
    .quantity =
        "energy of a small, rough disturbance after 600 steps at the CFL limit (60 in 2-D), "
        "over its first",
    .data = ECF_SWEEP(ecf_growth_at_cfl_limit, lines_and_corner, "sso", .every_turn = true),
    .setup = {.steps = 600},
    .variants = "rk4 rk3",
    .limit = 1,
    .reason = "The linearized scheme never raises that energy, nor does a stable step.",
};

static const ecf_gate gates[] = {
    {.name = "summation-by-parts",
     .like = &operators,
     .quantity = "residual of summation by parts, and of the sum of the weights",
     .measure = ecf_measure_summation_by_parts},
    {.name = "polynomials",
     .like = &operators,
     .quantity =
         "largest error of the derivative and the integral of a power of x that should be exact",
     .measure = ecf_measure_polynomials},
    {.name = "closures",
     .like = &operators,
     .quantity = "distance of the nodes, weights and pairs from those of the published table",
     .measure = ecf_measure_closure_table},

    {.name = "conservation",
     .like = &budget,
     .quantity =
         "rate of change of total mass, momentum and energy, less what the faces and a body "
         "force give, over the sizes of its terms",
     .data = ECF_SWEEP(ecf_conserved_budgets, ecf_corner_boxes, "sso", .forced = true),
     .fluxes = "ec-nodal",
     .variants = "none upwind shock",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX},
    {.name = "entropy",
     .like = &entropy,
     .data = ECF_SWEEP(ecf_entropy_budget, ecf_corner_boxes, "sso", .forced = true),
     .gases = "vdw pr general-pr",
     .fluxes = "ec ec-dg ec-nodal",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY},
    {.name = "entropy-dissipation",
     .like = &entropy,
     .data = ECF_SWEEP(ecf_entropy_budget, ecf_plane_boxes, "sso"),
     .fluxes = "ec-nodal",
     .variants = "upwind shock",
     .takes = ECF_ANY_GAS},
    {.name = "kinetic-energy",
     .like = &budget,
     .quantity =
         "rate of change of total kinetic energy, less the work of pressure and what crosses "
         "the faces, over the sizes of its terms",
     .data = ECF_SWEEP(ecf_kinetic_budget, ecf_plane_boxes, "sso", .forced = true)},
    {.name = "uniform",
     .like = &budget,
     .quantity = "largest right-hand side of a uniform flow along the walls, over its flux",
     .data = ECF_SWEEP(ecf_uniform_along_walls, ecf_small_boxes, "sso"),
     .fluxes = "ec-nodal",
     .variants = "none shock",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX},
    {.name = "drifts", .like = &drifts, .variants = "rk4 rk3 shock"},
    {.name = "drifts-entropy-form",
     .like = &drifts,
     .setup = {.evolve = ECF_EVOLVE_ENTROPY},
     .variants = "none upwind"},
    {.name = "drifts-relaxation", .like = &drifts, .setup = {.relaxation = true}},

    {.name = "twin-rate",
     .like = &twin_rate,
     .data =
         ECF_SWEEP(ecf_rate_distance, ecf_small_boxes, "sd", .every_turn = true, .forced = true)},
    {.name = "twin-rate-fluxes",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_plane_boxes, "sd"),
     .gases = "pr general-pr",
     .fluxes = "ec-dg ec-nodal ranocha aec1 keep1 keep-pe apec rusanov",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .except = "ec"},
    {.name = "twin-rate-reference",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_plane_boxes, "sd"),
     .gases = "nitrogen+reference",
     .variants = "none shock"},
    {.name = "twin-rate-ec",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_switched_rate_distance, ecf_plane_boxes, "sd"),
     .fluxes = "ec ec+product"},
    {.name = "twin-rate-dissipation",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_fading_rate_distance, ecf_small_boxes, "sd"),
     .variants = "upwind shock"},
    {.name = "twin-rate-long",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_long_boxes, "sd", .first_order = 6),
     .variants = "none shock"},
    {.name = "twin-steps", .like = &twin_steps},
    {.name = "twin-steps-entropy-form",
     .like = &twin_steps,
     .setup = {.evolve = ECF_EVOLVE_ENTROPY},
     .variants = "rk3 shock"},
    {.name = "twin-steps-corners",
     .like = &twin_steps,
     .data = ECF_SWEEP(ecf_step_distance, ecf_corner_boxes, "sod"),
     .gases = "general-pr",
     .variants = ""},
    {.name = "threads", .like = &threads, .variants = "rk3 shock"},
    {.name = "threads-relaxation", .like = &threads, .setup = {.relaxation = true}},

    {.name = "order-x", .like = &order, .figure = "order-x"},
    {.name = "order-y",
     .like = &order,
     .setup = {.dims = 2, .refinements = {34, 48, 68}, .cfl = 0.4, .end_time = 1e-4},
     .figure = "order-yz"},
    {.name = "order-z",
     .like = &order,
     .setup = {.dims = 3, .refinements = {24, 34, 48}, .cfl = 0.4, .end_time = 4e-6},
     .figure = "order-yz"},
    {.name = "order-open",
     .like = &order,
     .data = &(const ecf_bounded_flow){.kind = ECF_OPEN},
     .figure = "order-open"},
    {.name = "order-dissipative",
     .like = &order,
     .fluxes = "rusanov",
     .variants = "order-2",
     .takes = ECF_ANY_STABLE_FLUX,
     .reason = "Dissipation between neighbours is of first order.",
     .figure = "order-open"},

    {.name = "pulse", .like = &pulse, .variants = "order-4 order-6 order-8"},
    {.name = "pulse-fine",
     .like = &pulse,
     .setup = {.cells = {257}},
     .variants = "order-2",
     .limit = 1e-3,
     .inexact = {.factor = 1, .power = 0.5},
     .reason = "Order 2 needs twice the nodes: it reflects as h^2, and 1.4e-3 on 129."},
    {.name = "step",
     .quantity = "relative error of the step that a CFL number gives",
     .data = ECF_SWEEP(ecf_local_step_error, ecf_small_boxes, "so"),
     .limit = 5e-3,
     .reason = "The gate's spectral radii have three digits."},
    {.name = "no-growth",
     .like = &no_growth,
     .fluxes = "ec-nodal",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .except = "ec"},
    {.name = "no-growth-upwind",
     .like = &no_growth,
     .setup = {.dissipation = ECF_DISSIPATION_UPWIND}},
};

const ecf_gate_group ecf_face_gates = {.name = "faces",
                                       .title = "Walls, open faces and stretched grids",
                                       ECF_GATES(gates),
                                       .defaults = &defaults};
