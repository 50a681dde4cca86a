/* Flows with shocks. A tube is refined along one direction only, for in 3-D that is slow. Along the
 * others, and in the other sense, one coarse grid shows whether the result is the same. */
#include "verify/solver/checks/shocks.h"

#include "verify/gates/instruments/tubes.h"
#include "verify/solver/job_run.h"
#include "verify/solver/problem.h"
#include "verify/solver/rough.h"

#include <math.h>

enum {
    COARSE_CELLS = 24
};

/* The right state lies on the left one's isotherm, at an eighth of its density. It is laid along
 * the grid's last direction. */
static ecf_status make_tube(ecf_check *check, double mach, ecf_problem *tube, ecf_error *error)
{
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const double rho = (box.rho[0] + box.rho[1]) / 2;
    *tube = (ecf_problem){.dims = ecf_check_dims(check), .first = ecf_check_dims(check) - 1};
    ECF_TRY(ecf_isothermal_tube(check, rho, rho / 8, box.T[1], mach, &tube->flow, error));
    check->setup.end_time = tube->time = tube->flow->end_time;
    return ECF_OK;
}

static ecf_string describe(const ecf_problem *tube, double mach)
{
    return ecf_format("the tube at Mach %g along %c%c", mach, tube->reversed ? '-' : '+',
                      'x' + tube->first);
}

static ecf_status run_tube(ecf_check *check, const ecf_problem *tube, double mach,
                           const ecf_job *job, ecf_point_state **final, ecf_error *error)
{
    const ecf_status status = ecf_job_run(check, job, final, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "on %s, ", describe(tube, mach).text);
    return status;
}

/* ---- The order ------------------------------------------------------------------------------- */

static double total_variation(const ecf_point_state *states, const size_t *order, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fabs(states[order[(i + 1) % count]].state.rho - states[order[i]].state.rho);
    return sum;
}

typedef struct {
    ecf_problem tube;
    double mach;
    double *variation; /* of ρ on the last grid, over the exact solution's */
} tube_study;

static ecf_status tube_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                             ecf_error *error)
{
    const tube_study *const study = resolution->context;
    ecf_exercise exercise;
    const ecf_job *const job = &exercise.job;
    ecf_point_state *final;
    ecf_gap *gaps;
    size_t *order;
    ECF_TRY(ecf_problem_pose(check, &study->tube, resolution->count, &exercise, error));
    ECF_TRY(run_tube(check, &study->tube, study->mach, job, &final, error));
    ECF_TRY(ecf_exercise_gaps(check, &exercise, final, &gaps, error));
    ECF_TRY(ecf_job_sort_along(check, job, study->tube.first, &order, error));
    *found = ecf_gaps_norm(job, gaps, NULL);
    *resolution->actual = ecf_job_resolution(job, resolution->count, 1);
    *study->variation = total_variation(final, order, job->count) /
                        total_variation(exercise.exact, order, job->count);
    return ECF_OK;
}

ecf_status ecf_measure_outside_tube(ecf_check *check, ecf_error *error)
{
    double variation = NAN;
    tube_study study = {.mach = *(const double *)check->gate->data, .variation = &variation};
    if (check->outside->order == 1) {
        check->limit = 1.0 / 3;
        /* A supersonic tube's waves have little time to part, and would be smeared together. */
        for (int64_t *cells = check->setup.refinements; study.mach > 1 && *cells; cells++)
            *cells *= 2;
    }
    ECF_TRY(make_tube(check, study.mach, &study.tube, error));
    ECF_TRY(
        ecf_tube_ladder(check, &(ecf_ladder){.error_at = tube_error, .context = &study}, error));
    const ecf_string errors = ecf_format("%s", check->detail);
    ecf_check_explain(check, "%s;\nthe total variation of rho is %.2f times the exact one",
                      errors.text, variation);
    ecf_check_cover(check, "The tubes show convergence to the right waves; overshoots, strong "
                           "shocks and near vacuum were not judged.");
    if (variation > 1.2) /* limiters on the primitive variables leave a few percent */
        ecf_check_cover(check,
                        "The solver oscillates: the total variation of rho is %.2f times the exact "
                        "one. Its wave speeds may be too low.",
                        variation);
    return ECF_OK;
}

