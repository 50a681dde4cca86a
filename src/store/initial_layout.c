/* Finding out how a user laid out an initial state. initial_load.c then reads it. */
#include "store/initial.h"

#include "base/error.h"
#include "store/checkpoint.h"

#include <math.h>
#include <strings.h>

enum {
    RHO,
    U,
    THERMAL = 4
};

/* ---- Datasets by name ----------------------------------------------------------------------- */

typedef struct {
    const char *const *names;
    ecf_initial_source *source;
    int matches;
} search;

/* Letter case is free, but "t" is a time. */
static herr_t match_name(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group, (void)link;
    search *const wanted = context;
    for (const char *const *known = wanted->names; *known; ++known) {
        if (strcasecmp(name, *known) == 0 && strcmp(name, "t") != 0) {
            snprintf(wanted->source->name, sizeof wanted->source->name, "%s", name);
            ++wanted->matches;
        }
    }
    return 0;
}

static ecf_status read_shape(ecf_h5 *file, hid_t set, ecf_initial_source *source, ecf_error *error)
{
    const hid_t type = H5Dget_type(set), space = H5Dget_space(set);
    const H5T_class_t kind = H5Tget_class(type);
    const hssize_t values = H5Sget_simple_extent_npoints(space);
    source->rank = H5Sget_simple_extent_ndims(space);
    source->uniform = values == 1;
    const bool usable = (kind == H5T_FLOAT || kind == H5T_INTEGER) && values > 0 &&
                        source->rank <= (int)ECF_COUNT(source->shape);
    if (usable)
        H5Sget_simple_extent_dims(space, source->shape, NULL);
    ecf_h5_release(file, space);
    ecf_h5_release(file, type);
    if (!usable)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' in '%s' is not an array of real numbers on a grid", source->name,
                        file->path);
    return ECF_OK;
}

static ecf_status describe_source(ecf_h5 *file, ecf_initial_source *source, ecf_error *error)
{
    ecf_h5 set = {.id = H5Dopen2(file->id, source->name, H5P_DEFAULT)};
    ecf_status status = read_shape(file, set.id, source, error);
    if (status == ECF_OK)
        status = ecf_packing_read(file, set.id, source->name, &source->packing, error);
    if (status == ECF_OK && ecf_h5_has_attribute(&set, "units"))
        ecf_h5_get_word(&set, "units", source->units, sizeof source->units);
    ecf_h5_release(file, set.id);
    return status;
}

/* Leaves the source's name empty if the file has none of `names`. */
static ecf_status find(ecf_h5 *file, const char *const *names, ecf_initial_source *source,
                       ecf_error *error)
{
    *source = (ecf_initial_source){.uniform = true, .component_axis = -1};
    search wanted = {names, source, 0};
    ecf_h5_check(file, H5Literate(file->id, H5_INDEX_NAME, H5_ITER_INC, NULL, match_name, &wanted));
    ECF_TRY(ecf_h5_status(file, error));
    if (wanted.matches > 1)
        return ECF_FAIL(error, ECF_INVALID, "'%s' gives '%s' under more than one name", file->path,
                        names[0]);
    return wanted.matches == 1 ? describe_source(file, source, error) : ECF_OK;
}

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static herr_t append_name(hid_t group, const char *name, const H5L_info_t *link, void *error)
{
    (void)group, (void)link;
    ecf_error_append(error, " '%s'", name);
    return 0;
}

static ecf_status fail_missing(ecf_h5 *file, const char *what, ecf_error *error)
{
    hsize_t listed = 0;
    ecf_error_set(error, "'%s' has no dataset %s at its top level, which holds", file->path, what);
    H5Literate(file->id, H5_INDEX_NAME, H5_ITER_INC, &listed, append_name, error);
    if (listed == 0)
        ecf_error_append(error, " nothing");
    return ECF_INVALID;
}

static ecf_status find_datasets(ecf_initial *initial, ecf_initial_source *vector, ecf_error *error)
{
    ecf_h5 *const file = &initial->file;
    ecf_initial_source *const sources = initial->sources;
    ECF_TRY(find(file, NAMES("rho", "density"), &sources[RHO], error));
    if (!*sources[RHO].name)
        return fail_missing(file, "'rho'", error);

    ECF_TRY(find(file, NAMES("T", "temperature"), &sources[THERMAL], error));
    initial->from_pressure = !*sources[THERMAL].name;
    if (initial->from_pressure)
        ECF_TRY(find(file, NAMES("p", "pressure"), &sources[THERMAL], error));
    if (!*sources[THERMAL].name)
        return fail_missing(file, "'T' or 'p'", error);

    ECF_TRY(find(file, NAMES("velocity"), vector, error));
    ECF_TRY(find(file, NAMES("u", "ux", "velocity_x"), &sources[U], error));
    ECF_TRY(find(file, NAMES("v", "uy", "velocity_y"), &sources[U + 1], error));
    ECF_TRY(find(file, NAMES("w", "uz", "velocity_z"), &sources[U + 2], error));
    const bool separate = *sources[U].name || *sources[U + 1].name || *sources[U + 2].name;
    if (*vector->name && separate)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' has both '%s' and separate components: keep one form", file->path,
                        vector->name);
    return *vector->name || separate ? ECF_OK : fail_missing(file, "'velocity' or 'u'", error);
}

