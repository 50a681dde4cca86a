/* One time step: its stages, its relaxation, and what it adds to the progress. */
#include "solver/private.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A fixed dt that divides the time left is kept as it is, so that a run which stops there and goes
 * on takes the same steps as one that does not stop. Under relaxation a sliver of a last step would
 * leave γ ill-determined, so the step before it is stretched instead. */
static void choose_step(const ecf_solver *solver, const ecf_advance_spec *spec, ecf_step *s)
{
    s->dt = spec->dt > 0 ? spec->dt : spec->cfl / solver->tally.speed;
    if (spec->end_time == 0)
        return;
    const double left = (spec->end_time - solver->progress.time) - solver->progress.time_carry;
    const double slack = 1e-9 * s->dt + 4 * DBL_EPSILON * spec->end_time;
    s->last = left <= s->dt * (solver->spec.relaxation ? 1.05 : 1) + slack;
    if (s->last && fabs(left - s->dt) > slack)
        s->dt = left;
}

/* The last slope overwrites the first, which no stencil reads by then. */
static ecf_pass stage_pass(const ecf_solver *solver, int n, double dt)
{
    const ecf_stage *const stage = &solver->method->stage[n];
    const bool last = n == solver->method->stages - 1, relaxed = solver->spec.relaxation;
    ecf_pass pass = {
        .input = {.base = solver->state,
                  .slope = n > 0 ? solver->slope[n - 1] : NULL,
                  .step = stage->a * dt,
                  .guess = n == 1 ? solver->spare_guess : solver->guess},
        .sums = relaxed && stage->b != 0 ? ECF_SUM_ENTROPY_RATE + 1 : 0,
        .time = (solver->progress.time + solver->progress.time_carry) + stage->c * dt,
        .own = stage->own,
        .finish_step = last && !relaxed ? dt : 0,
        .out = solver->slope[last ? 0 : n],
        .guess_out = n == 0   ? solver->spare_guess
                     : n == 1 ? solver->guess
                              : NULL,
        .budget_weight = stage->b,
    };
    for (int m = 0; m < n; m++)
        if (stage->mix[m] != 0) {
            pass.mix[pass.earlier_count] = stage->mix[m];
            pass.earlier[pass.earlier_count++] = solver->slope[m];
        }
    return pass;
}

/* How many sums of the budget can change. */
static int budget_size(const ecf_solver_spec *spec)
{
    if (spec->boundaries || spec->body_force)
        return ECF_BUDGET_OF_STEP;
    return spec->dissipation || spec->transport ? ECF_BUDGET_MADE + 1 : 0;
}

/* Returns the number of stages that passed. The first needs no dt, and yields the speed for it. */
static int run_stages(ecf_solver *solver, const ecf_advance_spec *spec, const float *marks,
                      ecf_step *s)
{
    ecf_clear_budget(solver, budget_size(&solver->spec));
    for (int n = 0; n < solver->method->stages; n++) {
        ecf_pass pass = stage_pass(solver, n, s->dt);
        pass.wants_speed = n == 0 && spec->cfl > 0;
        s->failed = pass.input;
        pass.input.marks = marks;
        if (!ecf_run_stage(solver, &pass))
            return n;
        if (solver->tally.count[ECF_MIXTURES] > s->mixtures)
            s->mixtures = solver->tally.count[ECF_MIXTURES];
        if (pass.sums > 0)
            s->entropy_rate += solver->method->stage[n].b *
                               ecf_exact_sum_value(&solver->tally.sum[ECF_SUM_ENTROPY_RATE]);
        if (n == 0) {
            s->switched = solver->tally.count[ECF_SWITCHED];
            solver->has_previous = false;
            choose_step(solver, spec, s);
        }
    }
    ecf_collect_budget(solver, budget_size(&solver->spec), s->given);
    return solver->method->stages;
}

/* Beside a node that fails the entropy is too far from a parabola along the step to have a γ, and
 * where a node becomes a mixture it jumps. */
static bool relax_step(ecf_solver *solver, ecf_fallback fallback, ecf_step *s)
{
    ecf_pass pass = {.input = ecf_present_state(solver), .out = solver->slope[0]};
    pass.input.slope = solver->slope[0];
    pass.input.step = s->dt;
    s->failed = pass.input;
    const bool forgoes = fallback.unrelaxed || fallback.marks || s->mixtures > 0;
    if (forgoes ? !ecf_forgo_relaxation(solver, &pass.input, s)
                : !ecf_relax(solver, &pass.input, s))
        return false;
    pass.input.step = s->gamma * s->dt;
    return ecf_run_pointwise(solver, solver->kernels->commit, &pass);
}

