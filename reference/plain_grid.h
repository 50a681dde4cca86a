/* The grid of the plain solver: its nodes, and along each direction the derivative D = H⁻¹Q.
 *
 * Q comes from closures.csv, and nothing here from src/grid. `i` numbers a node of the grid, with x
 * fastest. `a` and `b` are places along one direction, which may lie past its ends. */
#ifndef ECF_REFERENCE_PLAIN_GRID_H
#define ECF_REFERENCE_PLAIN_GRID_H

#include "ecflux.h"

enum {
    ECF_PLAIN_CLOSURE = 8,                 /* the most nodes of a closure */
    ECF_PLAIN_SPAN = 2 * ECF_PLAIN_CLOSURE /* more than any node that a closure's pairs reach */
};

typedef struct {
    int64_t count, stride;
    bool bounded;
    ecf_face face[2];
    int reach;         /* the longest distance of a pair */
    double *x, *H, *h; /* by place, in metres: the coordinate, the weight and the local spacing */
} ecf_plain_axis;

typedef struct {
    int dims, L; /* the order is 2L */
    int64_t count;
    ecf_plain_axis axis[3];

    int closure; /* its nodes, their weights on an even grid, and their Q(a, b) for a < b */
    double weight[ECF_PLAIN_CLOSURE], pair[ECF_PLAIN_CLOSURE][ECF_PLAIN_SPAN];
} ecf_plain_grid;

/* The spec's order must be filled in. Free the grid even if this fails. */
ecf_status ecf_plain_grid_create(const ecf_solver_spec *spec, ecf_plain_grid *grid,
                                 ecf_error *error);
void ecf_plain_grid_free(ecf_plain_grid *grid);

int64_t ecf_plain_place(const ecf_plain_grid *grid, int64_t i, int d);
void ecf_plain_position(const ecf_plain_grid *grid, int64_t i, double x[3]);

/* Whether the node k places on from node i along d exists. In a periodic direction all do. */
bool ecf_plain_reaches(const ecf_plain_grid *grid, int64_t i, int d, int k);

/* That node, or else the last one before the face. */
int64_t ecf_plain_neighbour(const ecf_plain_grid *grid, int64_t i, int d, int k);

/* The side of d on whose face node i lies: 0 or 1, or −1 for neither. */
int ecf_plain_side(const ecf_plain_grid *grid, int64_t i, int d);

/* Zero if either place lies past a face. */
double ecf_plain_Q(const ecf_plain_grid *grid, int d, int64_t a, int64_t b);

/* A node's weight along d, and the product of its weights. */
double ecf_plain_H(const ecf_plain_grid *grid, int64_t i, int d);
double ecf_plain_volume(const ecf_plain_grid *grid, int64_t i);

/* The area of a face of d, which is 1 in one dimension. */
double ecf_plain_area(const ecf_plain_grid *grid, int d);

#endif
