#include "store/initial.h"

#include "fields/primitive.h"
#include "fields/read.h"
#include "mpi/collective.h"
#include "store/checkpoint.h"
#include "store/slabs.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* ---- Opening -------------------------------------------------------------------------------- */

/* Every axis that is longer than one node must be a direction, and no direction be left out. */
static ecf_status check_axes(const ecf_datasets *sets, ecf_error *error)
{
    const int rank = sets->whole.rank;
    if (rank > 3)
        return ECF_FAIL(error, ECF_INVALID, "the fields of '%s' have %d axes, and must have 1 to 3",
                        sets->file->path, rank);
    size_t nodes = strlen(sets->axes) == (size_t)rank;
    for (int d = 0; d < sets->grid.dims; ++d)
        nodes *= sets->grid.cells[d] > 1 ? (size_t)sets->grid.cells[d] : 0;
    if (nodes != ecf_h5_selection_size(&sets->whole, 0))
        return ECF_FAIL(error, ECF_INVALID,
                        "the axes of '%s' are read as \"%s\". The attribute 'axes' must be the "
                        "letters \"%.*s\" in the order of the arrays' axes",
                        sets->file->path, sets->axes, rank, "xyz");
    return ECF_OK;
}

/* Coordinates that are a list along their axis, or an array that is the same along the others. */
static ecf_status read_nodes(ecf_initial *initial, int d, ecf_error *error)
{
    const ecf_datasets *const sets = &initial->sets;
    const ecf_dataset *const set = &sets->of[d];
    if (!*set->name || set->uniform ||
        (*set->units && !ecf_field_unit_is_si(ECF_COLUMN_OF_X, set->units)))
        return ECF_OK;
    ecf_h5_selection line = sets->whole;
    for (int axis = 0; axis < line.rank; ++axis)
        line.count[axis] = sets->axes[axis] == 'x' + d ? line.count[axis] : 1;
    double *const nodes = initial->lattice.axes[d].nodes =
        calloc((size_t)sets->grid.cells[d], sizeof *nodes);
    ecf_dataset_gap gap;
    if (!nodes)
        return ECF_FAIL_MEMORY(error);
    if (ecf_dataset_read(&initial->file, set, &line, nodes, &gap, NULL) == ECF_OK && !gap.reason)
        initial->nodes[d] = nodes;
    return ECF_OK;
}

static ecf_status open_datasets(ecf_initial *initial, ecf_error *error)
{
    ecf_h5 *const file = &initial->file;
    ecf_datasets *const sets = &initial->sets;
    ECF_TRY(ecf_h5_open(file, initial->path, error));
    initial->is_hdf5 = true;
    if (ecf_h5_has_format(file, ECF_CHECKPOINT_FORMAT))
        return ECF_FAIL(error, ECF_INVALID, "'%s' is a checkpoint: give it to --restart",
                        file->path);
    initial->is_snapshot = ecf_h5_has_format(file, ECF_SNAPSHOT_FORMAT);
    if (initial->is_snapshot)
        ECF_TRY(ecf_h5_check_version(file, ECF_SNAPSHOT_VERSION, error));
    ECF_TRY(ecf_datasets_find(file, ECF_READ_STATE, (ecf_column_names){0}, sets, error));
    ECF_TRY(check_axes(sets, error));
    static const char *const components[] = {"'velocity' or 'u'", "'v'", "'w'"};
    for (int d = 0; d < 3 && d < sets->grid.dims; ++d) {
        if (!(ecf_columns_as_primitive(sets->needed) & ECF_COLUMN(ECF_COLUMN_OF_U + d)))
            return ecf_datasets_fail_missing(sets, components[d], error);
        ECF_TRY(read_nodes(initial, d, error));
    }
    initial->columns = sets->needed;
    initial->axes = sets->axes;
    initial->grid = sets->grid;
    initial->has_origin = sets->has_origin;
    initial->has_length = sets->has_length;
    return ECF_OK;
}

