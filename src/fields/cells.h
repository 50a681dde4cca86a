/* The cells of a mesh, and the quadrature that they give.
 *
 * Every cell is held as a line, a quadrilateral or a hexahedron with multilinear shape functions N,
 * some of whose corners may coincide. That is exact for simplices too. */
#ifndef ECF_FIELDS_CELLS_H
#define ECF_FIELDS_CELLS_H

#include <stddef.h>
#include <stdint.h>

/* Corners go round a face, as in VTK, XDMF and Tecplot. In a pixel and a voxel x runs fastest. */
typedef enum {
    ECF_VERTEX,
    ECF_LINE,
    ECF_TRIANGLE,
    ECF_QUADRILATERAL,
    ECF_PIXEL,
    ECF_TETRAHEDRON,
    ECF_PYRAMID,
    ECF_WEDGE,
    ECF_HEXAHEDRON,
    ECF_VOXEL
} ecf_cell_shape;

size_t ecf_cell_shape_corners(ecf_cell_shape shape);

typedef struct {
    int dims;
    uint32_t corners[8]; /* 2^dims numbers of points, with the first coordinate fastest */
} ecf_mesh_cell;

ecf_mesh_cell ecf_mesh_cell_of(ecf_cell_shape shape, const uint32_t *points);

/* Of a structured block with so many points along each index, the first of which runs fastest. */
size_t ecf_block_cells(const size_t extent[3]);
ecf_mesh_cell ecf_block_cell(const size_t extent[3], size_t number);

typedef struct {
    double volume;    /* or area, or length; positive whichever way the corners go round */
    double shares[8]; /* ∫N of each corner, which sum to the volume */
    double centroid[3];
    double low[3], high[3]; /* its bounds */
} ecf_cell_measure;

/* A coordinate that is NULL is zero. */
ecf_cell_measure ecf_mesh_cell_measure(const ecf_mesh_cell *cell, const double *const x[3]);

#endif
