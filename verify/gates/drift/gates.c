/* The drift of total entropy over whole runs, summed from the scalar gas. It is relative to the
 * magnitude of Σρs, or to 10 R Σρ if a gas's zero of entropy makes that greater. */
#include "verify/gates/groups.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>

/* A gas without closed forms costs up to a hundred times more a node. */
static void fit_to_gas(ecf_check *check, ecf_trial *trial)
{
    ecf_advance_spec *const run = &trial->advance;
    const double budget = 2e5; /* nodes times steps */
    const double steps = run->steps ? (double)run->steps : run->end_time / run->dt;
    const double share = budget / (steps * (double)trial->count);
    if (!check->gas->cubic && share < 1) {
        run->end_time *= share;
        run->steps = 10 * llround((double)run->steps * share / 10); /* for ten samples */
        check->setup.end_time = run->end_time;
        check->setup.steps = run->steps;
        ecf_check_cover(
            check,
            "The runs of drift were cut to 200,000 node-steps, for the gas has no closed forms.");
    }
    if (check->declared.accuracy > 0 && trial->spec.relaxation) {
        check->setup.relaxation = trial->spec.relaxation = false;
        ecf_check_cover(check, "The runs of drift were not relaxed: relaxation needs an entropy "
                               "that is consistent to round-off.");
    }
}

/* Conservation must hold at every sample. A rival's drift is taken at the end. */
static ecf_status measure_drift(ecf_check *check, ecf_error *error)
{
    const int samples = check->setup.steps ? 10 : 40;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    fit_to_gas(check, &trial);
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

/* Six periods of the wave, and four reference times of the others. */
#define WAVE_2 .flow = "density-wave", .order = 2, .cells = {40}, .dt = 1.25e-5, .end_time = 0.6
#define WAVE_4 .flow = "density-wave", .order = 4, .cells = {40}, .dt = 5e-6, .end_time = 0.6
#define SHEAR_LAYER .flow = "shear-layer", .cells = {32, 16}, .dt = 7.8125e-6, .end_time = 1.0 / 15
#define VORTEX .flow = "taylor-green", .order = 6, .cells = {16}, .dt = 2e-4, .end_time = 0.2

static const ecf_gate defaults = {
    .measure = measure_drift,
    .gases = "pr-paper",
    .plot = ECF_DRIFT_BY_TIME,
};

static const ecf_gate conserving = {
    .quantity = "largest magnitude of entropy_drift during the run",
    .fluxes = "ec ec-dg ec-nodal",
    .takes = ECF_ANY_FLUX,
    .claims = ECF_CONSERVES_ENTROPY,
    .limit = 2e-14,
    .inexact = {.factor = 2, .power = 1},
    .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be off "
              "by its accuracy at each end.",
};

static const ecf_gate drifting = {
    .quantity = "magnitude of entropy_drift at the end of the run",
    .fluxes = "ranocha aec0 keep",
    .bound = ECF_AT_LEAST,
    .reason = "The same run must tell a flux that does not conserve entropy from one that does.",
};

static const ecf_gate relaxed = {
    .like = &conserving,
    .setup = {.cfl = 1, .steps = 2000, .relaxation = true},
    .fluxes = "ec-dg ec-nodal",
    .variants = "rk4 rk3",
    .except = "ec",
};

static const ecf_gate unrelaxed = {
    .like = &drifting,
    .setup = {.cfl = 1, .steps = 2000},
    .fluxes = "ec-dg ec-nodal",
    .variants = "rk3",
    .limit = 2e-13,
    .reason = "Ten times the limit of the relaxed run, which must not pass by itself. RK4 is left "
              "out where its own drift is too near round-off to tell.",
};

static const ecf_gate gates[] = {
    {.name = "density-wave-2",
     .like = &conserving,
     .setup = {WAVE_2},
     .gases = "vdw",
     .figure = "density-wave"},
    {.name = "density-wave-2-rivals",
     .like = &drifting,
     .setup = {WAVE_2},
     .gases = "vdw",
     .figure = "density-wave",
     .limit = 1e-10},
    {.name = "density-wave-4", .like = &conserving, .setup = {WAVE_4}, .figure = "density-wave"},
    {.name = "density-wave-4-rivals",
     .like = &drifting,
     .setup = {WAVE_4},
     .figure = "density-wave",
     .limit = 1e-10},
    {.name = "shear-layer-4",
     .like = &conserving,
     .setup = {SHEAR_LAYER, .order = 4},
     .gases = "vdw",
     .figure = "shear-layer"},
    {.name = "shear-layer-4-rivals",
     .like = &drifting,
     .setup = {SHEAR_LAYER, .order = 4},
     .gases = "vdw",
     .figure = "shear-layer",
     .limit = 1e-8},
    {.name = "shear-layer-2",
     .like = &conserving,
     .setup = {SHEAR_LAYER, .order = 2},
     .figure = "shear-layer"},
    {.name = "shear-layer-2-rivals",
     .like = &drifting,
     .setup = {SHEAR_LAYER, .order = 2},
     .figure = "shear-layer",
     .limit = 1e-8},
    {.name = "taylor-green",
     .like = &conserving,
     .setup = {VORTEX},
     .fluxes = "ec-dg ec-nodal",
     .except = "ec",
     .figure = "taylor-green"},
    {.name = "taylor-green-ec",
     .quantity = "largest magnitude of entropy_drift during the run",
     .setup = {VORTEX},
     .fluxes = "ec",
     .figure = "taylor-green",
     .limit = 1e-13,
     .reason = "T is nearly uniform, so many pairs are switched; an independent solver drifts by "
               "1e-13 in 1 s."},
    {.name = "taylor-green-rivals",
     .like = &drifting,
     .setup = {VORTEX},
     .figure = "taylor-green",
     .limit = 1e-13},
    {.name = "relaxed-density-wave",
     .like = &relaxed,
     .setup = {.flow = "density-wave"},
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .figure = "relaxed-density-wave"},
    {.name = "unrelaxed-density-wave",
     .like = &unrelaxed,
     .setup = {.flow = "density-wave"},
     .figure = "relaxed-density-wave"},
    {.name = "relaxed-shear-layer",
     .like = &relaxed,
     .setup = {.flow = "shear-layer"},
     .figure = "relaxed-shear-layer"},
    {.name = "unrelaxed-shear-layer",
     .like = &unrelaxed,
     .setup = {.flow = "shear-layer"},
     .variants = "rk4 rk3",
     .figure = "relaxed-shear-layer"},
    {.name = "relaxed-shear-layer-rivals",
     .like = &drifting,
     .setup = {.flow = "shear-layer", .cfl = 1, .steps = 2000, .relaxation = true},
     .fluxes = "keep",
     .variants = "rk4 rk3",
     .figure = "relaxed-shear-layer",
     .limit = 1e-8,
     .reason = "A relaxation that forced the entropy constant would hide the flux's own drift."},
    {.name = "relaxed-taylor-green",
     .like = &relaxed,
     .setup = {.flow = "taylor-green", .cells = {16}, .steps = 500},
     .figure = "relaxed-taylor-green"},
    {.name = "unrelaxed-taylor-green",
     .like = &unrelaxed,
     .setup = {.flow = "taylor-green", .cells = {16}, .steps = 500},
     .fluxes = "ec-dg",
     .figure = "relaxed-taylor-green"},
};

const ecf_gate_group ecf_drift_gates = {
    .name = "drift", .title = "Entropy drift", ECF_GATES(gates), .defaults = &defaults};