static ecf_status open_whole(ecf_initial *initial, ecf_error *error)
{
    const ecf_field_file *const file = &initial->whole;
    initial->file.path = initial->path;
    ECF_TRY(ecf_field_file_read_as(initial->path, &(ecf_field_request){0}, &initial->whole, error));
    initial->grid.dims = ecf_field_file_dims(file);
    ECF_TRY(ecf_lattice_find(file, &initial->lattice, error));
    for (int d = 0; d < 3 && d < initial->grid.dims; ++d) {
        if (initial->lattice.axes[d].count < 2)
            return ECF_FAIL(error, ECF_INVALID, "%s needs coordinates that vary along %c",
                            file->path, 'x' + d);
        if (!file->of[ECF_COLUMN_OF_U + d])
            return ECF_FAIL(error, ECF_INVALID, "%s is %d-D, and has no %c", file->path,
                            initial->grid.dims, "uvw"[d]);
        initial->grid.cells[d] = (int64_t)initial->lattice.axes[d].count;
        initial->nodes[d] = initial->lattice.axes[d].nodes;
    }
    initial->columns = ecf_columns_needed(ecf_field_file_columns(file), ECF_READ_STATE) &
                       ~ECF_VECTOR(ECF_COLUMN_OF_X);
    initial->axes = &"zyx"[3 - initial->grid.dims];
    return ECF_OK;
}

ecf_status ecf_initial_open(ecf_initial *initial, const char *path, ecf_error *error)
{
    *initial = (ecf_initial){.path = path};
    const ecf_status status = ecf_field_format_of(path) == &ecf_fields_hdf5
                                  ? open_datasets(initial, error)
                                  : open_whole(initial, error);
    const ecf_field_column thermal =
        ecf_columns_thermal(ecf_columns_as_primitive(initial->columns));
    initial->thermal = initial->columns & ECF_COLUMN(ECF_COLUMN_OF_RHO)
                           ? ecf_field_column_name(thermal)
                           : "T, with rho from p,";
    if (status != ECF_OK)
        ecf_initial_close(initial);
    return status;
}

void ecf_initial_close(ecf_initial *initial)
{
    if (initial->is_hdf5)
        ecf_h5_close(&initial->file, NULL);
    ecf_field_file_free(&initial->whole);
    ecf_lattice_free(&initial->lattice);
}

/* ---- Loading, by slabs ---------------------------------------------------------------------- */

/* A spare p, and a snapshot's s, are only compared with those of the run's gas. */
enum {
    SPARE_S = ECF_FIELD_COLUMNS,
    SOURCES
};

/* Here a box's directions are the file's axes in reverse, so that a slab is one stretch of the file
 * whatever the order of its axes. */
typedef struct {
    const ecf_initial *initial;
    ecf_solver *solver;
    int direction[3];      /* of the grid, for each axis of the file from the last */
    ecf_column_set spares; /* those that can be read */
    ecf_dataset entropy;
    uint32_t *point_of;      /* each node, in a file that was read whole */
    double *values[SOURCES]; /* of one slab */
    ecf_dataset_gap gaps[SOURCES];
    ecf_node *nodes;
    double p_gap, p_size, s_gap; /* the largest so far, for the mismatches */
} loader;

static void choose_sources(loader *load)
{
    const ecf_initial *const initial = load->initial;
    const ecf_datasets *const sets = &initial->sets;
    if (*sets->of[ECF_COLUMN_OF_P].name || initial->whole.of[ECF_COLUMN_OF_P])
        load->spares = ECF_COLUMN(ECF_COLUMN_OF_P) & ~initial->columns;
    if (initial->is_snapshot) /* other programs have other zeros of entropy */
        load->entropy = ecf_datasets_find_other(sets, "s");
    if (*load->entropy.name)
        load->spares |= ECF_COLUMN(SPARE_S);
    for (int a = 0, unused = sets->grid.dims; a < 3; ++a) {
        const int axis = sets->whole.rank - 1 - a;
        load->direction[a] =
            axis >= 0 && sets->whole.count[axis] > 1 ? sets->axes[axis] - 'x' : unused++;
    }
}

