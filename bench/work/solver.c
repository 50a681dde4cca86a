/* Steps of the tuned solver, with the case's own rule for the step size.
 *
 * The check takes one more step, and repeats it with the plain solver on a patch of the same grid.
 * The patch is so wide that nothing from its edges reaches its middle within the step, so the check
 * is exact there and costs no more at 192³ than at 32³. Conservation of mass covers the rest. */
#include "bench/work/flow.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_WORK = 1 << 17, /* points times stages in a run: a few milliseconds */
    PATCH_MIDDLE = 2,
    PATCH_BOUNDED_MAX = 2 * ECF_CLOSURE_MAX + 4 * 2 * ECF_REACH_MAX
};

typedef struct {
    ecf_work work;
    ecf_setup *setup;
    ecf_solver *solver;
    ecf_advance_spec advance;
} solver_work;

typedef struct {
    ecf_box box;
    int64_t margin[3][2];             /* the nodes at each end that the edge can reach */
    ecf_node *before, *tuned, *plain; /* the state before the step, and after it by each solver */
} patch;

static ecf_status create(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error)
{
    solver_work *const self = (solver_work *)work;
    ECF_TRY(ecf_bench_flow_create(benchmark, &self->setup, &self->solver, error));
    const ecf_box box = ecf_solver_box(self->solver);
    const int64_t step_work = ecf_bench_box_nodes(&box) * ecf_solver_stages(self->solver);
    self->advance = (ecf_advance_spec){.dt = self->setup->advance.dt,
                                       .cfl = self->setup->advance.cfl,
                                       .steps = (LEAST_WORK + step_work - 1) / step_work};
    *work = (ecf_work){.units = (double)(step_work * self->advance.steps),
                       .threads = ecf_solver_threads(self->solver),
                       .points = (double)ecf_bench_box_nodes(&box)};
    return ECF_OK;
}

/* A call ends by checking the state. A real run pays that once, so it is not timed with a step. */
static bool note_last_step(void *context)
{
    solver_work *const self = context;
    if (ecf_solver_progress(self->solver)->steps % self->advance.steps == 0)
        self->work.finished = ecf_bench_clock();
    return true;
}

static ecf_status run(ecf_work *work, ecf_error *error)
{
    solver_work *const self = (solver_work *)work;
    return ecf_solver_advance_while(self->solver, &self->advance, note_last_step, self, error);
}

/* Off the planes of symmetry in x and y, and across the middle of z, where threads meet. Along a
 * bounded direction it starts at the low face, and its middle is that closure. */
static patch place_patch(const ecf_solver *solver)
{
    static const double position[3] = {0.2, 0.7, 0.5};
    const ecf_geometry *const geometry = ecf_solver_geometry(solver);
    const int stencil = geometry->reach * (ecf_solver_spec_of(solver)->transport ? 2 : 1);
    const int64_t reach = (int64_t)ecf_solver_stages(solver) * stencil;
    patch part = {.box = ecf_solver_box(solver)};
    for (int d = 0; geometry->dims > 1 && d < 3; d++) {
        const int closure = ecf_geometry_closure(geometry, d);
        const int64_t low = closure > 0 ? 0 : reach, high = reach + closure;
        const int64_t spare =
            part.box.count[d] - (low + (closure > 0 ? closure : PATCH_MIDDLE) + high);
        if (spare > 0) {
            part.box.first[d] = closure > 0 ? 0 : (int64_t)(position[d] * (double)spare);
            part.box.count[d] -= spare;
            part.margin[d][0] = low;
            part.margin[d][1] = high;
        }
    }
    return part;
}

typedef struct {
    ecf_geometry geometry;
    const ecf_node *nodes;
} stored_state;