/* ---- Rarefaction shocks ---------------------------------------------------------------------- */

/* The largest jump of ρ between neighbours in the left fan, as a share of the fan's whole drop. */
static ecf_status jump_in_fan(ecf_check *check, const ecf_problem *tube, int64_t cells,
                              double *jump, ecf_error *error)
{
    ecf_exercise exercise;
    const ecf_job *const job = &exercise.job;
    ecf_point_state *final;
    size_t *order;
    ECF_TRY(ecf_problem_pose(check, tube, cells, &exercise, error));
    ECF_TRY(run_tube(check, tube, ECF_SONIC_TUBE, job, &final, error));
    ECF_TRY(ecf_job_sort_along(check, job, tube->first, &order, error));
    const ecf_knot *const head = ecf_flow_riemann(tube->flow)->sides[ECF_LEFT].pieces[0].knots;
    const ecf_knot *const tail = head + ECF_FAN_KNOTS - 1;
    *jump = 0;
    for (size_t i = 1; i < job->count; i++) {
        const double x = job->x[order[i]][tube->first];
        const double speed = (tube->reversed ? 1.5 - x : x - 0.5) / tube->time;
        if (speed > head->speed && speed < tail->speed)
            *jump = fmax(*jump, fabs(final[order[i]].state.rho - final[order[i - 1]].state.rho));
    }
    *jump /= head->state.rho - tail->state.rho;
    return ECF_OK;
}

static ecf_status measure_rarefaction(ecf_check *check, ecf_error *error)
{
    ecf_problem tube;
    ECF_TRY(make_tube(check, ECF_SONIC_TUBE, &tube, error));
    for (int sense = 0; sense < 2; sense++) {
        double coarse, fine;
        tube.reversed = sense;
        ECF_TRY(jump_in_fan(check, &tube, 50, &coarse, error));
        ECF_TRY(jump_in_fan(check, &tube, 200, &fine, error));
        if (ecf_check_record(check, fine / coarse))
            ecf_check_explain(check,
                              "on %s, the largest jump is %.2g of the fan on 50 cells and %.2g on "
                              "200%s",
                              describe(&tube, ECF_SONIC_TUBE).text, coarse, fine,
                              check->value > ecf_check_limit(check)
                                  ? ":\nthat is a rarefaction shock. The flux needs an entropy fix "
                                    "for both families of sound."
                                  : "");
    }
    return ECF_OK;
}

/* ---- Every direction and sense --------------------------------------------------------------- */

static ecf_status coarse_error(ecf_check *check, const ecf_problem *tube, double mach,
                               int64_t steps, double *found, ecf_error *error)
{
    ecf_exercise exercise;
    ecf_point_state *final;
    ecf_gap *gaps;
    ECF_TRY(ecf_problem_pose(check, tube, COARSE_CELLS, &exercise, error));
    exercise.job.steps = steps;
    exercise.job.dt = tube->time / (double)steps;
    ECF_TRY(run_tube(check, tube, mach, &exercise.job, &final, error));
    ECF_TRY(ecf_exercise_gaps(check, &exercise, final, &gaps, error));
    *found = ecf_gaps_norm(&exercise.job, gaps, NULL);
    return ECF_OK;
}

/* Against the tube whose order is measured, in the same steps. */
static ecf_status compare_directions(ecf_check *check, double mach, ecf_error *error)
{
    ecf_problem tube;
    ecf_exercise shortest; /* along z the thin directions have their narrowest cells */
    ECF_TRY(make_tube(check, mach, &tube, error));
    ECF_TRY(ecf_problem_pose(check, &tube, COARSE_CELLS, &shortest, error));
    ecf_problem model = tube;
    model.dims = ecf_outside_first_dims(check->outside);
    model.first = model.dims - 1;
    double expected, found;
    ECF_TRY(coarse_error(check, &model, mach, shortest.job.steps, &expected, error));
    for (int way = 0; way < 2 * tube.dims; way++) {
        tube.first = way / 2;
        tube.reversed = way % 2;
        ECF_TRY(coarse_error(check, &tube, mach, shortest.job.steps, &found, error));
        if (ecf_check_record(check, fabs(found / expected - 1)))
            ecf_check_explain(check, "the L1 error is %.3g on %s, and %.3g along +%c in %d-D",
                              found, describe(&tube, mach).text, expected, 'x' + model.first,
                              model.dims);
    }
    return ECF_OK;
}

