/* HDF5 does not recover from a full disk, and a rank that meets one alone leaves the others
 * waiting. So rank 0 builds the small part of the file in memory, writes it with plain calls and
 * reserves the space for the rest. Only then do all ranks open it and add the fields. */
#include "store/grid_file.h"

#include "base/error.h"
#include "mpi/collective.h"
#include "mpi/ranks.h"

#include "text/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    COMPONENTS_MAX = 3,
    IMAGE_INCREMENT = 4096,
    BYTES_TO_DESCRIBE_A_DATASET = 8192 /* HDF5 takes about 300, in blocks of 2048 */
};

ecf_box ecf_grid_box(const ecf_grid *grid)
{
    ecf_box box = {.count = {1, 1, 1}};
    for (int d = 0; d < grid->dims; ++d)
        box.count[d] = grid->cells[d];
    return box;
}

ecf_grid ecf_grid_of(const ecf_geometry *geometry)
{
    ecf_grid grid = {.dims = geometry->dims};
    for (int d = 0; d < geometry->dims; ++d) {
        grid.cells[d] = geometry->direction[d].count;
        grid.origin[d] = geometry->direction[d].origin;
        grid.length[d] = geometry->direction[d].length;
    }
    return grid;
}

ecf_dataset_extent ecf_grid_dataset_extent(const ecf_grid_dataset *dataset,
                                           const ecf_solver *solver)
{
    ecf_box whole = ecf_grid_box(&ecf_solver_spec_of(solver)->grid), own = ecf_solver_box(solver);
    if (dataset->on_face) {
        const int d = dataset->face / 2;
        const int64_t node = dataset->face % 2 ? whole.count[d] - 1 : 0;
        const bool has_share = own.first[d] <= node && node < own.first[d] + own.count[d];
        whole.first[d] = own.first[d] = node;
        whole.count[d] = own.count[d] = 1;
        if (!has_share)
            return (ecf_dataset_extent){.whole = whole};
    }
    return (ecf_dataset_extent){whole, ecf_slabs_of(&own)};
}

size_t ecf_grid_largest_slab(const ecf_grid_dataset *datasets, size_t count,
                             const ecf_solver *solver)
{
    size_t largest = 1;
    for (size_t i = 0; i < count; ++i) {
        const size_t nodes = ecf_grid_dataset_extent(&datasets[i], solver).slabs.largest;
        largest = nodes > largest ? nodes : largest;
    }
    return largest;
}

ecf_h5_selection ecf_grid_dataset_select(const ecf_grid_dataset *dataset, const ecf_solver *solver,
                                         const ecf_box *slab)
{
    ecf_box inside = *slab;
    if (dataset->on_face)
        inside.first[dataset->face / 2] = 0;
    return ecf_h5_select_box(&inside, ecf_solver_spec_of(solver)->grid.dims, dataset->components);
}

/* ---- The header, in memory ------------------------------------------------------------------ */

/* These callbacks keep the buffer of a file in memory past its close. H5Fget_file_image would be
 * simpler, but in HDF5 1.10 it leaves the checksum of the superblock wrong. */
typedef struct {
    void *bytes;
    size_t size;
} image;

static void *resize_image(void *bytes, size_t size, H5FD_file_image_op_t operation, void *context)
{
    (void)operation;
    void *const resized = realloc(bytes, size);
    if (resized)
        *(image *)context = (image){resized, size};
    return resized;
}

static herr_t keep_image(void *bytes, H5FD_file_image_op_t operation, void *context)
{
    (void)bytes, (void)operation, (void)context;
    return 0;
}

static void *share_context(void *context)
{
    return context;
}

static herr_t keep_context(void *context)
{
    (void)context;
    return 0;
}

