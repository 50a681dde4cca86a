/* Reading an initial state into a solver, by slabs. Here a box's directions are the file's axes
 * in reverse, so that a slab is one stretch of the file whatever the order of its axes. */
#include "store/initial.h"

#include "base/error.h"
#include "mpi/collective.h"
#include "store/slabs.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    ecf_initial *initial;
    ecf_solver *solver;
    int direction[3];                    /* of the grid, for each axis of the file from the last */
    double *stored[ECF_INITIAL_SOURCES]; /* of one slab, as the file has them */
    ecf_node *nodes;
    double p_gap, p_size, s_gap; /* the largest so far, for the mismatches */
} loader;

static void map_directions(const ecf_initial *initial, int direction[3])
{
    int unused = initial->grid.dims;
    for (int a = 0; a < 3; ++a) {
        const bool real = a < initial->rank && initial->axes[initial->rank - 1 - a] != '-';
        direction[a] = real ? initial->axes[initial->rank - 1 - a] - 'x' : unused++;
    }
}

static void read_source(ecf_h5 *file, const ecf_initial_source *source, const ecf_box *slab,
                        double *stored)
{
    ecf_h5_selection part = {.rank = source->rank};
    for (int axis = source->rank - 1, a = 0; axis >= 0; --axis) {
        const bool of_components = axis == source->component_axis;
        const bool single = of_components || source->uniform;
        part.first[axis] = (hsize_t)(of_components ? source->component
                                     : single      ? 0
                                                   : slab->first[a]);
        part.count[axis] = (hsize_t)(single ? 1 : slab->count[a++]);
    }
    ecf_h5_read(file, source->name, &part, stored);
    for (int64_t i = 1; source->uniform && i < ecf_box_nodes(slab); ++i)
        stored[i] = stored[0];
}

static ecf_status read_slab(const loader *load, const ecf_box *slab, ecf_error *error)
{
    for (int q = 0; q < ECF_INITIAL_SOURCES; ++q) {
        ecf_initial_source *const source = &load->initial->sources[q];
        ecf_h5 file =
            load->initial->file; /* a copy, so that a spare field's failure is forgotten */
        if (*source->name)
            read_source(&file, source, slab, load->stored[q]);
        if (q < ECF_INITIAL_QUANTITIES)
            ECF_TRY(ecf_h5_status(&file, error));
        else if (file.failed)
            source->name[0] = '\0';
    }
    return ECF_OK;
}

/* NaN, which fmax passes over, where there is none. */
static double spare_value(const loader *load, int q, int64_t i)
{
    const ecf_initial_source *const source = &load->initial->sources[q];
    const bool there = *source->name && !ecf_packing_gap(&source->packing, load->stored[q][i]);
    return there ? ecf_unpack(&source->packing, load->stored[q][i]) : NAN;
}

static ecf_status take_values(const loader *load, int64_t i, double values[ECF_INITIAL_QUANTITIES],
                              ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    for (int q = 0; q < ECF_INITIAL_QUANTITIES; ++q) {
        const ecf_initial_source *const source = &initial->sources[q];
        if (!*source->name)
            continue;
        const char *const gap = ecf_packing_gap(&source->packing, load->stored[q][i]);
        if (gap)
            return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", source->name, gap);
        const double value = values[q] = ecf_unpack(&source->packing, load->stored[q][i]);
        if (!isfinite(value))
            return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", source->name,
                            isnan(value) ? "NaN" : "infinite");
        if (q > initial->grid.dims && q <= 3 && value != 0)
            return ECF_FAIL(error, ECF_INVALID,
                            "'%s' has a velocity along %c, which a %d-D run cannot carry",
                            source->name, 'x' + q - 1, initial->grid.dims);
    }
    return ECF_OK;
}

static ecf_status make_node(const loader *load, int64_t i, ecf_node *node, ecf_state *state,
                            ecf_error *error)
{
    double values[ECF_INITIAL_QUANTITIES] = {0};
    ECF_TRY(take_values(load, i, values, error));
    ECF_TRY(ecf_gas_state(ecf_solver_spec_of(load->solver)->gas,
                          load->initial->from_pressure ? ECF_RHO_P : ECF_RHO_T, values[0],
                          values[4], state, error));
    *node = (ecf_node){values[0], {values[1], values[2], values[3]}, state->T};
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
    for (int a = 0; a < 3 && a < load->initial->rank; ++a)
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
#pragma omp parallel for num_threads(ecf_solver_threads(load->solver)) reduction(min               \
                                                                                 : first_bad)      \
    reduction(max                                                                                  \
              : p_gap, p_size, s_gap)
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
        p_gap = fmax(p_gap, fabs(state.p - spare_value(load, ECF_INITIAL_SPARE_P, i)));
        s_gap = fmax(s_gap, fabs(state.s - spare_value(load, ECF_INITIAL_SPARE_S, i)) / state.cv);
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
    map_directions(initial, load.direction);
    const ecf_box own = ecf_solver_box(solver);
    ecf_box in_file;
    for (int a = 0; a < 3; ++a) {
        in_file.first[a] = own.first[load.direction[a]];
        in_file.count[a] = own.count[load.direction[a]];
    }
    const ecf_slabs slabs = ecf_slabs_of(&in_file);

    double *const values = calloc(ECF_INITIAL_SOURCES * slabs.largest, sizeof *values);
    load.nodes = calloc(slabs.largest, sizeof *load.nodes);
    ecf_status status = values && load.nodes ? ECF_OK : ECF_FAIL_MEMORY(error);
    for (size_t q = 0; status == ECF_OK && q < ECF_INITIAL_SOURCES; ++q)
        load.stored[q] = values + q * slabs.largest;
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
