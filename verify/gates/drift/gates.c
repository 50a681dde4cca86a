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
        check->setup.end_time = run->end_time *= share;
        check->setup.steps = run->steps = 10 * llround((double)run->steps * share / 10);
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

static const ecf_gate gates[] = {
    {
        .name = "density-wave-2",
        .quantity =
            "largest magnitude of entropy_drift in six periods of the density wave, at order 2",
        .measure = measure_drift,
        .setup =
            {.flow = "density-wave", .order = 2, .cells = {40}, .dt = 1.25e-5, .end_time = 0.6},
        .gases = "vdw",
        .fluxes = "ec ec-dg ec-nodal",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be "
                  "off by its accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "density-wave",
    },
    {
        .name = "density-wave-2-rivals",
        .quantity =
            "magnitude of entropy_drift at the end of six periods of the density wave, at order 2",
        .measure = measure_drift,
        .setup =
            {.flow = "density-wave", .order = 2, .cells = {40}, .dt = 1.25e-5, .end_time = 0.6},
        .gases = "vdw",
        .fluxes = "ranocha aec0 keep",
        .bound = ECF_AT_LEAST,
        .limit = 1e-10,
        .reason =
            "The same run must tell a flux that does not conserve entropy from one that does.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "density-wave",
    },
    {
        .name = "density-wave-4",
        .quantity =
            "largest magnitude of entropy_drift in six periods of the density wave, at order 4",
        .measure = measure_drift,
        .setup = {.flow = "density-wave", .order = 4, .cells = {40}, .dt = 5e-6, .end_time = 0.6},
        .gases = "pr-paper",
        .fluxes = "ec ec-dg ec-nodal",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be "
                  "off by its accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "density-wave",
    },
    {
        .name = "density-wave-4-rivals",
        .quantity =
            "magnitude of entropy_drift at the end of six periods of the density wave, at order 4",
        .measure = measure_drift,
        .setup = {.flow = "density-wave", .order = 4, .cells = {40}, .dt = 5e-6, .end_time = 0.6},
        .gases = "pr-paper",
        .fluxes = "ranocha aec0 keep",
        .bound = ECF_AT_LEAST,
        .limit = 1e-10,
        .reason =
            "The same run must tell a flux that does not conserve entropy from one that does.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "density-wave",
    },
    {
        .name = "shear-layer-4",
        .quantity = "largest magnitude of entropy_drift in the shear layer, at order 4",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer",
                  .order = 4,
                  .cells = {32, 16},
                  .dt = 7.8125e-6,
                  .end_time = 1.0 / 15},
        .gases = "vdw",
        .fluxes = "ec ec-dg ec-nodal",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be "
                  "off by its accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "shear-layer",
    },
    {
        .name = "shear-layer-4-rivals",
        .quantity = "magnitude of entropy_drift at the end of the shear layer, at order 4",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer",
                  .order = 4,
                  .cells = {32, 16},
                  .dt = 7.8125e-6,
                  .end_time = 1.0 / 15},
        .gases = "vdw",
        .fluxes = "ranocha aec0 keep",
        .bound = ECF_AT_LEAST,
        .limit = 1e-8,
        .reason =
            "The same run must tell a flux that does not conserve entropy from one that does.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "shear-layer",
    },
    {
        .name = "shear-layer-2",
        .quantity = "largest magnitude of entropy_drift in the shear layer, at order 2",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer",
                  .order = 2,
                  .cells = {32, 16},
                  .dt = 7.8125e-6,
                  .end_time = 1.0 / 15},
        .gases = "pr-paper",
        .fluxes = "ec ec-dg ec-nodal",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be "
                  "off by its accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "shear-layer",
    },
    {
        .name = "shear-layer-2-rivals",
        .quantity = "magnitude of entropy_drift at the end of the shear layer, at order 2",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer",
                  .order = 2,
                  .cells = {32, 16},
                  .dt = 7.8125e-6,
                  .end_time = 1.0 / 15},
        .gases = "pr-paper",
        .fluxes = "ranocha aec0 keep",
        .bound = ECF_AT_LEAST,
        .limit = 1e-8,
        .reason =
            "The same run must tell a flux that does not conserve entropy from one that does.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "shear-layer",
    },
    {
        .name = "taylor-green",
        .quantity = "largest magnitude of entropy_drift in the Taylor-Green vortex, at order 6",
        .measure = measure_drift,
        .setup = {.flow = "taylor-green", .order = 6, .cells = {16}, .dt = 2e-4, .end_time = 0.2},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .except = "ec",
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off: an independent solver drifts by 1e-15 to 5e-15. A table's s may be "
                  "off by its accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "taylor-green",
    },
    {
        .name = "taylor-green-ec",
        .quantity = "largest magnitude of entropy_drift in the Taylor-Green vortex, at order 6",
        .measure = measure_drift,
        .setup = {.flow = "taylor-green", .order = 6, .cells = {16}, .dt = 2e-4, .end_time = 0.2},
        .gases = "pr-paper",
        .fluxes = "ec",
        .limit = 1e-13,
        .reason = "T is nearly uniform, so many pairs are switched; an independent solver drifts "
                  "by 1e-13 in 1 s.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "taylor-green",
    },
    {
        .name = "taylor-green-rivals",
        .quantity = "magnitude of entropy_drift at the end of the Taylor-Green vortex, at order 6",
        .measure = measure_drift,
        .setup = {.flow = "taylor-green", .order = 6, .cells = {16}, .dt = 2e-4, .end_time = 0.2},
        .gases = "pr-paper",
        .fluxes = "keep",
        .bound = ECF_AT_LEAST,
        .limit = 1e-13,
        .reason = "The same run must tell a flux that does not conserve entropy from one that "
                  "does. This one drifts least of the paper's rivals.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "taylor-green",
    },
    {
        .name = "relaxed-density-wave",
        .quantity = "largest magnitude of entropy_drift in 2000 steps of the density wave at CFL "
                    "1, with relaxation",
        .measure = measure_drift,
        .setup = {.flow = "density-wave", .cfl = 1, .steps = 2000, .relaxation = true},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .variants = "rk4 rk3",
        .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .except = "ec",
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off, as at the paper's far smaller steps. A table's s may be off by its "
                  "accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-density-wave",
    },
    {
        .name = "unrelaxed-density-wave",
        .quantity = "magnitude of entropy_drift after 2000 steps of the density wave at CFL 1, "
                    "without relaxation",
        .measure = measure_drift,
        .setup = {.flow = "density-wave", .cfl = 1, .steps = 2000},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .variants = "rk3",
        .bound = ECF_AT_LEAST,
        .limit = 2e-13,
        .reason = "Ten times the limit of the relaxed run, which must not pass by itself. RK4's "
                  "own drift is too near round-off to tell.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-density-wave",
    },
    {
        .name = "relaxed-shear-layer",
        .quantity = "largest magnitude of entropy_drift in 2000 steps of the shear layer at CFL 1, "
                    "with relaxation",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer", .cfl = 1, .steps = 2000, .relaxation = true},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .variants = "rk4 rk3",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .except = "ec",
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off, as at the paper's far smaller steps. A table's s may be off by its "
                  "accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-shear-layer",
    },
    {
        .name = "unrelaxed-shear-layer",
        .quantity = "magnitude of entropy_drift after 2000 steps of the shear layer at CFL 1, "
                    "without relaxation",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer", .cfl = 1, .steps = 2000},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .variants = "rk4 rk3",
        .bound = ECF_AT_LEAST,
        .limit = 2e-13,
        .reason = "Ten times the limit of the relaxed run, which must not pass by itself.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-shear-layer",
    },
    {
        .name = "relaxed-shear-layer-rivals",
        .quantity = "magnitude of entropy_drift after 2000 steps of the shear layer at CFL 1, with "
                    "relaxation",
        .measure = measure_drift,
        .setup = {.flow = "shear-layer", .cfl = 1, .steps = 2000, .relaxation = true},
        .gases = "pr-paper",
        .fluxes = "keep",
        .variants = "rk4 rk3",
        .bound = ECF_AT_LEAST,
        .limit = 1e-8,
        .reason = "A relaxation that forced the entropy constant would hide the flux's own drift.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-shear-layer",
    },
    {
        .name = "relaxed-taylor-green",
        .quantity = "largest magnitude of entropy_drift in 500 steps of the Taylor-Green vortex at "
                    "CFL 1, with relaxation",
        .measure = measure_drift,
        .setup =
            {.flow = "taylor-green", .cells = {16}, .cfl = 1, .steps = 500, .relaxation = true},
        .gases = "pr-paper",
        .fluxes = "ec-dg ec-nodal",
        .variants = "rk4 rk3",
        .takes = ECF_ANY_FLUX,
        .claims = ECF_CONSERVES_ENTROPY,
        .except = "ec",
        .limit = 2e-14,
        .inexact = {.factor = 2, .power = 1},
        .reason = "Round-off, as at the paper's far smaller steps. A table's s may be off by its "
                  "accuracy at each end.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-taylor-green",
    },
    {
        .name = "unrelaxed-taylor-green",
        .quantity = "magnitude of entropy_drift after 500 steps of the Taylor-Green vortex at CFL "
                    "1, without relaxation",
        .measure = measure_drift,
        .setup = {.flow = "taylor-green", .cells = {16}, .cfl = 1, .steps = 500},
        .gases = "pr-paper",
        .fluxes = "ec-dg",
        .variants = "rk3",
        .bound = ECF_AT_LEAST,
        .limit = 2e-13,
        .reason = "Ten times the limit of the relaxed run, which must not pass by itself. RK4's "
                  "own drift is too near round-off to tell.",
        .plot = ECF_DRIFT_BY_TIME,
        .figure = "relaxed-taylor-green",
    },
};

const ecf_gate_group ecf_drift_gates = {
    .name = "drift", .title = "Entropy drift", ECF_GATES(gates)};
