/* HDF5 and netCDF-4, read whole. */
#include "fields/datasets.h"
#include "fields/format.h"
#include "grid/geometry.h"
#include "text/text.h"

/* By its signature, which a user block may put off to 512 bytes or a double of that. */
static bool is_hdf5(const char *path, const char *start)
{
    if (ecf_text_ends_with(path, ".h5") || ecf_text_ends_with(path, ".hdf5"))
        return true;
    FILE *const stream = *start ? fopen(path, "rbe") : NULL;
    char signature[8];
    bool found = false;
    for (long at = 0; stream && !found && fseek(stream, at, SEEK_SET) == 0 &&
                      fread(signature, sizeof signature, 1, stream) == 1 && at < 1L << 30;
         at = at ? 2 * at : 512)
        found = memcmp(signature, "\x89HDF\r\n\x1a\n", sizeof signature) == 0;
    if (stream)
        fclose(stream);
    return found;
}

/* The nodes of a snapshot, from the attributes 'origin' and 'length'. */
static ecf_status take_nodes(ecf_field_file *file, const ecf_datasets *sets, ecf_error *error)
{
    const ecf_geometry geometry = ecf_geometry_periodic(&sets->grid);
    for (int axis = 0; axis < sets->whole.rank; axis++) {
        const int d = sets->axes[axis] - 'x';
        if (d < 0 || d >= sets->grid.dims)
            continue;
        const size_t repeat = ecf_h5_selection_size(&sets->whole, axis + 1);
        ECF_TRY(ecf_field_file_reserve(file, ECF_COLUMN(d), file->count, error));
        for (size_t i = 0; i < file->count; i++)
            file->of[d][i] = ecf_geometry_coordinate(
                &geometry, d, (double)(i / repeat % sets->whole.count[axis]));
    }
    return ECF_OK;
}

static ecf_status take_datasets(ecf_field_file *file, ecf_h5 *h5, ecf_error *error)
{
    ecf_datasets sets;
    ECF_TRY(ecf_datasets_find(h5, file->request.purpose, file->request.renames, &sets, error));
    file->count = ecf_h5_selection_size(&sets.whole, 0);
    file->unread = sets.unread;
    ECF_TRY(ecf_field_file_reserve(file, sets.needed, file->count, error));
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++) {
        const ecf_dataset *const set = &sets.of[column];
        ecf_dataset_gap gap;
        if (!(sets.needed & ECF_COLUMN(column)))
            continue;
        ECF_TRY(ecf_field_file_check_unit(file, column, set->units, error));
        ECF_TRY(ecf_dataset_read(h5, set, &sets.whole, file->of[column], &gap, error));
    }
    if (ecf_h5_has_attribute(h5, "time"))
        ecf_h5_get_numbers(h5, "time", &file->time, 1);
    return sets.has_origin && sets.has_length && !file->of[ECF_COLUMN_OF_X]
               ? take_nodes(file, &sets, error)
               : ECF_OK;
}

static ecf_status read_hdf5(ecf_field_file *file, ecf_error *error)
{
    ecf_h5 h5;
    ECF_TRY(ecf_h5_open(&h5, file->path, error));
    const ecf_status status = take_datasets(file, &h5, error);
    const ecf_status closed = ecf_h5_close(&h5, status == ECF_OK ? error : NULL);
    return status == ECF_OK ? closed : status;
}

const ecf_field_format ecf_fields_hdf5 = {is_hdf5, read_hdf5};
