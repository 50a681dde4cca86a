#include "fields/cells.h"

#include <math.h>

static const struct {
    size_t count;
    int dims;
    unsigned char corners[8]; /* which of its points stands at each corner of the unit cube */
} shapes[] = {
    [ECF_VERTEX] = {1, 0, {0}},
    [ECF_LINE] = {2, 1, {0, 1}},
    [ECF_TRIANGLE] = {3, 2, {0, 1, 2, 2}},
    [ECF_QUADRILATERAL] = {4, 2, {0, 1, 3, 2}},
    [ECF_PIXEL] = {4, 2, {0, 1, 2, 3}},
    [ECF_TETRAHEDRON] = {4, 3, {0, 1, 2, 2, 3, 3, 3, 3}},
    [ECF_PYRAMID] = {5, 3, {0, 1, 3, 2, 4, 4, 4, 4}},
    [ECF_WEDGE] = {6, 3, {0, 1, 2, 2, 3, 4, 5, 5}},
    [ECF_HEXAHEDRON] = {8, 3, {0, 1, 3, 2, 4, 5, 7, 6}},
    [ECF_VOXEL] = {8, 3, {0, 1, 2, 3, 4, 5, 6, 7}},
};

size_t ecf_cell_shape_corners(ecf_cell_shape shape)
{
    return shapes[shape].count;
}

ecf_mesh_cell ecf_mesh_cell_of(ecf_cell_shape shape, const uint32_t *points)
{
    ecf_mesh_cell cell = {.dims = shapes[shape].dims};
    for (int k = 0; k < 1 << cell.dims; k++)
        cell.corners[k] = points[shapes[shape].corners[k]];
    return cell;
}

size_t ecf_block_cells(const size_t extent[3])
{
    size_t count = 1;
    for (int d = 0; d < 3; d++)
        count *= extent[d] > 1 ? extent[d] - 1 : extent[d];
    return count;
}

ecf_mesh_cell ecf_block_cell(const size_t extent[3], size_t number)
{
    ecf_mesh_cell cell = {0};
    for (size_t d = 0, stride = 1; d < 3; stride *= extent[d++]) {
        if (extent[d] == 1)
            continue;
        const int known = 1 << cell.dims++;
        for (int k = 0; k < known; k++) {
            cell.corners[k] += (uint32_t)(number % (extent[d] - 1) * stride);
            cell.corners[known + k] = cell.corners[k] + (uint32_t)stride;
        }
        number /= extent[d] - 1;
    }
    return cell;
}

/* In place, from the corners of the unit cube to its Gauss points along the directions in `along`.
 * Linear interpolation to those two points is symmetric, so this is its own transpose. */
static void to_gauss_points(double values[8], int dims, int along)
{
    const double near = 0.5 + 0.5 / sqrt(3);
    for (int bit = 1; bit < 1 << dims; bit *= 2)
        for (int k = 0; (along & bit) && k < 1 << dims; k++)
            if (!(k & bit)) {
                const double step = (1 - near) * (values[k + bit] - values[k]);
                values[k] += step;
                values[k + bit] -= step;
            }
}

/* The element of length or area as a vector, or that of volume as the first component. */
static void oriented_element(double tangents[3][3][8], int dims, int g, double element[3])
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        element[i] = dims == 1 ? tangents[0][i][g]
                               : tangents[0][j][g] * tangents[1][k][g] -
                                     tangents[0][k][g] * tangents[1][j][g];
    }
    if (dims < 3)
        return;
    element[0] = element[0] * tangents[2][0][g] + element[1] * tangents[2][1][g] +
                 element[2] * tangents[2][2][g];
    element[1] = element[2] = 0;
}

/* N times the Jacobian is cubic in each coordinate, so two Gauss points a direction are exact. */
ecf_cell_measure ecf_mesh_cell_measure(const ecf_mesh_cell *cell, const double *const x[3])
{
    const int dims = cell->dims, corners = 1 << dims;
    ecf_cell_measure measure = {0};
    double at[3][8] = {0}, tangents[3][3][8] = {0}, elements[8][3], total[3] = {0};
    for (int i = 0; i < 3; i++) {
        for (int k = 0; x[i] && k < corners; k++)
            at[i][k] = x[i][cell->corners[k]];
        measure.low[i] = measure.high[i] = at[i][0];
        for (int k = 1; k < corners; k++) {
            measure.low[i] = at[i][k] < measure.low[i] ? at[i][k] : measure.low[i];
            measure.high[i] = at[i][k] > measure.high[i] ? at[i][k] : measure.high[i];
        }
        for (int a = 0; a < dims; a++) {
            for (int k = 0; k < corners; k++)
                tangents[a][i][k] = at[i][k | 1 << a] - at[i][k & ~(1 << a)];
            to_gauss_points(tangents[a][i], dims, ~(1 << a));
        }
    }
    for (int g = 0; g < corners; g++) {
        oriented_element(tangents, dims, g, elements[g]);
        for (int i = 0; i < 3; i++)
            total[i] += elements[g][i] / corners;
    }
    measure.volume = sqrt(total[0] * total[0] + total[1] * total[1] + total[2] * total[2]);
    for (int g = 0; g < corners; g++)
        for (int i = 0; i < 3; i++)
            measure.shares[g] += elements[g][i] / corners * (total[i] / measure.volume);
    to_gauss_points(measure.shares, dims, ~0);
    for (int i = 0; i < 3; i++) {
        for (int k = 1; k < corners; k++)
            measure.centroid[i] += measure.shares[k] / measure.volume * (at[i][k] - at[i][0]);
        measure.centroid[i] += at[i][0];
    }
    return measure;
}
