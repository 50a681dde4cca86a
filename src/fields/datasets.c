#include "fields/datasets.h"

#include <math.h>

static bool needs(const ecf_datasets *sets, ecf_field_column column)
{
    return sets->needed & ECF_COLUMN(column);
}

/* ---- Datasets by name ----------------------------------------------------------------------- */

typedef struct {
    ecf_datasets *sets;
    ecf_column_tally scalars, vectors;
    ecf_dataset velocity, momentum;
} search;

/* netCDF gives a dimension that has no coordinates a dataset all the same, and never fills it. */
static bool is_bare_dimension(hid_t group, const char *name)
{
    static const char mark[] = "This is a netCDF dimension but not";
    ecf_h5 view = {.id = H5Dopen2(group, name, H5P_DEFAULT)};
    char text[sizeof mark] = "";
    if (ecf_h5_has_attribute(&view, "NAME"))
        ecf_h5_get_word(&view, "NAME", text, sizeof text);
    ecf_h5_release(&view, view.id);
    return strcmp(text, mark) == 0;
}

static herr_t note_name(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)link;
    search *const found = context;
    ecf_datasets *const sets = found->sets;
    const char *const meant = ecf_field_renamed(sets->renames, name);
    const ecf_field_name scalar = ecf_field_named(meant), vector = ecf_field_vector_named(meant);
    ecf_dataset *set = NULL;
    if (scalar.column < ECF_FIELD_COLUMNS) {
        if (is_bare_dimension(group, name))
            return 0;
        if (ecf_column_tally_add(&found->scalars, scalar))
            set = &sets->of[scalar.column];
    } else if (ecf_column_tally_add(&found->vectors, vector)) {
        set = vector.column == ECF_COLUMN_OF_U ? &found->velocity : &found->momentum;
    }
    if (set)
        snprintf(set->name, sizeof set->name, "%s", name);
    else
        ecf_append(&sets->unread, "%s%.60s", *sets->unread.text ? ", " : "", name);
    return 0;
}

static herr_t append_name(hid_t group, const char *name, const H5L_info_t *link, void *error)
{
    (void)group, (void)link;
    ecf_error_append(error, " '%s'", name);
    return 0;
}

ecf_status ecf_datasets_fail_missing(const ecf_datasets *sets, const char *what, ecf_error *error)
{
    hsize_t listed = 0;
    ecf_error_set(error, "'%s' has no dataset %s at its top level, which holds", sets->file->path,
                  what);
    H5Literate(sets->file->id, H5_INDEX_NAME, H5_ITER_INC, &listed, append_name, error);
    if (listed == 0)
        ecf_error_append(error, " nothing");
    return ECF_INVALID;
}

/* A shape whose product wraps round would pass for a small one. */
static bool is_countable(const ecf_dataset *set)
{
    double values = 1;
    for (int axis = 0; axis < set->rank; axis++)
        values *= (double)set->shape[axis];
    return values < 0x1p60;
}

static ecf_status describe(const ecf_h5 *file, ecf_dataset *set, ecf_error *error)
{
    ecf_h5 view = {.id = H5Dopen2(file->id, set->name, H5P_DEFAULT)};
    const hid_t type = H5Dget_type(view.id), space = H5Dget_space(view.id);
    const H5T_class_t kind = H5Tget_class(type);
    const hssize_t values = H5Sget_simple_extent_npoints(space);
    set->rank = H5Sget_simple_extent_ndims(space);
    set->uniform = values == 1;
    set->component_axis = set->line_axis = -1;
    const bool usable =
        (kind == H5T_FLOAT || kind == H5T_INTEGER) && values > 0 && set->rank <= ECF_H5_RANK_MAX &&
        H5Sget_simple_extent_dims(space, set->shape, NULL) >= 0 && is_countable(set);
    const ecf_status status =
        usable ? ecf_packing_read(file, view.id, set->name, &set->packing, error)
               : (ecf_status)ECF_FAIL(error, ECF_INVALID,
                                      "'%s' in '%s' is not an array of real numbers", set->name,
                                      file->path);
    if (usable && ecf_h5_has_attribute(&view, "units"))
        ecf_h5_get_word(&view, "units", set->units, sizeof set->units);
    ecf_h5_release(&view, space);
    ecf_h5_release(&view, type);
    ecf_h5_release(&view, view.id);
    return status;
}

