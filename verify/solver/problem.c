#include "verify/solver/problem.h"

#include "thermo/state.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"
#include "verify/solver/viscosity.h"

#include <float.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum {
    MOMENTS = 6,     /* of an error: up to two and a half waves across the box */
    HALVINGS_MAX = 6 /* of the step on one grid: enough to carry forward Euler to order 6 */
};

static const double cfl = 0.4;

/* The integrator may have this share of an error. It moves the order of a pair by under 0.1. */
static const double time_share = 0.03;

/* ---- Posing ---------------------------------------------------------------------------------- */

static ecf_status exact_state(const ecf_problem *problem, const ecf_job *job, size_t point,
                              double time, ecf_point_state *exact, ecf_error *error)
{
    const ecf_flow *const flow = problem->flow;
    double x[3] = {0}, width[3] = {0};
    for (int d = 0; d < 3 && d < flow->dims; d++) {
        x[d] = job->x[point][problem->first + d];
        width[d] = problem->averages ? ecf_geometry_spacing(&job->geometry, problem->first + d) : 0;
    }
    if (problem->reversed)
        x[0] = flow->length[0] - x[0];
    ecf_point_state own;
    ECF_TRY(ecf_point_state_exact(flow, x, width, time, &own, error));
    if (problem->reversed)
        own.u[0] = -own.u[0];
    *exact = (ecf_point_state){.state = own.state};
    memcpy(exact->u + problem->first, own.u, (size_t)flow->dims * sizeof *own.u);
    return ECF_OK;
}

/* The first point that differs from this one only along the thin directions. */
static size_t first_alike(const ecf_problem *problem, const ecf_job *job, size_t point)
{
    int64_t index[3], number = 0;
    if (job->points_call)
        return point;
    ecf_geometry_index(&job->geometry, (int64_t)point, index);
    for (int d = 2; d >= 0; d--) {
        const bool varies = d >= problem->first && d < problem->first + problem->flow->dims;
        number = number * job->grid.cells[d] + (varies ? index[d] : 0);
    }
    return (size_t)number;
}

static ecf_status fill_exact(const ecf_problem *problem, const ecf_job *job, double time,
                             ecf_point_state *exact, ecf_error *error)
{
    for (size_t i = 0; i < job->count; i++) {
        const size_t alike = first_alike(problem, job, i);
        if (alike == i)
            ECF_TRY(exact_state(problem, job, i, time, &exact[i], error));
        else
            exact[i] = exact[alike];
    }
    return ECF_OK;
}

static ecf_grid grid_of(const ecf_check *check, const ecf_problem *problem, int64_t cells)
{
    const ecf_flow *const flow = problem->flow;
    const bool mirrored = flow->definition->mirrored;
    ecf_grid grid = {.dims = problem->dims};
    for (int d = 0; d < 3 && d < grid.dims; d++) {
        const int own = d - problem->first;
        if (own < 0 || own >= flow->dims) { /* wide cells, which hardly shorten the step */
            grid.cells[d] = check->outside->min_cells;
            grid.length[d] = (4 + d) * (double)grid.cells[d] / (double)cells;
            continue;
        }
        grid.cells[d] = mirrored ? 2 * cells : cells;
        grid.origin[d] = mirrored ? 0.5 / (double)cells : flow->origin[own];
        grid.length[d] = flow->length[own];
    }
    return grid;
}

ecf_status ecf_problem_pose(ecf_check *check, const ecf_problem *problem, int64_t cells,
                            ecf_exercise *exercise, ecf_error *error)
{
    ecf_job *const job = &exercise->job;
    *job = (ecf_job){.name = problem->flow->definition->name,
                     .flow = problem->flow,
                     .grid = grid_of(check, problem, cells),
                     .rival = problem->rival};
    ECF_TRY(ecf_job_place(check, job, error));
    ECF_TRY(ecf_job_allocate_states(check, job, &exercise->exact, error));
    ECF_TRY(fill_exact(problem, job, 0, job->initial, error));
    ECF_TRY(fill_exact(problem, job, problem->time, exercise->exact, error));
    if (problem->flow->definition->source) /* the solver works it out, on the case's own box */
        ECF_TRY(ecf_job_magnify(check, 1, job, error));
    ecf_job end = *job;
    end.initial = exercise->exact;
    ecf_job_span(job, problem->time, cfl * fmin(ecf_job_unit_step(job), ecf_job_unit_step(&end)));
    return ECF_OK;
}

