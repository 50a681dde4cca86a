/* The drift of total entropy over whole runs, summed from the scalar gas. */
#include "verify/gates/groups.h"
#include "verify/gates/trial.h"

#include <math.h>

/* Conservation must hold at every sample. A rival's drift is taken at the end. */
static ecf_status measure_drift(ecf_check *check, ecf_error *error)
{
    const int samples = check->setup.steps ? 10 : 40;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    const ecf_totals first = ecf_trial_totals(&trial);

    for (int i = 1; i <= samples; i++) {
        ecf_advance_spec part = trial.advance;
        part.end_time = trial.advance.end_time * i / samples;
        part.steps = trial.advance.steps / samples;
        ECF_TRY(ecf_solver_advance(trial.solver, &part, error));
        ECF_TRY(ecf_trial_survey(check, &trial, error));
        const ecf_totals now = ecf_trial_totals(&trial);
        const double time = ecf_solver_progress(trial.solver)->time;
        const double drift = ecf_entropy_drift(&first, &now);
        ecf_check_add_point(check, time, fabs(drift));
        if ((check->gate->bound == ECF_AT_MOST || i == samples) &&
            ecf_check_record(check, fabs(drift)))
            ecf_check_explain(check, "entropy_drift is %.3g at %g s", drift, time);
    }
    return ECF_OK;
}

/* A run that the fluxes of the next two macros share. */
#define LONG_WAVE(in_order, step)                                                                  \
    {                                                                                              \
        .flow = "density-wave", .order = (in_order), .cells = {40}, .dt = (step), .end_time = 0.6  \
    }
#define SHEAR_LAYER(in_order)                                                                      \
    {                                                                                              \
        .flow = "shear-layer", .order = (in_order), .cells = {32, 16}, .dt = 7.8125e-6,            \
        .end_time = 1.0 / 15                                                                       \
    }
#define TAYLOR_GREEN                                                                               \
    {                                                                                              \
        .flow = "taylor-green", .order = 6, .cells = {16}, .dt = 2e-4, .end_time = 0.2             \
    }

#define LARGEST_DRIFT "largest magnitude of entropy_drift"
#define FINAL_DRIFT "magnitude of entropy_drift at the end"
#define ROUND_OFF "Round-off: an independent solver drifts by 1e-15 to 5e-15."

#define CONSERVES(label, suffix, gas, ...)                                                         \
    {                                                                                              \
        .name = label suffix, .figure = (label), .quantity = LARGEST_DRIFT,                        \
        .measure = measure_drift, .setup = __VA_ARGS__, .gases = (gas), .fluxes = "ec ec-dg",      \
        .takes = ECF_ANY_FLUX, .claims = ECF_CONSERVES_ENTROPY, .limit = 2e-14,                    \
        .reason = ROUND_OFF, .plot = ECF_DRIFT_BY_TIME,                                            \
    }

#define RIVALS_DRIFT(label, suffix, gas, least, ...)                                               \
    {                                                                                              \
        .name = label suffix "-rivals", .figure = (label), .quantity = FINAL_DRIFT,                \
        .measure = measure_drift, .setup = __VA_ARGS__, .gases = (gas),                            \
        .fluxes = ECF_PAPER_RIVALS, .bound = ECF_AT_LEAST, .limit = (least),                       \
        .reason = "The same run must tell a flux that does not conserve entropy from one that "    \
                  "does.",                                                                         \
        .plot = ECF_DRIFT_BY_TIME,                                                                 \
    }

/* A count of zero is the case's own grid. */
#define LARGE_STEPS(label, count, run_steps, relaxed)                                              \
    .figure = "relaxed-" label, .measure = measure_drift, .plot = ECF_DRIFT_BY_TIME,               \
    .setup = {.flow = (label),                                                                     \
              .cells = {count},                                                                    \
              .cfl = 1,                                                                            \
              .steps = (run_steps),                                                                \
              .relaxation = (relaxed)},                                                            \
    .gases = "pr-paper"

