#include "run/output.h"

#include "mpi/collective.h"
#include "run/profile.h"
#include "run/restart.h"
#include "settings/case_file.h"
#include "store/grid_file.h"
#include "text/json.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* history.csv is rewritten whole, so that it is never cut short. It waits at least this long, and
 * this many times as long as it last took. */
#define HISTORY_PAUSE_SECONDS 2.0
#define HISTORY_PAUSE_FACTOR 200.0

/* The folder's path is short enough for any of its names: see ecf_output_claim. */
static ecf_path path_of(const ecf_output *output, const char *name)
{
    ecf_path path;
    ecf_path_join(&path, output->folder.path, name, NULL);
    return path;
}

static bool leads(const ecf_output *output)
{
    return ecf_team_leads(output->team);
}

ecf_status ecf_output_claim(ecf_output *output, const ecf_settings *settings, ecf_team *team,
                            ecf_error *error)
{
    *output = (ecf_output){.enabled = settings->out[0] != '\0',
                           .team = team,
                           .folder.path = settings->out,
                           .snapshot_step = -1,
                           .checkpoint_step = -1};
    if (!output->enabled)
        return ECF_OK;
    ecf_path longest;
    ECF_TRY(
        ecf_path_join(&longest, settings->out, ecf_folder_snapshot_name(INT64_MAX).text, error));
    return ecf_team_agree(
        team, leads(output) ? ecf_folder_claim(&output->folder, settings, error) : ECF_OK, error);
}

static ecf_instant present(const ecf_output *output)
{
    const ecf_progress *const progress = ecf_solver_progress(output->solver);
    return (ecf_instant){progress->steps, progress->time};
}

static ecf_status make_snapshot_folder(const ecf_output *output, ecf_error *error)
{
    const ecf_path folder = path_of(output, ECF_SNAPSHOTS_NAME);
    return ecf_team_agree(output->team,
                          leads(output) ? ecf_make_folders(folder.text, error) : ECF_OK, error);
}

/* So that fields that cannot be written fail the run before its first step, and not after its last.
 */
static ecf_status rehearse(ecf_output *output, const ecf_settings *settings, ecf_error *error)
{
    ECF_TRY(ecf_checkpoint_rehearse(path_of(output, ECF_CHECKPOINT_NAME).text, output->solver,
                                    output->team, error));
    if (!ecf_output_wants_snapshots(settings))
        return ECF_OK;
    ECF_TRY(make_snapshot_folder(output, error));
    const ecf_path path = path_of(output, ecf_folder_snapshot_name(present(output).step).text);
    return ecf_snapshot_rehearse(path.text, output->solver, output->team, error);
}

static ecf_status begin_folder(ecf_output *output, const ecf_snapshot_series *earlier,
                               ecf_error *error)
{
    for (size_t i = 0; i < earlier->count; ++i) {
        const ecf_instant instant = earlier->instants[i];
        if (ecf_path_exists(path_of(output, ecf_folder_snapshot_name(instant.step).text).text)) {
            ECF_TRY(ecf_snapshot_series_add(&output->header.snapshots, instant, error));
            output->snapshot_step = instant.step;
        }
    }
    const char *const text = output->header.settings;
    return ecf_write_file(path_of(output, ECF_CASE_NAME).text, text, strlen(text), error);
}

ecf_status ecf_output_begin(ecf_output *output, const ecf_setup *setup, ecf_solver *solver,
                            const ecf_snapshot_series *earlier, ecf_error *error)
{
    if (!output->enabled)
        return ECF_OK;
    output->solver = solver;
    output->header.version = ecf_settings_format_version(&setup->settings);
    output->header.grid = ecf_grid_of(ecf_solver_geometry(solver));
    memcpy(output->header.nodes, setup->nodes, sizeof setup->nodes); /* borrowed */
    output->header.settings = ecf_case_file_text(&setup->settings);
    ecf_restart_identify(setup, solver, &output->header);

    ecf_status status = output->header.settings ? ECF_OK : ECF_FAIL_MEMORY(error);
    if (status == ECF_OK && leads(output))
        status = ecf_folder_clear(&output->folder, error);
    ECF_TRY(ecf_team_agree(output->team, status, error));
    ECF_TRY(rehearse(output, &setup->settings, error));
    if (leads(output))
        status = begin_folder(output, earlier, error);
    output->snapshot_step = (int64_t)ecf_team_largest(output->team, (double)output->snapshot_step);
    output->history_due = omp_get_wtime() + HISTORY_PAUSE_SECONDS;
    return ecf_team_agree(output->team, status, error);
}