static ecf_status put_coordinates(ecf_h5 *file, const ecf_geometry *geometry, int d,
                                  ecf_error *error)
{
    const hsize_t count = (hsize_t)geometry->direction[d].count;
    double *const x = calloc(count, sizeof *x);
    if (!x)
        return ECF_FAIL_MEMORY(error);
    for (hsize_t i = 0; i < count; ++i)
        x[i] = ecf_geometry_coordinate(geometry, d, (double)i);
    const char name[] = {(char)('x' + d), '\0'};
    const hid_t space = ecf_h5_check(file, H5Screate_simple(1, &count, NULL));
    const hid_t set = ecf_h5_check(file, H5Dcreate2(file->id, name, H5T_IEEE_F64LE, space,
                                                    H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    ecf_h5_check(file, H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, x));
    ecf_h5_release(file, set);
    ecf_h5_release(file, space);
    free(x);
    return ECF_OK;
}

static ecf_status put_grid(ecf_h5 *file, const ecf_geometry *geometry, ecf_error *error)
{
    const ecf_grid grid = ecf_grid_of(geometry);
    ecf_h5_put_integers(file, "dims", &(int64_t){grid.dims}, 1);
    ecf_h5_put_integers(file, "cells", grid.cells, grid.dims);
    ecf_h5_put_numbers(file, "origin", grid.origin, grid.dims);
    ecf_h5_put_numbers(file, "length", grid.length, grid.dims);
    for (int d = 0; d < grid.dims && ecf_geometry_has_faces(geometry); ++d)
        ECF_TRY(put_coordinates(file, geometry, d, error));
    return ECF_OK;
}

static ecf_status build_header(const char *path, const char *draft, const ecf_grid_file *content,
                               const ecf_geometry *geometry, image *header, ecf_error *error)
{
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = resize_image,
                                             .image_free = keep_image,
                                             .udata_copy = share_context,
                                             .udata_free = keep_context,
                                             .udata = header};
    ecf_h5 file;
    ecf_h5_begin(&file, path, true);
    const hid_t access = ecf_h5_access_list(&file);
    ecf_h5_check(&file, H5Pset_fapl_core(access, IMAGE_INCREMENT, false));
    ecf_h5_check(&file, H5Pset_file_image_callbacks(access, &callbacks));
    file.id = ecf_h5_check(&file, H5Fcreate(draft, H5F_ACC_TRUNC, H5P_DEFAULT, access));
    ecf_h5_release(&file, access);

    const ecf_status status = put_grid(&file, geometry, error);
    if (content->describe)
        content->describe(&file, content->context);
    ECF_TRY(ecf_h5_close(&file, error));
    return status;
}

/* Gives 0 or an errno. HDF5 trims what it does not use when it closes the file. */
static int write_and_reserve(const char *draft, const image *header, int64_t more_bytes)
{
    FILE *const stream = fopen(draft, "wxe");
    if (!stream)
        return errno;
    int cause;
    do
        cause = posix_fallocate(fileno(stream), 0, (off_t)header->size + more_bytes);
    while (cause == EINTR);
    if (cause == EINVAL || cause == EOPNOTSUPP) /* this file system cannot reserve */
        cause = 0;
    if (cause == 0 && fwrite(header->bytes, 1, header->size, stream) != header->size)
        cause = errno;
    if (fclose(stream) != 0 && cause == 0)
        cause = errno;
    return cause;
}

static ecf_status start_draft(const char *path, const char *draft, const ecf_grid_file *content,
                              const ecf_solver *solver, ecf_error *error)
{
    int64_t bytes = 0;
    for (size_t i = 0; i < content->dataset_count; ++i) {
        const ecf_box all = ecf_grid_dataset_extent(&content->datasets[i], solver).whole;
        bytes += BYTES_TO_DESCRIBE_A_DATASET +
                 ecf_box_nodes(&all) * content->datasets[i].components * (int64_t)sizeof(double);
    }

    unlink(draft); /* left by a kill */
    image header = {0};
    const ecf_status status =
        build_header(path, draft, content, ecf_solver_geometry(solver), &header, error);
    const int cause = status == ECF_OK ? write_and_reserve(draft, &header, bytes) : 0;
    free(header.bytes);
    return cause != 0 ? ecf_fail_file(error, "write", path, cause) : status;
}

/* ---- The fields, from all ranks ------------------------------------------------------------- */

typedef struct {
    ecf_h5 file;
    hid_t transfer;
    ecf_path name; /* under which HDF5 opens the draft */
    int folder;    /* a descriptor on which that name depends, or -1 */
    const ecf_grid_file *content;
    ecf_solver *solver;
    ecf_team *team;
    bool whole;                           /* or else only the first and the last slab are written */
    double *component, *values, *written; /* of one slab */
} writer;

/* The step from one slab that is written to the next, if no rank has more than `most`. */
static int64_t stride_of(const writer *w, int64_t most)
{
    return w->whole || most == 1 ? 1 : most - 1;
}

/* Collective. */
static int64_t most_slabs(const writer *w, const ecf_slabs *slabs)
{
    return (int64_t)ecf_team_largest(w->team, (double)slabs->count);
}

static void gather(writer *w, const ecf_grid_dataset *dataset, const ecf_box *slab)
{
    const int64_t nodes = ecf_box_nodes(slab);
    for (int c = 0; c < dataset->components; ++c) {
        w->content->read(w->solver, dataset->first + c, slab, w->component);
        for (int64_t i = 0; i < nodes; ++i)
            w->values[i * dataset->components + c] = w->component[i];
    }
}