static int64_t nearest_node(const ecf_geometry *geometry, int d, double x)
{
    int64_t low = 0, high = geometry->direction[d].count - 1;
    while (low < high) {
        const int64_t middle = (low + high) / 2;
        if (x < ecf_geometry_coordinate(geometry, d, (double)middle + 0.5))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static ecf_status stored_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const stored_state *const state = context;
    int64_t index = 0;
    for (int d = state->geometry.dims - 1; d >= 0; d--)
        index =
            index * state->geometry.direction[d].count + nearest_node(&state->geometry, d, x[d]);
    *node = state->nodes[index];
    return ECF_OK;
}

static ecf_status step_patch(const ecf_solver *solver, double dt, patch *part, ecf_error *error)
{
    const ecf_geometry *const whole = ecf_solver_geometry(solver);
    ecf_solver_spec spec = *ecf_solver_spec_of(solver);
    ecf_boundaries boundaries = spec.boundaries ? *spec.boundaries : (ecf_boundaries){0};
    double nodes[3][PATCH_BOUNDED_MAX];
    for (int d = 0; d < spec.grid.dims; d++) {
        const int64_t count = part->box.count[d];
        if (count == spec.grid.cells[d])
            continue;
        spec.grid.length[d] = ecf_geometry_spacing_times(whole, d, (double)count);
        spec.grid.cells[d] = count;
        for (int64_t i = 0; ecf_geometry_is_bounded(whole, d) && i < count; i++) {
            nodes[d][i] = ecf_geometry_coordinate(whole, d, (double)i);
            boundaries.nodes[d] = nodes[d];
        }
        boundaries.stretch[d] = 0;
    }
    spec.boundaries = spec.boundaries ? &boundaries : NULL;
    stored_state state = {ecf_geometry_of(&spec), part->before};
    spec.initial = stored_node;
    spec.context = &state;
    spec.relaxation = false;

    ecf_plain *plain;
    ECF_TRY(ecf_plain_create(&spec, &plain, error));
    const ecf_status status = ecf_plain_advance(plain, dt, 1, error);
    part->plain = ecf_bench_read_plain(plain, ecf_bench_box_nodes(&part->box));
    ecf_plain_free(plain);
    return status;
}

/* Relaxation scales the increment by γ. */
static ecf_node relaxed(const ecf_node *before, const ecf_node *after, double gamma)
{
    ecf_node node = {.rho = before->rho + gamma * (after->rho - before->rho),
                     .T = before->T + gamma * (after->T - before->T)};
    for (int c = 0; c < 3; c++)
        node.velocity[c] = before->velocity[c] + gamma * (after->velocity[c] - before->velocity[c]);
    return node;
}

static double difference_in_middle(const patch *part, const ecf_gas *gas, double gamma)
{
    const int64_t *const count = part->box.count;
    const int64_t(*const margin)[2] = part->margin;
    double worst = 0;
    for (int64_t z = margin[2][0]; z < count[2] - margin[2][1]; z++)
        for (int64_t y = margin[1][0]; y < count[1] - margin[1][1]; y++)
            for (int64_t x = margin[0][0]; x < count[0] - margin[0][1]; x++) {
                const int64_t i = (z * count[1] + y) * count[0] + x;
                const ecf_node expected = relaxed(&part->before[i], &part->plain[i], gamma);
                worst =
                    ecf_worse(worst, ecf_bench_node_difference(gas, &expected, &part->tuned[i]));
            }
    return worst;
}

static ecf_status check_step(solver_work *self, patch *part, double *difference, ecf_error *error)
{
    ecf_solver *const solver = self->solver;
    const ecf_progress *const progress = ecf_solver_progress(solver);
    const double dt = progress->dt;

    part->before = ecf_bench_read_tuned(solver, &part->box);
    ECF_TRY(ecf_solver_advance(solver, &(ecf_advance_spec){.dt = dt, .steps = 1}, error));
    part->tuned = ecf_bench_read_tuned(solver, &part->box);
    if (!part->before || !part->tuned)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(step_patch(solver, dt, part, error));
    if (!part->plain)
        return ECF_FAIL_MEMORY(error);

    ecf_diagnostics diagnostics;
    ECF_TRY(ecf_solver_diagnose(solver, &diagnostics, error));
    const double gamma = self->setup->solver.relaxation ? progress->gamma : 1;
    *difference = ecf_worse(difference_in_middle(part, self->setup->gas, gamma),
                            fabs(diagnostics.mass_drift));
    return ECF_OK;
}

static ecf_status check(ecf_work *work, double *difference, ecf_error *error)
{
    solver_work *const self = (solver_work *)work;
    patch part = place_patch(self->solver);
    const ecf_status status = check_step(self, &part, difference, error);
    free(part.before);
    free(part.tuned);
    free(part.plain);
    return status;
}

static void release(ecf_work *work)
{
    solver_work *const self = (solver_work *)work;
    ecf_solver_free(self->solver);
    ecf_setup_free(self->setup);
}

const ecf_bench_kind ecf_bench_solver = {
    .unit = "ns/point/stage",
    .checked_against = "the plain solver",
    .check_limit = ECF_BENCH_FLOW_LIMIT,
    .size = sizeof(solver_work),
    .create = create,
    .run = run,
    .check = check,
    .release = release,
};
