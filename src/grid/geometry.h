/* Where the nodes of a grid are, what each weighs, which pairs of them exchange a flux, and what
 * bounds them.
 *
 * Along each direction the derivative is D = H⁻¹Q. The diagonal H holds the nodes' weights, and
 * Q_ij weighs the flux between nodes i and j. A geometry is a plain value that owns no memory: it
 * borrows a user's own coordinates. */
#ifndef ECF_GRID_GEOMETRY_H
#define ECF_GRID_GEOMETRY_H

#include "ecflux.h"
#include "grid/closure.h"

typedef struct {
    int64_t count; /* of nodes */
    double origin, length;
    ecf_face face[2];    /* low and high */
    double stretch;      /* the B of tanh, or zero */
    const double *nodes; /* or NULL */
} ecf_direction;

typedef struct {
    int dims;
    int reach;                  /* half the order: how far the pairs of an interior node reach */
    ecf_direction direction[3]; /* past `dims`, one node at 0 */
} ecf_geometry;

/* `boundaries` is NULL for a periodic box. The order decides the weights and the pairs, and not
 * where the nodes are. */
ecf_geometry ecf_geometry_make(const ecf_grid *grid, const ecf_boundaries *boundaries, int order);

/* The spec's order must have its default filled in. */
ecf_geometry ecf_geometry_of(const ecf_solver_spec *spec);

/* For the nodes of a periodic box alone, whose pairs are not asked for. */
ecf_geometry ecf_geometry_periodic(const ecf_grid *grid);

static inline bool ecf_geometry_is_bounded(const ecf_geometry *geometry, int d)
{
    return geometry->direction[d].face[0].kind != ECF_PERIODIC;
}

/* Whether any direction is bounded, and whether any face is of this kind. */
bool ecf_geometry_has_faces(const ecf_geometry *geometry);
bool ecf_geometry_has(const ecf_geometry *geometry, ecf_face_kind kind);

/* ---- Nodes ----------------------------------------------------------------------------------- */

/* The coordinate of node i. A fraction gives a point between nodes, such as a cell's centre. */
double ecf_geometry_coordinate(const ecf_geometry *geometry, int d, double i);

/* Nodes are numbered with x fastest. */
int64_t ecf_geometry_nodes(const ecf_geometry *geometry);
void ecf_geometry_index(const ecf_geometry *geometry, int64_t number, int64_t index[3]);
void ecf_geometry_position(const ecf_geometry *geometry, int64_t number, double x[3]);

/* How many spacings make up the length: with a node on each face, one fewer than the nodes. */
int64_t ecf_geometry_intervals(const ecf_geometry *geometry, int d);

/* The mean distance h between nodes, a multiple of it, and 1/h. None is rounded by way of another.
 */
double ecf_geometry_spacing(const ecf_geometry *geometry, int d);
double ecf_geometry_spacing_times(const ecf_geometry *geometry, int d, double factor);
double ecf_geometry_per_spacing(const ecf_geometry *geometry, int d);

/* ---- Weights, in units of h, so that every node of a periodic box weighs exactly 1 ----------- */

/* H_i/h */
double ecf_geometry_weight(const ecf_geometry *geometry, int d, int64_t i);

/* The product of a node's weights, and the sum of that over the grid. */
double ecf_geometry_node_weight(const ecf_geometry *geometry, int64_t number);
double ecf_geometry_total_weight(const ecf_geometry *geometry);

/* The local spacing over h: the node's weight, over what it would be without stretching. */
double ecf_geometry_local_spacing(const ecf_geometry *geometry, int d, int64_t i);

/* ---- Pairs ----------------------------------------------------------------------------------- */

/* Q(i, i + distance) of an interior node. */
double ecf_geometry_central(const ecf_geometry *geometry, int distance);

/* Q_ij, which is zero if either node lies beyond a face. Periodic indices are not wrapped. */
double ecf_geometry_pair(const ecf_geometry *geometry, int d, int64_t i, int64_t j);

/* How many nodes at each face of d have pairs of their own: zero if it is periodic. */
int ecf_geometry_closure(const ecf_geometry *geometry, int d);

/* The nodes first <= j < end hold every partner of node i, and i itself. */
typedef struct {
    int64_t first, end;
} ecf_span;

ecf_span ecf_geometry_partners(const ecf_geometry *geometry, int d, int64_t i);

#endif
