#include "store/checkpoint.h"

#include "base/error.h"
#include "mpi/collective.h"
#include "store/checksum.h"
#include "store/grid_file.h"
#include "store/slabs.h"

#include <stdlib.h>

/* The checksum covers these in this order, so a change here is a new format version. */
static const ecf_member progress_members[] = {
    ECF_MEMBER(ecf_progress, steps),
    ECF_MEMBER(ecf_progress, time),
    ECF_MEMBER(ecf_progress, time_carry),
    ECF_MEMBER(ecf_progress, dt),
    ECF_MEMBER(ecf_progress, gamma),
    ECF_MEMBER(ecf_progress, entropy_produced),
    ECF_MEMBER(ecf_progress, pairs),
    ECF_MEMBER(ecf_progress, switched_pairs),
    ECF_NAMED_MEMBER("initial_mass", ecf_progress, baseline.mass),
    ECF_NAMED_MEMBER("initial_momentum_x", ecf_progress, baseline.momentum[0]),
    ECF_NAMED_MEMBER("initial_momentum_y", ecf_progress, baseline.momentum[1]),
    ECF_NAMED_MEMBER("initial_momentum_z", ecf_progress, baseline.momentum[2]),
    ECF_NAMED_MEMBER("initial_energy", ecf_progress, baseline.energy),
    ECF_NAMED_MEMBER("initial_entropy", ecf_progress, baseline.entropy),
    ECF_NAMED_MEMBER("momentum_scale", ecf_progress, baseline.momentum_scale),
    ECF_NAMED_MEMBER("energy_scale", ecf_progress, baseline.energy_scale),
    ECF_NAMED_MEMBER("entropy_scale", ecf_progress, baseline.entropy_scale),
    ECF_NAMED_MEMBER("initial_mean_T", ecf_progress, baseline.mean_T),
    ECF_NAMED_MEMBER("initial_mean_p", ecf_progress, baseline.mean_p),
};
ECF_DEFINE_LAYOUT(static const ecf_record_layout progress_layout, ecf_progress, progress_members);

/* The stored variables that a solver has: momentum only along its directions. */
static size_t list_variables(const ecf_solver *solver, ecf_grid_dataset list[ECF_STORED_COUNT])
{
    const ecf_solver_spec *const spec = ecf_solver_spec_of(solver);
    const char *const fifth = spec->evolve == ECF_EVOLVE_ENTROPY ? "rho_s" : "rho_E";
    const char *const names[ECF_STORED_COUNT] = {"rho", "rho_u", "rho_v", "rho_w", fifth, "guess"};
    size_t count = 0;
    for (int v = 0; v < ECF_STORED_COUNT; ++v)
        if (v <= spec->grid.dims || v > 3)
            list[count++] = (ecf_grid_dataset){names[v], v, 1};
    return count;
}

static int64_t header_checksum(const ecf_checkpoint_header *header, int64_t state_checksum)
{
    const ecf_fingerprint *const fingerprint = &header->fingerprint;
    ecf_checksum sum = {0};
    ecf_checksum_integer(&sum, state_checksum);
    ecf_checksum_text(&sum, header->settings);
    ecf_checksum_text(&sum, header->build);
    ecf_checksum_numbers(&sum, fingerprint->gas, ECF_COUNT(fingerprint->gas));
    ecf_checksum_numbers(&sum, fingerprint->flux, ECF_COUNT(fingerprint->flux));
    for (int d = 0; d < header->grid.dims; ++d) {
        ecf_checksum_integer(&sum, header->grid.cells[d]);
        ecf_checksum_numbers(&sum, &header->grid.origin[d], 1);
        ecf_checksum_numbers(&sum, &header->grid.length[d], 1);
    }
    ecf_checksum_records(&sum, &progress_layout, &header->progress, 1);
    ecf_checksum_records(&sum, &ecf_sample_layout, header->history.samples, header->history.count);
    ecf_checksum_records(&sum, &ecf_instant_layout, header->snapshots.instants,
                         header->snapshots.count);
    return (int64_t)sum.sum;
}

