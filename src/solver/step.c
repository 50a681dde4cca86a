/* Time steps, and the way back from one that broke down. */
#include "solver/private.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    HALVINGS_MAX = 6
};

typedef struct {
    double dt, gamma;
    bool last;           /* it lands on the end time */
    double entropy_rate; /* Σ b_i w·R_i */
    int64_t switched;
    double given[ECF_BUDGET_OF_STEP];     /* Σ b_i times each rate of the budget */
    double rewritten[ECF_BUDGET_OF_STEP]; /* what setting the walls then added */
} step;

/* A fixed dt that divides the time left is kept as it is, so that a run which stops there and goes
 * on takes the same steps as one that does not stop. Under relaxation a sliver of a last step would
 * leave γ ill-determined, so the step before it is stretched instead. */
static void choose_step(const ecf_solver *solver, const ecf_advance_spec *spec, step *s)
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
static int run_stages(ecf_solver *solver, const ecf_advance_spec *spec, step *s)
{
    ecf_clear_budget(solver, budget_size(&solver->spec));
    for (int n = 0; n < solver->method->stages; n++) {
        ecf_pass pass = stage_pass(solver, n, s->dt);
        pass.wants_speed = n == 0 && spec->cfl > 0;
        if (!ecf_run_stage(solver, &pass))
            return n;
        if (pass.sums > 0)
            s->entropy_rate += solver->method->stage[n].b *
                               ecf_exact_sum_value(&solver->tally.sum[ECF_SUM_ENTROPY_RATE]);
        if (n == 0) {
            s->switched = solver->tally.switched;
            solver->has_previous = false;
            choose_step(solver, spec, s);
        }
    }
    ecf_collect_budget(solver, budget_size(&solver->spec), s->given);
    return solver->method->stages;
}