static ecf_status allocate(loader *load, size_t slab_nodes, ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    bool has_all = (load->nodes = calloc(slab_nodes, sizeof *load->nodes));
    for (int q = 0; q < SOURCES; ++q)
        if ((initial->columns | load->spares) & ECF_COLUMN(q))
            has_all &= (load->values[q] = calloc(slab_nodes, sizeof(double))) != NULL;
    if (!has_all || !(load->point_of = calloc(initial->whole.count + 1, sizeof *load->point_of)))
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < initial->whole.count; ++i)
        load->point_of[initial->lattice.node_of[i]] = (uint32_t)i;
    return ECF_OK;
}

static void offsets_in(const ecf_box *slab, int64_t i, int64_t offset[3])
{
    offset[0] = i % slab->count[0];
    offset[1] = i / slab->count[0] % slab->count[1];
    offset[2] = i / slab->count[0] / slab->count[1];
}

static size_t point_at(const loader *load, const ecf_box *slab, int64_t i)
{
    int64_t offset[3];
    size_t node = 0;
    offsets_in(slab, i, offset);
    for (int d = 2; d >= 0; --d)
        node = node * load->initial->lattice.axes[d].count + (size_t)(slab->first[d] + offset[d]);
    return load->point_of[node];
}

static ecf_status read_slab(loader *load, const ecf_box *slab, ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    const ecf_h5_selection part = ecf_h5_select_box(slab, initial->sets.whole.rank, 1);
    for (int q = 0; q < SOURCES; ++q) {
        if (!((initial->columns | load->spares) & ECF_COLUMN(q)))
            continue;
        for (int64_t i = 0; !initial->is_hdf5 && i < ecf_box_nodes(slab); ++i)
            load->values[q][i] = initial->whole.of[q][point_at(load, slab, i)];
        const ecf_dataset *const set = q == SPARE_S ? &load->entropy : &initial->sets.of[q];
        if (!initial->is_hdf5 || ecf_dataset_read(&initial->file, set, &part, load->values[q],
                                                  &load->gaps[q], error) == ECF_OK)
            continue;
        if (initial->columns & ECF_COLUMN(q))
            return ECF_INVALID;
        load->spares &= ~ECF_COLUMN(q);
    }
    return ECF_OK;
}

/* NaN, which fmax passes over, where there is none. */
static double spare_value(const loader *load, int q, int64_t i)
{
    return load->spares & ECF_COLUMN(q) ? load->values[q][i] : NAN;
}

static ecf_status take_value(const loader *load, ecf_field_column column, int64_t i, double *value,
                             ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    const char *const name =
        initial->is_hdf5 ? initial->sets.of[column].name : ecf_field_column_name(column);
    const ecf_dataset_gap *const gap = &load->gaps[column];
    *value = load->values[column][i];
    if (gap->reason && gap->index == (size_t)i)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", name, gap->reason);
    if (!isfinite(*value))
        return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", name, isnan(*value) ? "NaN" : "infinite");
    return ECF_OK;
}

static ecf_status make_node(const loader *load, int64_t i, ecf_node *node, ecf_state *state,
                            ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    double values[ECF_FIELD_COLUMNS] = {0};
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; ++column)
        if (initial->columns & ECF_COLUMN(column))
            ECF_TRY(take_value(load, column, i, &values[column], error));
    ecf_values_to_primitive(initial->columns, values);
    const double *const u = &values[ECF_COLUMN_OF_U];
    for (int d = initial->grid.dims; d < 3; ++d)
        if (u[d] != 0)
            return ECF_FAIL(error, ECF_INVALID,
                            "it has a velocity along %c, which a %d-D run cannot carry", 'x' + d,
                            initial->grid.dims);
    ECF_TRY(ecf_values_state(ecf_solver_spec_of(load->solver)->gas,
                             ecf_columns_as_primitive(initial->columns), values, state, error));
    *node = (ecf_node){state->rho, {u[0], u[1], u[2]}, state->T};
    return ECF_OK;
}

