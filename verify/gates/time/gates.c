/* Orders in time, on one grid. */
#include "verify/gates/groups.h"
#include "verify/gates/instruments/ladder.h"
#include "verify/gates/instruments/survey.h"

enum {
    MOST_STEPS = 256,
    YARDSTICK_STEPS = 3 * MOST_STEPS /* for an 81st of the finest run's error */
};

/* The check's run in so many steps. */
static ecf_status prepare_steps(ecf_check *check, int64_t steps, ecf_trial *trial, ecf_error *error)
{
    ecf_trial_spec setup = check->setup;
    setup.end_time = check->gate->setup.end_time;
    setup.dt = setup.end_time / (double)steps;
    ECF_TRY(ecf_trial_prepare(check, &setup, trial, error));
    check->setup = setup;
    check->setup.dt = check->setup.cfl = 0;
    return ECF_OK;
}

static ecf_status error_in_steps(ecf_check *check, const ecf_resolution *resolution, double *found,
                                 ecf_error *error)
{
    ecf_trial trial;
    ecf_arrays state;
    ECF_TRY(prepare_steps(check, resolution->count, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_trial_stored(check, &trial, &state, error));
    *found = ecf_arrays_worst_distance(&state, resolution->context, trial.count);
    return ECF_OK;
}

static ecf_status measure_against_plain(ecf_check *check, ecf_error *error)
{
    ecf_trial fine;
    ecf_plain *plain;
    ecf_arrays expected;
    ECF_TRY(prepare_steps(check, YARDSTICK_STEPS, &fine, error));
    fine.spec.integrator = ECF_RK4;
    fine.spec.relaxation = false;
    ECF_TRY(ecf_trial_start_plain(check, &fine, &plain, error));
    ECF_TRY(ecf_plain_advance(plain, fine.advance.dt, YARDSTICK_STEPS, error));
    ECF_TRY(ecf_plain_stored(check, plain, fine.count, &expected, error));
    const ecf_ladder ladder = {
        .error_at = error_in_steps, .context = &expected, .finest = MOST_STEPS};
    return ecf_ladder_climb(check, &ladder, error);
}

/* The state of either form, as ρ, ρu and ρE. */
static ecf_status run_in_form(ecf_check *check, ecf_evolve evolve, int64_t steps, ecf_arrays *state,
                              size_t *count, ecf_error *error)
{
    ecf_trial trial;
    ECF_TRY(prepare_steps(check, steps, &trial, error));
    trial.spec.evolve = evolve;
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    ECF_TRY(ecf_arrays_create(check, trial.count, state, error));
    for (size_t i = 0; i < trial.count; i++) {
        double U[ECF_VARIABLES];
        ecf_conserved_vector(&trial.states[i], U);
        for (int v = 0; v < ECF_VARIABLES; v++)
            state->of[v][i] = U[v];
    }
    *count = trial.count;
    return ECF_OK;
}

static ecf_status distance_of_forms(ecf_check *check, const ecf_resolution *resolution,
                                    double *found, ecf_error *error)
{
    ecf_arrays energy, entropy;
    size_t count;
    ECF_TRY(run_in_form(check, ECF_EVOLVE_ENERGY, resolution->count, &energy, &count, error));
    ECF_TRY(run_in_form(check, ECF_EVOLVE_ENTROPY, resolution->count, &entropy, &count, error));
    *found = ecf_arrays_worst_distance(&entropy, &energy, count);
    return ECF_OK;
}

static ecf_status measure_between_forms(ecf_check *check, ecf_error *error)
{
    const ecf_ladder ladder = {.error_at = distance_of_forms, .finest = MOST_STEPS};
    return ecf_ladder_climb(check, &ladder, error);
}

static const ecf_gate defaults = {
    .setup = {.cells = {16}, .refinements = {16, 32, 64, 128}, .end_time = 1e-3},
    .gases = "pr",
    .plot = ECF_ERROR_BY_STEPS,
    .bound = ECF_OF_ORDER,
};

static const ecf_gate with_source = {
    .quantity = "order in time, against the plain solver's RK4 at far smaller steps",
    .measure = measure_against_plain,
    .setup = {.flow = "manufactured", .order = 4},
    .fluxes = "ec-dg ec-nodal keep",
    .figure = "manufactured",
    .reason = "The next lower order is four tolerances away. A source depends on time, which tries "
              "the times of the stages too.",
};

static const ecf_gate relaxed = {
    .like = &with_source,
    .setup = {.flow = "simple-wave", .relaxation = true},
    .figure = "simple-wave",
};

static const ecf_gate both_forms = {
    .quantity = "order in time of the distance between advancing rho s and advancing rho E",
    .measure = measure_between_forms,
    .limit = 4,
    .reason = "The forms are one system of ODEs, so only RK4's error parts them.",
};

static const ecf_gate gates[] = {
    {.name = "fourth-order", .like = &with_source, .variants = "rk4", .limit = 4},
    {.name = "third-order", .like = &with_source, .variants = "rk3", .limit = 3},
    {.name = "relaxed-fourth-order", .like = &relaxed, .variants = "rk4", .limit = 4},
    {.name = "relaxed-third-order", .like = &relaxed, .variants = "rk3", .limit = 3},
    {.name = "entropy-form",
     .like = &both_forms,
     .setup = {.flow = "simple-wave"},
     .fluxes = "ec ec-dg ec-nodal",
     .variants = "order-2 order-4 order-6 order-8",
     .figure = "entropy-form"},
    {.name = "entropy-form-source",
     .like = &both_forms,
     .setup = {.flow = "manufactured"},
     .fluxes = "ec-dg ec-nodal",
     .figure = "entropy-form-source"},
};

const ecf_gate_group ecf_time_gates = {
    .name = "time", .title = "Order in time", ECF_GATES(gates), .defaults = &defaults};
