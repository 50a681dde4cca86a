/* Orders in space: the largest error of ρe against an exact solution, on refined grids. */
#include "verify/convergence.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/tubes.h"

#include <math.h>
#include <string.h>

/* By the sum of the case's speeds. One that has little but its waves moves at about Mach 0.1. */
static double mach_number(const ecf_case *definition)
{
    double speed = 0;
    for (size_t i = 0; i < definition->parameter_count; i++)
        if (strcmp(definition->parameters[i].unit, "m/s") == 0)
            speed += fabs(definition->parameters[i].nitrogen_default);
    return fmax(speed / ECF_NITROGEN_SOUND_SPEED, 0.1);
}

/* A table's slopes are good to about the root of its accuracy, and their error gathers as sound
 * crosses the box. A flux that conserves entropy is made of slopes, so its error gathers with each
 * cell that the flow crosses. The first grid sets the floor for all. */
static void allow_for_accuracy(ecf_check *check, const ecf_trial *trial)
{
    if (check->declared.accuracy == 0 || check->points > 0)
        return;
    double crossings = trial->advance.end_time * trial->speed_ratio * ECF_NITROGEN_SOUND_SPEED;
    if (check->flux->traits & ECF_CONSERVES_ENTROPY)
        crossings *= 1 + mach_number(trial->flow->definition) * (double)trial->spec.grid.cells[0];
    check->floor = fmax(sqrt(check->declared.accuracy) * crossings, ECF_DEFAULT_FLOOR);
}

/* A setup with no end time takes the case's own. */
static ecf_status error_on_grid(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    ecf_trial_spec setup = check->gate->setup;
    setup.order = check->setup.order;
    setup.cells[0] = resolution->count;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, &setup, &trial, error));
    if (check->gate->setup.end_time == 0)
        trial.advance.end_time = trial.flow->convergence_time;
    check->setup.end_time = trial.advance.end_time;
    check->setup.dt = check->gate->setup.dt != 0 ? setup.dt : 0;
    allow_for_accuracy(check, &trial);
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_flow_error_rho_e(trial.flow, trial.solver, NULL, found, error));
    /* A ladder that starts under a table's floor shows no order, so it needs no costly top. */
    if (check->points == 0 && check->declared.accuracy > 0 && *found <= check->floor)
        check->setup.refinements[ECF_DEFAULT_MIN_GRIDS] = 0;
    return ECF_OK;
}

/* The budget is a million nodes. */
static ecf_status measure_order(ecf_check *check, ecf_error *error)
{
    const int dims = check->setup.dims ? check->setup.dims : 1;
    const ecf_ladder ladder = {.error_at = error_on_grid, .finest = llround(pow(1e6, 1.0 / dims))};
    return ecf_ladder_climb(check, &ladder, error);
}

/* The largest distance of any pair's order from the design order. */
static ecf_status measure_steadiness(ecf_check *check, ecf_error *error)
{
    ECF_TRY(ecf_ladder_climb(check, &(ecf_ladder){.error_at = error_on_grid}, error));
    ecf_string orders = {"orders:"};
    for (size_t i = 1; i < check->points; i++) {
        const double order =
            log(check->y[i - 1] / check->y[i]) / log(check->x[i] / check->x[i - 1]);
        ecf_check_record(check, fabs(order - check->setup.order));
        ecf_append(&orders, "%s %.2f from %g to %g", i > 1 ? "," : "", order, check->x[i - 1],
                   check->x[i]);
    }
    ecf_check_explain(check, "%s cells", orders.text);
    return ECF_OK;
}

static ecf_status measure_in_heavy_vapour(ecf_check *check, ecf_error *error)
{
    ecf_fluid vapour;
    ecf_tube_fluid("dense-vapour", &vapour);
    ECF_TRY(ecf_check_make_cubic(check, &vapour, "vdw", &check->gas, error));
    check->users_gas = true; /* so that the flow is scaled to it */
    return measure_order(check, error);
}

/* The step is of fourth order in the jumps, and the largest error tends to that order. A fault in
 * the gas still shows with keep. */
#define KINK                                                                                       \
    "The step of ec-nodal is not smooth where both jumps vanish, which a heavy vapour shows."