/* A dataset that is not needed is passed over if it is unusable. */
static ecf_status forgive(const ecf_datasets *sets, ecf_field_column column, ecf_dataset *set,
                          ecf_status status)
{
    if (status != ECF_OK)
        *set = (ecf_dataset){0};
    return needs(sets, column) ? status : ECF_OK;
}

/* Settles which columns are read, and whether the motion is one dataset or several. */
static ecf_status choose_columns(ecf_datasets *sets, const search *found, ecf_error *error)
{
    const ecf_column_set present = found->scalars.present | found->vectors.present;
    const ecf_column_set state = ecf_columns_needed(present, ECF_READ_STATE);
    sets->needed = ecf_columns_needed(present, sets->purpose);
    sets->motion = state & ECF_COLUMN(ECF_COLUMN_OF_RHO_U) ? ECF_COLUMN_OF_RHO_U : ECF_COLUMN_OF_U;
    if (sets->purpose == ECF_READ_STATE)
        sets->needed &= ~ECF_VECTOR(ECF_COLUMN_OF_X);
    if (sets->purpose != ECF_READ_POINTS && !ecf_columns_give_state(present))
        return ecf_datasets_fail_missing(
            sets, present & ECF_COLUMN(ECF_COLUMN_OF_RHO) ? "'T' or 'p' or 'e' or 'rhoE'" : "'rho'",
            error);

    const ecf_column_set motion = ECF_VECTOR(sets->motion);
    const bool has_components = found->scalars.present & ~found->scalars.loose & motion;
    if (!has_components || !(found->vectors.loose & motion))
        sets->vector = sets->motion == ECF_COLUMN_OF_U ? found->velocity : found->momentum;
    if (*sets->vector.name && has_components && (sets->needed & motion))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' has both '%s' and separate components: keep one form",
                        sets->file->path, sets->vector.name);
    if (*sets->vector.name) {
        memset(&sets->of[sets->motion], 0, 3 * sizeof *sets->of);
        sets->needed &= ~motion | ECF_COLUMN(sets->motion);
    }
    return ECF_OK;
}

static ecf_status find_names(ecf_datasets *sets, ecf_error *error)
{
    ecf_h5 *const file = sets->file;
    search found = {.sets = sets};
    ecf_h5_check(file, H5Literate(file->id, H5_INDEX_NAME, H5_ITER_INC, NULL, note_name, &found));
    ECF_TRY(ecf_h5_status(file, error));
    ECF_TRY(choose_columns(sets, &found, error));
    const ecf_column_set repeated =
        *sets->vector.name
            ? (found.scalars.repeated & ~ECF_VECTOR(sets->motion)) | found.vectors.repeated
            : found.scalars.repeated;
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++) {
        ecf_dataset *const set =
            column == sets->motion && *sets->vector.name ? &sets->vector : &sets->of[column];
        ecf_status status = *set->name ? describe(file, set, error) : ECF_OK;
        if (repeated & ECF_COLUMN(column))
            status = ECF_FAIL(error, ECF_INVALID, "'%s' gives '%s' under more than one name",
                              file->path, ecf_field_column_name(column));
        ECF_TRY(forgive(sets, column, set, status));
    }
    return ECF_OK;
}

/* ---- The grid ------------------------------------------------------------------------------- */

static bool is_array(const ecf_dataset *set)
{
    return *set->name && !set->uniform;
}

/* That of the first scalar of the state that is an array, or else the velocity's, or else x's. */
static ecf_status choose_shape(ecf_datasets *sets, ecf_error *error)
{
    const ecf_dataset *model = is_array(&sets->vector) ? &sets->vector : &sets->of[ECF_COLUMN_OF_X];
    for (ecf_field_column column = ECF_FIELD_COLUMNS - 1; column >= ECF_COLUMN_OF_RHO; column--)
        if (is_array(&sets->of[column]) &&
            (needs(sets, column) || sets->purpose == ECF_READ_POINTS))
            model = &sets->of[column];
    if (!is_array(model))
        return ECF_FAIL(error, ECF_INVALID, "the fields of '%s' have 0 axes: none is an array",
                        sets->file->path);
    const bool has_components = model == &sets->vector && model->rank > 1;
    const bool leading = has_components && model->shape[model->rank - 1] > 3;
    sets->whole.rank = model->rank - has_components;
    for (int axis = 0; axis < sets->whole.rank; axis++)
        sets->whole.count[axis] = model->shape[axis + leading];
    return ECF_OK;
}

/* By default the last axis is x. An axis of length 1 is no direction, unless the file gives it a
 * coordinate or a length. */
