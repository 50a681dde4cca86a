/* What --dissipation promises of the entropy and of shocks. Its conservation, order and twin are in
 * those groups.
 */
#include "verify/gates/groups.h"
#include "verify/gates/instruments/survey.h"
#include "verify/gates/instruments/tubes.h"

#include <math.h>

/* ---- Each face ------------------------------------------------------------------------------- */

enum {
    LINE_CELLS = 240,
    CALM_CELLS = 8 /* the widest stencil */
};

static size_t stride_along(const ecf_grid *grid, int axis)
{
    size_t stride = 1;
    for (int d = 0; d < axis; d++)
        stride *= (size_t)grid->cells[d];
    return stride;
}

/* A field that varies along its last direction alone, and starts with a uniform stretch. */
static void make_layered(ecf_trial *trial)
{
    const size_t stride = stride_along(&trial->spec.grid, trial->spec.grid.dims - 1);
    ecf_trial_fade(trial);
    for (size_t i = 0; i < trial->count; i++)
        trial->rough[i] = trial->rough[i / stride < CALM_CELLS ? 0 : i / stride * stride];
}

static ecf_status rate_with(ecf_check *check, ecf_trial *trial, ecf_dissipation dissipation,
                            ecf_arrays *rate, ecf_error *error)
{
    trial->spec.dissipation = dissipation;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, rate, error));
    return ecf_solver_rate(trial->solver, rate->of, NULL, error);
}

/* Dissipation changes a node's rate by the flux f behind it less that ahead, and f = 0 in the
 * uniform stretch. So the rates alone give every f, and with it the face's production δw·f. */
static ecf_status judge_faces(ecf_check *check, const ecf_trial *trial, const ecf_arrays *with,
                              const ecf_arrays *without, ecf_error *error)
{
    const size_t stride = stride_along(&trial->spec.grid, trial->spec.grid.dims - 1);
    double f[ECF_VARIABLES] = {0}, f_size[ECF_VARIABLES] = {0}, most = 0;
    for (size_t cell = CALM_CELLS / 2; cell + 1 < LINE_CELLS; cell++) {
        const size_t i = cell * stride;
        const ecf_full_state *const left = &trial->states[i], *const right = left + stride;
        double produced = 0, size = 0;
        for (int v = 0; v < ECF_VARIABLES; v++) {
            f[v] -= with->of[v][i] - without->of[v][i];
            f_size[v] = fmax(f_size[v], fabs(with->of[v][i]) + fabs(without->of[v][i]));
            produced += (right->w[v] - left->w[v]) * f[v];
            size += fabs(right->w[v] - left->w[v]) * f_size[v] +
                    (left->w_size[v] + right->w_size[v]) * fabs(f[v]);
        }
        const double share = size == 0 ? 0 : produced / size;
        most = ecf_worst(most, share);
        if (ecf_check_record(check, ecf_worst(-share, 0)))
            ecf_check_explain(check, "worst after cell %zu, at %s", cell,
                              ecf_trial_describe(trial).text);
    }
    return most > 1e-6 ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "no face produces any entropy");
}

static ecf_status measure_faces(ecf_check *check, ecf_error *error)
{
    ecf_trial_spec setup = check->setup;
    for (setup.dims = 1; setup.dims <= 3; setup.dims++)
        for (setup.order = 2; setup.order <= 8; setup.order += 2) {
            if (setup.dims == 3 && setup.order != 4) /* one order shows the third direction */
                continue;
            for (int d = 0; d < setup.dims; d++)
                setup.cells[d] = d + 1 == setup.dims ? LINE_CELLS : setup.order + 1;
            ecf_trial trial;
            ecf_arrays with, without;
            ECF_TRY(ecf_trial_prepare_rough(check, &setup, &trial, error));
            make_layered(&trial);
            ECF_TRY(rate_with(check, &trial, ECF_DISSIPATION_NONE, &without, error));
            ECF_TRY(rate_with(check, &trial, setup.dissipation, &with, error));
            ECF_TRY(ecf_trial_survey(check, &trial, error));
            ECF_TRY(judge_faces(check, &trial, &with, &without, error));
        }
    return ECF_OK;
}

/* ---- Whole runs ------------------------------------------------------------------------------ */

