/* Where the nodes of a grid are, what each weighs, and which pairs of them exchange a flux.
 *
 * Along each direction the derivative is D = H⁻¹Q. The diagonal H holds the nodes' weights, and
 * Q_ij weighs the flux between nodes i and j. A geometry is a plain value that owns no memory. */
#ifndef ECF_GRID_GEOMETRY_H
#define ECF_GRID_GEOMETRY_H

#include "ecflux.h"

enum {
    ECF_REACH_MAX = 4
};

typedef struct {
    int64_t count; /* of nodes */
    double origin, length;
} ecf_direction;

typedef struct {
    int dims;
    int reach;                  /* half the order: how far the pairs of an interior node reach */
    ecf_direction direction[3]; /* past `dims`, one node at 0 */
} ecf_geometry;

/* The spec's order must have its default filled in. */
ecf_geometry ecf_geometry_of(const ecf_solver_spec *spec);

/* For the nodes of a periodic box alone, whose pairs are not asked for. */
ecf_geometry ecf_geometry_periodic(const ecf_grid *grid);

/* The coordinate of node i. A fraction gives a point between nodes, such as a cell's centre. */
double ecf_geometry_coordinate(const ecf_geometry *geometry, int d, double i);

/* Nodes are numbered with x fastest. */
int64_t ecf_geometry_nodes(const ecf_geometry *geometry);
void ecf_geometry_index(const ecf_geometry *geometry, int64_t number, int64_t index[3]);
void ecf_geometry_position(const ecf_geometry *geometry, int64_t number, double x[3]);

/* The mean distance h between nodes, a multiple of it, and 1/h. None is rounded by way of another.
 */
double ecf_geometry_spacing(const ecf_geometry *geometry, int d);
double ecf_geometry_spacing_times(const ecf_geometry *geometry, int d, double factor);
double ecf_geometry_per_spacing(const ecf_geometry *geometry, int d);

/* Q(i, i + distance) of an interior node: the a_k of φ′ ≈ Σ a_k (φ(i+k) − φ(i−k))/h. */
double ecf_geometry_central(const ecf_geometry *geometry, int distance);

#endif
