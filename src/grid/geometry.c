#include "grid/geometry.h"

ecf_geometry ecf_geometry_periodic(const ecf_grid *grid)
{
    ecf_geometry geometry = {.dims = grid->dims, .reach = 1};
    for (int d = 0; d < 3; d++)
        geometry.direction[d] = d < grid->dims ? (ecf_direction){.count = grid->cells[d],
                                                                 .origin = grid->origin[d],
                                                                 .length = grid->length[d]}
                                               : (ecf_direction){.count = 1};
    return geometry;
}

ecf_geometry ecf_geometry_of(const ecf_solver_spec *spec)
{
    ecf_geometry geometry = ecf_geometry_periodic(&spec->grid);
    geometry.reach = spec->order / 2;
    return geometry;
}

double ecf_geometry_coordinate(const ecf_geometry *geometry, int d, double i)
{
    return geometry->direction[d].origin + ecf_geometry_spacing_times(geometry, d, i);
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

double ecf_geometry_spacing(const ecf_geometry *geometry, int d)
{
    return ecf_geometry_spacing_times(geometry, d, 1);
}

double ecf_geometry_spacing_times(const ecf_geometry *geometry, int d, double factor)
{
    return factor * geometry->direction[d].length / (double)geometry->direction[d].count;
}

double ecf_geometry_per_spacing(const ecf_geometry *geometry, int d)
{
    return (double)geometry->direction[d].count / geometry->direction[d].length;
}

double ecf_geometry_central(const ecf_geometry *geometry, int distance)
{
    static const double central[ECF_REACH_MAX][ECF_REACH_MAX] = {
        {1.0 / 2},
        {2.0 / 3, -1.0 / 12},
        {3.0 / 4, -3.0 / 20, 1.0 / 60},
        {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
    };
    return central[geometry->reach - 1][distance - 1];
}