#define POLE "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec."

static const ecf_gate defaults = {
    .gases = "pr-paper",
};

static const ecf_gate order_in_space = {
    .quantity = "order of error_rho_e on the finest pair of grids",
    .measure = measure_order,
    .variants = "order-2 order-4 order-6 order-8",
    .plot = ECF_ERROR_BY_CELLS,
    .bound = ECF_OF_ORDER,
    .reason = "Higher terms still show on the grids that can be afforded; the next order is far "
              "outside. Dissipation costs one order.",
};

static const ecf_gate density_wave = {
    .like = &order_in_space,
    .setup = {.flow = "density-wave", .refinements = {24, 34, 48, 64}, .end_time = 1e-3},
    .fluxes = "ec-dg",
    .figure = "density-wave-dissipation",
};

static const ecf_gate manufactured_1d = {
    .like = &order_in_space,
    .setup = {.flow = "manufactured", .dims = 1, .refinements = {16, 24, 32, 48}, .end_time = 1e-3},
    .figure = "manufactured-1d",
};

/* In 2-D and 3-D the order shows within a few steps. There a user's gas is tried with ec-nodal,
 * since ec-dg would call it a hundred times a node; and with keep, which takes no slope of a table
 * and so has a lower floor. */
static const ecf_gate manufactured_2d = {
    .like = &manufactured_1d,
    .setup = {.dims = 2, .end_time = 1e-4},
    .fluxes = "ec-dg",
    .figure = "manufactured-2d",
};

static const ecf_gate manufactured_3d = {
    .like = &manufactured_2d,
    .setup = {.dims = 3, .dt = 8e-6, .end_time = 8e-6},
    .figure = "manufactured-3d",
};

/* It carries the order of a flux that solves the density wave exactly. Here and in the vortex ρ and
 * T peak together, on an isentrope, so ec does not meet its pole. */
static const ecf_gate simple_wave = {
    .like = &order_in_space,
    .setup = {.flow = "simple-wave", .refinements = {24, 34, 48, 68}},
    .figure = "simple-wave",
};

static const ecf_gate vortex = {
    .like = &order_in_space,
    .setup = {.flow = "vortex", .dims = 2, .refinements = {32, 48, 68, 96}, .end_time = 5e-5},
    .figure = "vortex",
};

static const ecf_gate steady = {
    .quantity = "largest distance of any pair's order from 2, in the 1-D manufactured solution",
    .measure = measure_steadiness,
    .setup = {.flow = "manufactured",
              .order = 2,
              .refinements = {24, 48, 96, 192},
              .end_time = 1e-3},
    .limit = 0.25,
    .reason = "The tolerance of the finest pair, on every pair: at order 2 a pole's error is about "
              "the truncation error, so one pair can look converged.",
};

static const ecf_gate dissipative_flux = {
    .like = &order_in_space,
    .setup = {.order = 2},
    .fluxes = "rusanov",
    .variants = "",
    .takes = ECF_ANY_STABLE_FLUX,
    .figure = "dissipative",
    .limit = 1,
    .reason = "Dissipation between neighbours is of first order. A flux with none has order 2.",
};

