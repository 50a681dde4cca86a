#include "store/checkpoint_header.h"

#include "store/checksum.h"

#include <stdlib.h>

/* The checksums cover these in this order, so a change here is a new format version. */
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

static const ecf_member budget_members[] = {
    ECF_NAMED_MEMBER("entropy_made", ecf_progress, budget.entropy_made),
    ECF_NAMED_MEMBER("given_mass", ecf_progress, budget.mass),
    ECF_NAMED_MEMBER("given_momentum_x", ecf_progress, budget.momentum[0]),
    ECF_NAMED_MEMBER("given_momentum_y", ecf_progress, budget.momentum[1]),
    ECF_NAMED_MEMBER("given_momentum_z", ecf_progress, budget.momentum[2]),
    ECF_NAMED_MEMBER("given_energy", ecf_progress, budget.energy),
    ECF_NAMED_MEMBER("given_entropy", ecf_progress, budget.entropy),
    ECF_MEMBER(ecf_progress, retaken_steps),
    ECF_MEMBER(ecf_progress, mixture_nodes),
};

_Static_assert((ECF_COUNT(progress_members) + ECF_COUNT(budget_members)) * sizeof(double) ==
                   sizeof(ecf_progress),
               "a checkpoint must hold all of ecf_progress");

static const ecf_record_layout progress_layout = {progress_members, ECF_COUNT(progress_members),
                                                  sizeof(ecf_progress)};
static const ecf_record_layout budget_layout = {budget_members, ECF_COUNT(budget_members),
                                                sizeof(ecf_progress)};

static int64_t header_checksum(const ecf_checkpoint_header *header)
{
    const ecf_fingerprint *const fingerprint = &header->fingerprint;
    ecf_checksum sum = {0};
    ecf_checksum_integer(&sum, header->state_checksum);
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

static int64_t later_checksum(const ecf_checkpoint_header *header)
{
    const ecf_fingerprint *const fingerprint = &header->fingerprint;
    ecf_checksum sum = {0};
    ecf_checksum_integer(&sum, header->version);
    ecf_checksum_numbers(&sum, fingerprint->transport, ECF_COUNT(fingerprint->transport));
    for (int d = 0; d < header->grid.dims; ++d) {
        ecf_checksum_integer(&sum, header->nodes[d].count);
        ecf_checksum_numbers(&sum, header->nodes[d].x, (size_t)header->nodes[d].count);
    }
    ecf_checksum_records(&sum, &budget_layout, &header->progress, 1);
    ecf_checksum_records(&sum, &ecf_later_sample_layout, header->history.samples,
                         header->history.count);
    return (int64_t)sum.sum;
}

/* ---- Writing -------------------------------------------------------------------------------- */

void ecf_checkpoint_header_write(ecf_h5 *file, const ecf_checkpoint_header *header)
{
    const ecf_fingerprint *const fingerprint = &header->fingerprint;
    const ecf_history *const history = &header->history;
    ecf_h5_put_format(file, ECF_CHECKPOINT_FORMAT, header->version);
    ecf_h5_put_integers(file, "header_checksum", &(int64_t){header_checksum(header)}, 1);
    ecf_h5_put_integers(file, "state_checksum", &header->state_checksum, 1);
    ecf_h5_put_word(file, "build", header->build);
    ecf_h5_put_numbers(file, "gas_fingerprint", fingerprint->gas, ECF_COUNT(fingerprint->gas));
    ecf_h5_put_numbers(file, "flux_fingerprint", fingerprint->flux, ECF_COUNT(fingerprint->flux));
    ecf_h5_put_text(file, "settings", header->settings);
    ecf_h5_put_records(file, "progress", &progress_layout, &header->progress, 1);
    ecf_h5_put_records(file, "history", &ecf_sample_layout, history->samples, history->count);
    ecf_h5_put_records(file, "snapshots", &ecf_instant_layout, header->snapshots.instants,
                       header->snapshots.count);

    int64_t own_nodes[3];
    for (int d = 0; d < 3; ++d)
        own_nodes[d] = header->nodes[d].count > 0;
    ecf_h5_put_integers(file, "later_checksum", &(int64_t){later_checksum(header)}, 1);
    ecf_h5_put_integers(file, "own_nodes", own_nodes, header->grid.dims);
    ecf_h5_put_numbers(file, "transport_fingerprint", fingerprint->transport,
                       ECF_COUNT(fingerprint->transport));
    ecf_h5_put_records(file, "budget", &budget_layout, &header->progress, 1);
    ecf_h5_put_records(file, "later_history", &ecf_later_sample_layout, history->samples,
                       history->count);
}

/* ---- Reading -------------------------------------------------------------------------------- */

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

/* Fills the layout's members in `count` records, and leaves the others. With another count in the
 * file it fills none, and the checksum fails. */
static void read_members(ecf_h5 *file, const char *name, const ecf_record_layout *layout,
                         void *records, size_t count)
{
    size_t found;
    char *const read = ecf_h5_get_records(file, name, layout, &found);
    for (size_t i = 0; read && found == count && i < count; ++i)
        for (size_t m = 0; m < layout->member_count; ++m) {
            const size_t offset = i * layout->size + layout->members[m].offset;
            memcpy((char *)records + offset, read + offset, sizeof(double));
        }
    free(read);
}

static ecf_status fail_damaged(const ecf_h5 *file, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' is damaged: its settings or history do not match the checksum",
                    file->path);
}

