/* The solver against exact solutions: its order in space and in time. A case of fewer directions
 * than the solver's is laid along its last ones. */
#include "verify/convergence.h"
#include "verify/gates/instruments/scales.h"
#include "verify/solver/checks/shocks.h"
#include "verify/solver/job_run.h"
#include "verify/solver/problem.h"
#include "verify/solver/rivals.h"
#include "verify/solver/rough.h"

#include <float.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The solver's --accuracy is not our gas's, whose exact solutions keep all their digits. */
static ecf_status make_problem(ecf_check *check, const char *rival, ecf_problem *problem,
                               ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(check->gate->setup.flow, &definition, error));
    const int dims = ecf_check_dims(check);
    const int own = dims < definition->max_dims ? dims : definition->max_dims;
    const double accuracy = check->declared.accuracy;
    double speed_ratio;
    ecf_flow *flow;
    check->declared.accuracy = 0;
    const ecf_status status = ecf_scaled_flow(check, definition, own, &flow, &speed_ratio, error);
    check->declared.accuracy = accuracy;
    ECF_TRY(status);
    *problem = (ecf_problem){.flow = flow,
                             .dims = rival ? own : dims,
                             .first = rival ? 0 : dims - own,
                             .averages = !rival && check->outside->averages,
                             .time = check->gate->setup.end_time / speed_ratio,
                             .rival = rival};
    check->floor = fmax(ECF_DEFAULT_FLOOR, accuracy);
    check->setup.dims = dims;
    return ECF_OK;
}

/* ---- In space -------------------------------------------------------------------------------- */

typedef struct {
    ecf_problem problem;
    double *on_slopes; /* each grid's error away from the extrema */
} space_study;

/* The mean error where ρ is in the middle half of its range. */
static double error_on_slopes(const ecf_exercise *exercise, ecf_gap *gaps)
{
    const ecf_job *const job = &exercise->job;
    double low = INFINITY, high = 0, sum = 0, share = 0;
    for (size_t i = 0; i < job->count; i++) {
        low = fmin(low, exercise->exact[i].state.rho);
        high = fmax(high, exercise->exact[i].state.rho);
    }
    for (size_t i = 0; i < job->count; i++) {
        /* A weight that fades, so that it matters little which nodes lie at the edge. */
        const double off = (2 * exercise->exact[i].state.rho - low - high) / (high - low);
        const double weight = job->weights[i] * fmax(1 - 4 * off * off, 0);
        sum += weight * ecf_gap_length(gaps[i], NULL);
        share += weight;
    }
    return sum / share;
}

static ecf_status spatial_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    const space_study *const study = resolution->context;
    ecf_exercise exercise;
    ecf_gap *gaps;
    ECF_TRY(ecf_problem_pose(check, &study->problem, resolution->count, &exercise, error));
    ecf_job_show_order(check, &exercise.job);
    ECF_TRY(ecf_exercise_settle(check, &exercise, &gaps, error));
    *found = ecf_gaps_norm(&exercise.job, gaps, NULL);
    *resolution->actual =
        ecf_job_resolution(&exercise.job, resolution->count, study->problem.flow->dims);
    study->on_slopes[check->points] = error_on_slopes(&exercise, gaps);
    return ECF_OK;
}

/* A rival gets a shorter step in place of the search for one. */
static ecf_status rival_error(ecf_check *check, const char *rival, double cells, double *found,
                              ecf_error *error)
{
    ecf_problem problem;
    ecf_exercise exercise;
    ecf_gap *gaps;
    const double floor = check->floor;
    ECF_TRY(make_problem(check, rival, &problem, error));
    check->floor = floor;
    ECF_TRY(ecf_problem_pose(check, &problem, (int64_t)cells, &exercise, error));
    for (int k = 0; k < (problem.dims == 1 ? 3 : 1); k++)
        ecf_job_halve_step(&exercise.job);
    ECF_TRY(ecf_exercise_run(check, &exercise, &gaps, error));
    *found = ecf_gaps_norm(&exercise.job, gaps, NULL);
    return ECF_OK;
}