static const ecf_gate gates[] = {
    {.name = "density-wave",
     .like = &density_wave,
     .setup = {.refinements = {16, 24, 34, 48}},
     .gases = "vdw pr-paper",
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 keep",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .figure = "density-wave"},
    {.name = "manufactured-1d",
     .like = &manufactured_1d,
     .gases = "vdw pr-paper",
     .fluxes = "ec-dg ec-nodal keep",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .except = "ec"},
    {.name = "manufactured-1d-pole",
     .like = &manufactured_1d,
     .fluxes = "ec",
     .variants = "order-4 order-6 order-8",
     .known_limit = POLE},
    {.name = "manufactured-2d",
     .like = &manufactured_2d,
     .takes = ECF_ANY_FLUX,
     .except = "ec ec-nodal"},
    {.name = "manufactured-2d-keep",
     .like = &manufactured_2d,
     .fluxes = "keep",
     .takes = ECF_ANY_GAS},
    {.name = "manufactured-2d-nodal",
     .like = &manufactured_2d,
     .fluxes = "ec-nodal",
     .takes = ECF_ANY_GAS},
    {.name = "manufactured-2d-pole",
     .like = &manufactured_2d,
     .fluxes = "ec",
     .variants = "order-4 order-6 order-8",
     .known_limit = POLE},
    {.name = "manufactured-3d",
     .like = &manufactured_3d,
     .takes = ECF_ANY_FLUX,
     .except = "ec ec-nodal"},
    {.name = "manufactured-3d-nodal",
     .like = &manufactured_3d,
     .fluxes = "ec-nodal",
     .variants = "order-2 order-4 order-6",
     .takes = ECF_ANY_GAS,
     .known_limit = KINK,
     .known_order = 4},
    {.name = "manufactured-3d-nodal-8",
     .like = &manufactured_3d,
     .fluxes = "ec-nodal",
     .variants = "order-8",
     .takes = ECF_ANY_GAS,
     .known_limit = KINK,
     .known_order = 4},
    {.name = "manufactured-3d-nodal-vapour",
     .like = &manufactured_3d,
     .measure = measure_in_heavy_vapour,
     .gases = "",
     .fluxes = "ec-nodal",
     .variants = "order-8",
     .figure = "heavy-vapour",
     .known_limit = KINK},
    {.name = "manufactured-3d-keep",
     .like = &manufactured_3d,
     .fluxes = "keep",
     .takes = ECF_ANY_GAS},
    {.name = "manufactured-3d-pole",
     .like = &manufactured_3d,
     .fluxes = "ec",
     .variants = "order-4 order-6 order-8",
     .known_limit = POLE},
    {.name = "steady-order", .like = &steady, .fluxes = "ec-dg ec-nodal"},
    {.name = "steady-order-pole", .like = &steady, .fluxes = "ec", .known_limit = POLE},
    {.name = "simple-wave",
     .like = &simple_wave,
     .gases = "vdw pr-paper",
     .fluxes = "ec-dg ec-nodal ranocha aec0 keep apec",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .except = "ec"},
    {.name = "simple-wave-ec", .like = &simple_wave, .fluxes = "ec"},
    {.name = "vortex",
     .like = &vortex,
     .fluxes = "ec-dg",
     .takes = ECF_ANY_FLUX,
     .except = "ec ec-nodal"},
    {.name = "vortex-nodal", .like = &vortex, .fluxes = "ec-nodal", .takes = ECF_ANY_GAS},
    {.name = "vortex-keep", .like = &vortex, .fluxes = "keep", .takes = ECF_ANY_GAS},
    {.name = "vortex-ec", .like = &vortex, .fluxes = "ec"},
    {.name = "density-wave-upwind",
     .like = &density_wave,
     .setup = {.dissipation = ECF_DISSIPATION_UPWIND}},
    {.name = "density-wave-shock",
     .like = &density_wave,
     .setup = {.dissipation = ECF_DISSIPATION_SHOCK}},
    {.name = "manufactured-2d-upwind",
     .like = &manufactured_2d,
     .setup = {.dissipation = ECF_DISSIPATION_UPWIND},
     .figure = "manufactured-2d-dissipation"},
    {.name = "manufactured-2d-shock",
     .like = &manufactured_2d,
     .setup = {.dissipation = ECF_DISSIPATION_SHOCK},
     .figure = "manufactured-2d-dissipation"},
    {.name = "simple-wave-dissipative",
     .like = &dissipative_flux,
     .setup = {.flow = "simple-wave", .refinements = {48, 68, 96, 136}}},
    {.name = "manufactured-1d-dissipative",
     .like = &dissipative_flux,
     .setup =
         {.flow = "manufactured", .dims = 1, .refinements = {48, 68, 96, 136}, .end_time = 1e-4}},
    {.name = "manufactured-3d-dissipative",
     .like = &dissipative_flux,
     .setup = {.flow = "manufactured",
               .dims = 3,
               .refinements = {12, 16, 24},
               .dt = 8e-6,
               .end_time = 8e-6}},
};

const ecf_gate_group ecf_convergence_gates = {
    .name = "convergence", .title = "Order in space", ECF_GATES(gates), .defaults = &defaults};
