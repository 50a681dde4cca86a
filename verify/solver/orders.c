/* The solver against exact solutions. A case of fewer directions than the solver's is laid along
 * its last ones, and is uniform along the others. */
#include "verify/convergence.h"
#include "verify/gates/instruments/tubes.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rivals.h"
#include "verify/solver/rough.h"

#include <math.h>
#include <string.h>

enum {
    HALVINGS_MAX = 6 /* of the step on one grid: enough to carry forward Euler to order 6 */
};

static const double cfl = 0.4;

/* The integrator may have this share of an error. It moves the order of a pair by under 0.1. */
static const double time_share = 0.03;

typedef struct {
    const ecf_flow *flow;
    double time;
    int shift; /* the flow's direction d is the grid's d + shift */
    bool averages;
    const char *rival; /* the built-in flux that runs it, or NULL */
} problem;

static ecf_status fill_exact(const problem *p, const ecf_job *job, double time,
                             ecf_point_state *exact, ecf_error *error)
{
    size_t repeat = 1;
    double width[3] = {0};
    for (int d = 0; d < p->shift; d++)
        repeat *= (size_t)job->grid.cells[d];
    for (int d = 0; d < p->flow->dims && p->averages; d++)
        width[d] = ecf_geometry_spacing(&job->geometry, d + p->shift);
    for (size_t i = 0; i < job->count; i += repeat) {
        double x[6] = {0};
        ecf_point_state own;
        ecf_geometry_position(&job->geometry, (int64_t)i, x);
        ECF_TRY(ecf_point_state_exact(p->flow, x + p->shift, width, time, &own, error));
        exact[i] = (ecf_point_state){.state = own.state};
        memcpy(exact[i].u + p->shift, own.u, (size_t)p->flow->dims * sizeof *own.u);
        for (size_t copy = 1; copy < repeat; copy++)
            exact[i + copy] = exact[i];
    }
    return ECF_OK;
}

/* The job, at the CFL number above, and the exact state at its end. */
static ecf_status make_job(ecf_check *check, const problem *p, int64_t cells, ecf_job *job,
                           ecf_point_state **exact, ecf_error *error)
{
    const ecf_flow *const flow = p->flow;
    const bool is_tube = check->gate->claims == ECF_SOLVER_SHOCKS;
    *job = (ecf_job){.name = flow->definition->name, .flow = flow, .rival = p->rival};
    job->grid.dims = flow->dims + p->shift;
    for (int d = 0; d < p->shift; d++) {
        job->grid.cells[d] = check->outside->min_cells;
        job->grid.length[d] = (4 + d) * (double)job->grid.cells[d] / (double)cells;
    }
    for (int d = 0; d < flow->dims; d++) {
        job->grid.cells[d + p->shift] = is_tube ? 2 * cells : cells; /* with its mirror image */
        job->grid.origin[d + p->shift] = is_tube ? 0.5 / (double)cells : flow->origin[d];
        job->grid.length[d + p->shift] = flow->length[d];
    }
    ECF_TRY(ecf_job_allocate(check, job, error));
    if (!(*exact = ecf_check_allocate(check, job->count, sizeof **exact)))
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(fill_exact(p, job, 0, job->initial, error));
    ECF_TRY(fill_exact(p, job, p->time, *exact, error));
    ecf_job end = *job;
    end.initial = *exact;
    job->steps =
        (int64_t)ceil(p->time / (cfl * fmin(ecf_job_unit_step(job), ecf_job_unit_step(&end))));
    job->dt = p->time / (double)job->steps;
    return ECF_OK;
}

/* The five values of each node less the exact ones. */
static ecf_status run_for_gaps(ecf_check *check, const ecf_job *job, const ecf_point_state *exact,
                               double **gaps, ecf_error *error)
{
    ecf_point_state *final;
    ECF_TRY(ecf_job_run(check, job, &final, error));
    if (!(*gaps = ecf_check_allocate(check, job->count, ECF_POINT_STATE_VALUES * sizeof **gaps)))
        return ECF_FAIL_MEMORY(error);
    const ecf_flow_scale scale = ecf_flow_scale_of(exact, job->count);
    for (size_t i = 0; i < job->count; i++) {
        double *const gap = *gaps + i * ECF_POINT_STATE_VALUES, wanted[ECF_POINT_STATE_VALUES];
        ecf_point_state_values(&final[i], scale, gap);
        ecf_point_state_values(&exact[i], scale, wanted);
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            gap[k] -= wanted[k];
    }
    return ECF_OK;
}

