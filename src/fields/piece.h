/* One piece, block or zone of a mesh, with its arrays. A parser fills it in, and appending turns it
 * into points with weights. All that it holds is in the memory of its input. */
#ifndef ECF_FIELDS_PIECE_H
#define ECF_FIELDS_PIECE_H

#include "fields/cells.h"
#include "fields/input.h"

typedef enum {
    ECF_ON_POINTS,
    ECF_ON_CELLS
} ecf_centring;

typedef struct {
    ecf_column_tally tally;
    const double *first[ECF_FIELD_COLUMNS];
    size_t stride[ECF_FIELD_COLUMNS];
} ecf_piece_arrays;

typedef struct {
    ecf_field_input *input;
    size_t count[2];  /* of points, and of cells */
    size_t extent[3]; /* the points along each index of a structured piece; otherwise zero */

    /* The coordinates are given in one of three ways. Those that are left out are zero. */
    ecf_piece_arrays arrays[2]; /* as arrays on the points; */
    const double *lines[3];     /* as a list along each index; */
    bool is_image;              /* or as the origin and a step along each index */
    double origin[3], steps[3][3];

    ecf_mesh_cell *cells; /* of an unstructured piece */
    size_t cells_added;
    const double *ghosts; /* NULL, or not zero for each cell that another piece owns */
} ecf_mesh_piece;

/* Sets the extent and both counts. */
ecf_status ecf_piece_set_extent(ecf_mesh_piece *piece, const size_t extent[3]);

/* Coordinates from this direction on, with the components of each point together. */
void ecf_piece_set_points(ecf_mesh_piece *piece, size_t direction, const double *values,
                          size_t components);

/* Adds the next of count[ECF_ON_CELLS] cells, whose points are numbered from `base`. */
ecf_status ecf_piece_add_cell(ecf_mesh_piece *piece, ecf_cell_shape shape, const double *points,
                              size_t count, int base);

/* The same from VTK's number for the shape. */
ecf_status ecf_piece_add_vtk_cell(ecf_mesh_piece *piece, double type, const double *points,
                                  size_t count);

/* Whether an array is worth decoding. One that is not is named among those that were not read. */
bool ecf_piece_wants(const ecf_mesh_piece *piece, const char *name, size_t components);

/* Takes an array that is wanted. The values of one point or cell are `stride` apart. */
ecf_status ecf_piece_add_array(ecf_mesh_piece *piece, ecf_centring centring, const char *name,
                               const double *values, size_t components, size_t stride);

ecf_status ecf_piece_append(ecf_mesh_piece *piece);

#endif