ecf_status ecf_state_of_densities(const ecf_gas *gas, const double densities[ECF_TOTALS],
                                  const ecf_state *near, ecf_point_state *point, ecf_error *error)
{
    const double rho = densities[ECF_TOTAL_MASS];
    double e = densities[ECF_TOTAL_ENERGY] / rho;
    for (int d = 0; d < 3; d++) {
        point->u[d] = densities[ECF_TOTAL_MOMENTUM + d] / rho;
        e -= point->u[d] * point->u[d] / 2;
    }
    return ecf_gas_state_near(gas, ECF_RHO_E, rho, e, near, &point->state, error);
}

ecf_status ecf_job_sort_along(ecf_check *check, const ecf_job *job, int d, size_t **order,
                              ecf_error *error)
{
    if (!(*order = ecf_check_allocate(check, job->count, sizeof **order)))
        return ECF_FAIL_MEMORY(error);
    gsl_sort_index(*order, &job->x[0][d], 3, job->count);
    return ECF_OK;
}

/* ---- The error ------------------------------------------------------------------------------- */

static ecf_status allocate_gaps(ecf_check *check, const ecf_job *job, ecf_gap **gaps,
                                ecf_error *error)
{
    *gaps = ecf_check_allocate(check, job->count, sizeof **gaps);
    return *gaps ? ECF_OK : ECF_FAIL_MEMORY(error);
}

ecf_status ecf_exercise_gaps(ecf_check *check, const ecf_exercise *exercise,
                             const ecf_point_state *final, ecf_gap **gaps, ecf_error *error)
{
    const size_t count = exercise->job.count;
    const ecf_flow_scale scale = ecf_flow_scale_of(exercise->exact, count);
    ECF_TRY(allocate_gaps(check, &exercise->job, gaps, error));
    for (size_t i = 0; i < count; i++) {
        ecf_gap found, wanted;
        ecf_point_state_values(&final[i], scale, found);
        ecf_point_state_values(&exercise->exact[i], scale, wanted);
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            (*gaps)[i][k] = found[k] - wanted[k];
    }
    return ECF_OK;
}

ecf_status ecf_exercise_run(ecf_check *check, const ecf_exercise *exercise, ecf_gap **gaps,
                            ecf_error *error)
{
    ecf_point_state *final;
    ECF_TRY(ecf_job_run(check, &exercise->job, &final, error));
    return ecf_exercise_gaps(check, exercise, final, gaps, error);
}

double ecf_gap_length(const double *a, const double *b)
{
    double square = 0;
    for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
        square += pow(a[k] - (b ? b[k] : 0), 2);
    return sqrt(square);
}

/* The sum of the gaps' first moments, along the directions that are refined. */
static double longest_waves(const ecf_job *job, ecf_gap *a, ecf_gap *b, int64_t cells)
{
    double sum = 0;
    for (int d = 0; d < 3; d++)
        for (int mode = 0; mode < MOMENTS && job->grid.cells[d] == cells; mode++) {
            ecf_gap moment = {0};
            for (size_t i = 0; i < job->count; i++) {
                const double x = (job->x[i][d] - job->grid.origin[d]) / job->grid.length[d];
                const double weight = job->weights[i] * cos(M_PI * mode * x);
                for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
                    moment[k] += weight * (a[i][k] - (b ? b[i][k] : 0));
            }
            sum += ecf_gap_length(moment, NULL);
        }
    return sum;
}

/* In a DG scheme, or on an irregular mesh, the error within an element grows at one order less than
 * the scheme's, until waves have crossed a few elements. These runs are shorter than that. Such an
 * error cancels over an element, so it is allowed that one order, and the long waves are not. */
double ecf_gaps_norm(const ecf_job *job, ecf_gap *a, ecf_gap *b)
{
    double sum = 0;
    for (size_t i = 0; i < job->count; i++)
        sum += job->weights[i] * ecf_gap_length(a[i], b ? b[i] : NULL);
    if (!job->points_call || !job->shows_order)
        return sum;
    int64_t cells = 0;
    int refined = 0;
    for (int d = 0; d < 3; d++) {
        refined = job->grid.cells[d] > cells ? 1 : refined + (job->grid.cells[d] == cells);
        cells = job->grid.cells[d] > cells ? job->grid.cells[d] : cells;
    }
    return longest_waves(job, a, b, cells) + sum / ecf_job_resolution(job, cells, refined);
}

