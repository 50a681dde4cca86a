#include "grid/geometry.h"

#include <math.h>
#include <stddef.h>

static ecf_direction direction_of(const ecf_grid *grid, const ecf_boundaries *boundaries, int d)
{
    ecf_direction along = {
        .count = grid->cells[d], .origin = grid->origin[d], .length = grid->length[d]};
    if (!boundaries)
        return along;
    along.face[0] = boundaries->face[d][0];
    along.face[1] = boundaries->face[d][1];
    along.stretch = boundaries->stretch[d];
    along.nodes = boundaries->nodes[d];
    if (along.nodes && along.count > 0) {
        along.origin = along.nodes[0];
        along.length = along.nodes[along.count - 1] - along.nodes[0];
    }
    return along;
}

ecf_geometry ecf_geometry_make(const ecf_grid *grid, const ecf_boundaries *boundaries, int order)
{
    ecf_geometry geometry = {.dims = grid->dims, .reach = order / 2};
    for (int d = 0; d < 3; d++)
        geometry.direction[d] =
            d < grid->dims ? direction_of(grid, boundaries, d) : (ecf_direction){.count = 1};
    return geometry;
}

ecf_geometry ecf_geometry_of(const ecf_solver_spec *spec)
{
    return ecf_geometry_make(&spec->grid, spec->boundaries, spec->order);
}

ecf_geometry ecf_geometry_periodic(const ecf_grid *grid)
{
    return ecf_geometry_make(grid, NULL, 2);
}

bool ecf_geometry_has_faces(const ecf_geometry *geometry)
{
    return ecf_geometry_is_bounded(geometry, 0) || ecf_geometry_is_bounded(geometry, 1) ||
           ecf_geometry_is_bounded(geometry, 2);
}

bool ecf_geometry_has(const ecf_geometry *geometry, ecf_face_kind kind)
{
    for (int d = 0; d < geometry->dims; d++)
        if (geometry->direction[d].face[0].kind == kind ||
            geometry->direction[d].face[1].kind == kind)
            return true;
    return false;
}

/* ---- Nodes ----------------------------------------------------------------------------------- */

static double among_own_nodes(const ecf_direction *along, double i)
{
    const int64_t below = (int64_t)fmax(0, fmin(floor(i), (double)(along->count - 1)));
    if (below == along->count - 1)
        return along->nodes[below];
    return along->nodes[below] +
           (i - (double)below) * (along->nodes[below + 1] - along->nodes[below]);
}

double ecf_geometry_coordinate(const ecf_geometry *geometry, int d, double i)
{
    const ecf_direction *const along = &geometry->direction[d];
    const double intervals = (double)ecf_geometry_intervals(geometry, d);
    if (along->nodes)
        return among_own_nodes(along, i);
    if (ecf_geometry_is_bounded(geometry, d) && i == intervals)
        return along->origin + along->length;
    if (along->stretch == 0)
        return along->origin + ecf_geometry_spacing_times(geometry, d, i);
    const double B = along->stretch, centred = (2 * i - intervals) / intervals;
    return along->origin + along->length * (1 + tanh(B * centred) / tanh(B)) / 2;
}

int64_t ecf_geometry_nodes(const ecf_geometry *geometry)
{
    const ecf_direction *const along = geometry->direction;
    return along[0].count * along[1].count * along[2].count;
}

void ecf_geometry_index(const ecf_geometry *geometry, int64_t number, int64_t index[3])
{
    for (int d = 0; d < 3; number /= geometry->direction[d++].count)
        index[d] = number % geometry->direction[d].count;
}

void ecf_geometry_position(const ecf_geometry *geometry, int64_t number, double x[3])
{
    int64_t index[3];
    ecf_geometry_index(geometry, number, index);
    for (int d = 0; d < 3; d++)
        x[d] = ecf_geometry_coordinate(geometry, d, (double)index[d]);
}

int64_t ecf_geometry_intervals(const ecf_geometry *geometry, int d)
{
    return geometry->direction[d].count - (ecf_geometry_is_bounded(geometry, d) ? 1 : 0);
}

double ecf_geometry_spacing(const ecf_geometry *geometry, int d)
{
    return ecf_geometry_spacing_times(geometry, d, 1);
}

double ecf_geometry_spacing_times(const ecf_geometry *geometry, int d, double factor)
{
    return factor * geometry->direction[d].length / (double)ecf_geometry_intervals(geometry, d);
}

