/* Orders in space: the largest error of ρe against an exact solution, on refined grids. */
#include "verify/convergence.h"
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

#define ORDER_IN_SPACE(label, case_name, dimensions)                                               \
    .figure = (label), .setup = {.flow = (case_name), .dims = (dimensions)},                       \
    .quantity = "order of error_rho_e on the finest pair of grids", .measure = measure_order,      \
    .bound = ECF_OF_ORDER, .plot = ECF_ERROR_BY_CELLS,                                             \
    .reason = "Higher terms still show on these grids; the next order is three tolerances away."

#define CONVERGES(label, case_name, dimensions, gas_list)                                          \
    {                                                                                              \
        .name = (label), ORDER_IN_SPACE(label, case_name, dimensions), .gases = (gas_list),        \
        .fluxes = "ec-dg keep", .variants = ECF_EVERY_ORDER, .takes = ECF_ANY_GAS | ECF_ANY_FLUX,  \
        .except = "ec",                                                                            \
    }

#define EC_CONVERGES(label, case_name, dimensions, orders)                                         \
    {                                                                                              \
        .name = label "-ec", ORDER_IN_SPACE(label, case_name, dimensions), .gases = "pr-paper",    \
        .fluxes = "ec", .variants = (orders),                                                      \
    }

#define EC_MEETS_POLE(label, case_name, dimensions, orders)                                        \
    {                                                                                              \
        .name = label "-pole", ORDER_IN_SPACE(label, case_name, dimensions), .gases = "pr-paper",  \
        .fluxes = "ec", .variants = (orders),                                                      \
        .known_limit = "Where T peaks and rho does not, pairs lie beside the pole of ec on every " \
                       "grid.",                                                                    \
    }

static const ecf_gate gates[] = {
    {
        .name = "density-wave",
        ORDER_IN_SPACE("density-wave", "density-wave", 1),
        .gases = ECF_PAPER_GASES,
        .fluxes = "ec ec-dg " ECF_PAPER_RIVALS,
        .variants = ECF_EVERY_ORDER,
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
    },
    CONVERGES("manufactured-1d", "manufactured", 1, ECF_PAPER_GASES),
    EC_MEETS_POLE("manufactured-1d", "manufactured", 1, ECF_EVERY_ORDER),
    CONVERGES("manufactured-2d", "manufactured", 2, "pr-paper"),
    EC_MEETS_POLE("manufactured-2d", "manufactured", 2, ECF_EVERY_ORDER),
    CONVERGES("manufactured-3d", "manufactured", 3, "pr-paper"),
    EC_MEETS_POLE("manufactured-3d", "manufactured", 3, ECF_EVERY_ORDER),
    CONVERGES("simple-wave", "simple-wave", 1, ECF_PAPER_GASES),
    EC_CONVERGES("simple-wave", "simple-wave", 1, ECF_EVERY_ORDER),
    CONVERGES("vortex", "vortex", 2, "pr-paper"),
    EC_CONVERGES("vortex", "vortex", 2, ECF_EVERY_ORDER),
};

const ecf_gate_group ecf_convergence_gates = {"convergence", "Order in space", gates,
                                              ECF_COUNT(gates)};
