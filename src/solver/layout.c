#include "solver/layout.h"

static int64_t round_up(int64_t count, int64_t unit)
{
    return (count + unit - 1) / unit * unit;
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
    }
    return layout;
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