static ecf_status add_to_index(ecf_output *output, ecf_error *error)
{
    ECF_TRY(ecf_snapshot_series_add(&output->header.snapshots, present(output), error));
    return ecf_snapshot_index_write(path_of(output, ECF_INDEX_NAME).text, output->header.version,
                                    ecf_solver_geometry(output->solver), &output->header.snapshots,
                                    ecf_folder_snapshot_name, error);
}

ecf_status ecf_output_snapshot(ecf_output *output, ecf_error *error)
{
    if (!output->enabled || output->snapshot_step == present(output).step)
        return ECF_OK;
    output->snapshot_step = present(output).step;
    output->checkpoint_step = -1; /* a checkpoint lists the snapshots */

    ecf_team *const team = output->team;
    const ecf_path path = path_of(output, ecf_folder_snapshot_name(output->snapshot_step).text);
    ECF_TRY(make_snapshot_folder(output, error));
    ECF_TRY(ecf_snapshot_write(path.text, output->header.version, output->header.settings,
                               output->solver, team, error));
    return ecf_team_agree(team, leads(output) ? add_to_index(output, error) : ECF_OK, error);
}

ecf_status ecf_output_checkpoint(ecf_output *output, const ecf_history *history, ecf_error *error)
{
    if (!output->enabled || output->checkpoint_step == present(output).step)
        return ECF_OK;
    output->checkpoint_step = present(output).step;
    ecf_checkpoint_header header = output->header;
    header.progress = *ecf_solver_progress(output->solver);
    header.history = *history;
    return ecf_checkpoint_write(path_of(output, ECF_CHECKPOINT_NAME).text, &header, output->solver,
                                output->team, error);
}

ecf_status ecf_output_history(ecf_output *output, const ecf_history *history, bool now,
                              ecf_error *error)
{
    if (!output->enabled)
        return ECF_OK;
    ecf_status status = ECF_OK;
    const double start = omp_get_wtime();
    if (leads(output) && (now || start >= output->history_due)) {
        status = ecf_history_save(history, path_of(output, ECF_HISTORY_NAME).text, error);
        const double end = omp_get_wtime();
        output->history_due =
            end + fmax(HISTORY_PAUSE_SECONDS, HISTORY_PAUSE_FACTOR * (end - start));
    }
    return ecf_team_agree(output->team, status, error);
}

static ecf_snapshot_name last_good_name(int64_t step)
{
    (void)step;
    return (ecf_snapshot_name){ECF_LAST_GOOD_NAME};
}

ecf_status ecf_output_last_good(ecf_output *output, ecf_error *error)
{
    if (!output->enabled)
        return ECF_OK;
    ECF_TRY(ecf_snapshot_write(path_of(output, ECF_LAST_GOOD_NAME).text, output->header.version,
                               output->header.settings, output->solver, output->team, error));
    ecf_instant instant = present(output);
    ecf_status status = ECF_OK;
    if (leads(output))
        status =
            ecf_snapshot_index_write(path_of(output, ECF_LAST_GOOD_INDEX_NAME).text,
                                     output->header.version, ecf_solver_geometry(output->solver),
                                     &(ecf_snapshot_series){&instant, 1}, last_good_name, error);
    return ecf_team_agree(output->team, status, error);
}

ecf_status ecf_output_profile(ecf_output *output, const ecf_flow *flow, bool with_exact,
                              ecf_error *error)
{
    if (!output->enabled || output->header.grid.dims != 1)
        return ECF_OK;
    return ecf_profile_write(path_of(output, ECF_PROFILE_NAME).text, flow, with_exact,
                             output->solver, output->team, error);
}

ecf_status ecf_output_result(ecf_output *output, const json_t *result, ecf_error *error)
{
    if (!output->enabled)
        return ECF_OK;
    ecf_status status = ECF_OK;
    if (leads(output))
        status = ecf_json_save(path_of(output, ECF_RESULT_NAME).text, result, error);
    return ecf_team_agree(output->team, status, error);
}

void ecf_output_free(ecf_output *output)
{
    ecf_folder_release(&output->folder);
    free(output->header.settings);
    ecf_snapshot_series_free(&output->header.snapshots);
    *output = (ecf_output){0};
}