/* The L1 norm of a − b, since a limiter lowers the order in any other. b may be NULL. */
static double norm_of(const double *a, const double *b, size_t nodes)
{
    double sum = 0;
    for (size_t i = 0; i < nodes; i++) {
        double square = 0;
        for (size_t k = i * ECF_POINT_STATE_VALUES; k < (i + 1) * ECF_POINT_STATE_VALUES; k++)
            square += pow(a[k] - (b ? b[k] : 0), 2);
        sum += sqrt(square);
    }
    return sum / (double)nodes;
}

static void halve_step(ecf_job *job)
{
    job->dt /= 2;
    job->steps *= 2;
}

/* A rival gets a shorter step in place of the search for one. */
static ecf_status error_of_one_run(ecf_check *check, const ecf_resolution *resolution,
                                   double *found, ecf_error *error)
{
    ecf_job job;
    ecf_point_state *exact;
    double *gaps;
    ECF_TRY(make_job(check, resolution->context, resolution->count, &job, &exact, error));
    for (int k = 0; job.rival && k < (job.grid.dims == 1 ? 3 : 1); k++)
        halve_step(&job);
    ECF_TRY(run_for_gaps(check, &job, exact, &gaps, error));
    *found = norm_of(gaps, NULL, job.count);
    return ECF_OK;
}

/* ---- The order in space ---------------------------------------------------------------------- */

static bool has_settled(const ecf_check *check, const double *last, const double *before,
                        size_t nodes)
{
    return norm_of(last, before, nodes) <=
           fmax(time_share * norm_of(last, NULL, nodes), check->floor / 10);
}

static void extrapolate(double *const runs[], const double *steps, size_t count, size_t values,
                        double *limit)
{
    for (size_t i = 0; i < values; i++) {
        double y[HALVINGS_MAX + 1];
        for (size_t k = 0; k < count; k++)
            y[k] = runs[k][i];
        limit[i] = ecf_value_at_zero(steps, y, count);
    }
}

/* Halves the step until the result settles, or its extrapolation to a step of zero does. */
static ecf_status spatial_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    ecf_job job;
    ecf_point_state *exact;
    ECF_TRY(make_job(check, resolution->context, resolution->count, &job, &exact, error));
    const size_t values = job.count * ECF_POINT_STATE_VALUES;
    double *runs[HALVINGS_MAX + 1], steps[HALVINGS_MAX + 1];
    double *const limits = ecf_check_allocate(check, values, 2 * sizeof *limits);
    if (!limits)
        return ECF_FAIL_MEMORY(error);
    for (size_t k = 0; k <= HALVINGS_MAX; k++, halve_step(&job)) {
        double *const limit = limits + k % 2 * values, *const before = limits + !(k % 2) * values;
        steps[k] = ldexp(1, -(int)k);
        ECF_TRY(run_for_gaps(check, &job, exact, &runs[k], error));
        *found = norm_of(runs[k], NULL, job.count);
        if (k > 0 && has_settled(check, runs[k], runs[k - 1], job.count))
            return ECF_OK;
        extrapolate(runs, steps, k + 1, values, limit);
        if (k > 1 && has_settled(check, limit, before, job.count)) {
            *found = norm_of(limit, NULL, job.count);
            ecf_check_cover(check, "The integrator's error was taken out of the order in space by "
                                   "extrapolation to a step of zero.");
            return ECF_OK;
        }
    }
    return ECF_FAIL(error, ECF_BREAKDOWN,
                    "on %d cells the result does not settle as the step is halved %d times: its "
                    "error is then %.3g",
                    (int)resolution->count, HALVINGS_MAX, *found);
}