static ecf_status read_first_part(ecf_h5 *file, ecf_checkpoint_header *header, ecf_error *error)
{
    ecf_fingerprint *const fingerprint = &header->fingerprint;
    int64_t checksum = 0, version = 0;
    ecf_h5_get_integers(file, "format_version", &version, 1);
    header->version = (int)version;
    ecf_h5_get_integers(file, "header_checksum", &checksum, 1);
    ecf_h5_get_integers(file, "state_checksum", &header->state_checksum, 1);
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
    read_members(file, "progress", &progress_layout, &header->progress, 1);
    ECF_TRY(ecf_h5_status(file, error));
    return checksum == header_checksum(header) ? ECF_OK : fail_damaged(file, error);
}

static ecf_status read_nodes(ecf_h5 *file, ecf_checkpoint_header *header, ecf_error *error)
{
    int64_t own_nodes[3] = {0};
    ecf_h5_get_integers(file, "own_nodes", own_nodes, header->grid.dims);
    for (int d = 0; d < 3; ++d) {
        if (!own_nodes[d])
            continue;
        const int64_t count = header->grid.cells[d];
        header->nodes[d] = (ecf_coordinates){calloc((size_t)count, sizeof(double)), count};
        if (!header->nodes[d].x)
            return ECF_FAIL_MEMORY(error);
        ecf_h5_read(file, (const char[]){(char)('x' + d), '\0'},
                    &(ecf_h5_selection){.rank = 1, .count = {(hsize_t)count}}, header->nodes[d].x);
    }
    return ECF_OK;
}

static ecf_status read_later_part(ecf_h5 *file, ecf_checkpoint_header *header, ecf_error *error)
{
    int64_t checksum = 0;
    ecf_h5_get_integers(file, "later_checksum", &checksum, 1);
    ecf_h5_get_numbers(file, "transport_fingerprint", header->fingerprint.transport,
                       ECF_COUNT(header->fingerprint.transport));
    read_members(file, "budget", &budget_layout, &header->progress, 1);
    read_members(file, "later_history", &ecf_later_sample_layout, header->history.samples,
                 header->history.count);
    ECF_TRY(read_nodes(file, header, error));
    ECF_TRY(ecf_h5_status(file, error));
    return checksum == later_checksum(header) ? ECF_OK : fail_damaged(file, error);
}

ecf_status ecf_checkpoint_header_read(ecf_h5 *file, ecf_checkpoint_header *header, ecf_error *error)
{
    *header = (ecf_checkpoint_header){0};
    ECF_TRY(check_format(file, error));
    ECF_TRY(read_first_part(file, header, error));
    header->lacks_budget = header->version == 1 && !ecf_h5_has_attribute(file, "later_checksum");
    if (!header->lacks_budget)
        return read_later_part(file, header, error);
    for (size_t i = 0; i < header->history.count; ++i)
        ecf_sample_clear_later(&header->history.samples[i]);
    return ECF_OK;
}

void ecf_checkpoint_header_free(ecf_checkpoint_header *header)
{
    free(header->settings);
    for (int d = 0; d < 3; ++d)
        free(header->nodes[d].x);
    ecf_history_free(&header->history);
    ecf_snapshot_series_free(&header->snapshots);
    *header = (ecf_checkpoint_header){0};
}