/* Limiters and WENO weights lose order at extrema. A wrong stencil loses it everywhere. */
static void explain_extrema(ecf_check *check, const double *on_slopes)
{
    size_t last = check->points - 1;
    while (last > 2 && on_slopes[last] < 10 * check->floor)
        last--;
    const double order =
        log(on_slopes[last - 2] / on_slopes[last]) / log(check->x[last] / check->x[last - 2]);
    const double claimed = ecf_check_limit(check);
    const ecf_string before = ecf_format("%s", check->detail);
    ecf_check_explain(check, "%s%saway from extrema the order is %.2f, so order %g %s", before.text,
                      *before.text ? "\n" : "", order, claimed,
                      order >= claimed - ecf_order_tolerance(claimed)
                          ? "holds there: a limiter or WENO's weights lose it at extrema. Claim "
                            "what is left, or waive this check."
                          : "does not hold there either.");
}

static ecf_status measure_order(ecf_check *check, ecf_error *error)
{
    static const int64_t finest[] = {400, 140, 48};
    double on_slopes[ECF_GRIDS_MAX];
    space_study study = {.on_slopes = on_slopes};
    ECF_TRY(make_problem(check, NULL, &study.problem, error));
    const int own = study.problem.flow->dims;
    check->setup.end_time = study.problem.time;
    ECF_TRY(ecf_climb_grids(
        check,
        &(ecf_ladder){.error_at = spatial_error, .context = &study, .finest = finest[own - 1]},
        error));
    if (own == 1 && !ecf_check_would_pass(check))
        explain_extrema(check, on_slopes);
    ecf_check_cover(check, "Orders are those of the L1 error of %s, over short runs.",
                    study.problem.averages ? "cell averages" : "point values");
    ecf_check_add_rivals(check, rival_error);
    return ECF_OK;
}

/* ---- In time --------------------------------------------------------------------------------- */

enum {
    TIME_CELLS = 12,
    SMOOTH_RUNS = 5,
    ROUGH_POINTS = 3
};

/* So many runs, each of half the step before. */
static ecf_status run_halving(ecf_check *check, ecf_exercise exercise, size_t count, ecf_gap **runs,
                              ecf_error *error)
{
    for (size_t k = 0; k < count; k++, ecf_job_halve_step(&exercise.job))
        ECF_TRY(ecf_exercise_run(check, &exercise, &runs[k], error));
    return ECF_OK;
}

/* In multiples of the fewest. They lie close, for few gaps stand clear of single precision. */
static const int64_t rough_steps[ROUGH_POINTS] = {2, 3, 4};

/* The gap to the run of half the step, as the median point has it: the last is the median of the
 * points' gaps, and the ratios are the medians of their ratios. */
static ecf_status median_gaps(ecf_check *check, ecf_exercise exercise, double gaps[ROUGH_POINTS],
                              ecf_error *error)
{
    const ecf_job whole = exercise.job;
    double *const ratios = ecf_check_allocate(check, whole.count, 2 * sizeof *ratios);
    if (!ratios)
        return ECF_FAIL_MEMORY(error);
    double *const finer = ratios + whole.count;
    for (int k = ROUGH_POINTS - 1; k >= 0; k--) {
        const bool is_last = k == ROUGH_POINTS - 1;
        ecf_gap *runs[2];
        exercise.job.steps = whole.steps * rough_steps[k];
        exercise.job.dt = whole.dt / (double)rough_steps[k];
        ECF_TRY(run_halving(check, exercise, 2, runs, error));
        for (size_t i = 0; i < whole.count; i++) {
            const double gap = ecf_gap_length(runs[0][i], runs[1][i]);
            ratios[i] = is_last ? gap : gap / fmax(finer[i], DBL_MIN);
            finer[i] = gap;
        }
        gaps[k] = gsl_stats_median(ratios, 1, whole.count) * (is_last ? 1 : gaps[k + 1]);
    }
    return ECF_OK;
}

/* A limiter or an upwind flux has kinks, and a point that crosses one loses order. In a short time
 * on a rough field, with no sonic or stagnation point, most cross none. The time is the shortest
 * whose gaps stand clear of round-off. A source is added to this field as to any other. */