static bool relax_step(ecf_solver *solver, step *s)
{
    ecf_pass pass = {.input = ecf_present_state(solver), .out = solver->slope[0]};
    pass.input.slope = solver->slope[0];
    pass.input.step = s->dt;
    if (!ecf_relax(solver, &pass.input, s->entropy_rate, &s->gamma))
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

static void record_budget(ecf_solver *solver, const step *s)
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
static void record_step(ecf_solver *solver, const ecf_advance_spec *spec, const step *s)
{
    ecf_progress *const progress = &solver->progress;
    const ecf_layout *const layout = &solver->layout;
    progress->steps++;
    progress->dt = s->dt;
    progress->gamma = s->gamma;
    progress->entropy_produced += s->gamma * s->dt * s->entropy_rate;
    progress->pairs += ecf_geometry_nodes(&layout->geometry) * layout->dims * layout->reach;
    progress->switched_pairs += s->switched;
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

/* The CFL number up to which every linear mode is stable. */
static double stable_cfl(const ecf_solver *solver)
{
    /* The largest of the modified wavenumber Σ 2 a_k sin(kθ), by half the order. */
    static const double wavenumber[] = {1, 1.3722, 1.5860, 1.7306};
    /* With dissipation the eigenvalues leave the imaginary axis. */
    static const double upwind[][4] = {
        [ECF_RK4] = {1.39, 1.74, 1.73, 1.68}, [ECF_RK3] = {1.25, 1.26, 1.09, 1.00}};
    const int half_order = solver->layout.reach - 1;
    const double central = solver->method->imaginary_limit / wavenumber[half_order];
    return solver->spec.dissipation ? fmin(central, upwind[solver->spec.integrator][half_order])
                                    : central;
}

static const char *remedy(const ecf_solver *solver)
{
    static const char *const remedies[] = {
        [ECF_DISSIPATION_NONE] = ", and these fluxes damp no oscillation: --dissipation does",
        [ECF_DISSIPATION_UPWIND] = ". A shock or a strong contact needs --dissipation shock",
        [ECF_DISSIPATION_SHOCK] = ". A strong jump can need a CFL number of 0.2 to 0.5",
    };
    return solver->spec.flux->traits & ECF_ENTROPY_STABLE ? "" : remedies[solver->spec.dissipation];
}

static void append_likely_cause(ecf_solver *solver, double dt, ecf_error *error)
{
    if (solver->tally.fault.cause != ECF_FAULT_STATE || ecf_survey(solver, 0, true, NULL) != ECF_OK)
        return;
    const double cfl = dt * solver->tally.speed, stable = stable_cfl(solver);
    if (cfl > stable) {
        ecf_error_append(error,
                         ". Likely cause: the step is too large. Its CFL number is %.3g, and %s at "
                         "order %d is sure to be stable only up to %.2f",
                         cfl, solver->method->name, solver->spec.order, stable);
        return;
    }
    ecf_error_append(error,
                     ". Likely cause: the step is stable (CFL %.3g), so the flow has probably "
                     "outgrown the grid or the gas%s",
                     cfl, remedy(solver));
    if (strcmp(solver->spec.flux->name, "ec") == 0)
        ecf_error_append(error, ". The pole of ec can also do this; ec-dg has none");
}

static bool is_in_state(const ecf_fault *fault)
{
    return fault->cause == ECF_FAULT_STATE || fault->cause == ECF_FAULT_TRANSPORT;
}

/* A fault in the present state was made by the step before, which is then taken back. */
static ecf_status break_down(ecf_solver *solver, double dt, ecf_error *error)
{
    if (solver->has_previous && is_in_state(&solver->tally.fault)) {
        dt = solver->progress.dt;
        swap(&solver->state, &solver->slope[1]);
        solver->progress = solver->previous;
    }
    solver->has_previous = false;
    if (solver->tally.fault.number != ECF_NO_FAULT)
        ecf_describe_fault(solver, &solver->tally.fault, error);
    else
        ecf_error_set(error, "relaxation finds no factor near 1 that balances the entropy");
    ecf_error_prepend(error, "the run broke down in step %lld, after t = %.9g s: ",
                      (long long)solver->progress.steps + 1, solver->progress.time);
    append_likely_cause(solver, dt, error);
    return ECF_BREAKDOWN;
}

static bool try_step(ecf_solver *solver, const ecf_advance_spec *spec, step *s)
{
    *s = (step){.gamma = 1};
    const int passed = run_stages(solver, spec, s);
    if (passed == 1) /* the stage that failed has spoilt the guess */
        memcpy(solver->guess, solver->spare_guess,
               (size_t)ecf_layout_slots(&solver->layout) * sizeof *solver->guess);
    return passed == solver->method->stages && (!solver->spec.relaxation || relax_step(solver, s));
}

/* The sensor of shocks can switch between the stages of a step, which then has no factor γ. A
 * shorter step has one. */
static bool may_halve(const ecf_solver *solver, const ecf_advance_spec *spec)
{
    return solver->spec.dissipation == ECF_DISSIPATION_SHOCK && spec->cfl > 0 &&
           solver->tally.fault.number == ECF_NO_FAULT;
}

static ecf_status take_step(ecf_solver *solver, const ecf_advance_spec *spec, ecf_error *error)
{
    step s;
    ecf_advance_spec tried = *spec;
    for (int halvings = 0; !try_step(solver, &tried, &s); halvings++, tried.cfl /= 2)
        if (halvings == HALVINGS_MAX || !may_halve(solver, spec))
            return break_down(solver, s.dt, error);

    if (ecf_geometry_has(&solver->layout.geometry, ECF_WALL)) {
        ecf_hold_walls(solver, solver->slope[0]);
        ecf_collect_budget(solver, ECF_BUDGET_OF_STEP, s.rewritten);
    }
    swap(&solver->state, &solver->slope[0]);
    swap(&solver->slope[0], &solver->slope[1]);
    solver->previous = solver->progress;
    solver->has_previous = true;
    record_step(solver, spec, &s);
    return ECF_OK;
}

ecf_status ecf_solver_advance_while(ecf_solver *solver, const ecf_advance_spec *spec,
                                    bool (*go_on)(void *context), void *context, ecf_error *error)
{
    if (!solver)
        return ECF_FAIL(error, ECF_INVALID, "there is no solver to advance");
    ECF_TRY(ecf_solver_check_advance(spec, error));
    for (int64_t taken = 0; spec->steps == 0 || taken < spec->steps; taken++) {
        if (spec->end_time > 0 && solver->progress.time >= spec->end_time)
            break;
        ECF_TRY(take_step(solver, spec, error));
        if (go_on && !go_on(context))
            break;
    }
    if (ecf_survey(solver, 0, false, NULL) != ECF_OK)
        return break_down(solver, solver->progress.dt, error);
    return ECF_OK;
}

ecf_status ecf_solver_advance(ecf_solver *solver, const ecf_advance_spec *spec, ecf_error *error)
{
    return ecf_solver_advance_while(solver, spec, NULL, NULL, error);
}
