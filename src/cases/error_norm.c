/* The distance of a solver's state from a flow's exact solution. */
#include "cases/cases.h"
#include "solver/solver.h"

enum {
    RUN = 512 /* nodes read at a time */
};

/* Maxima, so that a team can reduce them. */
enum {
    DIFFERENCE,
    EXACT,
    FAILED,
    MAXIMA
};

static double coordinate(const ecf_grid *grid, int d, int64_t index)
{
    if (d >= grid->dims)
        return 0;
    return grid->origin[d] + (double)index * grid->length[d] / (double)grid->cells[d];
}

/* `run` is a piece of one row. */
static ecf_status compare_run(const ecf_flow *flow, ecf_solver *solver, const ecf_box *run,
                              double maxima[MAXIMA], ecf_error *error)
{
    const ecf_grid *grid = &ecf_solver_spec_of(solver)->grid;
    double rho[RUN], e[RUN];
    ecf_solver_read_box(solver, ECF_FIELD_RHO, run, rho);
    ecf_solver_read_box(solver, ECF_FIELD_E, run, e);
    for (int64_t i = 0; i < run->count[0]; i++) {
        const double x[3] = {coordinate(grid, 0, run->first[0] + i),
                             coordinate(grid, 1, run->first[1]),
                             coordinate(grid, 2, run->first[2])};
        ecf_node node;
        ECF_TRY(ecf_flow_state(flow, x, ecf_solver_progress(solver)->time, &node, error));
        const double exact = node.rho * ecf_gas_point(flow->gas, node.rho, node.T).e;
        const double difference = fabs(rho[i] * e[i] - exact);

        /* fmax would drop a NaN. */
        maxima[DIFFERENCE] = fmax(maxima[DIFFERENCE], isnan(difference) ? INFINITY : difference);
        maxima[EXACT] = fmax(maxima[EXACT], fabs(exact));
    }
    return ECF_OK;
}

static ecf_status compare_box(const ecf_flow *flow, ecf_solver *solver, double maxima[MAXIMA],
                              ecf_error *error)
{
    const ecf_box box = ecf_solver_box(solver);
    for (int64_t k = 0; k < box.count[2]; k++)
        for (int64_t j = 0; j < box.count[1]; j++)
            for (int64_t i = 0; i < box.count[0]; i += RUN) {
                const ecf_box run = {{box.first[0] + i, box.first[1] + j, box.first[2] + k},
                                     {box.count[0] - i < RUN ? box.count[0] - i : RUN, 1, 1}};
                ECF_TRY(compare_run(flow, solver, &run, maxima, error));
            }
    return ECF_OK;
}

ecf_status ecf_flow_error_rho_e(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                                double *value, ecf_error *error)
{
    *value = NAN;
    double maxima[MAXIMA] = {0};
    const ecf_status status = compare_box(flow, solver, maxima, error);
    maxima[FAILED] = status != ECF_OK;
    if (team)
        team->max(team, maxima, MAXIMA);
    ECF_TRY(status);
    if (maxima[FAILED] != 0)
        return ECF_FAIL(error, ECF_INVALID, "%s has no exact state at a node of another rank",
                        flow->definition->name);
    *value = maxima[DIFFERENCE] / maxima[EXACT];
    return ECF_OK;
}