static ecf_status try_rough_field(ecf_check *check, const ecf_problem *problem, ecf_error *error)
{
    const int64_t least = check->outside->min_cells;
    ecf_exercise exercise;
    ecf_job *const job = &exercise.job;
    ECF_TRY(ecf_problem_pose(check, problem, problem->flow->dims == 1 ? 128 : least + 8, &exercise,
                             error));
    if (!problem->flow->definition->source)
        job->flow = NULL;
    const char *const name = check->setup.flow;
    ECF_TRY(
        ecf_job_seed(check, (ecf_seeded_field){.kind = ECF_ROUGH_FIELD, .mach = 0.5}, job, error));
    check->setup.flow = name;
    exercise.exact = job->initial;

    const double floor = fmax(2e-14, 5 * check->declared.accuracy), unit = ecf_job_unit_step(job);
    double gaps[ROUGH_POINTS] = {0};
    for (int doublings = 0; doublings <= 10 && !(gaps[ROUGH_POINTS - 1] > floor); doublings++) {
        ecf_job_span(job, ldexp(0.003, doublings) * unit,
                     0.8 * unit); /* which is divided by 2 or more */
        ECF_TRY(median_gaps(check, exercise, gaps, error));
    }
    if (!(gaps[ROUGH_POINTS - 1] > floor))
        return ECF_FAIL(error, ECF_BREAKDOWN,
                        "the integrator's error is under %.1g at every stable step, which hides it "
                        "in the solver's rounding.\nCheck --time-order on a build in double "
                        "precision, with no --accuracy.",
                        floor);
    check->points = 0;
    check->floor = floor;
    for (int k = 0; k < ROUGH_POINTS; k++)
        ecf_check_add_point(check, (double)(job->steps * rough_steps[k]), gaps[k]);
    return ECF_OK;
}

/* An integrator's error is the same on any grid that resolves the wave. */
static ecf_status explain_mixed_error(ecf_check *check, const ecf_problem *problem, int64_t cells,
                                      ecf_error *error)
{
    double gaps[2];
    for (int64_t k = 0, steps = 0; k < 2; k++) {
        ecf_exercise exercise;
        ecf_gap *runs[2];
        ECF_TRY(ecf_problem_pose(check, problem, (4 - 2 * k) * cells, &exercise, error));
        exercise.job.steps = steps = k ? steps : 8 * exercise.job.steps;
        exercise.job.dt = problem->time / (double)steps;
        ECF_TRY(run_halving(check, exercise, 2, runs, error));
        gaps[k] = ecf_gaps_norm(&exercise.job, runs[0], runs[1]);
    }
    const double power = log2(gaps[1] / gaps[0]);
    if (power > 0.6 && gaps[0] > 10 * ECF_DEFAULT_FLOOR)
        ecf_check_explain(check,
                          "at one step, the gap falls with the spacing as h^%.1f. An error in dt*h "
                          "shows so, as in MacCormack's scheme, Hancock's, or with a filter after "
                          "each step.\nSuch a scheme has its order only where dt and h fall "
                          "together: leave out --time-order.",
                          power);
    return ECF_OK;
}

/* With a limiter the order swings from pair to pair, and may meet the claim by chance. */
static bool falls_steadily(const ecf_check *check)
{
    const double *const y = check->y;
    for (size_t k = 2; k < check->points && y[k] > check->floor; k++)
        if (!(fabs(log2(y[k - 2] / y[k - 1]) - log2(y[k - 1] / y[k])) < 0.3))
            return false;
    return true;
}

