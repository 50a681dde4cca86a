/* What the points of a file stand for: their weights, and the size of their grid. */
#ifndef ECF_VERIFY_FIELDS_MESH_H
#define ECF_VERIFY_FIELDS_MESH_H

#include "verify/fields/box.h"

typedef enum {
    ECF_QUADRATURE_UNIFORM,   /* equal weights, halved at both ends of a side */
    ECF_QUADRATURE_STRETCHED, /* a tensor grid */
    ECF_QUADRATURE_CENTROIDS, /* values on the cells of a mesh */
    ECF_QUADRATURE_CORNERS,   /* values on its points */
    ECF_QUADRATURE_OWN        /* the file has weights */
} ecf_quadrature;

typedef struct {
    ecf_quadrature quadrature;
    bool on_cells;  /* the file says that its values belong to cells */
    bool has_faces; /* some side is not periodic */
    bool has_ends;  /* a tensor grid has nodes on such a side's faces */
    bool is_uniform;
    size_t cells[3];   /* along each direction of the flow, if the points are a tensor grid */
    double spacing[3]; /* if uniform */
    double size;       /* cells along each direction that the box resolves, as a geometric mean */
} ecf_mesh;

/* Refuses points that do not fill the box: each node of a tensor grid once, or any points whose
 * weights sum to its volume. Gives the file weights if it has none. Directions past the box's are
 * free, for a 3-D code that runs a 1-D case.
 *
 * `twins` is from ecf_field_box_find_twins. `widths`, unless NULL, takes those of the cell about
 * each point, and then a grid that has no such cells is refused. */
ecf_status ecf_mesh_find(ecf_field_file *file, const ecf_field_box *box, const uint32_t *twins,
                         ecf_mesh *mesh, double (*widths)[3], ecf_error *error);

/* Whether a conservative solver may weigh these points otherwise. */
bool ecf_mesh_may_blur_totals(const ecf_mesh *mesh);

/* A word for JSON, and a sentence on the rule and on what its order limits. */
const char *ecf_quadrature_name(ecf_quadrature quadrature);
ecf_string ecf_mesh_describe(const ecf_mesh *mesh, bool are_averages);

#endif