/* The checksum of the solver's state, which comes from `source` first unless that is NULL. */
static ecf_status pass_over_state(ecf_solver *solver, ecf_h5 *source, ecf_team *team,
                                  int64_t *checksum, ecf_error *error)
{
    const ecf_grid *const grid = &ecf_solver_spec_of(solver)->grid;
    const ecf_box whole = ecf_grid_box(grid), box = ecf_solver_box(solver);
    const ecf_slabs slabs = ecf_slabs_of(&box);
    ecf_grid_dataset variables[ECF_STORED_COUNT];
    const size_t count = list_variables(solver, variables);

    double *const values = calloc(slabs.largest, sizeof *values);
    ecf_checksum sum = {0};
    for (size_t v = 0; values && v < count; ++v) {
        for (int64_t index = 0; index < slabs.count; ++index) {
            const ecf_box slab = ecf_slab_at(&slabs, index);
            if (source) {
                const ecf_h5_selection part = ecf_h5_select_box(&slab, grid->dims, 1);
                ecf_h5_read(source, variables[v].name, &part, values);
                ecf_solver_write_stored(solver, variables[v].first, &slab, values);
            } else {
                ecf_solver_read_stored(solver, variables[v].first, &slab, values);
            }
            ecf_checksum_box(&sum, variables[v].first, &whole, &slab, values);
        }
    }
    *checksum = (int64_t)ecf_checksum_total(&sum, team);
    ecf_status status = values ? ECF_OK : ECF_FAIL_MEMORY(error);
    if (status == ECF_OK && source)
        status = ecf_h5_status(source, error);
    free(values);
    return ecf_team_agree(team, status, error);
}

/* ---- Writing -------------------------------------------------------------------------------- */

typedef struct {
    const ecf_checkpoint_header *header;
    int64_t state_checksum;
} description;

static void describe(ecf_h5 *file, const void *context)
{
    const description *const checkpoint = context;
    const ecf_checkpoint_header *const header = checkpoint->header;
    const ecf_fingerprint *const fingerprint = &header->fingerprint;
    const int64_t checksum = header_checksum(header, checkpoint->state_checksum);

    ecf_h5_put_format(file, ECF_CHECKPOINT_FORMAT, ECF_CHECKPOINT_VERSION);
    ecf_h5_put_integers(file, "header_checksum", &checksum, 1);
    ecf_h5_put_integers(file, "state_checksum", &checkpoint->state_checksum, 1);
    ecf_h5_put_word(file, "build", header->build);
    ecf_h5_put_numbers(file, "gas_fingerprint", fingerprint->gas, ECF_COUNT(fingerprint->gas));
    ecf_h5_put_numbers(file, "flux_fingerprint", fingerprint->flux, ECF_COUNT(fingerprint->flux));
    ecf_h5_put_text(file, "settings", header->settings);
    ecf_h5_put_records(file, "progress", &progress_layout, &header->progress, 1);
    ecf_h5_put_records(file, "history", &ecf_sample_layout, header->history.samples,
                       header->history.count);
    ecf_h5_put_records(file, "snapshots", &ecf_instant_layout, header->snapshots.instants,
                       header->snapshots.count);
}

static void read_stored(ecf_solver *solver, int variable, const ecf_box *box, double *values)
{
    ecf_solver_read_stored(solver, variable, box, values);
}

ecf_status ecf_checkpoint_write(const char *path, const ecf_checkpoint_header *header,
                                ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    description checkpoint = {.header = header};
    ECF_TRY(pass_over_state(solver, NULL, team, &checkpoint.state_checksum, error));
    ecf_grid_dataset variables[ECF_STORED_COUNT];
    const ecf_grid_file content = {.describe = describe,
                                   .context = &checkpoint,
                                   .datasets = variables,
                                   .dataset_count = list_variables(solver, variables),
                                   .read = read_stored};
    return ecf_grid_file_write(path, &content, solver, team, error);
}

ecf_status ecf_checkpoint_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                   ecf_error *error)
{
    ecf_grid_dataset variables[ECF_STORED_COUNT];
    const ecf_grid_file content = {.datasets = variables,
                                   .dataset_count = list_variables(solver, variables),
                                   .read = read_stored};
    return ecf_grid_file_rehearse(path, &content, solver, team, error);
}