/* A rank that has run out of slabs still takes part, with nothing selected. */
static void write_slab(writer *w, const ecf_grid_dataset *dataset, const ecf_slabs *slabs,
                       hid_t set, hid_t stored, int64_t index)
{
    ecf_h5 *const file = &w->file;
    const bool has_slab = index < slabs->count;
    const ecf_box slab = has_slab ? ecf_slab_at(slabs, index) : (ecf_box){.count = {1, 1, 1}};
    const ecf_h5_selection part = ecf_grid_dataset_select(dataset, w->solver, &slab);
    const hid_t dense = ecf_h5_check(file, H5Screate_simple(part.rank, part.count, NULL));
    if (has_slab) {
        gather(w, dataset, &slab);
        ecf_h5_check(
            file, H5Sselect_hyperslab(stored, H5S_SELECT_SET, part.first, NULL, part.count, NULL));
    } else {
        ecf_h5_check(file, H5Sselect_none(stored));
        ecf_h5_check(file, H5Sselect_none(dense));
    }
    ecf_h5_check(file, H5Dwrite(set, H5T_NATIVE_DOUBLE, dense, stored, w->transfer, w->values));
    ecf_h5_release(file, dense);
}

static bool all_well(writer *w)
{
#ifdef ECF_MPI
    ecf_error cause;
    if (w->team)
        return !ecf_ranks_any_write_failed(
            w->team, ecf_h5_status(&w->file, &cause) == ECF_OK ? NULL : cause.message);
#endif
    return !w->file.failed;
}

