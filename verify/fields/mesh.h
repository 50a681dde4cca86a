/* What the points of a file stand for: their weights, and the size of their grid. */
#ifndef ECF_VERIFY_FIELDS_MESH_H
#define ECF_VERIFY_FIELDS_MESH_H

#include "verify/fields/file.h"

typedef struct {
    bool is_uniform;
    int64_t cells[3];  /* along each direction of the flow, if uniform */
    double spacing[3]; /* likewise */
    double size;       /* cells a direction: the geometric mean, or the root of the points */
} ecf_mesh;

/* The last direction in which the coordinates vary. */
int ecf_mesh_dims(const ecf_field_file *file);

/* Of the box that a file fills: a tube has no mirror image there. */
double ecf_mesh_side(const ecf_flow *flow, int direction);

/* Refuses points that do not fill the flow's box: each node of a uniform grid once, or any points
 * with weights that sum to its volume. Gives the file weights if it has none. Directions past the
 * flow's are free, for a 3-D code that runs a 1-D case. */
ecf_status ecf_mesh_find(ecf_field_file *file, const ecf_flow *flow, ecf_mesh *mesh,
                         ecf_error *error);

#endif
