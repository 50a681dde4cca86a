/* Where a rank keeps its nodes: arrays indexed [z][y][field][x], with ghosts only along the
 * directions that are split between ranks. Indices here count from the rank's first node. */
#ifndef ECF_SOLVER_LAYOUT_H
#define ECF_SOLVER_LAYOUT_H

#include "grid/geometry.h"
#include "solver/team.h"

typedef struct {
    int dims;
    int fields; /* ρ, `dims` components of momentum, and energy or entropy */
    int reach;  /* half the order */
    ecf_geometry geometry;
    ecf_box box;
    int64_t depth[3];                /* of the ghosts: `reach` or 0 */
    int64_t first[3], high_ghost[3]; /* positions in the array */
    int64_t extent[3];               /* along x, a whole number of vectors */
} ecf_layout;

ecf_layout ecf_layout_make(const ecf_solver_spec *spec, const ecf_team *team, int lanes);

ecf_halo_array ecf_layout_halo(const ecf_layout *layout, void *data, size_t item_size, int fields);

static inline int64_t ecf_layout_slots(const ecf_layout *layout)
{
    return layout->extent[0] * layout->extent[1] * layout->extent[2];
}

/* The position along d of node i, which may lie outside this rank's box: there it is a ghost, or
 * the node that it wraps around to. */
static inline int64_t ecf_layout_position(const ecf_layout *layout, int d, int64_t i)
{
    const int64_t count = layout->box.count[d];
    if (layout->depth[d] > 0)
        return i < count ? layout->first[d] + i : layout->high_ghost[d] + (i - count);
    return i < 0 ? i + count : i >= count ? i - count : i;
}

/* Where row (j, k) starts in an array of one field. Multiply by `fields` for a whole state. */
static inline int64_t ecf_layout_row(const ecf_layout *layout, int64_t j, int64_t k)
{
    return (ecf_layout_position(layout, 2, k) * layout->extent[1] +
            ecf_layout_position(layout, 1, j)) *
           layout->extent[0];
}

/* The stored field of one of the five variables, or −1 for a velocity past `dims`. */
static inline int ecf_layout_field(const ecf_layout *layout, int variable)
{
    return variable == 4 ? layout->fields - 1 : variable <= layout->dims ? variable : -1;
}

/* The number of a node in the whole grid, x fastest. */
static inline int64_t ecf_layout_number(const ecf_layout *layout, int64_t i, int64_t j, int64_t k)
{
    const int64_t *const first = layout->box.first;
    const ecf_direction *const along = layout->geometry.direction;
    return ((first[2] + k) * along[1].count + first[1] + j) * along[0].count + first[0] + i;
}

#endif
