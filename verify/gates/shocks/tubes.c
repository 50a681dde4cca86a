/* What is asked of a flow with strong shocks, once it has run. */
#include "verify/gates/shocks/measures.h"

#include <inttypes.h>
#include <math.h>

static ecf_status run_setup(ecf_check *check, ecf_shock_run *run, ecf_error *error)
{
    return ecf_shock_flow_run(check, check->setup.order, check->setup.cells[0], run, error);
}

static ecf_status read_density(ecf_check *check, const ecf_shock_run *run, double **rho,
                               ecf_error *error)
{
    *rho = ecf_check_allocate(check, run->trial.count, sizeof **rho);
    if (!*rho)
        return ECF_FAIL_MEMORY(error);
    return ecf_solver_read(run->trial.solver, ECF_FIELD_RHO, *rho, error);
}

/* ---- Errors ---------------------------------------------------------------------------------- */

ecf_status ecf_measure_against_independent(ecf_check *check, ecf_error *error)
{
    ecf_shock_run run;
    ecf_flow_errors errors;
    ECF_TRY(run_setup(check, &run, error));
    ECF_TRY(ecf_flow_measure(run.trial.flow, run.trial.solver, NULL, &errors, error));
    ecf_check_record(check, errors.rho_l1 / run.independent_error);
    ecf_check_explain(check, "%.3g against %.2g, with %" PRId64 " steps taken again", errors.rho_l1,
                      run.independent_error, run.diagnostics.retaken_steps);
    return ECF_OK;
}

/* The density at the run's nodes: the exact one, or else that of a run with a quarter of the
 * spacing. */
static ecf_status true_density(ecf_check *check, const ecf_shock_run *run,
                               const ecf_plain_grid *grid, double **rho, ecf_error *error)
{
    if (!run->trial.flow->exact) {
        ecf_shock_run fine;
        ECF_TRY(ecf_shock_flow_run(check, 6, 4 * grid->count - 3, &fine, error));
        ECF_TRY(read_density(check, &fine, rho, error));
        for (int64_t i = 0; i < grid->count; i++)
            (*rho)[i] = (*rho)[4 * i];
        return ECF_OK;
    }
    ECF_TRY(read_density(check, run, rho, error));
    for (int64_t i = 0; i < grid->count; i++) {
        ecf_node node;
        ECF_TRY(ecf_flow_state(run->trial.flow, (const double[3]){grid->axis[0].x[i]},
                               run->diagnostics.time, &node, error));
        (*rho)[i] = node.rho;
    }
    return ECF_OK;
}

/* Σ |δρ| over the total variation of ρ. A profile that is displaced by one spacing gives 1, and so
 * does a jump that is spread evenly over four. */
ecf_status ecf_measure_smearing(ecf_check *check, ecf_error *error)
{
    ecf_shock_run run;
    ecf_plain_grid grid;
    double *rho, *truth, off = 0, variation = 0;
    ECF_TRY(run_setup(check, &run, error));
    ECF_TRY(ecf_check_make_grid(check, &run.trial.spec, &grid, error));
    ECF_TRY(read_density(check, &run, &rho, error));
    ECF_TRY(true_density(check, &run, &grid, &truth, error));
    for (int64_t i = 0; i < grid.count; i++) {
        off += fabs(rho[i] - truth[i]);
        variation += i > 0 ? fabs(truth[i] - truth[i - 1]) : 0;
    }
    ecf_check_record(check, off / variation);
    return ECF_OK;
}

/* The independent program's peak was 4.9 on 200 nodes, and 6.1 on 800. */
ecf_status ecf_measure_blast_peak(ecf_check *check, ecf_error *error)
{
    ecf_shock_run run;
    double *rho, peak = 0;
    ECF_TRY(run_setup(check, &run, error));
    ECF_TRY(read_density(check, &run, &rho, error));
    for (size_t i = 0; i < run.trial.count; i++)
        peak = ecf_worst(peak, rho[i]);
    ecf_check_record(check, fabs(6.1 - peak) / (6.1 - 4.9));
    ecf_check_explain(check, "the peak is %.3g kg/m3", peak);
    return ECF_OK;
}

/* ---- Budgets and the fallback ---------------------------------------------------------------- */

/* The entropy's change less what crossed the faces is what was produced plus the residual. */
ecf_status ecf_measure_shock_budgets(ecf_check *check, ecf_error *error)
{
    for (int order = 2; order <= ecf_highest_order(check->flux); order += 2) {
        ecf_shock_run run;
        ECF_TRY(ecf_shock_flow_run(check, order, check->setup.cells[0], &run, error));
        const ecf_diagnostics *const d = &run.diagnostics;
        const double errors[] = {fabs(d->mass_drift), fabs(d->momentum_drift),
                                 fabs(d->energy_drift),
                                 -(d->entropy_produced + d->entropy_residual)};
        static const char *const names[] = {"mass", "momentum", "energy", "entropy"};
        for (size_t i = 0; i < ECF_COUNT(errors); i++)
            if (ecf_check_record(check, errors[i]))
                ecf_check_explain(check, "worst in %s, at order %d", names[i], order);
    }
    return ECF_OK;
}

ecf_status ecf_measure_retaken_steps(ecf_check *check, ecf_error *error)
{
    ecf_shock_run run;
    ECF_TRY(run_setup(check, &run, error));
    ecf_check_record(check, (double)run.diagnostics.retaken_steps);
    return ECF_OK;
}

ecf_status ecf_measure_mixture_left(ecf_check *check, ecf_error *error)
{
    ecf_shock_run run;
    ECF_TRY(run_setup(check, &run, error));
    if (run.diagnostics.mixture_nodes == 0)
        return ECF_FAIL(error, ECF_INVALID, "no node was a mixture, so none was tried");
    ecf_check_record(check, run.diagnostics.mixture_share);
    ecf_check_explain(check, "at most %" PRId64 " nodes were mixtures at once",
                      run.diagnostics.mixture_nodes);
    return ECF_OK;
}