static ecf_status choose_axes(ecf_datasets *sets, ecf_error *error)
{
    ecf_h5 *const file = sets->file;
    const ecf_h5_selection *const whole = &sets->whole;
    const bool named = ecf_h5_has_attribute(file, "axes");
    if (named)
        ecf_h5_get_word(file, "axes", sets->axes, sizeof sets->axes);
    const bool all_have_lengths =
        sets->has_length && ecf_h5_attribute_size(file, "length") == whole->rank;
    for (int axis = whole->rank - 1, d = 0; axis >= 0 && !named; axis--) {
        const bool counts = whole->count[axis] > 1 || all_have_lengths ||
                            (d < 3 && needs(sets, (ecf_field_column)d) && sets->of[d].uniform);
        sets->axes[axis] = (char)(counts && whole->rank <= 3 ? 'x' + d++ : '-');
    }
    for (int axis = 0; axis < whole->rank; axis++) {
        const int d = sets->axes[axis] - 'x';
        if (d < 0 || d >= 3)
            continue;
        sets->grid.cells[d] = (int64_t)whole->count[axis];
        if (whole->count[axis] > 1 && d >= sets->grid.dims)
            sets->grid.dims = d + 1;
    }
    return ecf_h5_status(file, error);
}

/* A value for each direction, or for each axis. */
static void read_side(const ecf_datasets *sets, const char *name, double values[3])
{
    const int rank = sets->whole.rank;
    const bool by_axis = rank <= 3 && ecf_h5_attribute_size(sets->file, name) == rank;
    ecf_h5_get_numbers(sets->file, name, values, by_axis ? rank : sets->grid.dims);
}

static ecf_status read_box(ecf_datasets *sets, ecf_error *error)
{
    ecf_grid *const grid = &sets->grid;
    if (sets->has_origin)
        read_side(sets, "origin", grid->origin);
    if (sets->has_length)
        read_side(sets, "length", grid->length);
    ECF_TRY(ecf_h5_status(sets->file, error));
    for (int d = 0; d < grid->dims; ++d)
        if (!isfinite(grid->origin[d]) || !isfinite(grid->length[d]) ||
            (sets->has_length && grid->length[d] <= 0))
            return ECF_FAIL(error, ECF_INVALID,
                            "in '%s', 'origin' must be finite, and 'length' finite and positive",
                            sets->file->path);
    return ECF_OK;
}

/* ---- Datasets on the grid ------------------------------------------------------------------- */

/* Whether it has the grid's shape, apart from its axis of components. */
static bool fits(const ecf_datasets *sets, const ecf_dataset *set)
{
    int matched = 0;
    for (int axis = 0; axis < set->rank && !set->uniform; ++axis)
        if (axis != set->component_axis &&
            (matched == sets->whole.rank || set->shape[axis] != sets->whole.count[matched++]))
            return false;
    return set->uniform || matched == sets->whole.rank;
}

static ecf_string shape_text(const hsize_t *shape, int rank)
{
    ecf_string text = {""};
    for (int axis = 0; axis < rank; ++axis)
        ecf_append(&text, "%s%llu", axis ? ", " : "", (unsigned long long)shape[axis]);
    return text;
}

static ecf_status fail_shape(const ecf_datasets *sets, const ecf_dataset *set, const char *advice,
                             ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID, "'%s' in '%s' has the shape (%s), but the grid has (%s)%s",
                    set->name, sets->file->path, shape_text(set->shape, set->rank).text,
                    shape_text(sets->whole.count, sets->whole.rank).text, advice);
}

static ecf_status place_scalar(ecf_datasets *sets, ecf_field_column column, ecf_error *error)
{
    ecf_dataset *const set = &sets->of[column];
    if (!*set->name || fits(sets, set))
        return ECF_OK;
    if (column >= ECF_COLUMN_OF_RHO)
        return fail_shape(sets, set, "", error);
    if (set->rank > 1 || set->shape[0] != (hsize_t)sets->grid.cells[column])
        return fail_shape(sets, set,
                          ". x is the last axis, unless the attribute 'axes' gives another order, "
                          "such as \"xyz\"",
                          error);
    set->line_axis = (int)(strchr(sets->axes, 'x' + (int)column) - sets->axes);
    return ECF_OK;
}

/* Takes the components along `axis` if they make a velocity. Without an axis there is one, but a
 * single number holds for every direction. */