/* On one grid, each run against the one of half its step. */
static ecf_status measure_time_order(ecf_check *check, ecf_error *error)
{
    ecf_problem problem;
    ecf_exercise exercise;
    ecf_gap *runs[SMOOTH_RUNS];
    const int64_t least = check->outside->min_cells,
                  cells = least > TIME_CELLS ? least : TIME_CELLS;
    ECF_TRY(make_problem(check, NULL, &problem, error));
    ECF_TRY(ecf_problem_pose(check, &problem, cells, &exercise, error));
    ECF_TRY(run_halving(check, exercise, SMOOTH_RUNS, runs, error));
    for (int k = 0; k + 1 < SMOOTH_RUNS; k++)
        ecf_check_add_point(check, ldexp((double)exercise.job.steps, k),
                            ecf_gaps_norm(&exercise.job, runs[k], runs[k + 1]));
    if (ecf_check_would_pass(check) && falls_steadily(check))
        return ECF_OK;
    ECF_TRY(try_rough_field(check, &problem, error));
    ecf_check_cover(check,
                    "The order in time is that of the median point of a rough field, for the "
                    "smooth wave did not show it, as happens with limiters.");
    if (ecf_check_would_pass(check) || problem.flow->dims > 1)
        return ECF_OK;
    return explain_mixed_error(check, &problem, cells, error);
}

static const ecf_gate in_space = {
    .quantity = "order in space of the L1 error of rho, velocity and p",
    .measure = measure_order,
    .variants = ECF_FIRST_DIMS,
    .takes = ECF_ANY_GAS,
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "L1 error of the state",
    .bound = ECF_OF_ORDER,
    .or_higher = true,
    .reason =
        "The order claimed, less 0.25 (0.6 from order 8) for the terms after the leading one.",
};

static const ecf_gate in_time = {
    .like = &in_space,
    .quantity = "order in time of the gap to the run of half the step",
    .measure = measure_time_order,
    .setup = {.end_time = 5e-4},
    .claims = ECF_SOLVER_TIME_ORDER,
    .plot = ECF_ERROR_BY_STEPS,
};

static const ecf_gate of_a_tube = {
    .quantity = "order of the L1 error against the exact Riemann solution",
    .measure = ecf_measure_outside_tube,
    .setup = {.flow = "shock-tube", .refinements = {50, 100, 200}},
    .variants = ECF_FIRST_DIMS,
    .takes = ECF_ANY_GAS,
    .claims = ECF_SOLVER_SHOCKS,
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "L1 error of the state",
    .bound = ECF_AT_LEAST,
    .limit = 0.5,
    .reason = "A contact is smeared at order 2/3 or more, and a wrong wave stalls the error. At "
              "first order it is 1/2, and is reached from below, so the limit is then 1/3.",
};

static const ecf_gate gates[] = {
    {.name = "density-wave",
     .like = &in_space,
     .figure = "density-wave",
     .setup = {.flow = "density-wave", .refinements = {24, 34, 48}, .end_time = 5e-4}},
    {.name = "simple-wave",
     .like = &in_space,
     .figure = "simple-wave",
     .setup = {.flow = "simple-wave", .refinements = {34, 48, 68}, .end_time = 2e-4}},
    {.name = "vortex",
     .like = &in_space,
     .figure = "vortex",
     .setup = {.flow = "vortex", .refinements = {34, 48, 68}, .end_time = 2e-5},
     .variants = "2d 3d"},
    {.name = "manufactured",
     .like = &in_space,
     .figure = "manufactured",
     .setup = {.flow = "manufactured", .refinements = {12, 16, 24}, .end_time = 4e-5},
     .variants = ECF_EACH_DIMS,
     .claims = ECF_SOLVER_SOURCE},
    {.name = "time", .like = &in_time, .figure = "time", .setup = {.flow = "simple-wave"}},
    {.name = "time-source",
     .like = &in_time,
     .figure = "time-source",
     .setup = {.flow = "manufactured"},
     .claims = ECF_SOLVER_TIME_ORDER | ECF_SOLVER_SOURCE},
    {.name = "tube", .like = &of_a_tube, .figure = "tube", .data = &(const double){0}},
    {.name = "sonic-tube",
     .like = &of_a_tube,
     .figure = "sonic-tube",
     .data = &(const double){ECF_SONIC_TUBE}},
    {.name = "supersonic-tube",
     .like = &of_a_tube,
     .figure = "supersonic-tube",
     .data = &(const double){ECF_SUPERSONIC_TUBE}},
};

const ecf_gate_group ecf_outside_order_gates = {
    .name = "order", .title = "Convergence to exact solutions", ECF_GATES(gates)};
