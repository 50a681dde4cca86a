/* Where a rank keeps its nodes: arrays indexed [z][y][field][x], with ghosts only along the
 * directions that are split between ranks. Indices here count from the rank's first node. */
#ifndef ECF_SOLVER_LAYOUT_H
#define ECF_SOLVER_LAYOUT_H

#include "grid/walls.h"
#include "solver/metric.h"
#include "solver/team.h"

/* A row of nodes: its first, and the direction along which the others follow. */
typedef struct {
    int64_t first[3];
    int along;
} ecf_line;

/* What a rank keeps for a face. The boxes are empty if the face is another rank's, or there is
 * none. Each array has five values a node, as ecf_box_offset places them. */
typedef struct {
    ecf_box nodes, closure;
    double *rates;   /* of the closure, where it has pairs that the stage leaves out; or NULL */
    double *outside; /* of the nodes, if the face keeps their initial state; or NULL */
} ecf_face_arrays;

enum {
    ECF_VISCOUS_FIELDS = 6
};

/* What the viscous pass reads, indexed [z][y][field][x]. Its ghosts are twice as deep as the
 * state's and lie next to the rank's nodes. Along x there are always some. */
typedef struct {
    double *values;
    int64_t first[3], extent[3];
} ecf_viscous_array;

typedef struct {
    int dims;
    int fields; /* ρ, `dims` components of momentum, and energy or entropy */
    int reach;  /* half the order */
    ecf_geometry geometry;
    ecf_box box;
    int64_t depth[3];                /* of the ghosts: `reach` or 0 */
    int64_t first[3], high_ghost[3]; /* positions in the array */
    int64_t extent[3];               /* along x, a whole number of vectors */
    int64_t lowest[3], highest[3];   /* the nodes on the faces; out of reach if there are none */

    /* Their tables and arrays are the solver's to place. */
    ecf_metric metric[3];
    ecf_face_arrays faces[ECF_FACES];
    ecf_viscous_array viscous;
} ecf_layout;

ecf_layout ecf_layout_make(const ecf_solver_spec *spec, const ecf_team *team, int lanes);

/* Whether the stage leaves some of the pairs of a closure along d to a pass of their own. */
bool ecf_layout_has_closure_pass(const ecf_layout *layout, int d);

/* Whether a face takes its outside state from the initial one. */
bool ecf_keeps_outside(const ecf_geometry *geometry, int face);

static inline bool ecf_box_holds(const ecf_box *box, const int64_t index[3])
{
    for (int d = 0; d < 3; d++)
        if (index[d] < box->first[d] || index[d] >= box->first[d] + box->count[d])
            return false;
    return true;
}

/* In an array of five variables over a box, indexed [z][y][variable][x]. */
static inline int64_t ecf_box_offset(const ecf_box *box, int variable, const int64_t index[3])
{
    const int64_t row = (index[2] - box->first[2]) * box->count[1] + index[1] - box->first[1];
    return (5 * row + variable) * box->count[0] + index[0] - box->first[0];
}

ecf_halo_array ecf_layout_halo(const ecf_layout *layout, void *data, size_t item_size, int fields);

/* The viscous array's ghosts along one direction. Exchanging x, y and z in turn fills the corners.
 */
ecf_halo_array ecf_layout_viscous_halo(const ecf_layout *layout, int direction);

static inline int64_t ecf_layout_slots(const ecf_layout *layout)
{
    return layout->extent[0] * layout->extent[1] * layout->extent[2];
}

/* The position along d of node i, which may lie outside this rank's box: there it is a ghost, or
 * the node that it wraps around to. Beyond a face it is the node on that face. */
static inline int64_t ecf_layout_position(const ecf_layout *layout, int d, int64_t i)
{
    const int64_t count = layout->box.count[d];
    i = i < layout->lowest[d] ? layout->lowest[d] : i > layout->highest[d] ? layout->highest[d] : i;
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

static inline int ecf_layout_variable(const ecf_layout *layout, int field)
{
    return field > layout->dims ? 4 : field;
}

/* The number of a node in the whole grid, x fastest. */
static inline int64_t ecf_layout_number(const ecf_layout *layout, int64_t i, int64_t j, int64_t k)
{
    const int64_t *const first = layout->box.first;
    const ecf_direction *const along = layout->geometry.direction;
    return ((first[2] + k) * along[1].count + first[1] + j) * along[0].count + first[0] + i;
}

#endif