static bool take_components(ecf_datasets *sets, int axis, bool uniform)
{
    ecf_dataset vector = sets->vector;
    const hsize_t dims = (hsize_t)sets->grid.dims;
    const hsize_t components = axis >= 0 ? vector.shape[axis] : uniform ? dims : 1;
    vector.component_axis = axis;
    vector.uniform = uniform;
    if (!fits(sets, &vector) || components > 3 ||
        (components < dims && sets->purpose == ECF_READ_STATE))
        return false;
    for (vector.component = 0; vector.component < (int)components; ++vector.component) {
        sets->of[(int)sets->motion + vector.component] = vector;
        sets->needed |= ECF_COLUMN((int)sets->motion + vector.component);
    }
    return true;
}

/* The components are the last axis, as in a snapshot, or the first, as from np.array([u, v]), or
 * all there is, as in (3,) and (1, 3). */
static ecf_status place_vector(ecf_datasets *sets, ecf_error *error)
{
    const ecf_dataset *const vector = &sets->vector;
    int long_axis = -1, long_axes = 0;
    for (int axis = 0; axis < vector->rank; ++axis)
        if (vector->shape[axis] > 1) {
            long_axis = axis;
            long_axes++;
        }
    if (take_components(sets, -1, vector->uniform) ||
        take_components(sets, vector->rank - 1, false) || take_components(sets, 0, false) ||
        (long_axes == 1 && take_components(sets, long_axis, true)))
        return ECF_OK;
    return fail_shape(
        sets, vector,
        ". It needs one more axis, first or last, with a component for each direction", error);
}

ecf_status ecf_datasets_find(ecf_h5 *file, ecf_field_purpose purpose, ecf_column_names renames,
                             ecf_datasets *sets, ecf_error *error)
{
    *sets = (ecf_datasets){.file = file,
                           .purpose = purpose,
                           .renames = renames,
                           .has_origin = ecf_h5_has_attribute(file, "origin"),
                           .has_length = ecf_h5_has_attribute(file, "length")};
    ECF_TRY(find_names(sets, error));
    ECF_TRY(choose_shape(sets, error));
    ECF_TRY(choose_axes(sets, error));
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        ECF_TRY(forgive(sets, column, &sets->of[column], place_scalar(sets, column, error)));
    if (*sets->vector.name && needs(sets, sets->motion))
        ECF_TRY(place_vector(sets, error));
    return needs(sets, ECF_COLUMN_OF_X) ? ECF_OK : read_box(sets, error);
}

ecf_dataset ecf_datasets_find_other(const ecf_datasets *sets, const char *name)
{
    ecf_dataset set = {0};
    snprintf(set.name, sizeof set.name, "%s", name);
    return describe(sets->file, &set, NULL) == ECF_OK && fits(sets, &set) ? set : (ecf_dataset){0};
}

/* ---- Values --------------------------------------------------------------------------------- */

ecf_status ecf_dataset_read(const ecf_h5 *file, const ecf_dataset *set, const ecf_h5_selection *box,
                            double *values, ecf_dataset_gap *gap, ecf_error *error)
{
    ecf_h5_selection part = {.rank = set->rank};
    for (int axis = 0, followed = set->line_axis > 0 ? set->line_axis : 0; axis < set->rank;
         axis++) {
        const bool of_components = axis == set->component_axis;
        const bool single = of_components || set->uniform;
        part.first[axis] = of_components ? (hsize_t)set->component
                           : single      ? 0
                                         : box->first[followed];
        part.count[axis] = single ? 1 : box->count[followed++];
    }
    ecf_h5 attempt = *file; /* a copy, so that the caller may go on without this dataset */
    ecf_h5_read(&attempt, set->name, &part, values);
    ECF_TRY(ecf_h5_status(&attempt, error));

    const size_t stored = ecf_h5_selection_size(&part, 0), wanted = ecf_h5_selection_size(box, 0);
    *gap = (ecf_dataset_gap){0};
    for (size_t i = stored; i-- > 0;) {
        const char *const reason = ecf_packing_gap(&set->packing, values[i]);
        values[i] = reason ? NAN : ecf_unpack(&set->packing, values[i]);
        if (reason)
            *gap = (ecf_dataset_gap){i, reason};
    }
    /* A single number or a list is spread over the box, in place and so from the end. */
    const size_t repeat = ecf_h5_selection_size(box, set->line_axis + 1);
    for (size_t i = wanted; stored > 0 && stored < wanted && i-- > 0;)
        values[i] = values[i / repeat % stored];
    return ECF_OK;
}
