#include "store/initial.h"

#include "fields/file.h"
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

static ecf_status read_layout(ecf_initial *initial, ecf_error *error)
{
    ecf_h5 *const file = &initial->file;
    ecf_datasets *const sets = &initial->sets;
    if (ecf_h5_has_format(file, ECF_CHECKPOINT_FORMAT))
        return ECF_FAIL(error, ECF_INVALID, "'%s' is a checkpoint: give it to --restart",
                        file->path);
    initial->is_snapshot = ecf_h5_has_format(file, ECF_SNAPSHOT_FORMAT);
    if (initial->is_snapshot)
        ECF_TRY(ecf_h5_check_version(file, ECF_SNAPSHOT_VERSION, error));
    ECF_TRY(ecf_datasets_find(file, ECF_READ_STATE, sets, error));
    ECF_TRY(check_axes(sets, error));
    static const char *const components[] = {"'velocity' or 'u'", "'v'", "'w'"};
    for (int d = 0; d < 3 && d < sets->grid.dims; ++d)
        if (!*sets->of[ECF_COLUMN_OF_U + d].name)
            return ecf_datasets_fail_missing(sets, components[d], error);
    initial->thermal = ecf_field_column_name(sets->thermal);
    initial->from_pressure = sets->thermal == ECF_COLUMN_OF_P;
    initial->axes = sets->axes;
    initial->grid = sets->grid;
    initial->has_origin = sets->has_origin;
    initial->has_length = sets->has_length;
    return ECF_OK;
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

/* ---- Loading, by slabs ---------------------------------------------------------------------- */

/* The spare fields are only compared with those of the run's gas. */
enum {
    RHO,
    U,
    THERMAL = U + 3,
    SPARE_P,
    SPARE_S,
    SOURCES
};

/* Here a box's directions are the file's axes in reverse, so that a slab is one stretch of the file
 * whatever the order of its axes. */
typedef struct {
    const ecf_initial *initial;
    ecf_solver *solver;
    int direction[3]; /* of the grid, for each axis of the file from the last */
    ecf_dataset sources[SOURCES];
    double *values[SOURCES]; /* of one slab */
    ecf_dataset_gap gaps[SOURCES];
    ecf_node *nodes;
    double p_gap, p_size, s_gap; /* the largest so far, for the mismatches */
} loader;

static void choose_sources(loader *load)
{
    const ecf_datasets *const sets = &load->initial->sets;
    for (int q = RHO; q < THERMAL; ++q)
        load->sources[q] = sets->of[ECF_COLUMN_OF_RHO + q];
    load->sources[THERMAL] = sets->of[sets->thermal];
    if (sets->thermal == ECF_COLUMN_OF_T)
        load->sources[SPARE_P] = sets->of[ECF_COLUMN_OF_P];
    if (load->initial->is_snapshot) /* other programs have other zeros of entropy */
        load->sources[SPARE_S] = ecf_datasets_find_other(sets, "s");
    for (int a = 0, unused = sets->grid.dims; a < 3; ++a) {
        const int axis = sets->whole.rank - 1 - a;
        load->direction[a] =
            axis >= 0 && sets->whole.count[axis] > 1 ? sets->axes[axis] - 'x' : unused++;
    }
}

static ecf_status read_slab(loader *load, const ecf_box *slab, ecf_error *error)
{
    const ecf_h5_selection part = ecf_h5_select_box(slab, load->initial->sets.whole.rank, 1);
    for (int q = 0; q < SOURCES; ++q) {
        ecf_dataset *const source = &load->sources[q];
        if (!*source->name || ecf_dataset_read(&load->initial->file, source, &part, load->values[q],
                                               &load->gaps[q], error) == ECF_OK)
            continue;
        if (q < SPARE_P)
            return ECF_INVALID;
        source->name[0] = '\0';
    }
    return ECF_OK;
}

/* NaN, which fmax passes over, where there is none. */
static double spare_value(const loader *load, int q, int64_t i)
{
    return *load->sources[q].name ? load->values[q][i] : NAN;
}

static ecf_status make_node(const loader *load, int64_t i, ecf_node *node, ecf_state *state,
                            ecf_error *error)
{
    const int dims = load->initial->grid.dims;
    double values[THERMAL + 1];
    for (int q = RHO; q <= THERMAL; ++q) {
        const char *const name = load->sources[q].name;
        const ecf_dataset_gap *const gap = &load->gaps[q];
        values[q] = load->values[q][i];
        if (gap->reason && gap->index == (size_t)i)
            return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", name, gap->reason);
        if (!isfinite(values[q]))
            return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", name,
                            isnan(values[q]) ? "NaN" : "infinite");
        if (q >= U + dims && q < THERMAL && values[q] != 0)
            return ECF_FAIL(error, ECF_INVALID,
                            "'%s' has a velocity along %c, which a %d-D run cannot carry", name,
                            'x' + q - U, dims);
    }
    ECF_TRY(ecf_field_state(ecf_solver_spec_of(load->solver)->gas, values[RHO],
                            load->initial->sets.thermal, values[THERMAL], state, error));
    *node = (ecf_node){values[RHO], {values[U], values[U + 1], values[U + 2]}, state->T};
    return ECF_OK;
}

static void offsets_in(const ecf_box *slab, int64_t i, int64_t offset[3])
{
    offset[0] = i % slab->count[0];
    offset[1] = i / slab->count[0] % slab->count[1];
    offset[2] = i / slab->count[0] / slab->count[1];
}

/* Names the node as its author would index it. */
static ecf_status fail_at(const loader *load, const ecf_box *slab, int64_t i, ecf_error *error)
{
    ecf_node node;
    ecf_state state;
    const ecf_status status = make_node(load, i, &node, &state, error);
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
        p_gap = fmax(p_gap, fabs(state.p - spare_value(load, SPARE_P, i)));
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

    double *const values = calloc(SOURCES * slabs.largest, sizeof *values);
    load.nodes = calloc(slabs.largest, sizeof *load.nodes);
    ecf_status status = values && load.nodes ? ECF_OK : ECF_FAIL_MEMORY(error);
    for (size_t q = 0; status == ECF_OK && q < SOURCES; ++q)
        load.values[q] = values + q * slabs.largest;
    for (int64_t index = 0; status == ECF_OK && index < slabs.count; ++index) {
        const ecf_box slab = ecf_slab_at(&slabs, index);
        status = load_slab(&load, &slab, error);
    }
    free(values);
    free(load.nodes);
    ECF_TRY(ecf_team_agree(team, status, error));
    const double p_size = ecf_team_largest(team, load.p_size);
    initial->p_mismatch = ecf_team_largest(team, load.p_gap) / p_size;
    initial->s_mismatch = ecf_team_largest(team, load.s_gap);
    return ecf_solver_start(solver, error);
}