/* Names the node as its author would index it. */
static ecf_status fail_at(const loader *load, const ecf_box *slab, int64_t i, ecf_error *error)
{
    ecf_node node;
    ecf_state state;
    const ecf_status status = make_node(load, i, &node, &state, error);
    if (!load->initial->is_hdf5) {
        ecf_field_file_locate(&load->initial->whole, point_at(load, slab, i), error);
        return status;
    }
    int64_t offset[3];
    offsets_in(slab, i, offset);
    for (int a = 0; a < 3 && a < load->initial->sets.whole.rank; ++a)
        ecf_error_prepend(error, "%" PRId64 "%s", slab->first[a] + offset[a], a ? ", " : "]: ");
    ecf_error_prepend(error, "'%s' at [", load->initial->file.path);
    return status;
}

static ecf_status load_slab(loader *load, const ecf_box *slab, ecf_error *error)
{
    ECF_TRY(read_slab(load, slab, error));
    ecf_box box;
    for (int a = 0; a < 3; ++a) {
        box.first[load->direction[a]] = slab->first[a];
        box.count[load->direction[a]] = slab->count[a];
    }
    const int64_t stride[3] = {1, box.count[0], box.count[0] * box.count[1]};
    const int64_t nodes = ecf_box_nodes(slab);
    int64_t first_bad = nodes;
    double p_gap = load->p_gap, p_size = load->p_size, s_gap = load->s_gap;
    /* clang-format off */
#pragma omp parallel for num_threads(ecf_solver_threads(load->solver)) \
    reduction(min: first_bad) reduction(max: p_gap, p_size, s_gap)
    /* clang-format on */
    for (int64_t i = 0; i < nodes; ++i) {
        int64_t offset[3], place = 0;
        offsets_in(slab, i, offset);
        for (int a = 0; a < 3; ++a)
            place += offset[a] * stride[load->direction[a]];
        ecf_state state;
        if (i > first_bad || make_node(load, i, &load->nodes[place], &state, NULL) != ECF_OK) {
            first_bad = i < first_bad ? i : first_bad;
            continue;
        }
        p_size = fmax(p_size, fabs(state.p));
        p_gap = fmax(p_gap, fabs(state.p - spare_value(load, ECF_COLUMN_OF_P, i)));
        s_gap = fmax(s_gap, fabs(state.s - spare_value(load, SPARE_S, i)) / state.cv);
    }
    load->p_gap = p_gap;
    load->p_size = p_size;
    load->s_gap = s_gap;
    if (first_bad < nodes)
        return fail_at(load, slab, first_bad, error);
    return ecf_solver_write_nodes(load->solver, &box, load->nodes, error);
}

ecf_status ecf_initial_load(ecf_initial *initial, ecf_solver *solver, ecf_team *team,
                            ecf_error *error)
{
    loader load = {.initial = initial, .solver = solver};
    choose_sources(&load);
    const ecf_box own = ecf_solver_box(solver);
    ecf_box in_file;
    for (int a = 0; a < 3; ++a) {
        in_file.first[a] = own.first[load.direction[a]];
        in_file.count[a] = own.count[load.direction[a]];
    }
    const ecf_slabs slabs = ecf_slabs_of(&in_file);

    ecf_status status = allocate(&load, slabs.largest, error);
    for (int64_t index = 0; status == ECF_OK && index < slabs.count; ++index) {
        const ecf_box slab = ecf_slab_at(&slabs, index);
        status = load_slab(&load, &slab, error);
    }
    for (int q = 0; q < SOURCES; ++q)
        free(load.values[q]);
    free(load.point_of);
    free(load.nodes);
    ECF_TRY(ecf_team_agree(team, status, error));
    const double p_size = ecf_team_largest(team, load.p_size);
    initial->p_mismatch = ecf_team_largest(team, load.p_gap) / p_size;
    initial->s_mismatch = ecf_team_largest(team, load.s_gap);
    return ecf_solver_start(solver, error);
}
