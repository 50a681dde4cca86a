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
    int direction[3]; /* of the grid, for each axis of the file from the last */
    double *values[ECF_INITIAL_QUANTITIES];
    ecf_node *nodes;
} loader;

static void map_directions(const ecf_initial *initial, int direction[3])
{
    int unused = initial->grid.dims;
    for (int a = 0; a < 3; ++a) {
        const bool real = a < initial->rank && initial->axes[initial->rank - 1 - a] != '-';
        direction[a] = real ? initial->axes[initial->rank - 1 - a] - 'x' : unused++;
    }
}

static void read_quantity(ecf_initial *initial, const ecf_initial_source *source,
                          const ecf_box *slab, double *values)
{
    ecf_h5_selection part = {.rank = source->rank};
    for (int axis = source->rank - 1, a = 0; axis >= 0; --axis) {
        const bool of_components = axis == source->component_axis;
        part.first[axis] = (hsize_t)(of_components ? source->component : slab->first[a]);
        part.count[axis] = (hsize_t)(of_components ? 1 : slab->count[a++]);
    }
    values[0] = 0;
    if (*source->name)
        ecf_h5_read(&initial->file, source->name, &part, values);
    for (int64_t i = 1; source->rank == 0 && i < ecf_box_nodes(slab); ++i)
        values[i] = values[0];
}

static ecf_status check_values(const loader *load, int64_t i, ecf_error *error)
{
    const ecf_initial *const initial = load->initial;
    for (int q = 0; q < ECF_INITIAL_QUANTITIES; ++q) {
        const double value = load->values[q][i];
        if (!isfinite(value))
            return ECF_FAIL(error, ECF_INVALID, "'%s' is %s", initial->sources[q].name,
                            isnan(value) ? "NaN" : "infinite");
        if (q > initial->grid.dims && q <= 3 && value != 0)
            return ECF_FAIL(error, ECF_INVALID,
                            "'%s' has a velocity along %c, which a %d-D run cannot carry",
                            initial->sources[q].name, 'x' + q - 1, initial->grid.dims);
    }
    return ECF_OK;
}

static ecf_status make_node(const loader *load, int64_t i, ecf_node *node, ecf_error *error)
{
    ECF_TRY(check_values(load, i, error));
    double *const *const values = load->values;
    ecf_state state;
    ECF_TRY(ecf_gas_state(ecf_solver_spec_of(load->solver)->gas,
                          load->initial->from_pressure ? ECF_RHO_P : ECF_RHO_T, values[0][i],
                          values[4][i], &state, error));
    *node = (ecf_node){values[0][i], {values[1][i], values[2][i], values[3][i]}, state.T};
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
    const ecf_status status = make_node(load, i, &node, error);
    int64_t offset[3];
    offsets_in(slab, i, offset);
    for (int a = 0; a < 3 && a < load->initial->rank; ++a)
        ecf_error_prepend(error, "%" PRId64 "%s", slab->first[a] + offset[a], a ? ", " : "]: ");
    ecf_error_prepend(error, "'%s' at [", load->initial->file.path);
    return status;
}

static ecf_status load_slab(const loader *load, const ecf_box *slab, ecf_error *error)
{
    for (int q = 0; q < ECF_INITIAL_QUANTITIES; ++q)
        read_quantity(load->initial, &load->initial->sources[q], slab, load->values[q]);
    ECF_TRY(ecf_h5_status(&load->initial->file, error));

    ecf_box box;
    for (int a = 0; a < 3; ++a) {
        box.first[load->direction[a]] = slab->first[a];
        box.count[load->direction[a]] = slab->count[a];
    }
    const int64_t stride[3] = {1, box.count[0], box.count[0] * box.count[1]};
    const int64_t nodes = ecf_box_nodes(slab);
    int64_t first_bad = nodes;
#pragma omp parallel for num_threads(ecf_solver_threads(load->solver)) reduction(min : first_bad)
    for (int64_t i = 0; i < nodes; ++i) {
        int64_t offset[3], place = 0;
        offsets_in(slab, i, offset);
        for (int a = 0; a < 3; ++a)
            place += offset[a] * stride[load->direction[a]];
        if (i < first_bad && make_node(load, i, &load->nodes[place], NULL) != ECF_OK)
            first_bad = i;
    }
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

    double *const values = calloc(ECF_INITIAL_QUANTITIES * slabs.largest, sizeof *values);
    load.nodes = calloc(slabs.largest, sizeof *load.nodes);
    ecf_status status = values && load.nodes ? ECF_OK : ECF_FAIL_MEMORY(error);
    for (size_t q = 0; status == ECF_OK && q < ECF_INITIAL_QUANTITIES; ++q)
        load.values[q] = values + q * slabs.largest;
    for (int64_t index = 0; status == ECF_OK && index < slabs.count; ++index) {
        const ecf_box slab = ecf_slab_at(&slabs, index);
        status = load_slab(&load, &slab, error);
    }
    free(values);
    free(load.nodes);
    ECF_TRY(ecf_team_agree(team, status, error));
    return ecf_solver_start(solver, error);
}