#define RELAXED(label, count, run_steps, holds_for)                                                \
    {                                                                                              \
        .name = "relaxed-" label, LARGE_STEPS(label, count, run_steps, true),                      \
        .quantity = LARGEST_DRIFT " with relaxation at CFL 1", .fluxes = "ec-dg",                  \
        .variants = "rk4 rk3", .takes = (holds_for), .claims = ECF_CONSERVES_ENTROPY,              \
        .except = "ec", .limit = 2e-14,                                                            \
        .reason = "Round-off, as at the paper's far smaller steps.",                               \
    }

/* RK4 is left out where its own drift is too near round-off to tell. */
#define UNRELAXED(label, count, run_steps, integrators)                                            \
    {                                                                                              \
        .name = "unrelaxed-" label, LARGE_STEPS(label, count, run_steps, false),                   \
        .quantity = FINAL_DRIFT ", without relaxation at CFL 1", .fluxes = "ec-dg",                \
        .variants = (integrators), .bound = ECF_AT_LEAST, .limit = 2e-13,                          \
        .reason = "Ten times the limit of the relaxed run, which must not pass by itself.",        \
    }

static const ecf_gate gates[] = {
    CONSERVES("density-wave", "-2", "vdw", LONG_WAVE(2, 1.25e-5)),
    RIVALS_DRIFT("density-wave", "-2", "vdw", 1e-10, LONG_WAVE(2, 1.25e-5)),
    CONSERVES("density-wave", "-4", "pr-paper", LONG_WAVE(4, 5e-6)),
    RIVALS_DRIFT("density-wave", "-4", "pr-paper", 1e-10, LONG_WAVE(4, 5e-6)),
    CONSERVES("shear-layer", "-4", "vdw", SHEAR_LAYER(4)),
    RIVALS_DRIFT("shear-layer", "-4", "vdw", 1e-8, SHEAR_LAYER(4)),
    CONSERVES("shear-layer", "-2", "pr-paper", SHEAR_LAYER(2)),
    RIVALS_DRIFT("shear-layer", "-2", "pr-paper", 1e-8, SHEAR_LAYER(2)),
    {
        .name = "taylor-green",
        .quantity = LARGEST_DRIFT,
        .measure = measure_drift,
        .setup = TAYLOR_GREEN,
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .except = "ec",
        .limit = 2e-14,
        .reason = ROUND_OFF,
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "taylor-green",
    },
    {
        .name = "taylor-green-ec",
        .quantity = LARGEST_DRIFT,
        .measure = measure_drift,
        .setup = TAYLOR_GREEN,
        .gases = "pr-paper",
        .fluxes = "ec",
        .limit = 1e-13,
        .reason = "T is nearly uniform, so many pairs are switched; an independent solver drifts "
                  "by 1e-13 in 1 s.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "taylor-green",
    },
    RIVALS_DRIFT("taylor-green", "", "pr-paper", 1e-13, TAYLOR_GREEN),
    RELAXED("density-wave", 0, 2000, ECF_ANY_GAS | ECF_ANY_FLUX),
    UNRELAXED("density-wave", 0, 2000, "rk3"),
    RELAXED("shear-layer", 0, 2000, ECF_ANY_FLUX),
    UNRELAXED("shear-layer", 0, 2000, "rk4 rk3"),
    {
        .name = "relaxed-shear-layer-rivals",
        LARGE_STEPS("shear-layer", 0, 2000, true),
        .quantity = FINAL_DRIFT ", with relaxation at CFL 1",
        .fluxes = "keep",
        .variants = "rk4 rk3",
        .bound = ECF_AT_LEAST,
        .limit = 1e-8,
        .reason = "A relaxation that forced the entropy constant would hide the flux's own drift.",
    },
    RELAXED("taylor-green", 16, 500, ECF_ANY_FLUX),
    UNRELAXED("taylor-green", 16, 500, "rk3"),
};

const ecf_gate_group ecf_drift_gates = {"drift", "Entropy drift", gates, ECF_COUNT(gates)};
