/* Orders in time, on one grid. The yardstick is the plain solver's RK4 at a far smaller step. */
#include "verify/gates/groups.h"
#include "verify/gates/trial.h"

static ecf_status measure_against_plain(ecf_check *check, ecf_error *error)
{
    const int64_t fine_steps = 768; /* six times the finest run's, for a thousandth of its error */
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    const double end_time = check->setup.end_time;

    ecf_trial fine = trial;
    fine.spec.integrator = ECF_RK4;
    fine.spec.relaxation = false;
    ecf_plain *plain;
    ecf_fields expected, found;
    ECF_TRY(ecf_trial_start_plain(check, &fine, &plain, error));
    ECF_TRY(ecf_plain_advance(plain, end_time / (double)fine_steps, fine_steps, error));
    ECF_TRY(ecf_plain_stored(check, plain, trial.count, &expected, error));

    check->setup.dt = check->setup.cfl = 0;
    for (const int64_t *steps = check->setup.refinements; *steps; steps++) {
        const ecf_advance_spec advance = {.dt = end_time / (double)*steps, .end_time = end_time};
        ECF_TRY(ecf_trial_start(check, &trial, error));
        ECF_TRY(ecf_solver_advance(trial.solver, &advance, error));
        ECF_TRY(ecf_trial_stored(check, &trial, &found, error));
        ecf_check_add_point(check, (double)*steps,
                            ecf_fields_worst_distance(&found, &expected, trial.count));
    }
    return ECF_OK;
}

/* The state of either form, as ρ, ρu and ρE. */
static ecf_status run_in_form(ecf_check *check, ecf_evolve evolve, int64_t steps, ecf_fields *state,
                              size_t *count, ecf_error *error)
{
    ecf_trial_spec setup = check->setup;
    setup.evolve = evolve;
    setup.dt = setup.end_time / (double)steps;
    ecf_trial trial;
    ECF_TRY(ecf_trial_run(check, &setup, &trial, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    ECF_TRY(ecf_fields_create(check, trial.count, state, error));
    for (size_t i = 0; i < trial.count; i++) {
        double U[ECF_VARIABLES];
        ecf_conserved_vector(&trial.states[i], U);
        for (int v = 0; v < ECF_VARIABLES; v++)
            state->of[v][i] = U[v];
    }
    *count = trial.count;
    return ECF_OK;
}

static ecf_status measure_between_forms(ecf_check *check, ecf_error *error)
{
    for (const int64_t *steps = check->setup.refinements; *steps; steps++) {
        ecf_fields energy, entropy;
        size_t count;
        ECF_TRY(run_in_form(check, ECF_EVOLVE_ENERGY, *steps, &energy, &count, error));
        ECF_TRY(run_in_form(check, ECF_EVOLVE_ENTROPY, *steps, &entropy, &count, error));
        ecf_check_add_point(check, (double)*steps,
                            ecf_fields_worst_distance(&entropy, &energy, count));
    }
    return ECF_OK;
}

#define ORDER_IN_TIME(label, case_name, method, relaxed, design_order)                             \
    {                                                                                              \
        .name = (label), .variants = (method), .figure = (case_name),                              \
        .quantity = "order in time of the error of the state", .measure = measure_against_plain,   \
        .setup = {.flow = (case_name),                                                             \
                  .order = 4,                                                                      \
                  .cells = {16},                                                                   \
                  .refinements = {16, 32, 64, 128},                                                \
                  .end_time = 1e-3,                                                                \
                  .relaxation = (relaxed)},                                                        \
        .gases = "pr", .fluxes = "ec-dg keep", .bound = ECF_OF_ORDER, .limit = (design_order),     \
        .reason = "The next lower order is four tolerances away.", .plot = ECF_ERROR_BY_STEPS,     \
    }

#define BETWEEN_FORMS(case_name)                                                                   \
    .quantity = "order in time of the distance between advancing rho s and advancing rho E",       \
    .measure = measure_between_forms,                                                              \
    .setup = {.flow = (case_name),                                                                 \
              .cells = {16},                                                                       \
              .refinements = {16, 32, 64, 128},                                                    \
              .end_time = 1e-3},                                                                   \
    .gases = "pr", .bound = ECF_OF_ORDER, .limit = 4,                                              \
    .reason = "The forms are one system of ODEs, so only RK4's error parts them.",                 \
    .plot = ECF_ERROR_BY_STEPS

/* The manufactured source depends on time, which tries the times of the stages too. */
static const ecf_gate gates[] = {
    ORDER_IN_TIME("fourth-order", "manufactured", "rk4", false, 4),
    ORDER_IN_TIME("third-order", "manufactured", "rk3", false, 3),
    ORDER_IN_TIME("relaxed-fourth-order", "simple-wave", "rk4", true, 4),
    ORDER_IN_TIME("relaxed-third-order", "simple-wave", "rk3", true, 3),
    {.name = "entropy-form",
     BETWEEN_FORMS("simple-wave"),
     .figure = "entropy-form",
     .fluxes = "ec ec-dg",
     .variants = ECF_EVERY_ORDER},
    {.name = "entropy-form-source",
     BETWEEN_FORMS("manufactured"),
     .figure = "entropy-form-source",
     .fluxes = "ec-dg"},
};

const ecf_gate_group ecf_time_gates = {"time", "Order in time", gates, ECF_COUNT(gates)};