double ecf_geometry_per_spacing(const ecf_geometry *geometry, int d)
{
    return (double)ecf_geometry_intervals(geometry, d) / geometry->direction[d].length;
}

/* ---- Weights --------------------------------------------------------------------------------- */

static double unstretched_weight(const ecf_geometry *geometry, int d, int64_t i)
{
    const int64_t from_high = geometry->direction[d].count - 1 - i;
    const int64_t depth = i < from_high ? i : from_high;
    return depth < ecf_geometry_closure(geometry, d)
               ? ecf_operator_of(geometry->reach)->weight[depth]
               : 1;
}

/* H = Qx, so the weights sum to the length however the nodes lie. A row of Q sums to zero, which
 * allows differences of x, and they round less. */
double ecf_geometry_weight(const ecf_geometry *geometry, int d, int64_t i)
{
    const ecf_direction *const along = &geometry->direction[d];
    if (along->stretch == 0 && !along->nodes)
        return unstretched_weight(geometry, d, i);
    const ecf_span partners = ecf_geometry_partners(geometry, d, i);
    const double own = ecf_geometry_coordinate(geometry, d, (double)i);
    double H = 0;
    for (int64_t j = partners.first; j < partners.end; j++)
        H += ecf_geometry_pair(geometry, d, i, j) *
             (ecf_geometry_coordinate(geometry, d, (double)j) - own);
    return H * ecf_geometry_per_spacing(geometry, d);
}

double ecf_geometry_node_weight(const ecf_geometry *geometry, int64_t number)
{
    int64_t index[3];
    ecf_geometry_index(geometry, number, index);
    return ecf_geometry_weight(geometry, 0, index[0]) *
           (ecf_geometry_weight(geometry, 1, index[1]) *
            ecf_geometry_weight(geometry, 2, index[2]));
}

double ecf_geometry_total_weight(const ecf_geometry *geometry)
{
    return (double)(ecf_geometry_intervals(geometry, 0) * ecf_geometry_intervals(geometry, 1) *
                    ecf_geometry_intervals(geometry, 2));
}

double ecf_geometry_local_spacing(const ecf_geometry *geometry, int d, int64_t i)
{
    return ecf_geometry_weight(geometry, d, i) / unstretched_weight(geometry, d, i);
}

/* ---- Pairs ----------------------------------------------------------------------------------- */

double ecf_geometry_central(const ecf_geometry *geometry, int distance)
{
    return ecf_operator_of(geometry->reach)->central[distance - 1];
}

int ecf_geometry_closure(const ecf_geometry *geometry, int d)
{
    return ecf_geometry_is_bounded(geometry, d) ? ecf_operator_of(geometry->reach)->closure : 0;
}

/* For i < j. */
static double pair_ahead(const ecf_geometry *geometry, int d, int64_t i, int64_t j)
{
    const ecf_operator *const sbp = ecf_operator_of(geometry->reach);
    const int64_t last = geometry->direction[d].count - 1;
    if (ecf_geometry_is_bounded(geometry, d)) {
        if (i < 0 || j > last)
            return 0;
        if (j < sbp->closure)
            return sbp->pair[i][j];
        if (last - i < sbp->closure)
            return sbp->pair[last - j][last - i];
    }
    return j - i <= geometry->reach ? sbp->central[j - i - 1] : 0;
}

double ecf_geometry_pair(const ecf_geometry *geometry, int d, int64_t i, int64_t j)
{
    if (i != j)
        return i < j ? pair_ahead(geometry, d, i, j) : -pair_ahead(geometry, d, j, i);
    if (!ecf_geometry_is_bounded(geometry, d))
        return 0;
    return i == 0 ? -0.5 : i == geometry->direction[d].count - 1 ? 0.5 : 0;
}

ecf_span ecf_geometry_partners(const ecf_geometry *geometry, int d, int64_t i)
{
    const int64_t count = geometry->direction[d].count, closure = ecf_geometry_closure(geometry, d);
    ecf_span partners = {i - geometry->reach, i + geometry->reach + 1};
    if (closure > 0 && i < closure)
        partners = (ecf_span){0, partners.end > closure ? partners.end : closure};
    if (closure > 0 && i >= count - closure)
        partners =
            (ecf_span){partners.first < count - closure ? partners.first : count - closure, count};
    return partners;
}