/* ---- Shapes --------------------------------------------------------------------------------- */

/* Whether the source has the field's shape, apart from its component axis. */
static bool fits(const ecf_initial *initial, const ecf_initial_source *source)
{
    if (source->uniform)
        return true;
    int matched = 0;
    for (int axis = 0; axis < source->rank; ++axis) {
        if (axis == source->component_axis)
            continue;
        if (matched == initial->rank || source->shape[axis] != initial->shape[matched++])
            return false;
    }
    return matched == initial->rank;
}

static void append_shape(ecf_error *error, const hsize_t *shape, int rank)
{
    for (int axis = 0; axis < rank; ++axis)
        ecf_error_append(error, "%s%llu", axis ? ", " : "(", (unsigned long long)shape[axis]);
    ecf_error_append(error, ")");
}

static ecf_status fail_shape(const ecf_initial *initial, const ecf_initial_source *source,
                             const char *advice, ecf_error *error)
{
    ecf_error_set(error, "'%s' in '%s' has the shape ", source->name, initial->file.path);
    append_shape(error, source->shape, source->rank);
    ecf_error_append(error, ", but the grid has ");
    append_shape(error, initial->shape, initial->rank);
    ecf_error_append(error, "%s", advice);
    return ECF_INVALID;
}

/* From the first scalar field that is an array, or else from the velocity. */
static ecf_status choose_shape(ecf_initial *initial, const ecf_initial_source *vector,
                               ecf_error *error)
{
    const ecf_initial_source *model = vector;
    for (int q = ECF_INITIAL_QUANTITIES - 1; q >= 0; --q)
        if (!initial->sources[q].uniform)
            model = &initial->sources[q];
    const bool has_components = model == vector && model->rank > 1;
    const bool leading = has_components && model->shape[model->rank - 1] > 3;
    initial->rank = model->uniform ? 0 : model->rank - has_components;
    if (initial->rank < 1 || initial->rank > 3)
        return ECF_FAIL(error, ECF_INVALID, "the fields of '%s' have %d axes, and must have 1 to 3",
                        initial->file.path, initial->rank);
    for (int axis = 0; axis < initial->rank; ++axis)
        initial->shape[axis] = model->shape[axis + leading];
    return ECF_OK;
}

/* The axis of a vector that is all there is to its dataset, as (3,) or (1, 3), or else -1. */
static int only_axis(const ecf_initial_source *vector)
{
    int found = -1, long_axes = 0;
    for (int axis = 0; axis < vector->rank; ++axis) {
        if (vector->shape[axis] > 1) {
            found = axis;
            ++long_axes;
        }
    }
    return long_axes == 1 ? found : -1;
}

/* Takes the components along `axis` if they make a velocity. Without an axis there is one, but a
 * single number holds for every direction. */
static bool take_components(ecf_initial *initial, ecf_initial_source vector, int axis, bool uniform)
{
    const hsize_t dims = (hsize_t)initial->grid.dims;
    const hsize_t components = axis >= 0 ? vector.shape[axis] : uniform ? dims : 1;
    vector.component_axis = axis;
    vector.uniform = uniform;
    if (!fits(initial, &vector) || components > 3 || components < dims)
        return false;
    for (vector.component = 0; vector.component < (int)components; ++vector.component)
        initial->sources[U + vector.component] = vector;
    return true;
}

/* The components are the last axis, as in a snapshot, or the first, as from np.array([u, v]). */
static ecf_status split_vector(ecf_initial *initial, const ecf_initial_source *vector,
                               ecf_error *error)
{
    if (take_components(initial, *vector, -1, vector->uniform) ||
        take_components(initial, *vector, vector->rank - 1, false) ||
        take_components(initial, *vector, 0, false) ||
        (only_axis(vector) >= 0 && take_components(initial, *vector, only_axis(vector), true)))
        return ECF_OK;
    return fail_shape(
        initial, vector,
        ". It needs one more axis, first or last, with a component for each direction", error);
}

/* The run does not need a spare field, so one that is unusable is passed over. */
static void find_spare(ecf_initial *initial, const char *const *names, ecf_initial_source *spare)
{
    if (find(&initial->file, names, spare, NULL) != ECF_OK || !fits(initial, spare))
        *spare = (ecf_initial_source){0};
}

