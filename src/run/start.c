#include "run/start.h"

#include "base/memory.h"
#include "mpi/collective.h"
#include "mpi/ranks.h"
#include "run/restart.h"
#include "run/warnings.h"
#include "store/initial_grid.h"

#include <inttypes.h>
#include <math.h>

/* For fields from a file, whose speeds the case's own step knows nothing of. */
#define INITIAL_FILE_CFL 0.5
#define INITIAL_FILE_CASE "uniform"

static ecf_status check_memory(ecf_run_state *run, ecf_error *error)
{
    const double own = ecf_solver_memory_needed(&run->setup->solver, run->team);
    if (!run->team)
        return ecf_memory_check(own, error);
    const double together = ecf_ranks_sum_on_node(run->team, own);
    const ecf_status status = ecf_memory_check_machine(together, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "on the node of rank %d, for the ranks that share it, ",
                          run->team->rank);
    return ecf_team_agree(run->team, status, error);
}

/* All that can be refused comes before the folder is made, and that before the grid is filled. */
static ecf_status create_solver(ecf_run_state *run, ecf_error *error)
{
    const ecf_settings *const settings = &run->setup->settings;
    ecf_solver_spec spec = run->setup->solver;

    if (*settings->initial || *settings->restart)
        spec.initial = NULL;

    ECF_TRY(ecf_ranks_divide(run->team, &spec, settings->ranks.count, error));
    ECF_TRY(check_memory(run, error));
    ECF_TRY(ecf_output_claim(&run->output, settings, run->team, error));
    return ecf_solver_create_on(&spec, run->team, &run->solver, error);
}

static ecf_status begin_output(ecf_run_state *run, const ecf_snapshot_series *earlier,
                               ecf_error *error)
{
    return ecf_output_begin(&run->output, run->setup, run->solver, earlier, error);
}

/* ---- From the case -------------------------------------------------------------------------- */

static ecf_status start_from_case(ecf_run_state *run, const ecf_settings *settings,
                                  ecf_error *error)
{
    ECF_TRY(ecf_team_agree(run->team, ecf_setup_create(settings, &run->setup, error), error));
    ECF_TRY(create_solver(run, error));
    return begin_output(run, &(ecf_snapshot_series){0}, error);
}

/* ---- From a file of fields ------------------------------------------------------------------ */

typedef struct {
    char text[72];
} cells_text;

static cells_text format_cells(int dims, const int64_t *count)
{
    cells_text cells = {""};
    for (int d = 0, used = 0; d < dims; ++d)
        used += snprintf(cells.text + used, sizeof cells.text - (size_t)used, "%s%" PRId64,
                         d ? "x" : "", count[d]);
    return cells;
}

static ecf_status check_cells(const ecf_initial *initial, const ecf_shape *asked, ecf_error *error)
{
    const ecf_grid *const grid = &initial->grid;
    bool same = asked->dims <= 1 || asked->dims == grid->dims;
    for (int d = 0; asked->dims > 0 && d < grid->dims; ++d)
        same = same && grid->cells[d] == asked->count[asked->dims == 1 ? 0 : d];
    if (same)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' has %s cells, not %s, with its axes read as \"%s\". If they are in "
                    "another order, name it in the attribute 'axes'",
                    initial->file.path, format_cells(grid->dims, grid->cells).text,
                    format_cells(asked->dims, asked->count).text, initial->axes);
}

static ecf_status set_up_for_file(ecf_initial *initial, const ecf_settings *given,
                                  ecf_setup **setup, ecf_error *error)
{
    const ecf_grid *const found = &initial->grid;
    ecf_settings settings = *given;
    ECF_TRY(check_cells(initial, &given->cells, error));
    ECF_TRY(
        ecf_settings_set(&settings, "cells", format_cells(found->dims, found->cells).text, error));
    if (!*settings.case_name)
        ECF_TRY(ecf_settings_set(&settings, "case", INITIAL_FILE_CASE, error));
    if (settings.dt == 0 && settings.cfl == 0)
        ECF_TRY(ecf_settings_set_number(&settings, "cfl", INITIAL_FILE_CFL, error));
    ECF_TRY(ecf_initial_take_faces(initial, &settings, error));
    ECF_TRY(ecf_setup_create(&settings, setup, error));
    if ((*setup)->flow->mirrored)
        return ECF_FAIL(error, ECF_INVALID,
                        "the case %s doubles its grid, and '%s' is taken as it is. Leave the case "
                        "out, or give x faces",
                        settings.case_name, initial->file.path);
    if ((*setup)->solver.grid.dims != found->dims)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' is %d-D and the case %s is not. Leave the case out",
                        initial->file.path, found->dims, settings.case_name);
    return ecf_initial_fit_grid(initial, &settings, setup, error);
}

static ecf_string describe_faces(const ecf_geometry *geometry)
{
    ecf_string text = {""};
    for (int d = 0; d < geometry->dims; ++d) {
        const ecf_face *const face = geometry->direction[d].face;
        const ecf_chosen_faces faces = {true, {face[0].kind, face[1].kind}};
        ecf_append(&text, "%s%s in %c", d ? ", " : "", ecf_faces_text(&faces).text, 'x' + d);
    }
    return text;
}