/* The solver's --accuracy is not our gas's, whose exact solutions keep all their digits. */
static ecf_status pose(ecf_check *check, const char *rival, problem *p, ecf_error *error)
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
    p->flow = flow;
    p->time = check->gate->setup.end_time / speed_ratio;
    p->rival = rival;
    p->shift = rival ? 0 : dims - own;
    p->averages = !rival && check->outside->averages;
    check->floor = fmax(ECF_DEFAULT_FLOOR, accuracy);
    check->setup.dims = dims;
    return ECF_OK;
}

static ecf_status rival_error(ecf_check *check, const char *rival, double cells, double *found,
                              ecf_error *error)
{
    problem p;
    ECF_TRY(pose(check, rival, &p, error));
    return error_of_one_run(check, &(ecf_resolution){.count = (int64_t)cells, .context = &p}, found,
                            error);
}

static ecf_status measure_order(ecf_check *check, ecf_error *error)
{
    static const int64_t finest[] = {400, 140, 48};
    problem p;
    ECF_TRY(pose(check, NULL, &p, error));
    check->setup.end_time = p.time;
    int64_t least = check->outside->min_cells;
    for (int64_t *cells = check->setup.refinements; *cells; cells++) {
        *cells = *cells > least ? *cells : least;
        least = 2 * (*cells * 2 / 3);
    }
    ECF_TRY(
        ecf_ladder_climb(check, &(ecf_ladder){spatial_error, &p, finest[p.flow->dims - 1]}, error));
    ecf_check_cover(check, "Orders are those of the L1 error of %s, over short runs.",
                    p.averages ? "cell averages" : "point values");
    ecf_check_add_rivals(check, rival_error);
    return ECF_OK;
}

/* ---- The order in time ----------------------------------------------------------------------- */

/* On one grid, each run against the one of half its step. */
static ecf_status measure_time_order(ecf_check *check, ecf_error *error)
{
    problem p;
    ecf_job job;
    ecf_point_state *exact;
    double *before = NULL, *gaps;
    ECF_TRY(pose(check, NULL, &p, error));
    const int64_t least = check->outside->min_cells;
    ECF_TRY(make_job(check, &p, least > 12 ? least : 12, &job, &exact, error));
    for (int k = 0; k <= 4; k++, before = gaps, halve_step(&job)) {
        ECF_TRY(run_for_gaps(check, &job, exact, &gaps, error));
        if (before)
            ecf_check_add_point(check, (double)job.steps / 2, norm_of(before, gaps, job.count));
    }
    return ECF_OK;
}

/* ---- Tubes ----------------------------------------------------------------------------------- */

/* The right state lies on the left one's isotherm, at an eighth of its density. The gate's data is
 * the Mach number of both. */
static ecf_status measure_tube(ecf_check *check, ecf_error *error)
{
    problem p = {.shift = ecf_check_dims(check) - 1};
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const double rho = (box.rho[0] + box.rho[1]) / 2, *const mach = check->gate->data;
    ECF_TRY(ecf_isothermal_tube(check, rho, rho / 8, box.T[1], *mach, &p.flow, error));
    check->setup.end_time = p.time = p.flow->end_time;
    ecf_check_cover(check, "The tubes show convergence to the right waves; overshoots, strong "
                           "shocks and near vacuum were not judged.");
    return ecf_tube_ladder(check, &(ecf_ladder){.error_at = error_of_one_run, .context = &p},
                           error);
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
    .measure = measure_tube,
    .setup = {.flow = "shock-tube", .refinements = {50, 100, 200}},
    .variants = ECF_FIRST_DIMS,
    .takes = ECF_ANY_GAS,
    .claims = ECF_SOLVER_SHOCKS,
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "L1 error of the state",
    .bound = ECF_AT_LEAST,
    .limit = 0.5,
    .reason = "A first-order scheme smears a contact at this order, and the other waves at a "
              "higher one. A wrong wave stalls the error.",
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
    /* Its rarefaction spans the sonic point, where a flux with no entropy fix leaves a shock. */
    {.name = "sonic-tube",
     .like = &of_a_tube,
     .figure = "sonic-tube",
     .data = &(const double){0.6}},
};

const ecf_gate_group ecf_outside_order_gates = {
    .name = "order", .title = "Convergence to exact solutions", ECF_GATES(gates)};
