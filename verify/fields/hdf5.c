/* Fields as datasets at the top of an HDF5 file, each of the shape of ρ. */
#include "verify/fields/file.h"

#include "base/error.h"
#include "store/packing.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

enum {
    RANK_MAX = 6 /* elements, and the nodes of each, in three directions; or blocks of a grid */
};

typedef struct {
    char name[64];
    int rank;
    hsize_t shape[RANK_MAX];
    size_t count;
    double *values;
} array;

typedef struct {
    ecf_h5 h5;
    ecf_field_file *file;
    array arrays[ECF_FIELD_COLUMNS], velocity;
    char axes[8]; /* the direction of each axis of ρ */
    ecf_error *error;
} reader;

static herr_t note_dataset(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group, (void)link;
    reader *const r = context;
    const ecf_field_column column = ecf_field_column_named(name);
    if (column == ECF_FIELD_COLUMNS && !ecf_names_match(name, "velocity")) {
        ecf_field_file_pass_over(r->file, name);
        return 0;
    }
    array *const found = column < ECF_FIELD_COLUMNS ? &r->arrays[column] : &r->velocity;
    if (*found->name) {
        ecf_error_set(r->error, "%s has both '%s' and '%s'", r->file->path, found->name, name);
        return 1;
    }
    snprintf(found->name, sizeof found->name, "%s", name);
    return 0;
}

static ecf_status describe(reader *r, ecf_h5 *set, ecf_field_column column, array *a)
{
    const hid_t type = H5Dget_type(set->id), space = H5Dget_space(set->id);
    const H5T_class_t kind = H5Tget_class(type);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    a->rank = H5Sget_simple_extent_ndims(space);
    const bool usable = (kind == H5T_FLOAT || kind == H5T_INTEGER) && count > 0 &&
                        a->rank <= RANK_MAX &&
                        H5Sget_simple_extent_dims(space, a->shape, NULL) >= 0;
    ecf_h5_release(set, space);
    ecf_h5_release(set, type);
    if (!usable)
        return ECF_FAIL(r->error, ECF_INVALID, "'%s' in %s is not an array of real numbers",
                        a->name, r->file->path);
    a->count = (size_t)count;
    char unit[64] = "";
    if (ecf_h5_has_attribute(set, "units"))
        ecf_h5_get_word(set, "units", unit, sizeof unit);
    if (ecf_field_column_check_unit(column, unit, r->error) == ECF_OK)
        return ECF_OK;
    ecf_error_prepend(r->error, "%s: ", r->file->path);
    return ECF_INVALID;
}

static ecf_status load(reader *r, ecf_field_column column, array *a)
{
    ecf_h5 set = {.id = H5Dopen2(r->h5.id, a->name, H5P_DEFAULT)};
    ecf_packing packing;
    ecf_status status = describe(r, &set, column, a);
    if (status == ECF_OK)
        status = ecf_packing_read(&r->h5, set.id, a->name, &packing, r->error);
    if (status == ECF_OK && !(a->values = calloc(a->count, sizeof *a->values)))
        status = ECF_FAIL_MEMORY(r->error);
    if (status == ECF_OK)
        ecf_h5_check(&r->h5,
                     H5Dread(set.id, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, a->values));
    ecf_h5_release(&set, set.id);
    ECF_TRY(status);
    for (double *value = a->values; value < a->values + a->count; value++)
        *value = ecf_packing_gap(&packing, *value) ? NAN : ecf_unpack(&packing, *value);
    return ecf_h5_status(&r->h5, r->error);
}

static bool has_shape_of_rho(const reader *r, const hsize_t *shape, int rank)
{
    const array *const rho = &r->arrays[ECF_COLUMN_OF_RHO];
    return rank == rho->rank && memcmp(shape, rho->shape, (size_t)rank * sizeof *shape) == 0;
}

/* Point i takes values[i / repeat % period * stride]. */
static ecf_status spread(reader *r, ecf_field_column column, const double *values, size_t repeat,
                         size_t period, size_t stride)
{
    ECF_TRY(ecf_field_file_add(r->file, column, r->error));
    for (size_t i = 0; i < r->file->count; i++)
        r->file->of[column][i] = values[i / repeat % period * stride];
    return ECF_OK;
}

/* The length of ρ's axis along a direction, or zero, and how far apart its points are stored. */
static size_t find_axis(const reader *r, int direction, size_t *repeat)
{
    const array *const rho = &r->arrays[ECF_COLUMN_OF_RHO];
    *repeat = 1;
    for (int axis = rho->rank - 1; axis >= 0; *repeat *= rho->shape[axis--])
        if (r->axes[axis] == 'x' + direction)
            return rho->shape[axis];
    return 0;
}

