#include "grid/check.h"

#include "base/error.h"

#include <math.h>

/* Node numbers pass between ranks as doubles, which count exactly to 2⁵³. */
#define NODES_MAX 0x1p53
#define BYTES_A_NODE_MIN 80.0 /* in 1-D with RK3 */

int ecf_grid_least_nodes(int order, bool bounded)
{
    const int closures = bounded ? 2 * ecf_operator_of(order / 2)->closure : 0;
    return closures > order ? closures : order + 1;
}

/* ---- Faces ----------------------------------------------------------------------------------- */

static ecf_status check_face(const ecf_face *face, int d, int dims, ecf_error *error)
{
    ECF_TRY(ECF_CHECK_RESERVED(face, error));
    if ((unsigned)face->kind > ECF_OPEN)
        return ECF_FAIL(error, ECF_INVALID, "its kind must be periodic, slip, wall or open");
    double speed = 0;
    for (int c = 0; c < dims; c++)
        speed += fabs(face->velocity[c]);
    if (face->kind != ECF_WALL && (speed != 0 || face->temperature != 0))
        return ECF_FAIL(error, ECF_INVALID, "only a no-slip wall has a velocity or a temperature");
    if (face->kind != ECF_OPEN && face->outside)
        return ECF_FAIL(error, ECF_INVALID, "only an open face has an outside state");
    if (!isfinite(speed) || face->velocity[d] != 0)
        return ECF_FAIL(
            error, ECF_INVALID,
            "a wall slides in its own plane, so its velocity must be finite, and zero along %c",
            'x' + d);
    if (!(face->temperature >= 0 && isfinite(face->temperature)))
        return ECF_FAIL(error, ECF_INVALID,
                        "a wall's temperature must be positive, or zero if it is adiabatic, not %g",
                        face->temperature);
    return ECF_OK;
}

static ecf_status check_faces(const ecf_boundaries *boundaries, int d, int dims, ecf_error *error)
{
    const ecf_face *const face = boundaries->face[d];
    const double stretch = boundaries->stretch[d];
    const int axis = 'x' + d;
    for (int side = 0; side < 2; side++)
        if (check_face(&face[side], d, dims, error) != ECF_OK) {
            ecf_error_prepend(error, "the %s face of %c: ", side ? "high" : "low", axis);
            return ECF_INVALID;
        }
    if ((face[0].kind == ECF_PERIODIC) != (face[1].kind == ECF_PERIODIC))
        return ECF_FAIL(error, ECF_INVALID, "%c must be periodic at both its ends, or at neither",
                        axis);
    if (face[0].kind == ECF_PERIODIC && (stretch != 0 || boundaries->nodes[d]))
        return ECF_FAIL(error, ECF_INVALID,
                        "%c is periodic, and only a direction with faces can be stretched or take "
                        "its own nodes",
                        axis);
    if (stretch != 0 && boundaries->nodes[d])
        return ECF_FAIL(error, ECF_INVALID, "give %c a stretching or its own nodes, not both",
                        axis);
    if (!(stretch >= 0 && isfinite(stretch)))
        return ECF_FAIL(error, ECF_INVALID,
                        "the stretching of %c must be finite and not negative, but is %g", axis,
                        stretch);
    return ECF_OK;
}

/* ---- Nodes ----------------------------------------------------------------------------------- */

ecf_status ecf_grid_check_nodes(const ecf_geometry *geometry, int d, int64_t *node,
                                ecf_error *error)
{
    const int64_t count = geometry->direction[d].count;
    const int axis = 'x' + d;
    double before = -INFINITY;
    for (*node = 0; *node < count; ++*node) {
        const double x = ecf_geometry_coordinate(geometry, d, (double)*node);
        if (!isfinite(x))
            return ECF_FAIL(error, ECF_INVALID, "%c = %g is not a coordinate", axis, x);
        if (x <= before)
            return ECF_FAIL(error, ECF_INVALID,
                            "the nodes must increase, but %c = %.15g follows %.15g", axis, x,
                            before);
        before = x;
    }
    for (*node = 0; *node < count; ++*node)
        if (!(ecf_geometry_weight(geometry, d, *node) > 0))
            return ECF_FAIL(
                error, ECF_INVALID,
                "the spacing changes so fast about %c = %.15g that the weight of that node is not "
                "positive at order %d. Smooth the spacing, add nodes, or lower the order",
                axis, ecf_geometry_coordinate(geometry, d, (double)*node), 2 * geometry->reach);
    return ECF_OK;
}

static ecf_status check_count(int64_t cells, int d, int order, bool bounded, ecf_error *error)
{
    const int least = ecf_grid_least_nodes(order, bounded);
    if (cells >= least)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "order %d needs at least %d cells %s, but there are %lld along %c", order,
                    least,
                    least > order + 1 ? "between two faces, for the closures of its stencil"
                                      : "in each direction, the width of its stencil",
                    (long long)cells, 'x' + d);
}

static ecf_status check_spacing(const ecf_geometry *geometry, int d, ecf_error *error)
{
    const ecf_direction *const along = &geometry->direction[d];
    if (!along->nodes && !(along->length > 0 && isfinite(along->length + along->origin)))
        return ECF_FAIL(
            error, ECF_INVALID,
            "the grid needs a finite origin and a positive length along %c, not %g and %g", 'x' + d,
            along->origin, along->length);
    int64_t node;
    if ((!along->nodes && along->stretch == 0) ||
        ecf_grid_check_nodes(geometry, d, &node, error) == ECF_OK)
        return ECF_OK;
    if (along->nodes)
        ecf_error_prepend(error, "node %lld of %c: ", (long long)node, 'x' + d);
    else
        ecf_error_prepend(error,
                          "a stretching of %g is too strong for %lld nodes: ", along->stretch,
                          (long long)along->count);
    return ECF_INVALID;
}

ecf_status ecf_grid_check(const ecf_grid *grid, const ecf_boundaries *boundaries, int order,
                          ecf_error *error)
{
    if (grid->dims < 1 || grid->dims > 3)
        return ECF_FAIL(error, ECF_INVALID, "a grid has 1, 2 or 3 dimensions, not %d", grid->dims);
    if (boundaries)
        ECF_TRY(ECF_CHECK_RESERVED(boundaries, error));
    double nodes = 1;
    for (int d = 0; d < grid->dims; d++) {
        if (boundaries)
            ECF_TRY(check_faces(boundaries, d, grid->dims, error));
        const bool bounded = boundaries && boundaries->face[d][0].kind != ECF_PERIODIC;
        ECF_TRY(check_count(grid->cells[d], d, order, bounded, error));
        nodes *= (double)grid->cells[d];
    }
    if (nodes >= NODES_MAX)
        return ECF_FAIL(error, ECF_INVALID,
                        "a grid of %.3g nodes needs over %.3g GiB of memory, and cannot be indexed",
                        nodes, nodes * BYTES_A_NODE_MIN / 0x1p30);
    const ecf_geometry geometry = ecf_geometry_make(grid, boundaries, order);
    for (int d = 0; d < grid->dims; d++)
        ECF_TRY(check_spacing(&geometry, d, error));
    return ECF_OK;
}
