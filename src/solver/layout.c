#include "solver/layout.h"

static int64_t round_up(int64_t count, int64_t unit)
{
    return (count + unit - 1) / unit * unit;
}

/* The rank's nodes within `depth` of a face, if it has that face. */
static ecf_box beside_face(const ecf_layout *layout, int face, int64_t depth)
{
    const int d = face / 2;
    const int64_t *const count = layout->box.count;
    if (face % 2 == 0 ? layout->lowest[d] != 0 : layout->highest[d] != count[d] - 1)
        return (ecf_box){0};
    ecf_box box = {.count = {count[0], count[1], count[2]}};
    box.first[d] = face % 2 == 0 ? 0 : count[d] - depth;
    box.count[d] = depth;
    return box;
}

/* Along x, fluxes are found for whole vectors past each end, and their stencils reach farther yet.
 * A spare row keeps the planes off one set of the cache. */
static ecf_viscous_array viscous_array(const ecf_layout *layout, int lanes)
{
    ecf_viscous_array array = {.first[0] = 2 * round_up(ECF_REACH_MAX, lanes)};
    array.extent[0] = round_up(layout->box.count[0], lanes) + 2 * array.first[0];
    for (int d = 1; d < 3; d++) {
        array.first[d] = 2 * layout->depth[d];
        array.extent[d] = layout->box.count[d] + 2 * array.first[d];
    }
    array.extent[1] += layout->dims == 3 ? 1 : 0;
    return array;
}

ecf_layout ecf_layout_make(const ecf_solver_spec *spec, const ecf_team *team, int lanes)
{
    ecf_layout layout = {.dims = spec->grid.dims,
                         .fields = spec->grid.dims + 2,
                         .reach = spec->order / 2,
                         .geometry = ecf_geometry_of(spec)};
    for (int d = 0; d < 3; d++) {
        const int64_t cells = layout.geometry.direction[d].count, unit = d == 0 ? lanes : 1;

        layout.box.first[d] = team ? team->box.first[d] : 0;
        layout.box.count[d] = team ? team->box.count[d] : cells;
        layout.depth[d] = layout.box.count[d] < cells ? layout.reach : 0;
        layout.first[d] = round_up(layout.depth[d], unit);
        layout.high_ghost[d] = layout.first[d] + round_up(layout.box.count[d], unit);
        layout.extent[d] = layout.high_ghost[d] + layout.first[d];
        const bool bounded = ecf_geometry_is_bounded(&layout.geometry, d);
        layout.lowest[d] = bounded ? -layout.box.first[d] : INT64_MIN;
        layout.highest[d] = bounded ? cells - 1 - layout.box.first[d] : INT64_MAX;
        layout.metric[d] = ecf_metric_uniform(&layout.geometry, d);
    }
    layout.viscous = viscous_array(&layout, lanes);
    for (int face = 0; face < ECF_FACES; face++)
        layout.faces[face] =
            (ecf_face_arrays){.nodes = beside_face(&layout, face, 1),
                              .closure = beside_face(
                                  &layout, face, ecf_geometry_closure(&layout.geometry, face / 2))};
    return layout;
}

/* At order 2 the closure is one node, whose only pair the walks along y and z take. */
bool ecf_layout_has_closure_pass(const ecf_layout *layout, int d)
{
    return ecf_geometry_is_bounded(&layout->geometry, d) && (d == 0 || layout->reach > 1);
}

bool ecf_keeps_outside(const ecf_geometry *geometry, int face)
{
    const ecf_face *const own = &geometry->direction[face / 2].face[face % 2];
    return own->kind == ECF_OPEN && !own->outside;
}

ecf_halo_array ecf_layout_halo(const ecf_layout *layout, void *data, size_t item_size, int fields)
{
    ecf_halo_array array = {.data = data, .item_size = item_size, .fields = fields};
    for (int d = 0; d < 3; d++) {
        array.extent[d] = layout->extent[d];
        array.owned_first[d] = layout->first[d];
        array.owned_count[d] = layout->box.count[d];
        array.low_ghost[d] = layout->first[d] - layout->depth[d];
        array.high_ghost[d] = layout->high_ghost[d];
        array.depth[d] = layout->depth[d];
    }
    return array;
}

ecf_halo_array ecf_layout_viscous_halo(const ecf_layout *layout, int direction)
{
    const ecf_viscous_array *const viscous = &layout->viscous;
    ecf_halo_array array = {
        .data = viscous->values, .item_size = sizeof(double), .fields = ECF_VISCOUS_FIELDS};
    for (int d = 0; d < 3; d++) {
        const int64_t depth = 2 * layout->depth[d], filled = d < direction ? depth : 0;
        array.extent[d] = viscous->extent[d];
        array.owned_first[d] = viscous->first[d] - filled;
        array.owned_count[d] = layout->box.count[d] + 2 * filled;
        array.low_ghost[d] = viscous->first[d] - depth;
        array.high_ghost[d] = viscous->first[d] + layout->box.count[d];
        array.depth[d] = d == direction ? depth : 0;
    }
    return array;
}