static ecf_status run_between_surveys(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                                      ecf_totals *first, ecf_totals *last, ecf_error *error)
{
    ECF_TRY(ecf_trial_prepare(check, setup, trial, error));
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    *first = ecf_trial_totals(trial);
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    *last = ecf_trial_totals(trial);
    return ECF_OK;
}

/* Relative to the total, as a drift is. */
typedef struct {
    double gained;   /* by the scalar gas */
    double produced; /* by the spatial scheme, as relaxation sums it */
} entropy_budget;

static ecf_status run_budget(ecf_check *check, ecf_trial_spec *setup, entropy_budget *budget,
                             ecf_error *error)
{
    ecf_trial trial;
    ecf_totals first, last;
    ECF_TRY(run_between_surveys(check, setup, &trial, &first, &last, error));
    budget->gained = ecf_entropy_drift(&first, &last);
    budget->produced = ecf_solver_progress(trial.solver)->entropy_produced /
                       ((double)trial.count * first.entropy_size);
    return budget->gained > 1e-8
               ? ECF_OK
               : ECF_FAIL(error, ECF_INVALID, "the entropy changed by %.3g, and should have grown",
                          budget->gained);
}

static ecf_status measure_budget(ecf_check *check, ecf_error *error)
{
    entropy_budget budget;
    ECF_TRY(run_budget(check, &check->setup, &budget, error));
    ecf_check_record(check, fabs(budget.gained - budget.produced));
    ecf_check_explain(check, "the entropy grew by %.3g", budget.gained);
    return ECF_OK;
}

static ecf_status measure_against_small_steps(ecf_check *check, ecf_error *error)
{
    ecf_trial_spec fine = check->setup;
    fine.relaxation = false;
    fine.cfl /= 10;
    entropy_budget relaxed, converged;
    ECF_TRY(run_budget(check, &check->setup, &relaxed, error));
    ECF_TRY(run_budget(check, &fine, &converged, error));
    ecf_check_record(check, fabs(relaxed.gained / converged.gained - 1));
    return ECF_OK;
}

/* A breakdown fails the check, with its message. A flow that is mixed to uniformity cannot break
 * down, so what counts is how much of it is left. */
static ecf_status measure_variation_left(ecf_check *check, ecf_error *error)
{
    ecf_trial trial;
    ecf_totals first, last;
    ECF_TRY(run_between_surveys(check, &check->setup, &trial, &first, &last, error));
    ecf_check_record(check, last.temperature_rms / first.temperature_rms);
    ecf_check_explain(check, "the RMS of T went from %.3g K to %.3g K", first.temperature_rms,
                      last.temperature_rms);
    return ECF_OK;
}

/* ---- Shock tubes ----------------------------------------------------------------------------- */

static ecf_status measure_tube_error(ecf_check *check, ecf_error *error)
{
    ecf_trial trial;
    double found;
    ECF_TRY(ecf_tube_run(check, check->setup.cells[0], &trial, &found, error));
    ecf_check_record(check, found);
    return ECF_OK;
}

/* For a shock that runs into light gas on the right. The nodes lighter than the middle of the
 * contact are those on its side. */