static ecf_status take_array(reader *r, ecf_field_column column)
{
    const array *const a = &r->arrays[column];
    size_t repeat;
    if (a->count == 1 || has_shape_of_rho(r, a->shape, a->rank))
        return spread(r, column, a->values, 1, a->count, 1);
    if (column < ECF_COLUMN_OF_RHO && a->rank == 1 &&
        find_axis(r, (int)column, &repeat) == a->count)
        return spread(r, column, a->values, repeat, a->count, 1);
    return ECF_FAIL(r->error, ECF_INVALID, "'%s' in %s does not have the shape of rho%s", a->name,
                    r->file->path,
                    column < ECF_COLUMN_OF_RHO
                        ? ", nor the length of its axis: x is the last, unless the attribute "
                          "'axes' gives another order, such as \"xyz\""
                        : "");
}

static ecf_status take_velocity(reader *r)
{
    const array *const a = &r->velocity;
    const size_t count = r->file->count, components = a->count / count;
    const bool is_last = has_shape_of_rho(r, a->shape, a->rank - 1);
    const bool is_first = has_shape_of_rho(r, a->shape + 1, a->rank - 1);
    if (components > 3 || !(is_last || is_first || has_shape_of_rho(r, a->shape, a->rank)))
        return ECF_FAIL(r->error, ECF_INVALID,
                        "'%s' in %s needs the shape of rho, with the components first or last",
                        a->name, r->file->path);
    for (size_t d = 0; d < components; d++)
        ECF_TRY(spread(r, (ecf_field_column)(ECF_COLUMN_OF_U + d),
                       a->values + d * (is_last ? 1 : count), 1, count, is_last ? components : 1));
    return ECF_OK;
}

/* As in a snapshot: node i is at origin + i · length / cells. */
static ecf_status take_box(reader *r)
{
    const int dims = r->arrays[ECF_COLUMN_OF_RHO].rank;
    double origin[RANK_MAX], length[RANK_MAX];
    ecf_h5_get_numbers(&r->h5, "origin", origin, dims);
    ecf_h5_get_numbers(&r->h5, "length", length, dims);
    ECF_TRY(ecf_h5_status(&r->h5, r->error));
    for (int d = 0; d < dims && d < 3; d++) {
        size_t repeat;
        const size_t cells = find_axis(r, d, &repeat);
        if (cells > 0)
            ECF_TRY(ecf_field_file_add(r->file, (ecf_field_column)d, r->error));
        for (size_t i = 0; cells > 0 && i < r->file->count; i++)
            r->file->of[d][i] =
                origin[d] + length[d] * (double)(i / repeat % cells) / (double)cells;
    }
    return ECF_OK;
}

static ecf_status read_all(reader *r)
{
    if (ecf_h5_check(&r->h5,
                     H5Literate(r->h5.id, H5_INDEX_NAME, H5_ITER_INC, NULL, note_dataset, r)) > 0)
        return ECF_INVALID;
    const array *const rho = &r->arrays[ECF_COLUMN_OF_RHO];
    if (!*rho->name)
        return ecf_h5_status(&r->h5, r->error);
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        if (*r->arrays[column].name)
            ECF_TRY(load(r, column, &r->arrays[column]));
    r->file->count = rho->count;
    if (ecf_h5_has_attribute(&r->h5, "axes"))
        ecf_h5_get_word(&r->h5, "axes", r->axes, sizeof r->axes);
    else if (rho->rank <= 3)
        snprintf(r->axes, sizeof r->axes, "%s", &"zyx"[3 - rho->rank]);
    if (ecf_h5_has_attribute(&r->h5, "time"))
        ecf_h5_get_numbers(&r->h5, "time", &r->file->time, 1);

    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        if (*r->arrays[column].name)
            ECF_TRY(take_array(r, column));
    if (*r->velocity.name) {
        ECF_TRY(load(r, ECF_COLUMN_OF_U, &r->velocity));
        ECF_TRY(take_velocity(r));
    }
    const bool has_box =
        ecf_h5_has_attribute(&r->h5, "origin") && ecf_h5_has_attribute(&r->h5, "length");
    return has_box && !r->file->of[ECF_COLUMN_OF_X] ? take_box(r) : ECF_OK;
}

ecf_status ecf_field_file_read_hdf5(ecf_field_file *file, ecf_error *error)
{
    reader r = {.file = file, .error = error};
    ECF_TRY(ecf_h5_open(&r.h5, file->path, error));
    const ecf_status status = read_all(&r);
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        free(r.arrays[column].values);
    free(r.velocity.values);
    const ecf_status closed = ecf_h5_close(&r.h5, status == ECF_OK ? error : NULL);
    return status == ECF_OK ? closed : status;
}