void ecf_job_show_order(ecf_check *check, ecf_job *job)
{
    job->shows_order = true;
    if (job->points_call)
        ecf_check_cover(check,
                        "On the solver's own points, an order is that of the error's longest waves "
                        "plus its L1 norm over the number of points across the box. From point to "
                        "point it may be one lower, as it is for DG in a short run.");
}

/* ---- Taking out the integrator's share ------------------------------------------------------- */

/* A solver in single precision rounds at every step, and loses a change that is under its last
 * digit, so halving the step adds to its error. Errors near that noise can show no order. */
static bool has_settled(ecf_check *check, const ecf_job *job, ecf_gap *last, ecf_gap *before)
{
    const double moved = ecf_gaps_norm(job, last, before);
    if (moved <= fmax(time_share * ecf_gaps_norm(job, last, NULL), check->floor / 10))
        return true;
    const bool is_rounding = moved <= check->declared.accuracy * (2 + (double)job->steps / 4);
    if (is_rounding)
        check->floor = fmax(check->floor, 5 * moved);
    return is_rounding;
}

/* To a step of zero, from runs whose steps halve. */
static ecf_status extrapolate(ecf_check *check, const ecf_job *job, ecf_gap *const runs[],
                              size_t count, ecf_gap **limit, ecf_error *error)
{
    double steps[HALVINGS_MAX + 1], values[HALVINGS_MAX + 1];
    for (size_t run = 0; run < count; run++)
        steps[run] = ldexp(1, -(int)run);
    ECF_TRY(allocate_gaps(check, job, limit, error));
    for (size_t i = 0; i < job->count; i++)
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++) {
            for (size_t run = 0; run < count; run++)
                values[run] = runs[run][i][k];
            (*limit)[i][k] = ecf_value_at_zero(steps, values, count);
        }
    return ECF_OK;
}

static ecf_status fail_to_settle(const ecf_job *job, ecf_gap *const runs[], ecf_error *error)
{
    const double first = ecf_gaps_norm(job, runs[0], NULL);
    const double last = ecf_gaps_norm(job, runs[HALVINGS_MAX], NULL);
    ecf_error_set(error,
                  "on %zu points the result does not settle as the step is halved %d times: its "
                  "error goes from %.3g to %.3g",
                  job->count, HALVINGS_MAX, first, last);
    if (last > 2 * first)
        ecf_error_append(error, ".\nEach step adds an error that does not vanish with the step. If "
                                "that is a filter, scale its strength with the step or turn it "
                                "off. If it is rounding, give --accuracy.");
    return ECF_BREAKDOWN;
}

ecf_status ecf_exercise_settle(ecf_check *check, ecf_exercise *exercise, ecf_gap **gaps,
                               ecf_error *error)
{
    ecf_job *const job = &exercise->job;
    ecf_gap *runs[HALVINGS_MAX + 1], *limits[HALVINGS_MAX + 1];
    ECF_TRY(ecf_exercise_run(check, exercise, &runs[0], error));
    for (size_t k = 1; k <= HALVINGS_MAX; k++) {
        ecf_job_halve_step(job);
        ECF_TRY(ecf_exercise_run(check, exercise, &runs[k], error));
        *gaps = runs[k];
        if (has_settled(check, job, runs[k], runs[k - 1]))
            return ECF_OK;
        ECF_TRY(extrapolate(check, job, runs, k + 1, &limits[k], error));
        *gaps = limits[k];
        if (k > 1 && has_settled(check, job, limits[k], limits[k - 1])) {
            ecf_check_cover(check, "The integrator's error was taken out of the order in space by "
                                   "extrapolation to a step of zero.");
            return ECF_OK;
        }
    }
    /* Double precision has its rounding too, which a scheme of very high order reaches. */
    const double rounding = 4 * DBL_EPSILON * (double)job->steps;
    if (ecf_gaps_norm(job, *gaps, NULL) > rounding)
        return fail_to_settle(job, runs, error);
    check->floor = fmax(check->floor, rounding);
    return ECF_OK;
}

/* ---- Orders ---------------------------------------------------------------------------------- */

ecf_status ecf_climb_grids(ecf_check *check, const ecf_ladder *ladder, ecf_error *error)
{
    int64_t least = check->outside->min_cells;
    for (int64_t *cells = check->setup.refinements; *cells; cells++) {
        *cells = *cells > least ? *cells : least;
        least = 2 * (*cells * 2 / 3);
    }
    return ecf_ladder_climb(check, ladder, error);
}

bool ecf_check_would_pass(const ecf_check *check)
{
    ecf_check copy = *check;
    ecf_check_judge(&copy);
    return copy.verdict == ECF_PASSED;
}