/* A cube does not show the order of its axes, and few files show their faces, so the run says how
 * it read them. */
static void tell_of_file(const ecf_run_state *run, const ecf_initial *initial)
{
    const ecf_grid *const grid = &run->setup->solver.grid;
    const ecf_geometry *const geometry = ecf_solver_geometry(run->solver);
    ecf_string box = {""};
    for (int d = 0; d < grid->dims; ++d)
        ecf_append(&box, "%s%g", d ? " x " : "", geometry->direction[d].length);
    ecf_run_notice(
        run, "starting from rho, velocity and %s in '%s': %s cells, axes \"%s\", %s %s m; %s",
        initial->thermal, initial->file.path, format_cells(grid->dims, grid->cells).text,
        initial->axes, initial->has_length ? "a box of" : "and no 'length', so the case's box of",
        box.text, describe_faces(geometry).text);
}

static ecf_status load_file(ecf_run_state *run, ecf_initial *initial, const ecf_settings *settings,
                            ecf_error *error)
{
    ECF_TRY(
        ecf_team_agree(run->team, set_up_for_file(initial, settings, &run->setup, error), error));
    ECF_TRY(create_solver(run, error));
    ECF_TRY(ecf_initial_load(initial, run->solver, run->team, error));
    tell_of_file(run, initial);
    if (initial->is_snapshot && !*settings->case_name &&
        ecf_geometry_has(ecf_solver_geometry(run->solver), ECF_WALL))
        ecf_run_notice(run, "a snapshot gives only the kinds of its faces. The walls are adiabatic "
                            "and at rest, and no force acts, unless options say otherwise. To keep "
                            "those of the snapshot's run, name its " ECF_CASE_NAME " too");
    ecf_run_warn_of_initial(run, initial);
    return begin_output(run, &(ecf_snapshot_series){0}, error);
}

static ecf_status start_from_file(ecf_run_state *run, const ecf_settings *settings,
                                  ecf_error *error)
{
    ecf_initial initial;
    const ecf_status opened = ecf_initial_open(&initial, settings->initial, error);
    ecf_status status = ecf_team_agree(run->team, opened, error);
    if (status == ECF_OK)
        status = load_file(run, &initial, settings, error);
    if (opened == ECF_OK)
        ecf_initial_close(&initial);
    return status;
}

/* ---- From a checkpoint ---------------------------------------------------------------------- */

static void tell_of_restart(const ecf_run_state *run, const ecf_checkpoint *checkpoint,
                            bool step_changed)
{
    const ecf_checkpoint_header *const then = &checkpoint->header;
    ecf_checkpoint_header now;
    ecf_restart_identify(run->setup, run->solver, &now);
    ecf_run_notice(run, "restarting from '%s' at step %" PRId64 ", time %g s",
                   checkpoint->file.path, then->progress.steps, then->progress.time);
    if (strcmp(then->build, now.build) != 0)
        ecf_run_notice(run,
                       "the checkpoint is from %s and this is %s, so the last digits may differ "
                       "from those of an unbroken run",
                       then->build, now.build);
    if (isnan(ecf_solver_progress(run->solver)->budget.entropy_made))
        ecf_run_notice(
            run, "this run began in a release that kept no count of the entropy that dissipation "
                 "produced, so entropy_produced and entropy_residual are unknown");
    if (step_changed)
        ecf_run_notice(run, "the time step changes here, so " ECF_CASE_NAME
                            " alone will not repeat this run");
    if (!run->output.enabled)
        ecf_run_notice(run, "without --out nothing more will be saved");
}

static ecf_status resume(ecf_run_state *run, ecf_checkpoint *checkpoint,
                         const ecf_settings *settings, ecf_error *error)
{
    bool step_changed = false;
    const ecf_status status =
        ecf_restart_setup(checkpoint, settings, &run->setup, &step_changed, error);
    ECF_TRY(ecf_team_agree(run->team, status, error));
    ECF_TRY(create_solver(run, error));
    ECF_TRY(ecf_checkpoint_restore(checkpoint, run->solver, run->team, error));
    run->result->history = checkpoint->header.history;
    checkpoint->header.history = (ecf_history){0};
    tell_of_restart(run, checkpoint, step_changed);
    return begin_output(run, &checkpoint->header.snapshots, error);
}

static ecf_status start_from_checkpoint(ecf_run_state *run, const ecf_settings *settings,
                                        ecf_error *error)
{
    ecf_checkpoint checkpoint;
    const ecf_status opened = ecf_checkpoint_open(&checkpoint, settings->restart, error);
    ecf_status status = ecf_team_agree(run->team, opened, error);
    if (status == ECF_OK)
        status = resume(run, &checkpoint, settings, error);
    if (opened == ECF_OK)
        ecf_checkpoint_close(&checkpoint);
    return status;
}

ecf_status ecf_run_start(ecf_run_state *run, const ecf_settings *settings, ecf_error *error)
{
    if (*settings->restart)
        return start_from_checkpoint(run, settings, error);
    if (*settings->initial)
        return start_from_file(run, settings, error);
    return start_from_case(run, settings, error);
}