static ecf_status measure_directions(ecf_check *check, ecf_error *error)
{
    ECF_TRY(compare_directions(check, ECF_SONIC_TUBE, error));
    return compare_directions(check, ECF_SUPERSONIC_TUBE, error);
}

/* ---- Conservation ---------------------------------------------------------------------------- */

/* A sine wave of velocity, which steepens into two shocks that part. Across each, u jumps by 0.8 c.
 */
static ecf_status make_collision(ecf_check *check, const ecf_problem *tube, ecf_job *job,
                                 ecf_error *error)
{
    const ecf_state *const left = &ecf_flow_riemann(tube->flow)->sides[ECF_LEFT].undisturbed.state;
    const int d = tube->first;
    job->name = "collision";
    job->flow = NULL;
    ECF_TRY(ecf_job_allocate_states(check, job, &job->initial, error));
    for (size_t i = 0; i < job->count; i++) {
        job->initial[i].state = *left;
        job->initial[i].u[d] = 0.8 * left->c * sin(2 * M_PI * job->x[i][d]);
    }
    ecf_job_span(job, 0.25 / left->c, 0.3 * ecf_job_unit_step(job));
    return ECF_OK;
}

static ecf_status measure_conservation(ecf_check *check, ecf_error *error)
{
    ecf_problem tube;
    ECF_TRY(make_tube(check, ECF_SONIC_TUBE, &tube, error));
    for (int way = 0; way < 2 * tube.dims; way++) {
        ecf_exercise exercise;
        ecf_point_state *final;
        tube.first = way / 2;
        tube.reversed = way % 2;
        ECF_TRY(ecf_problem_pose(check, &tube, COARSE_CELLS, &exercise, error));
        ECF_TRY(run_tube(check, &tube, ECF_SONIC_TUBE, &exercise.job, &final, error));
        ecf_record_totals(check, &exercise.job, final, describe(&tube, ECF_SONIC_TUBE).text);
        if (!tube.reversed)
            continue;
        ECF_TRY(make_collision(check, &tube, &exercise.job, error));
        ECF_TRY(ecf_job_run(check, &exercise.job, &final, error));
        ecf_record_totals(check, &exercise.job, final,
                          ecf_format("streams that collide along %c", 'x' + tube.first).text);
    }
    return ECF_OK;
}

static const ecf_gate gates[] = {
    {
        .name = "conservation",
        .quantity = "change of total mass, momentum and energy across shocks, along each direction",
        .measure = measure_conservation,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "As for invariants/conservation.",
    },
    {
        .name = "directions",
        .quantity = "change of a sonic or supersonic tube's error with its direction and sense",
        .measure = measure_directions,
        .claims = ECF_SOLVER_SHOCKS | ECF_SOLVER_CARTESIAN,
        .limit = 0.05,
        .reason = "A scheme whose stages look opposite ways, as MacCormack's do, differs by a few "
                  "percent. Any other gives the same error.",
    },
    {
        .name = "rarefaction",
        .quantity = "largest jump in a sonic fan on 200 cells, over that on 50",
        .measure = measure_rarefaction,
        .variants = ECF_FIRST_DIMS,
        .limit = 0.75,
        .reason = "A shock keeps its jump. In a fan it falls with the spacing, to 0.25, or to 0.57 "
                  "where a narrow entropy fix leaves a kink.",
    },
};

const ecf_gate_group ecf_outside_shock_gates = {
    .name = "shocks",
    .title = "Shocks and sonic points",
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.setup = {.flow = "shock-tube"},
                                  .variants = ECF_EACH_DIMS,
                                  .takes = ECF_ANY_GAS,
                                  .claims = ECF_SOLVER_SHOCKS},
};