static void write_dataset(writer *w, const ecf_grid_dataset *dataset)
{
    ecf_h5 *const file = &w->file;
    const ecf_dataset_extent extent = ecf_grid_dataset_extent(dataset, w->solver);
    const int64_t most = most_slabs(w, &extent.slabs);
    const ecf_h5_selection whole = ecf_grid_dataset_select(dataset, w->solver, &extent.whole);
    const hid_t stored = ecf_h5_check(file, H5Screate_simple(whole.rank, whole.count, NULL));
    const hid_t set = ecf_h5_check(file, H5Dcreate2(file->id, dataset->name, H5T_IEEE_F64LE, stored,
                                                    H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    for (int64_t index = 0; all_well(w) && index < most; index += stride_of(w, most))
        write_slab(w, dataset, &extent.slabs, set, stored, index);
    ecf_h5_release(file, set);
    ecf_h5_release(file, stored);
}

#ifdef ECF_MPI
#ifndef H5_HAVE_PARALLEL
#error "MPI=1 needs an HDF5 that was built with --enable-parallel, and this one was not"
#endif

static void write_collectively(writer *w, hid_t access)
{
    /* ROMIO's data sieving needs file locks, and aborts on a file system without them. */
    MPI_Info hints;
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "romio_ds_write", "disable");
    ecf_h5_check(&w->file, H5Pset_fapl_mpio(access, ecf_ranks_communicator(w->team), hints));
    ecf_h5_check(&w->file, H5Pset_dxpl_mpio(w->transfer, H5FD_MPIO_COLLECTIVE));
    MPI_Info_free(&hints);
}
#endif

/* MPI-IO reads what stands before a colon as the kind of file system. Naming the kind ourselves
 * would turn off its tuning for the true one, so such a folder is reached by its descriptor. */
static ecf_status name_for_mpi(writer *w, const char *draft, ecf_error *error)
{
    if (!w->team || !strchr(draft, ':')) {
        snprintf(w->name.text, sizeof w->name.text, "%s", draft);
        return ECF_OK;
    }
    const ecf_path folder = ecf_path_folder(draft);
    const char *const slash = strrchr(draft, '/');
    w->folder = open(folder.text, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (w->folder < 0)
        return ecf_fail_file(error, "write in the folder", folder.text, errno);
    snprintf(w->name.text, sizeof w->name.text, "/proc/self/fd/%d/%.*s", w->folder, NAME_MAX,
             slash ? slash + 1 : draft);
    return ECF_OK;
}

static ecf_status add_fields(writer *w, const char *path, ecf_error *error)
{
    ecf_h5 *const file = &w->file;
    ecf_h5_begin(file, path, true);
    const hid_t access = ecf_h5_access_list(file);
    w->transfer = ecf_h5_check(file, H5Pcreate(H5P_DATASET_XFER));
#ifdef ECF_MPI
    if (w->team)
        write_collectively(w, access);
#endif
    file->id = ecf_h5_check(file, H5Fopen(w->name.text, H5F_ACC_RDWR, access));
    for (size_t i = 0; i < w->content->dataset_count && all_well(w); ++i)
        write_dataset(w, &w->content->datasets[i]);
    ecf_h5_release(file, w->transfer);
    ecf_h5_release(file, access);
    if (w->team && all_well(w)) /* each node's cache must reach the disk, not only rank 0's */
        ecf_h5_check(file, H5Fflush(file->id, H5F_SCOPE_GLOBAL));
    return ecf_h5_close(file, error);
}

static bool reads_back(writer *w, const ecf_grid_dataset *dataset, const ecf_slabs *slabs,
                       int64_t index)
{
    const ecf_box slab = ecf_slab_at(slabs, index);
    const ecf_h5_selection part = ecf_grid_dataset_select(dataset, w->solver, &slab);
    gather(w, dataset, &slab);
    ecf_h5_read(&w->file, dataset->name, &part, w->written);
    const size_t values = (size_t)(ecf_box_nodes(&slab) * dataset->components);
    return !w->file.failed && memcmp((void *)w->values, w->written, values * sizeof(double)) == 0;
}

/* Open MPI can report a collective write as done when part of it failed, and such a file must not
 * replace a good one. */
static ecf_status read_back(writer *w, const char *path, const char *draft, ecf_error *error)
{
    const bool opened = ecf_h5_open(&w->file, draft, NULL) == ECF_OK;
    bool same = opened;
    for (size_t i = 0; i < w->content->dataset_count; ++i) {
        const ecf_grid_dataset *const dataset = &w->content->datasets[i];
        const ecf_slabs slabs = ecf_grid_dataset_extent(dataset, w->solver).slabs;
        const int64_t stride = stride_of(w, most_slabs(w, &slabs));
        for (int64_t index = 0; same && index < slabs.count; index += stride)
            same = reads_back(w, dataset, &slabs, index);
    }
    if (opened)
        ecf_h5_close(&w->file, NULL);
    if (!same)
        return ECF_FAIL(error, ECF_IO,
                        "cannot write '%s': part of it did not reach the disk, which may be full",
                        path);
    return ECF_OK;
}

static ecf_status get_ready(writer *w, const char *draft, ecf_error *error)
{
    if (!w->component)
        return ECF_FAIL_MEMORY(error);
    if (access(draft, W_OK) == 0)
        return name_for_mpi(w, draft, error);
    ecf_fail_file(error, "write", draft, errno);
    ecf_error_append(error, ". The output folder must be one that all ranks share");
    return ECF_IO;
}

static ecf_status fill_draft(const char *path, const char *draft, const ecf_grid_file *content,
                             bool whole, ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    writer w = {.folder = -1, .content = content, .solver = solver, .team = team, .whole = whole};
    const size_t largest = ecf_grid_largest_slab(content->datasets, content->dataset_count, solver);
    w.component = calloc((1 + 2 * COMPONENTS_MAX) * largest, sizeof *w.component);
    ecf_status status = ecf_team_agree(team, get_ready(&w, draft, error), error);
    if (status == ECF_OK && w.component) {
        w.values = w.component + largest;
        w.written = w.values + COMPONENTS_MAX * largest;
        status = ecf_team_agree(team, add_fields(&w, path, error), error);
        if (status == ECF_OK && team)
            status = ecf_team_agree(team, read_back(&w, path, draft, error), error);
    }
    if (w.folder >= 0)
        close(w.folder);
    free(w.component);
    return status;
}

static ecf_status write_file(const char *path, const ecf_grid_file *content, bool whole,
                             ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    char draft[sizeof(ecf_path)];
    if (snprintf(draft, sizeof draft, "%s" ECF_DRAFT_SUFFIX, path) >= (int)sizeof draft)
        return ecf_fail_file(error, "write", path, ENAMETOOLONG);
    const bool leads = ecf_team_leads(team);

    ecf_status status = ECF_OK;
    if (leads)
        status = start_draft(path, draft, content, solver, error);
    status = ecf_team_agree(team, status, error);
    if (status == ECF_OK)
        status = fill_draft(path, draft, content, whole, solver, team, error);

    if (leads && whole && status == ECF_OK)
        status = ecf_publish_file(draft, path, error);
    else if (leads)
        unlink(draft);
    return ecf_team_agree(team, status, error);
}

ecf_status ecf_grid_file_write(const char *path, const ecf_grid_file *content, ecf_solver *solver,
                               ecf_team *team, ecf_error *error)
{
    return write_file(path, content, true, solver, team, error);
}

ecf_status ecf_grid_file_rehearse(const char *path, const ecf_grid_file *content,
                                  ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    return write_file(path, content, false, solver, team, error);
}
