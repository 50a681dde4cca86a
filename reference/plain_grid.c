#include "reference/plain_grid.h"

#include "base/error.h"
#include "reference/tables.h"

#include <math.h>
#include <stdlib.h>

/* a_k of the central derivative of order 2L, in row L − 1. */
static const double central[4][4] = {
    {1.0 / 2},
    {2.0 / 3, -1.0 / 12},
    {3.0 / 4, -3.0 / 20, 1.0 / 60},
    {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
};

int64_t ecf_plain_place(const ecf_plain_grid *grid, int64_t i, int d)
{
    return i / grid->axis[d].stride % grid->axis[d].count;
}

void ecf_plain_position(const ecf_plain_grid *grid, int64_t i, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = d < grid->dims ? grid->axis[d].x[ecf_plain_place(grid, i, d)] : 0;
}

bool ecf_plain_reaches(const ecf_plain_grid *grid, int64_t i, int d, int k)
{
    const int64_t b = ecf_plain_place(grid, i, d) + k;
    return !grid->axis[d].bounded || (b >= 0 && b < grid->axis[d].count);
}

int64_t ecf_plain_neighbour(const ecf_plain_grid *grid, int64_t i, int d, int k)
{
    const ecf_plain_axis *const axis = &grid->axis[d];
    const int64_t a = ecf_plain_place(grid, i, d);
    int64_t b = a + k;
    if (b < 0)
        b = axis->bounded ? 0 : b + axis->count;
    if (b >= axis->count)
        b = axis->bounded ? axis->count - 1 : b - axis->count;
    return i + (b - a) * axis->stride;
}

int ecf_plain_side(const ecf_plain_grid *grid, int64_t i, int d)
{
    if (!ecf_plain_reaches(grid, i, d, -1))
        return 0;
    return ecf_plain_reaches(grid, i, d, 1) ? -1 : 1;
}

/* Q(a, b) for a < b. The high face is the mirror image of the low one. */
static double upper_triangle(const ecf_plain_grid *grid, int d, int64_t a, int64_t b)
{
    const ecf_plain_axis *const axis = &grid->axis[d];
    const int64_t last = axis->count - 1;
    if (b - a > axis->reach)
        return 0;
    if (axis->bounded && a < grid->closure)
        return grid->pair[a][b];
    if (axis->bounded && last - b < grid->closure)
        return grid->pair[last - b][last - a];
    return b - a <= grid->L ? central[grid->L - 1][b - a - 1] : 0;
}

/* Q + Qᵀ = diag(−1, 0, …, 0, 1) */
double ecf_plain_Q(const ecf_plain_grid *grid, int d, int64_t a, int64_t b)
{
    const ecf_plain_axis *const axis = &grid->axis[d];
    if (axis->bounded && (a < 0 || b < 0 || a >= axis->count || b >= axis->count))
        return 0;
    if (a != b)
        return a < b ? upper_triangle(grid, d, a, b) : -upper_triangle(grid, d, b, a);
    if (axis->bounded && (a == 0 || a == axis->count - 1))
        return a == 0 ? -0.5 : 0.5;
    return 0;
}

double ecf_plain_H(const ecf_plain_grid *grid, int64_t i, int d)
{
    return grid->axis[d].H[ecf_plain_place(grid, i, d)];
}

double ecf_plain_volume(const ecf_plain_grid *grid, int64_t i)
{
    double volume = 1;
    for (int d = 0; d < grid->dims; d++)
        volume *= ecf_plain_H(grid, i, d);
    return volume;
}

double ecf_plain_area(const ecf_plain_grid *grid, int d)
{
    double area = 1;
    for (int t = 0; t < grid->dims; t++) {
        double length = 0;
        for (int64_t a = 0; a < grid->axis[t].count; a++)
            length += grid->axis[t].H[a];
        area *= t == d ? 1 : length;
    }
    return area;
}

/* ---- Making a grid --------------------------------------------------------------------------- */

static void read_closure(ecf_plain_grid *grid)
{
    for (const ecf_closures_row *row = ecf_closures_table; row->order; row++) {
        if (row->order != 2 * grid->L)
            continue;
        if (row->i == row->j)
            grid->weight[grid->closure++] = row->value;
        else
            grid->pair[row->i][row->j] = row->value;
    }
}

static void place_periodic(const ecf_grid *box, int d, ecf_plain_axis *axis)
{
    const double h = box->length[d] / (double)axis->count;
    for (int64_t a = 0; a < axis->count; a++) {
        axis->x[a] = box->origin[d] + (double)a * h;
        axis->H[a] = axis->h[a] = h;
    }
}

static void place_bounded(const ecf_solver_spec *spec, int d, ecf_plain_axis *axis)
{
    const double B = spec->boundaries->stretch[d], *const own = spec->boundaries->nodes[d];
    for (int64_t a = 0; a < axis->count; a++) {
        const double xi = (double)a / (double)(axis->count - 1);
        const double share = B == 0 ? xi : (1 + tanh(B * (2 * xi - 1)) / tanh(B)) / 2;
        axis->x[a] = own ? own[a] : spec->grid.origin[d] + share * spec->grid.length[d];
    }
}

/* H = Qx. The rows of Q sum to zero, so x may be measured from the node itself. */
static ecf_status weigh(ecf_plain_grid *grid, int d, ecf_error *error)
{
    ecf_plain_axis *const axis = &grid->axis[d];
    for (int64_t a = 0; a < axis->count; a++) {
        for (int64_t b = a - axis->reach; b <= a + axis->reach; b++)
            if (b >= 0 && b < axis->count)
                axis->H[a] += ecf_plain_Q(grid, d, a, b) * (axis->x[b] - axis->x[a]);
        if (!(axis->H[a] > 0))
            return ECF_FAIL(error, ECF_INVALID, "the plain solver needs positive weights");
        const int64_t from_face = a < axis->count - 1 - a ? a : axis->count - 1 - a;
        axis->h[a] = axis->H[a] / (from_face < grid->closure ? grid->weight[from_face] : 1);
    }
    return ECF_OK;
}

static ecf_status make_axis(const ecf_solver_spec *spec, ecf_plain_grid *grid, int d,
                            ecf_error *error)
{
    ecf_plain_axis *const axis = &grid->axis[d];
    *axis = (ecf_plain_axis){.count = spec->grid.cells[d], .stride = grid->count, .reach = grid->L};
    axis->bounded = spec->boundaries && spec->boundaries->face[d][0].kind != ECF_PERIODIC;
    if (axis->count <= spec->order || (axis->bounded && axis->count / 2 < grid->closure) ||
        axis->count > INT32_MAX / grid->count)
        return ECF_FAIL(error, ECF_INVALID,
                        "the plain solver needs more cells than the order in each direction, room "
                        "for both closures, and under 2^31 nodes");
    grid->count *= axis->count;
    axis->x = calloc(3 * (size_t)axis->count, sizeof *axis->x);
    if (!axis->x)
        return ECF_FAIL_MEMORY(error);
    axis->H = axis->x + axis->count;
    axis->h = axis->H + axis->count;
    if (!axis->bounded) {
        place_periodic(&spec->grid, d, axis);
        return axis->h[0] > 0 ? ECF_OK
                              : ECF_FAIL(error, ECF_INVALID, "a grid needs positive lengths");
    }
    axis->face[0] = spec->boundaries->face[d][0];
    axis->face[1] = spec->boundaries->face[d][1];
    axis->reach = 2 * grid->L - 1;
    place_bounded(spec, d, axis);
    return weigh(grid, d, error);
}

ecf_status ecf_plain_grid_create(const ecf_solver_spec *spec, ecf_plain_grid *grid,
                                 ecf_error *error)
{
    *grid = (ecf_plain_grid){.dims = spec->grid.dims, .L = spec->order / 2, .count = 1};
    if (spec->order < 2 || spec->order > 8 || spec->order % 2)
        return ECF_FAIL(error, ECF_INVALID, "order %d is not 2, 4, 6 or 8", spec->order);
    if (grid->dims < 1 || grid->dims > 3)
        return ECF_FAIL(error, ECF_INVALID, "a grid has 1 to 3 dimensions");
    read_closure(grid);
    for (int d = 0; d < grid->dims; d++)
        ECF_TRY(make_axis(spec, grid, d, error));
    return ECF_OK;
}

void ecf_plain_grid_free(ecf_plain_grid *grid)
{
    for (int d = 0; d < 3; d++)
        free(grid->axis[d].x);
}
