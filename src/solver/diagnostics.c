/* The totals of the initial state, and the drifts and statistics of the present one. */
#include "solver/private.h"

#include <math.h>

ecf_status ecf_survey(ecf_solver *solver, int sums, bool wants_speed, ecf_error *error)
{
    const ecf_pass pass = {.input = ecf_present_state(solver),
                           .sums = sums,
                           .wants_speed = wants_speed,
                           .baseline = solver->progress.baseline};
    if (ecf_run_pointwise(solver, solver->kernels->survey, &pass))
        return ECF_OK;
    ecf_describe_fault(solver, &solver->tally.fault, error);
    return ECF_INVALID;
}

static double total(const ecf_solver *solver, ecf_sum sum)
{
    return ecf_exact_sum_value(&solver->tally.sum[sum]);
}

static double mean(const ecf_solver *solver, ecf_sum sum)
{
    return total(solver, sum) / ecf_geometry_total_weight(&solver->layout.geometry);
}

ecf_status ecf_solver_start(ecf_solver *solver, ecf_error *error)
{
    solver->progress = (ecf_progress){.gamma = 1};
    solver->has_previous = false;
    if (solver->spec.boundaries) {
        ecf_hold_walls(solver, solver->state);
        solver->wall_adjustment = solver->tally.adjustment;
        ecf_keep_outside_states(solver);
    }
    ECF_TRY(ecf_survey(solver, ECF_SUM_COUNT, false, error));
    ecf_baseline *const baseline = &solver->progress.baseline;
    *baseline = (ecf_baseline){
        .mass = total(solver, ECF_SUM_MASS),
        .momentum = {total(solver, ECF_SUM_MOMENTUM_X), total(solver, ECF_SUM_MOMENTUM_Y),
                     total(solver, ECF_SUM_MOMENTUM_Z)},
        .energy = total(solver, ECF_SUM_ENERGY),
        .entropy = total(solver, ECF_SUM_ENTROPY),
        .momentum_scale = total(solver, ECF_SUM_MOMENTUM_SCALE),
        .energy_scale = total(solver, ECF_SUM_ENERGY_SCALE),
        .entropy_scale = total(solver, ECF_SUM_ENTROPY_SCALE),
        .mean_T = mean(solver, ECF_SUM_T),
        .mean_p = mean(solver, ECF_SUM_P),
    };
    if (baseline->momentum_scale == 0) /* at rest, the scale is that of the thermal motion */
        baseline->momentum_scale =
            baseline->mass * sqrt(solver->spec.gas->gas_constant * baseline->mean_T);
    return ECF_OK;
}

ecf_status ecf_solver_resume(ecf_solver *solver, const ecf_progress *progress, ecf_error *error)
{
    solver->progress = *progress;
    solver->has_previous = false;
    return ecf_survey(solver, 0, false, error);
}

/* The squares are taken about the initial mean, so the subtraction here loses little. */
static double deviation(double mean_square, double mean_offset)
{
    return sqrt(fmax(0, mean_square - mean_offset * mean_offset));
}

static double momentum_drift(const ecf_solver *solver)
{
    const ecf_baseline *const baseline = &solver->progress.baseline;
    double change = 0;
    for (int d = 0; d < 3; d++)
        change = hypot(change, total(solver, (ecf_sum)(ECF_SUM_MOMENTUM_X + d)) -
                                   baseline->momentum[d] - solver->progress.budget.momentum[d]);
    return change / baseline->momentum_scale;
}

ecf_status ecf_solver_diagnose(ecf_solver *solver, ecf_diagnostics *diagnostics, ecf_error *error)
{
    if (!solver || !diagnostics)
        return ECF_FAIL(error, ECF_INVALID, "ecf_solver_diagnose was given a NULL argument");
    double sums[ECF_BUDGET_COUNT] = {[ECF_BUDGET_ENSTROPHY] = NAN};
    if (solver->spec.transport)
        ECF_TRY(ecf_take_loads(solver, sums, error));
    ECF_TRY(ecf_survey(solver, ECF_SUM_MOMENTUM_SCALE, false, error));
    const ecf_progress *const progress = &solver->progress;
    const ecf_baseline *const initial = &progress->baseline;
    const ecf_budget *const budget = &progress->budget;
    const double entropy_change = total(solver, ECF_SUM_ENTROPY) - initial->entropy;
    const double mass_change = total(solver, ECF_SUM_MASS) - initial->mass;
    *diagnostics = (ecf_diagnostics){
        .steps = progress->steps,
        .time = progress->time,
        .entropy_drift = entropy_change / fabs(initial->entropy),
        .mass_drift = (mass_change - budget->mass) / initial->mass,
        .momentum_drift = momentum_drift(solver),
        .energy_drift = (total(solver, ECF_SUM_ENERGY) - initial->energy - budget->energy) /
                        initial->energy_scale,
        .kinetic_energy = mean(solver, ECF_SUM_KINETIC),
        .temperature_rms = deviation(mean(solver, ECF_SUM_T_SQUARES), mean(solver, ECF_SUM_T)),
        .density_rms = deviation(mean(solver, ECF_SUM_RHO_SQUARES),
                                 mass_change / ecf_geometry_total_weight(&solver->layout.geometry)),
        .pressure_rms = deviation(mean(solver, ECF_SUM_P_SQUARES), mean(solver, ECF_SUM_P)),
        .switched_share =
            progress->pairs > 0 ? (double)progress->switched_pairs / (double)progress->pairs : 0,
        .entropy_produced = budget->entropy_made / fabs(initial->entropy),
        .entropy_residual =
            (entropy_change - budget->entropy_made - budget->entropy) / fabs(initial->entropy),
        .retaken_steps = progress->retaken_steps,
        .mixture_nodes = progress->mixture_nodes,
        .mixture_share = total(solver, ECF_SUM_MIXTURE_MASS) / total(solver, ECF_SUM_MASS),
        .enstrophy =
            sums[ECF_BUDGET_ENSTROPHY] / ecf_geometry_total_weight(&solver->layout.geometry),
    };
    return ECF_OK;
}

ecf_status ecf_solver_temperature_range(ecf_solver *solver, double range[2], ecf_error *error)
{
    ECF_TRY(ecf_survey(solver, 0, true, error));
    range[0] = solver->tally.T_min;
    range[1] = solver->tally.T_max;
    return ECF_OK;
}