/* time + time_carry stays the exact sum of the steps (Knuth's two-sum). */
static void add_time(ecf_progress *progress, double dt)
{
    const double sum = progress->time + dt, taken = sum - progress->time;
    const double lost = (progress->time - (sum - taken)) + (dt - taken) + progress->time_carry;
    progress->time = sum + lost;
    progress->time_carry = lost - (progress->time - sum);
}

static void record_budget(ecf_solver *solver, const ecf_step *s)
{
    double change[ECF_BUDGET_OF_STEP];
    for (int n = 0; n < ECF_BUDGET_OF_STEP; n++) {
        const int d = n - ECF_BUDGET_MOMENTUM;
        const double force = d >= 0 && d < 3 ? solver->body_force[d] : 0;
        const double rate =
            s->given[n] + force * ecf_geometry_total_weight(&solver->layout.geometry);
        change[n] = s->gamma * s->dt * rate + s->rewritten[n];
    }
    ecf_budget *const budget = &solver->progress.budget;
    budget->entropy_made += change[ECF_BUDGET_MADE];
    budget->mass += change[ECF_BUDGET_MASS];
    for (int d = 0; d < 3; d++)
        budget->momentum[d] += change[ECF_BUDGET_MOMENTUM + d];
    budget->energy += change[ECF_BUDGET_ENERGY];
    budget->entropy += change[ECF_BUDGET_ENTROPY];
}

/* The last relaxed step counts as dt and not γ dt. Once in a run, that keeps the order. */
static void record_step(ecf_solver *solver, const ecf_advance_spec *spec, const ecf_step *s)
{
    ecf_progress *const progress = &solver->progress;
    const ecf_layout *const layout = &solver->layout;
    progress->steps++;
    progress->dt = s->dt;
    progress->gamma = s->gamma;
    progress->entropy_produced += s->gamma * s->dt * s->entropy_rate + s->written_off;
    progress->pairs += ecf_geometry_nodes(&layout->geometry) * layout->dims * layout->reach;
    progress->switched_pairs += s->switched;
    if (s->mixtures > progress->mixture_nodes)
        progress->mixture_nodes = s->mixtures;
    if (budget_size(&solver->spec) > 0)
        record_budget(solver, s);
    add_time(progress, s->last ? s->dt : s->gamma * s->dt);
    if (s->last || (spec->end_time > 0 && progress->time >= spec->end_time)) {
        progress->time_carry =
            s->last ? progress->time_carry + (progress->time - spec->end_time) : 0;
        progress->time = spec->end_time;
    }
}

static void swap(double **a, double **b)
{
    double *const kept = *a;
    *a = *b;
    *b = kept;
}

static bool try_step(ecf_solver *solver, const ecf_advance_spec *spec, ecf_fallback fallback,
                     ecf_step *s)
{
    *s = (ecf_step){.gamma = 1};
    const int passed = run_stages(solver, spec, fallback.marks, s);
    s->failed_at_start = passed == 0;
    if (passed == 1) /* the stage that failed has spoilt the guess */
        memcpy(solver->guess, solver->spare_guess,
               (size_t)ecf_layout_slots(&solver->layout) * sizeof *solver->guess);
    return passed == solver->method->stages &&
           (!solver->spec.relaxation || relax_step(solver, fallback, s));
}

bool ecf_take_step(ecf_solver *solver, const ecf_advance_spec *spec, ecf_fallback fallback,
                   ecf_step *s)
{
    if (!try_step(solver, spec, fallback, s))
        return false;
    if (ecf_geometry_has(&solver->layout.geometry, ECF_WALL)) {
        ecf_hold_walls(solver, solver->slope[0]);
        ecf_collect_budget(solver, ECF_BUDGET_OF_STEP, s->rewritten);
    }
    swap(&solver->state, &solver->slope[0]);
    swap(&solver->slope[0], &solver->slope[1]);
    solver->previous = solver->progress;
    solver->has_previous = true;
    record_step(solver, spec, s);
    return true;
}

void ecf_undo_step(ecf_solver *solver)
{
    swap(&solver->state, &solver->slope[1]);
    solver->progress = solver->previous;
    solver->has_previous = false;
}
