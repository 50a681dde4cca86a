/* The gates of the four claims about a solver's grid. Each group is named as its claim is. */
#include "verify/solver/faces/measures.h"

#define TRIAL(...) .data = (&(const ecf_face_trial){__VA_ARGS__})

#define WITH_A_TANGENT "2d/x 2d/y 3d/x 3d/y 3d/z"

static const ecf_gate uniform = {
    .quantity = "change in 8 steps of a uniform flow that the faces agree with",
    .measure = ecf_measure_face_uniform,
    .limit = 1e-11,
    .inexact = {10, 1},
    .reason = "As for invariants/uniform.",
};

static const ecf_gate leak = {
    .quantity = "change of total mass, in a flow that is disturbed beside one wall",
    .measure = ecf_measure_wall_leak,
    .limit = 1e-11,
    .inexact = {10, 1},
    .reason = "As for invariants/conservation. Nodes on a wall may have weights that are not "
              "known, and the limit is then 1.5 times what refining the grid changes.",
};

static const ecf_gate corners = {
    .quantity = "change of a closed box's total mass and energy, and of a gas at rest in it",
    .measure = ecf_measure_corner_leak,
    .variants = "2d 3d",
    .limit = 1e-11,
    .inexact = {10, 1},
    .reason = "As for invariants/conservation.",
};

static const ecf_gate sound = {
    .quantity = "order of the L1 error of sound that stands between the walls",
    .measure = ecf_measure_face_sound,
    .setup = {.refinements = {24, 34, 48}},
    .plot = ECF_ERROR_BY_CELLS,
    .figure = "sound",
    .ordinate = "L1 error of the state",
    .bound = ECF_OF_ORDER,
    .or_higher = true,
    .reason = "The order at faces (--face-order), less 0.25 (0.6 from order 8) for the terms after "
              "the leading one.",
};

static const ecf_gate conduction = {
    .like = &sound,
    .quantity = "order of the L1 error of conduction between a cold wall and a hot one",
    .measure = ecf_measure_outside_channel,
    .setup = {.refinements = {16, 24, 32}},
    .claims = ECF_SOLVER_WALLS | ECF_SOLVER_VISCOUS,
    .figure = "conduction",
    .reason = "The lower of --face-order and --viscous-order, less 0.25 (0.6 from order 8) for the "
              "terms after the leading one.",
};

static const ecf_gate channel = {
    .like = &conduction,
    .quantity = "order of the L1 error of Couette flow between a cold wall and a hot one",
    .variants = WITH_A_TANGENT,
    .figure = "channel",
};

static const ecf_gate of_slip_walls[] = {
    {.name = "uniform", .like = &uniform},
    {.name = "mass", .like = &leak},
    {.name = "energy",
     .like = &leak,
     .quantity = "the same of total energy",
     TRIAL(ECF_SLIP, .of_energy = true)},
    {.name = "corners", .like = &corners},
    {.name = "sound", .like = &sound},
};

static const ecf_gate of_walls[] = {
    {.name = "uniform", .like = &uniform},
    {.name = "mass", .like = &leak},
    {.name = "heat",
     .like = &leak,
     .quantity = "the same of total energy, where the wall is adiabatic and at rest",
     TRIAL(ECF_WALL, .of_energy = true)},
    {.name = "corners", .like = &corners},
    {.name = "sound", .like = &sound},
    {.name = "conduction", .like = &conduction},
    {.name = "sliding",
     .like = &uniform,
     .quantity = "change in 8 steps of a uniform flow between walls that slide with it",
     .variants = WITH_A_TANGENT,
     TRIAL(ECF_WALL, .slides = true)},
    {.name = "channel", .like = &channel, TRIAL(ECF_WALL, .slides = true)},
    {.name = "adiabatic-channel",
     .like = &channel,
     .quantity = "the same where the low wall is adiabatic",
     .figure = "adiabatic-channel",
     TRIAL(ECF_WALL, .slides = true, .adiabatic = true)},
};

static const ecf_gate of_open_faces[] = {
    {.name = "uniform", .like = &uniform},
    {.name = "pulse",
     .quantity = "share of a pulse of sound that is left when it should have gone",
     .measure = ecf_measure_open_pulse,
     .limit = 0.05,
     .reason = "A face that holds p or u reflects all of it. One that relaxes p towards the "
               "outside, as that of Poinsot and Lele does, leaves about 3%."},
    {.name = "inflow",
     .quantity = "least share of each entering wave that is taken from the state outside",
     .measure = ecf_measure_open_inflow,
     .bound = ECF_AT_LEAST,
     .limit = 0.05,
     .reason = "A face that only extrapolates takes none. One that relaxes towards the outside at "
               "the usual rate of 0.25 (1 - M^2) c/L takes about a fifth."},
};

static const ecf_gate of_stretching[] = {
    {.name = "uniform", .like = &uniform},
    {.name = "sound",
     .like = &sound,
     .quantity = "order of the L1 error of sound on a stretched grid"},
    {.name = "conduction",
     .like = &conduction,
     .variants = ECF_EACH_DIRECTION " first",
     .claims = ECF_SOLVER_STRETCHED | ECF_SOLVER_WALLS | ECF_SOLVER_VISCOUS},
    {.name = "channel",
     .like = &channel,
     .claims = ECF_SOLVER_STRETCHED | ECF_SOLVER_WALLS | ECF_SOLVER_VISCOUS,
     TRIAL(.stretched = true, .slides = true)},
};

#define DEFAULTS(claim, ...)                                                                       \
    .defaults = &(const ecf_gate)                                                                  \
    {                                                                                              \
        .variants = ECF_EACH_DIRECTION, .takes = ECF_ANY_GAS, .claims = (claim),                   \
        TRIAL(__VA_ARGS__)                                                                         \
    }

const ecf_gate_group ecf_outside_slip_gates = {.name = "slip-walls",
                                               .title = "Slip walls",
                                               ECF_GATES(of_slip_walls),
                                               DEFAULTS(ECF_SOLVER_SLIP_WALLS, .kind = ECF_SLIP)};

const ecf_gate_group ecf_outside_wall_gates = {.name = "walls",
                                               .title = "No-slip walls",
                                               ECF_GATES(of_walls),
                                               DEFAULTS(ECF_SOLVER_WALLS, .kind = ECF_WALL)};

const ecf_gate_group ecf_outside_open_gates = {.name = "open",
                                               .title = "Open faces",
                                               ECF_GATES(of_open_faces),
                                               DEFAULTS(ECF_SOLVER_OPEN, .kind = ECF_OPEN)};

const ecf_gate_group ecf_outside_stretched_gates = {
    .name = "stretched",
    .title = "Stretched grids",
    ECF_GATES(of_stretching),
    DEFAULTS(ECF_SOLVER_STRETCHED, .stretched = true)};
