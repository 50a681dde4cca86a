/* The viscous and heat terms, and no-slip walls. The laws are in the group "transport". */
#include "verify/gates/groups.h"
#include "verify/gates/viscous/measures.h"

#define ORDERS "order-2 order-4 order-6 order-8"
#define ANY_GAS_OR_LAW (ECF_ANY_GAS | ECF_ANY_TRANSPORT)

static const ecf_bounded_shape periodic_boxes[] = {
    {1, {0}, ""},      {1, {37}, ""},      {2, {0, 0}, ""},       {2, {17, 11}, ""},
    {2, {305, 0}, ""}, {3, {0, 0, 0}, ""}, {3, {11, 25, 10}, ""}, {0}};

/* The periodic box, walls that slide along it, and corners. */
static const ecf_bounded_shape mixed_boxes[] = {{1, {37}, "x"},       {2, {0, 17}, "y"},
                                                {2, {19, 17}, "xy"},  {3, {0, 0, 0}, ""},
                                                {3, {0, 0, 0}, "xz"}, {0}};

static const ecf_bounded_shape few_nodes[] = {{1, {0}, ""}, {1, {23}, "x"}, {2, {0, 0}, "y"}, {0}};

static const ecf_bounded_shape lines_and_corner[] = {
    {1, {24}, ""}, {1, {0}, "x"}, {1, {41}, "x"}, {2, {19, 17}, "xy"}, {0}};

static const ecf_gate defaults = {
    .measure = ecf_measure_bounded,
    .gases = "pr",
    .fluxes = "keep",
};

static const ecf_gate budget = {
    .takes = ANY_GAS_OR_LAW,
    .limit = 1e-13,
    .inexact = {.factor = 1e-8, .power = 0.5},
    .reason =
        "Round-off: the divergence is the gradient's adjoint. In a table, Newton's last step of "
        "1e-8 follows a slope that is good to the root of the accuracy.",
};

static const ecf_gate drifts = {
    .quantity =
        "largest of the net drifts and entropy_residual, and of the errors of entropy_drift "
        "and kinetic_energy, after two short steps",
    .data = ECF_SWEEP(ecf_net_drifts, mixed_boxes, "iasid", .law = "rough", .forced = true),
    .fluxes = "ec-dg",
    .limit = 1e-13,
    .reason = "Round-off. The walls and the force change the totals a million times as much.",
};

static const ecf_gate twin_rate = {
    .quantity = "distance of the right-hand side from the plain solver's",
    .limit = 1e-12,
    .differenced_limit = 1e-9,
    .inexact = {.factor = 1, .power = 0.5},
    .reason =
        "The round-off of two different formulas for each term. A table's slopes are good to the "
        "root of its accuracy.",
};

static const ecf_gate twin_steps = {
    .quantity = "distance of the state from the plain solver's, after two steps",
    .data = ECF_SWEEP(ecf_step_distance, ecf_plane_boxes, "iaiso", .law = "power", .forced = true),
    .variants = "rk4 rk3 shock",
    .limit = 1e-14,
    .reason = "Round-off of the state; the rates' own is scaled down by the step.",
};

static const ecf_gate threads = {
    .quantity = "values that differ between 1 thread and 2 or 3, after two steps",
    .data = ECF_SWEEP(ecf_bounded_thread_differences, ecf_threaded_boxes, "iasd", .first_order = 6,
                      .last_order = 6, .law = "chung", .forced = true),
    .limit = 0,
    .reason = "Results are the same to the last bit.",
};

static const ecf_gate order = {
    .quantity = "order of the mean error of rho, u and T on the finest pair of grids",
    .measure = ecf_measure_bounded_order,
    .fluxes = "ec-nodal",
    .variants = ORDERS,
    .takes = ANY_GAS_OR_LAW,
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "Mean error of ρ, u and T",
    .bound = ECF_OF_ORDER,
};

static const ecf_gate periodic_order = {
    .like = &order,
    .data = &(const ecf_bounded_flow){.law = "power", .reynolds = 5},
    .setup = {.flow = "manufactured",
              .dims = 1,
              .refinements = {16, 24, 34, 48},
              .cfl = 0.5,
              .end_time = 1e-4},
    .reason = "The terms have the order of convection. At this Reynolds number their error is the "
              "greater.",
};

static const ecf_gate walled_order = {
    .like = &order,
    .data = &(const ecf_bounded_flow){.kind = ECF_WALL, .law = "power", .reynolds = 50},
    .setup = {.flow = "manufactured-walls",
              .dims = 1,
              .refinements = {34, 48, 68},
              .cfl = 1,
              .end_time = 2.5e-4},
    .or_higher = true,
    .reason =
        "A closure of order L gives L + 1, and 2 at order 2. While the interior's error still "
        "shows, the order is higher.",
};

