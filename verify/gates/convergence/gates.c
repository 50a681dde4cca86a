/* Orders in space: the largest error of ρe against an exact solution, on refined grids. */
#include "verify/convergence.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/ladder.h"
#include "verify/gates/instruments/trial.h"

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

/* In 2-D and 3-D the order shows within a few steps. There a user's gas is tried with ec-nodal,
 * since ec-dg would call it a hundred times a node; and once with keep, which takes no slope of a
 * table and so has a lower floor. */
static const ecf_gate gates[] = {
    {
        .name = "density-wave",
        .quantity = "order of error_rho_e in the density wave, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "density-wave", .refinements = {16, 24, 34, 48}, .end_time = 1e-3},
        .gases = "vdw pr-paper",
        .fluxes = "ec ec-dg ec-nodal ranocha aec0 keep",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "density-wave",
    },
    {
        .name = "manufactured-1d",
        .quantity =
            "order of error_rho_e in the 1-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 1, .refinements = {16, 24, 32, 48}, .end_time = 1e-3},
        .gases = "vdw pr-paper",
        .fluxes = "ec-dg ec-nodal keep",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .except = "ec",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-1d",
    },
    {
        .name = "manufactured-1d-pole",
        .quantity =
            "order of error_rho_e in the 1-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 1, .refinements = {16, 24, 32, 48}, .end_time = 1e-3},
        .gases = "pr-paper",
        .fluxes = "ec",
        .variants = "order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .known_limit = "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-1d",
    },
    {
        .name = "manufactured-2d",
        .quantity =
            "order of error_rho_e in the 2-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 2, .refinements = {16, 24, 32, 48}, .end_time = 1e-4},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_FLUX,
        .except = "ec ec-nodal",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d",
    },
    {
        .name = "manufactured-2d-keep",
        .quantity =
            "order of error_rho_e in the 2-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 2, .refinements = {16, 24, 32, 48}, .end_time = 1e-4},
        .gases = "pr-paper",
        .fluxes = "keep",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS,
        .except = "ec",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d",
    },
    {
        .name = "manufactured-2d-nodal",
        .quantity =
            "order of error_rho_e in the 2-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 2, .refinements = {16, 24, 32, 48}, .end_time = 1e-4},
        .gases = "pr-paper",
        .fluxes = "ec-nodal",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS,
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d",
    },
    {
        .name = "manufactured-2d-pole",
        .quantity =
            "order of error_rho_e in the 2-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup =
            {.flow = "manufactured", .dims = 2, .refinements = {16, 24, 32, 48}, .end_time = 1e-4},
        .gases = "pr-paper",
        .fluxes = "ec",
        .variants = "order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .known_limit = "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d",
    },
    {
        .name = "manufactured-3d",
        .quantity =
            "order of error_rho_e in the 3-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 3,
                  .refinements = {16, 24, 32, 48},
                  .dt = 8e-6,
                  .end_time = 8e-6},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_FLUX,
        .except = "ec ec-nodal",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-3d",
    },
    {
        .name = "manufactured-3d-nodal",
        .quantity =
            "order of error_rho_e in the 3-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 3,
                  .refinements = {16, 24, 32, 48},
                  .dt = 8e-6,
                  .end_time = 8e-6},
        .gases = "pr-paper",
        .fluxes = "ec-nodal",
        .variants = "order-2 order-4 order-6",
        .takes = ECF_ANY_GAS,
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-3d",
    },
    {
        .name = "manufactured-3d-nodal-8",
        .quantity =
            "order of error_rho_e in the 3-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 3,
                  .refinements = {16, 24, 32, 48},
                  .dt = 8e-6,
                  .end_time = 8e-6},
        .gases = "pr-paper",
        .fluxes = "ec-nodal",
        .variants = "order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside. It is not asked of your gas: the step of ec-nodal is not smooth "
                  "where both jumps vanish, and in a heavy fluid that shows here as order 6.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-3d",
    },
    {
        .name = "manufactured-3d-pole",
        .quantity =
            "order of error_rho_e in the 3-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 3,
                  .refinements = {16, 24, 32, 48},
                  .dt = 8e-6,
                  .end_time = 8e-6},
        .gases = "pr-paper",
        .fluxes = "ec",
        .variants = "order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .known_limit = "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-3d",
    },
    {
        .name = "steady-order",
        .quantity = "largest distance of any pair's order from 2, in the 1-D manufactured solution",
        .measure = measure_steadiness,
        .setup = {.flow = "manufactured",
                  .order = 2,
                  .refinements = {24, 48, 96, 192},
                  .end_time = 1e-3},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .limit = 0.25,
        .reason = "The tolerance of the finest pair, on every pair: at order 2 a pole's error is "
                  "about the truncation error, so one pair can look converged.",
    },
    {
        .name = "steady-order-pole",
        .quantity = "largest distance of any pair's order from 2, in the 1-D manufactured solution",
        .measure = measure_steadiness,
        .setup = {.flow = "manufactured",
                  .order = 2,
                  .refinements = {24, 48, 96, 192},
                  .end_time = 1e-3},
        .gases = "pr-paper",
        .fluxes = "ec",
        .limit = 0.25,
        .reason = "The tolerance of the finest pair, on every pair: at order 2 a pole's error is "
                  "about the truncation error, so one pair can look converged.",
        .known_limit = "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec.",
    },
    {
        .name = "simple-wave",
        .quantity = "order of error_rho_e in the simple wave, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "simple-wave", .refinements = {24, 34, 48, 68}},
        .gases = "vdw pr-paper",
        .fluxes = "ec-dg ec-nodal ranocha aec0 keep apec",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .except = "ec",
        .bound = ECF_OF_ORDER,
        .reason =
            "Higher terms still show on the grids that can be afforded; the next even order "
            "is far outside. It carries the order of a flux that solves the density wave exactly.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "simple-wave",
    },
    {
        .name = "simple-wave-ec",
        .quantity = "order of error_rho_e in the simple wave, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "simple-wave", .refinements = {24, 34, 48, 68}},
        .gases = "pr-paper",
        .fluxes = "ec",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason =
            "Higher terms still show on the grids that can be afforded; the next even order is far "
            "outside. On an isentrope rho and T peak together, so ec does not meet its pole.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "simple-wave",
    },
    {
        .name = "vortex",
        .quantity = "order of error_rho_e in the vortex, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "vortex", .dims = 2, .refinements = {32, 48, 68, 96}, .end_time = 5e-5},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_FLUX,
        .except = "ec ec-nodal",
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "vortex",
    },
    {
        .name = "vortex-nodal",
        .quantity = "order of error_rho_e in the vortex, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "vortex", .dims = 2, .refinements = {32, 48, 68, 96}, .end_time = 5e-5},
        .gases = "pr-paper",
        .fluxes = "ec-nodal",
        .variants = "order-2 order-4 order-6 order-8",
        .takes = ECF_ANY_GAS,
        .bound = ECF_OF_ORDER,
        .reason = "Higher terms still show on the grids that can be afforded; the next even order "
                  "is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "vortex",
    },
    {
        .name = "vortex-ec",
        .quantity = "order of error_rho_e in the vortex, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "vortex", .dims = 2, .refinements = {32, 48, 68, 96}, .end_time = 5e-5},
        .gases = "pr-paper",
        .fluxes = "ec",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason =
            "Higher terms still show on the grids that can be afforded; the next even order is far "
            "outside. On an isentrope rho and T peak together, so ec does not meet its pole.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "vortex",
    },
    {
        .name = "density-wave-upwind",
        .quantity = "order of error_rho_e in the density wave with --dissipation upwind, on the "
                    "finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "density-wave",
                  .refinements = {24, 34, 48, 64},
                  .end_time = 1e-3,
                  .dissipation = ECF_DISSIPATION_UPWIND},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Dissipation costs one order. Higher terms still show on the grids that can be "
                  "afforded; the next order is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "density-wave-dissipation",
    },
    {
        .name = "density-wave-shock",
        .quantity = "order of error_rho_e in the density wave with --dissipation shock, on the "
                    "finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "density-wave",
                  .refinements = {24, 34, 48, 64},
                  .end_time = 1e-3,
                  .dissipation = ECF_DISSIPATION_SHOCK},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Dissipation costs one order. Higher terms still show on the grids that can be "
                  "afforded; the next order is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "density-wave-dissipation",
    },
    {
        .name = "manufactured-2d-upwind",
        .quantity = "order of error_rho_e in the 2-D manufactured solution with --dissipation "
                    "upwind, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 2,
                  .refinements = {16, 24, 32, 48},
                  .end_time = 1e-4,
                  .dissipation = ECF_DISSIPATION_UPWIND},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Dissipation costs one order. Higher terms still show on the grids that can be "
                  "afforded; the next order is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d-dissipation",
    },
    {
        .name = "manufactured-2d-shock",
        .quantity = "order of error_rho_e in the 2-D manufactured solution with --dissipation "
                    "shock, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 2,
                  .refinements = {16, 24, 32, 48},
                  .end_time = 1e-4,
                  .dissipation = ECF_DISSIPATION_SHOCK},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "order-2 order-4 order-6 order-8",
        .bound = ECF_OF_ORDER,
        .reason = "Dissipation costs one order. Higher terms still show on the grids that can be "
                  "afforded; the next order is far outside.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "manufactured-2d-dissipation",
    },
    {
        .name = "simple-wave-dissipative",
        .quantity = "order of error_rho_e in the simple wave, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "simple-wave", .order = 2, .refinements = {48, 68, 96, 136}},
        .gases = "pr-paper",
        .fluxes = "rusanov",
        .takes = ECF_ANY_STABLE_FLUX,
        .bound = ECF_OF_ORDER,
        .limit = 1,
        .reason = "Dissipation between neighbours is of first order. A flux with none has order 2.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "dissipative",
    },
    {
        .name = "manufactured-1d-dissipative",
        .quantity =
            "order of error_rho_e in the 1-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 1,
                  .order = 2,
                  .refinements = {48, 68, 96, 136},
                  .end_time = 1e-4},
        .gases = "pr-paper",
        .fluxes = "rusanov",
        .takes = ECF_ANY_STABLE_FLUX,
        .bound = ECF_OF_ORDER,
        .limit = 1,
        .reason = "Dissipation between neighbours is of first order. A flux with none has order 2.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "dissipative",
    },
    {
        .name = "manufactured-3d-dissipative",
        .quantity =
            "order of error_rho_e in the 3-D manufactured solution, on the finest pair of grids",
        .measure = measure_order,
        .setup = {.flow = "manufactured",
                  .dims = 3,
                  .order = 2,
                  .refinements = {12, 16, 24},
                  .dt = 8e-6,
                  .end_time = 8e-6},
        .gases = "pr-paper",
        .fluxes = "rusanov",
        .takes = ECF_ANY_STABLE_FLUX,
        .bound = ECF_OF_ORDER,
        .limit = 1,
        .reason = "Dissipation between neighbours is of first order. A flux with none has order 2.",
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "dissipative",
    },
};

const ecf_gate_group ecf_convergence_gates = {
    .name = "convergence", .title = "Order in space", ECF_GATES(gates)};