static ecf_status measure_overshoot(ecf_check *check, ecf_error *error)
{
    const ecf_shock_tubes_row *row;
    const ecf_flow *flow;
    ecf_trial trial;
    double error_rho_l1, highest = NAN;
    ECF_TRY(ecf_check_make_tube(check, check->variant, &row, &flow, error));
    ECF_TRY(ecf_tube_run(check, check->setup.cells[0], &trial, &error_rho_l1, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    for (const ecf_full_state *at = trial.states; at < trial.states + trial.count; at++)
        if (at->node.rho < (row->star_density_left + row->star_density_right) / 2)
            highest = fmax(highest, at->p);
    ecf_check_record(check, fabs(highest - row->star_pressure) /
                                (row->star_pressure - row->right_pressure));
    return ECF_OK;
}

static const ecf_gate defaults = {
    .fluxes = "ec-dg",
};

/* Ten times the paper's run. Without dissipation every flux breaks down within about 13 t_ref. */
static const ecf_gate long_shear_layer = {
    .quantity = "share of the RMS of T that is left after 40 reference times of the transcritical "
                "shear layer, on 32x16 cells",
    .measure = measure_variation_left,
    .setup = {.flow = "shear-layer",
              .cells = {32, 16},
              .cfl = 1.2,
              .end_time = 0.6667,
              .dissipation = ECF_DISSIPATION_UPWIND},
    .gases = "pr",
    .bound = ECF_AT_LEAST,
    .limit = 0.1,
    .reason =
        "A tenth tells a layer from a flow that is mixed to uniformity, which survives any scheme.",
};

static const ecf_gate tubes = {
    .quantity = "order of error_rho_l1 in a shock tube, across a fourfold refinement",
    .measure = ecf_measure_tube_order,
    .setup = {.flow = "shock-tube",
              .refinements = {50, 100, 200},
              .cfl = 0.4,
              .dissipation = ECF_DISSIPATION_SHOCK},
    .variants = ECF_TABLE_TUBES,
    .plot = ECF_ERROR_BY_CELLS,
    .ordinate = "Relative L1 error of ρ",
    .bound = ECF_AT_LEAST,
    .limit = 0.5,
    .reason = "A first-order scheme smears a contact at order 1/2, and this one must do no worse. "
              "A wrong solution gives no order.",
};

static const ecf_gate sod = {
    .setup = {.flow = "shock-tube",
              .order = 6,
              .cells = {200},
              .cfl = 0.4,
              .dissipation = ECF_DISSIPATION_SHOCK},
    .variants = "sod",
};

static const ecf_gate gates[] = {
    {.name = "faces",
     .quantity = "most entropy that any face destroys, over the sizes of its terms, on a field "
                 "that fades from rough to calm",
     .measure = measure_faces,
     .gases = "ideal vdw pr general-pr reference",
     .fluxes = "ec-nodal",
     .variants = "upwind shock",
     .takes = ECF_ANY_GAS,
     .limit = 1e-14,
     .inexact = {.factor = 1e-4, .power = 0.5},
     .reason = "Round-off, which gathers as the faces' fluxes are summed from the rates of 240 "
               "nodes. In a table, Newton's last step leaves more."},
    {.name = "relaxed-budget",
     .quantity = "growth of the total entropy less what the spatial scheme produced, in a relaxed "
                 "shear layer",
     .measure = measure_budget,
     .setup = {.flow = "shear-layer", .cfl = 1, .steps = 200, .relaxation = true},
     .gases = "pr",
     .variants = "upwind shock",
     .limit = 2e-14,
     .reason = "Round-off of the totals, as for a drift."},
    {.name = "relaxed-production",
     .quantity = "relative distance of a relaxed run's growth of entropy from that of an unrelaxed "
                 "run at a tenth of the step",
     .measure = measure_against_small_steps,
     .setup = {.flow = "density-wave",
               .cells = {16},
               .order = 4,
               .cfl = 0.5,
               .end_time = 1e-2,
               .relaxation = true},
     .gases = "pr",
     .variants = "upwind",
     .limit = 1e-5,
     .reason = "RK4's error where a step is a hundredth of a period: (2 pi/100)^4 is 1.6e-5, and "
               "its constant is under a tenth."},
    {.name = "shear-layer", .like = &long_shear_layer, .variants = "order-6"},
    {.name = "shear-layer",
     .like = &long_shear_layer,
     .variants = "order-4",
     .known_limit = "On so coarse a grid, upwind of third order mixes the layer away."},
    {.name = "tubes-4", .like = &tubes, .setup = {.order = 4}, .figure = "tubes-4"},
    {.name = "tubes-6",
     .like = &tubes,
     .setup = {.order = 6},
     .fluxes = "ec-dg ec-nodal",
     .figure = "tubes-6"},
    {.name = "sod-error",
     .like = &sod,
     .quantity = "error_rho_l1 in Sod's tube on 200 cells at order 6",
     .measure = measure_tube_error,
     .limit = 7e-3,
     .reason = "Within half again of upwind, which has no sensor, and a fifth of a first-order "
               "scheme's."},
    {.name = "sod-overshoot",
     .like = &sod,
     .quantity = "distance of the highest pressure behind Sod's shock from the exact one, over the "
                 "shock's jump",
     .measure = measure_overshoot,
     .limit = 0.03,
     .reason = "Hardly to be seen in a plot; upwind gives 16%."},
};

const ecf_gate_group ecf_dissipation_gates = {.name = "dissipation",
                                              .title = "Entropy-stable dissipation",
                                              ECF_GATES(gates),
                                              .defaults = &defaults};