static const ecf_gate gates[] = {
    {.name = "conservation",
     .like = &budget,
     .quantity =
         "rate of change of total mass, momentum and energy, less what the faces and a body "
         "force give, over the sizes of its terms",
     .data = ECF_SWEEP(ecf_conserved_budgets, mixed_boxes, "iasio", .law = "rough", .forced = true),
     .fluxes = "ec-nodal",
     .variants = "none shock",
     .takes = ANY_GAS_OR_LAW | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX},
    {.name = "kinetic-energy",
     .like = &budget,
     .quantity =
         "rate of change of total kinetic energy, less all work and the viscous loss, over the "
         "sizes of its terms",
     .data = ECF_SWEEP(ecf_kinetic_budget, mixed_boxes, "iasio", .law = "rough", .forced = true)},
    {.name = "entropy",
     .like = &budget,
     .quantity =
         "rate of change of total entropy, less what is produced and what crosses the faces, "
         "over the sizes of its terms",
     .data = ECF_SWEEP(ecf_entropy_budget, mixed_boxes, "iasio", .law = "rough", .forced = true),
     .gases = "vdw pr general-pr",
     .fluxes = "ec-nodal",
     .takes = ANY_GAS_OR_LAW | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY,
     .except = "ec"},
    {.name = "production-viscosity",
     .like = &budget,
     .quantity = "most entropy that viscosity destroys at any node, over the sizes of its terms",
     .data = ECF_SWEEP(ecf_least_heating, mixed_boxes, "so", .law = "rough")},
    {.name = "production-conduction",
     .like = &budget,
     .quantity = "most entropy that conduction destroys at any node, over the sizes of its terms",
     .data = ECF_SWEEP(ecf_least_conduction, few_nodes, "so", .law = "constant"),
     .takes = ECF_ANY_GAS},
    {.name = "uniform",
     .like = &budget,
     .quantity =
         "largest right-hand side of a uniform flow between walls that move with it, over its flux",
     .data = ECF_SWEEP(ecf_uniform_along_walls, mixed_boxes, "iasio", .law = "power")},
    {.name = "drifts", .like = &drifts, .variants = "rk4 rk3 shock"},
    {.name = "drifts-entropy-form", .like = &drifts, .setup = {.evolve = ECF_EVOLVE_ENTROPY}},
    {.name = "drifts-relaxation", .like = &drifts, .setup = {.relaxation = true}},

    {.name = "twin-rate-periodic",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, periodic_boxes, "", .law = "rough", .forced = true)},
    {.name = "twin-rate",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_small_boxes, "iasd", .every_turn = true,
                       .law = "rough", .forced = true)},
    {.name = "twin-rate-long",
     .like = &twin_rate,
     .data =
         ECF_SWEEP(ecf_rate_distance, ecf_long_boxes, "iasid", .first_order = 6, .law = "rough"),
     .variants = "upwind"},
    {.name = "twin-rate-laws",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_plane_boxes, "iasid", .law = "variant"),
     .gases = "pr general-pr nitrogen+reference",
     .variants = "constant power sutherland chung reference"},
    {.name = "twin-rate-fluxes",
     .like = &twin_rate,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_plane_boxes, "iasid", .law = "power"),
     .fluxes = "ec-dg ec-nodal apec rusanov",
     .variants = "none",
     .takes = ANY_GAS_OR_LAW | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .except = "ec"},
    {.name = "twin-loads",
     .like = &twin_rate,
     .quantity = "distance of the walls' shear and heat flux, and of the enstrophy, from the plain "
                 "solver's",
     .data = ECF_SWEEP(ecf_load_distance, mixed_boxes, "iasid", .law = "rough", .forced = true)},
    {.name = "twin-loads-entropy-form",
     .like = &twin_rate,
     .quantity = "distance of the walls' shear and heat flux, and of the enstrophy, from the plain "
                 "solver's",
     .data = ECF_SWEEP(ecf_load_distance, ecf_plane_boxes, "iasid", .law = "rough", .forced = true),
     .setup = {.evolve = ECF_EVOLVE_ENTROPY}},
    {.name = "twin-production",
     .like = &twin_rate,
     .quantity = "relative distance of entropy_produced from the plain solver's, after two steps",
     .data = ECF_SWEEP(ecf_production_distance, ecf_plane_boxes, "iasid", .law = "rough"),
     .variants = "rk3 shock"},
    {.name = "twin-steps", .like = &twin_steps},
    {.name = "twin-steps-general",
     .like = &twin_steps,
     .gases = "general-pr",
     .variants = "rk4 rk3"},
    {.name = "twin-steps-general-shock",
     .like = &twin_steps,
     .gases = "general-pr",
     .variants = "shock",
     .limit = 1e-12,
     .reason = "Such a gas's speed of sound is that before Newton's last step of at most 1e-8, and "
               "dissipation changes the state by about 1e-4."},
    {.name = "twin-steps-entropy-form",
     .like = &twin_steps,
     .setup = {.evolve = ECF_EVOLVE_ENTROPY}},
    {.name = "twin-steps-corners",
     .like = &twin_steps,
     .data = ECF_SWEEP(ecf_step_distance, ecf_corner_boxes, "iaiso", .law = "power"),
     .variants = "rk3"},
    {.name = "threads", .like = &threads, .variants = "rk3 shock"},
    {.name = "threads-relaxation", .like = &threads, .setup = {.relaxation = true}},

    {.name = "order-1d", .like = &periodic_order, .figure = "order-periodic"},
    {.name = "order-3d",
     .like = &periodic_order,
     .setup = {.dims = 3, .refinements = {16, 22, 30}, .end_time = 2e-7},
     .figure = "order-periodic"},
    {.name = "order-x", .like = &walled_order, .figure = "order-x"},
    {.name = "order-x-adiabatic",
     .like = &walled_order,
     .data =
         &(const ecf_bounded_flow){
             .kind = ECF_WALL, .adiabatic = true, .law = "power", .reynolds = 50},
     .figure = "order-x"},
    {.name = "order-y",
     .like = &walled_order,
     .setup = {.dims = 2, .refinements = {18, 26, 36}, .end_time = 1e-4},
     .figure = "order-y"},
    {.name = "order-y-slip",
     .like = &walled_order,
     .data = &(const ecf_bounded_flow){.kind = ECF_SLIP, .law = "power", .reynolds = 50},
     .setup = {.dims = 2, .refinements = {18, 26, 36}, .end_time = 1e-4},
     .variants = "order-4 order-6",
     .figure = "order-y"},
    {.name = "wall-loads",
     .like = &order,
     .quantity = "order of the error of the walls' shear and heat flux in a channel, on the finest "
                 "pair of grids",
     .measure = ecf_measure_wall_order,
     .setup = {.flow = "channel", .refinements = {24, 34, 48}, .cfl = 1.5},
     .ordinate = "Error of shear and heat flux",
     .figure = "wall-loads",
     .or_higher = true,
     .reason =
         "What a wall must give is a sum over the grid, and so has the interior's order 2L. A "
         "one-sided derivative would have L."},

    {.name = "decay",
     .quantity =
         "distance of a small oblique wave from linear theory, over what diffusion does to it",
     .measure = ecf_measure_decay,
     .data = "power",
     .setup = {.dims = 2, .order = 8, .cells = {24, 48}, .cfl = 1},
     .variants = "shear heat sound",
     .takes = ANY_GAS_OR_LAW,
     .limit = 1e-5,
     .inexact = {.factor = 100, .power = 0.5},
     .reason =
         "Truncation at 24 nodes a wavelength, and RK4's at 100 steps a period: about 1e-6 of "
         "the wave, which diffusion changes by a quarter."},
    {.name = "shortest-wave",
     .quantity =
         "relative distance of the damping of the shortest shear and heat waves from that of "
         "the narrow second difference",
     .measure = ecf_measure_shortest_wave,
     .data = "constant",
     .setup = {.dims = 2, .cells = {12, 9}},
     .variants = ORDERS,
     .limit = 1e-4,
     .reason = "Ten times the wave's amplitude, by which its heating is not linear. Without the "
               "narrow term the distance is 1."},
    {.name = "step",
     .quantity = "relative error of the step that a CFL number gives",
     .data = ECF_SWEEP(ecf_local_step_error, mixed_boxes, "iaso", .law = "rough"),
     .limit = 0.04,
     .reason = "The gate's radii of diffusion have two digits, and the solver keeps 2% in hand."},
    {.name = "no-growth",
     .quantity =
         "energy of a small, rough disturbance after 300 steps at the CFL limit (30 in 2-D), "
         "over its first",
     .data = ECF_SWEEP(ecf_growth_at_cfl_limit, lines_and_corner, "iaso", .every_turn = true,
                       .law = "power"),
     .setup = {.steps = 300},
     .variants = "rk4 rk3 upwind",
     .takes = ANY_GAS_OR_LAW,
     .limit = 1,
     .reason = "The linearized scheme never raises that energy, nor does a stable step."},
};

const ecf_gate_group ecf_viscous_gates = {.name = "viscous",
                                          .title = "Viscous terms and no-slip walls",
                                          ECF_GATES(gates),
                                          .defaults = &defaults};
