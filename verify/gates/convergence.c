/* Orders in space: the largest error of ρe against an exact solution, on refined grids. */
#include "verify/gates/groups.h"
#include "verify/gates/trial.h"

#include <math.h>
#include <string.h>

static ecf_status add_grid(ecf_check *check, int64_t cells, ecf_error *error)
{
    ecf_trial_spec setup = check->setup;
    setup.cells[0] = cells;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, &setup, &trial, error));
    if (check->setup.end_time == 0)
        trial.advance.end_time = check->setup.end_time = trial.flow->convergence_time;
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    double found;
    ECF_TRY(ecf_flow_error_rho_e(trial.flow, trial.solver, NULL, &found, error));
    check->setup.refinements[check->points] = cells;
    ecf_check_add_point(check, (double)cells, found);
    return ECF_OK;
}

static ecf_status measure_order(ecf_check *check, ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(check->setup.flow, &definition, error));
    int64_t grids[ECF_GRIDS_MAX + 1] = {0};
    if (check->setup.refinements[0])
        memcpy(grids, check->setup.refinements, sizeof check->setup.refinements);
    else
        memcpy(grids, definition->convergence_cells, sizeof definition->convergence_cells);
    for (const int64_t *cells = grids; *cells; cells++)
        ECF_TRY(add_grid(check, *cells, error));
    return ECF_OK;
}

/* The largest distance of any pair's order from the design order. */
static ecf_status measure_steadiness(ecf_check *check, ecf_error *error)
{
    ECF_TRY(measure_order(check, error));
    ecf_error orders = {"orders:"};
    for (size_t i = 1; i < check->points; i++) {
        const double order =
            log(check->y[i - 1] / check->y[i]) / log(check->x[i] / check->x[i - 1]);
        ecf_check_record(check, fabs(order - check->setup.order));
        ecf_error_append(&orders, "%s %.2f from %g to %g", i > 1 ? "," : "", order, check->x[i - 1],
                         check->x[i]);
    }
    ecf_check_explain(check, "%s cells", orders.message);
    return ECF_OK;
}

/* An end time of zero is the case's own. In 2-D and 3-D the order shows within a few steps. */
#define DENSITY_WAVE .figure = "density-wave", .setup = {.flow = "density-wave"}
#define MANUFACTURED_1D .figure = "manufactured-1d", .setup = {.flow = "manufactured", .dims = 1}
#define MANUFACTURED_2D                                                                            \
    .figure = "manufactured-2d", .setup = {.flow = "manufactured", .dims = 2, .end_time = 1e-4}
#define MANUFACTURED_3D                                                                            \
    .figure = "manufactured-3d", .setup = {.flow = "manufactured", .dims = 3, .end_time = 8e-6}
#define SIMPLE_WAVE .figure = "simple-wave", .setup = {.flow = "simple-wave"}
#define VORTEX .figure = "vortex", .setup = {.flow = "vortex", .end_time = 5e-5}

#define ORDER_IN_SPACE                                                                             \
    .quantity = "order of error_rho_e on the finest pair of grids", .measure = measure_order,      \
    .bound = ECF_OF_ORDER, .plot = ECF_ERROR_BY_CELLS,                                             \
    .reason = "Higher terms still show on these grids; the next even order is far outside."

#define CONVERGES                                                                                  \
    ORDER_IN_SPACE, .fluxes = "ec-dg keep", .variants = ECF_EVERY_ORDER,                           \
                    .takes = ECF_ANY_GAS | ECF_ANY_FLUX, .except = "ec"

/* A user's gas is tried in 2-D and 3-D with keep alone: ec-dg would call it a hundred times a node.
 */
#define CONVERGES_WITH(flux, holds_for)                                                            \
    ORDER_IN_SPACE, .gases = "pr-paper", .fluxes = (flux), .variants = ECF_EVERY_ORDER,            \
                    .takes = (holds_for), .except = "ec"

/* On an isentrope, as in the density wave, ρ and T peak together. */
#define EC_CONVERGES                                                                               \
    ORDER_IN_SPACE, .gases = "pr-paper", .fluxes = "ec", .variants = ECF_EVERY_ORDER

#define POLE "Where T peaks and rho does not, pairs of nodes lie beside the pole of ec."
#define EC_MEETS_POLE                                                                              \
    ORDER_IN_SPACE, .gases = "pr-paper", .fluxes = "ec", .variants = "order-4 order-6 order-8",    \
                    .known_limit = POLE

/* At order 2 the pole's error is about the truncation error, so a single pair can look converged.
 */
#define STEADY_AT_ORDER_2                                                                          \
    .quantity = "largest distance of any pair's order from 2", .measure = measure_steadiness,      \
    .setup = {.flow = "manufactured", .order = 2, .refinements = {24, 48, 96, 192}},               \
    .gases = "pr-paper", .limit = 0.25,                                                            \
    .reason = "The tolerance of the finest pair, on every pair."

static const ecf_gate gates[] = {
    {
        .name = "density-wave",
        DENSITY_WAVE,
        ORDER_IN_SPACE,
        .gases = ECF_PAPER_GASES,
        .fluxes = "ec ec-dg " ECF_PAPER_RIVALS,
        .variants = ECF_EVERY_ORDER,
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
    },
    {.name = "manufactured-1d", MANUFACTURED_1D, CONVERGES, .gases = ECF_PAPER_GASES},
    {.name = "manufactured-1d-pole", MANUFACTURED_1D, EC_MEETS_POLE},
    {.name = "manufactured-2d", MANUFACTURED_2D, CONVERGES_WITH("ec-dg", ECF_ANY_FLUX)},
    {.name = "manufactured-2d-keep", MANUFACTURED_2D, CONVERGES_WITH("keep", ECF_ANY_GAS)},
    {.name = "manufactured-2d-pole", MANUFACTURED_2D, EC_MEETS_POLE},
    {.name = "manufactured-3d", MANUFACTURED_3D, CONVERGES_WITH("ec-dg", ECF_ANY_FLUX)},
    {.name = "manufactured-3d-keep", MANUFACTURED_3D, CONVERGES_WITH("keep", ECF_ANY_GAS)},
    {.name = "manufactured-3d-pole", MANUFACTURED_3D, EC_MEETS_POLE},
    {.name = "steady-order", STEADY_AT_ORDER_2, .fluxes = "ec-dg"},
    {.name = "steady-order-pole", STEADY_AT_ORDER_2, .fluxes = "ec", .known_limit = POLE},
    {.name = "simple-wave", SIMPLE_WAVE, CONVERGES, .gases = ECF_PAPER_GASES},
    {.name = "simple-wave-ec", SIMPLE_WAVE, EC_CONVERGES},
    {.name = "vortex", VORTEX, CONVERGES_WITH("ec-dg", ECF_ANY_FLUX)},
    {.name = "vortex-keep", VORTEX, CONVERGES_WITH("keep", ECF_ANY_GAS)},
    {.name = "vortex-ec", VORTEX, EC_CONVERGES},
};

const ecf_gate_group ecf_convergence_gates = {"convergence", "Order in space", gates,
                                              ECF_COUNT(gates)};