/* ---- The grid ------------------------------------------------------------------------------- */

/* By default the last axis is x. Axes of length 1 are no directions. */
static ecf_status choose_axes(ecf_initial *initial, ecf_error *error)
{
    const bool named = ecf_h5_has_attribute(&initial->file, "axes");
    char given[sizeof initial->axes] = "";
    if (named)
        ecf_h5_get_word(&initial->file, "axes", given, sizeof given);
    ECF_TRY(ecf_h5_status(&initial->file, error));

    ecf_grid *const grid = &initial->grid;
    for (int axis = initial->rank - 1; axis >= 0; --axis) {
        initial->axes[axis] = '-';
        if (initial->shape[axis] == 1)
            continue;
        const int d = named ? given[axis] - 'x' : grid->dims;
        ++grid->dims;
        if (d >= 0 && d < 3) {
            initial->axes[axis] = "xyz"[d];
            grid->cells[d] = (int64_t)initial->shape[axis];
        }
    }
    if (grid->dims == 0)
        return ECF_FAIL(error, ECF_INVALID, "the fields of '%s' have only one node",
                        initial->file.path);
    bool valid = !named || strlen(given) == (size_t)initial->rank;
    for (int d = 0; d < grid->dims; ++d)
        valid = valid && grid->cells[d] > 0;
    if (!valid)
        return ECF_FAIL(error, ECF_INVALID,
                        "the attribute 'axes' of '%s' is \"%s\", and must be the letters \"%.*s\" "
                        "in the order of the arrays' axes",
                        initial->file.path, given, initial->rank, "xyz");
    return ECF_OK;
}

static ecf_status read_box(ecf_initial *initial, ecf_error *error)
{
    ecf_h5 *const file = &initial->file;
    ecf_grid *const grid = &initial->grid;
    initial->has_origin = ecf_h5_has_attribute(file, "origin");
    initial->has_length = ecf_h5_has_attribute(file, "length");
    if (initial->has_origin)
        ecf_h5_get_numbers(file, "origin", grid->origin, grid->dims);
    if (initial->has_length)
        ecf_h5_get_numbers(file, "length", grid->length, grid->dims);
    ECF_TRY(ecf_h5_status(file, error));
    for (int d = 0; d < grid->dims; ++d)
        if (!isfinite(grid->origin[d]) || !isfinite(grid->length[d]) ||
            (initial->has_length && grid->length[d] <= 0))
            return ECF_FAIL(error, ECF_INVALID,
                            "in '%s', 'origin' must be finite, and 'length' finite and positive",
                            file->path);
    return ECF_OK;
}

static ecf_status read_layout(ecf_initial *initial, ecf_error *error)
{
    ecf_h5 *const file = &initial->file;
    if (ecf_h5_has_format(file, ECF_CHECKPOINT_FORMAT))
        return ECF_FAIL(error, ECF_INVALID, "'%s' is a checkpoint: give it to --restart",
                        file->path);
    initial->is_snapshot = ecf_h5_has_format(file, ECF_SNAPSHOT_FORMAT);
    if (initial->is_snapshot)
        ECF_TRY(ecf_h5_check_version(file, ECF_SNAPSHOT_VERSION, error));

    ecf_initial_source vector;
    ECF_TRY(find_datasets(initial, &vector, error));
    ECF_TRY(choose_shape(initial, &vector, error));
    for (int q = 0; q < ECF_INITIAL_QUANTITIES; ++q)
        if (!fits(initial, &initial->sources[q]))
            return fail_shape(initial, &initial->sources[q], "", error);
    ECF_TRY(choose_axes(initial, error));
    if (*vector.name)
        ECF_TRY(split_vector(initial, &vector, error));
    for (int d = 0; d < initial->grid.dims; ++d)
        if (!*initial->sources[U + d].name)
            return fail_missing(file, (const char *[]){"'u'", "'v'", "'w'"}[d], error);
    if (!initial->from_pressure)
        find_spare(initial, NAMES("p", "pressure"), &initial->sources[ECF_INITIAL_SPARE_P]);
    if (initial->is_snapshot) /* other programs have other zeros of entropy */
        find_spare(initial, NAMES("s"), &initial->sources[ECF_INITIAL_SPARE_S]);
    return read_box(initial, error);
}

ecf_status ecf_initial_open(ecf_initial *initial, const char *path, ecf_error *error)
{
    *initial = (ecf_initial){0};
    ECF_TRY(ecf_h5_open(&initial->file, path, error));
    const ecf_status status = read_layout(initial, error);
    if (status != ECF_OK)
        ecf_initial_close(initial);
    return status;
}

void ecf_initial_close(ecf_initial *initial)
{
    ecf_h5_close(&initial->file, NULL);
}