/* ---- Reading -------------------------------------------------------------------------------- */

static ecf_status fail_damaged(const ecf_h5 *file, const char *part, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID, "'%s' is damaged: its %s not match the checksum",
                    file->path, part);
}

static ecf_status check_format(ecf_h5 *file, ecf_error *error)
{
    if (ecf_h5_has_format(file, ECF_CHECKPOINT_FORMAT))
        return ecf_h5_check_version(file, ECF_CHECKPOINT_VERSION, error);
    ECF_TRY(ecf_h5_status(file, error));
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' is not a checkpoint. To start a new run from its fields, use --initial",
                    file->path);
}

static void read_grid(ecf_h5 *file, ecf_grid *grid)
{
    int64_t dims = 0;
    ecf_h5_get_integers(file, "dims", &dims, 1);
    grid->dims = dims >= 1 && dims <= 3 ? (int)dims : 0; /* zero fails just below */
    ecf_h5_get_integers(file, "cells", grid->cells, grid->dims);
    ecf_h5_get_numbers(file, "origin", grid->origin, grid->dims);
    ecf_h5_get_numbers(file, "length", grid->length, grid->dims);
}

static ecf_status read_header(ecf_checkpoint *checkpoint, ecf_error *error)
{
    ecf_h5 *const file = &checkpoint->file;
    ecf_checkpoint_header *const header = &checkpoint->header;
    ecf_fingerprint *const fingerprint = &header->fingerprint;
    ECF_TRY(check_format(file, error));

    int64_t checksum = 0;
    ecf_h5_get_integers(file, "header_checksum", &checksum, 1);
    ecf_h5_get_integers(file, "state_checksum", &checkpoint->state_checksum, 1);
    ecf_h5_get_word(file, "build", header->build, sizeof header->build);
    ecf_h5_get_numbers(file, "gas_fingerprint", fingerprint->gas, ECF_COUNT(fingerprint->gas));
    ecf_h5_get_numbers(file, "flux_fingerprint", fingerprint->flux, ECF_COUNT(fingerprint->flux));
    read_grid(file, &header->grid);
    header->settings = ecf_h5_get_text(file, "settings");
    header->history.samples =
        ecf_h5_get_records(file, "history", &ecf_sample_layout, &header->history.count);
    header->history.capacity = header->history.count;
    header->snapshots.instants =
        ecf_h5_get_records(file, "snapshots", &ecf_instant_layout, &header->snapshots.count);

    size_t count;
    ecf_progress *const progress = ecf_h5_get_records(file, "progress", &progress_layout, &count);
    if (count == 1)
        header->progress = *progress;
    free(progress);

    ECF_TRY(ecf_h5_status(file, error));
    if (checksum != header_checksum(header, checkpoint->state_checksum))
        return fail_damaged(file, "settings or history do", error);
    return ECF_OK;
}

ecf_status ecf_checkpoint_open(ecf_checkpoint *checkpoint, const char *path, ecf_error *error)
{
    *checkpoint = (ecf_checkpoint){0};
    ECF_TRY(ecf_h5_open(&checkpoint->file, path, error));
    const ecf_status status = read_header(checkpoint, error);
    if (status != ECF_OK)
        ecf_checkpoint_close(checkpoint);
    return status;
}

ecf_status ecf_checkpoint_restore(ecf_checkpoint *checkpoint, ecf_solver *solver, ecf_team *team,
                                  ecf_error *error)
{
    int64_t checksum;
    ECF_TRY(pass_over_state(solver, &checkpoint->file, team, &checksum, error));
    const ecf_status intact = checksum == checkpoint->state_checksum
                                  ? ECF_OK
                                  : fail_damaged(&checkpoint->file, "fields do", error);
    ECF_TRY(ecf_team_agree(team, intact, error));
    return ecf_solver_resume(solver, &checkpoint->header.progress, error);
}

void ecf_checkpoint_close(ecf_checkpoint *checkpoint)
{
    ecf_h5_close(&checkpoint->file, NULL);
    free(checkpoint->header.settings);
    ecf_history_free(&checkpoint->header.history);
    ecf_snapshot_series_free(&checkpoint->header.snapshots);
    checkpoint->header.settings = NULL;
}
