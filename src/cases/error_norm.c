/* The distance of a solver's state from a flow's exact solution. */
#include "base/exact_sum.h"
#include "cases/cases.h"
#include "solver/solver.h"

enum {
    RUN = 512 /* nodes read at a time */
};

/* The most of a solution that may lie beyond the faces. A shock that 129 nodes resolve well has
 * about this error, so more would pass for the scheme's. */
#define BEYOND_FACES_MAX 1e-6

/* Maxima, so that a team can reduce them. */
enum {
    DIFFERENCE,
    EXACT,
    FAILED,
    MAXIMA
};

typedef struct {
    double maxima[MAXIMA];
    ecf_exact_sum sums[2]; /* of the density's DIFFERENCE and EXACT */
} tally;

/* `run` is a piece of one row. */
static ecf_status compare_run(const ecf_flow *flow, ecf_solver *solver, const ecf_box *run,
                              tally *found, ecf_error *error)
{
    const ecf_geometry *const geometry = ecf_solver_geometry(solver);
    const double across = ecf_geometry_weight(geometry, 1, run->first[1]) *
                          ecf_geometry_weight(geometry, 2, run->first[2]);
    double rho[RUN], e[RUN], *const maxima = found->maxima;
    ecf_solver_read_box(solver, ECF_FIELD_RHO, run, rho);
    ecf_solver_read_box(solver, ECF_FIELD_E, run, e);
    for (int64_t i = 0; i < run->count[0]; i++) {
        double x[3];
        for (int d = 0; d < 3; d++)
            x[d] = ecf_geometry_coordinate(geometry, d, (double)(run->first[d] + (d == 0 ? i : 0)));
        ecf_node node;
        ECF_TRY(ecf_flow_state(flow, x, ecf_solver_progress(solver)->time, &node, error));
        const double exact = node.rho * ecf_gas_point(flow->gas, node.rho, node.T).e;
        const double difference = fabs(rho[i] * e[i] - exact);

        /* fmax would drop a NaN. */
        maxima[DIFFERENCE] = fmax(maxima[DIFFERENCE], isnan(difference) ? INFINITY : difference);
        maxima[EXACT] = fmax(maxima[EXACT], fabs(exact));
        const double weight = ecf_geometry_weight(geometry, 0, run->first[0] + i) * across;
        ecf_exact_sum_add(&found->sums[DIFFERENCE], weight * fabs(rho[i] - node.rho));
        ecf_exact_sum_add(&found->sums[EXACT], weight * node.rho);
    }
    ecf_exact_sum_carry(&found->sums[DIFFERENCE]);
    ecf_exact_sum_carry(&found->sums[EXACT]);
    return ECF_OK;
}

static ecf_status compare_box(const ecf_flow *flow, ecf_solver *solver, tally *found,
                              ecf_error *error)
{
    ECF_TRY(ecf_flow_check_time(flow, ecf_solver_progress(solver)->time, error));
    ecf_box box = ecf_solver_box(solver);
    const int64_t to_image = ecf_solver_spec_of(solver)->grid.cells[0] / 2 - box.first[0];
    if (flow->mirrored && to_image < box.count[0])
        box.count[0] = to_image;
    for (int64_t k = 0; k < box.count[2]; k++)
        for (int64_t j = 0; j < box.count[1]; j++)
            for (int64_t i = 0; i < box.count[0]; i += RUN) {
                const ecf_box run = {{box.first[0] + i, box.first[1] + j, box.first[2] + k},
                                     {box.count[0] - i < RUN ? box.count[0] - i : RUN, 1, 1}};
                ECF_TRY(compare_run(flow, solver, &run, found, error));
            }
    return ECF_OK;
}

ecf_status ecf_flow_check_measurable(const ecf_flow *flow, ecf_error *error)
{
    if (flow->beyond_faces > BEYOND_FACES_MAX)
        return ECF_FAIL(error, ECF_INVALID,
                        "%.2g of this %s lies beyond the open faces, which pass no viscous flux, "
                        "so a run cannot keep its exact solution: lower the viscosity until that "
                        "is under %g",
                        flow->beyond_faces, flow->definition->name, BEYOND_FACES_MAX);
    return ECF_OK;
}

ecf_status ecf_flow_measure(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                            ecf_flow_errors *errors, ecf_error *error)
{
    *errors = (ecf_flow_errors){NAN, NAN};
    ECF_TRY(ecf_flow_check_measurable(flow, error));
    tally found = {0};
    const ecf_status status = compare_box(flow, solver, &found, error);
    found.maxima[FAILED] = status != ECF_OK;
    if (team) {
        team->max(team, found.maxima, MAXIMA);
        team->sum(team, found.sums[DIFFERENCE].word, ECF_SUM_WORDS);
        team->sum(team, found.sums[EXACT].word, ECF_SUM_WORDS);
    }
    ECF_TRY(status);
    if (found.maxima[FAILED] != 0)
        return ECF_FAIL(error, ECF_INVALID, "%s has no exact state at a node of another rank",
                        flow->definition->name);
    errors->rho_e = found.maxima[DIFFERENCE] / found.maxima[EXACT];
    errors->rho_l1 =
        ecf_exact_sum_value(&found.sums[DIFFERENCE]) / ecf_exact_sum_value(&found.sums[EXACT]);
    return ECF_OK;
}

ecf_status ecf_flow_error_rho_e(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                                double *value, ecf_error *error)
{
    ecf_flow_errors errors;
    const ecf_status status = ecf_flow_measure(flow, solver, team, &errors, error);
    *value = errors.rho_e;
    return status;
}
