#include "verify/fields/mesh.h"

#include "verify/fields/axis.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

static double root_of(double count, int dims)
{
    return dims == 3 ? cbrt(count) : dims == 2 ? sqrt(count) : count;
}

/* ---- A tensor grid --------------------------------------------------------------------------- */

typedef struct {
    ecf_lattice lattice;
    double *weights[3];
    ecf_axis_rule rules[3];
    bool is_even, has_cells; /* every node has a cell about it, of a known width */
} tensor_grid;

static ecf_status find_tensor(const ecf_field_file *file, const ecf_field_box *box,
                              tensor_grid *grid, ecf_error *error)
{
    const ecf_status found = ecf_lattice_find(file, &grid->lattice, error);
    if (found == ECF_INVALID)
        ecf_error_append(error, ". Other points than a tensor grid's need cells or weights");
    ECF_TRY(found);
    grid->is_even = grid->has_cells = true;
    for (int d = 0; d < 3 && d < box->dims; d++) {
        const ecf_lattice_axis *const axis = &grid->lattice.axes[d];
        if (!(grid->weights[d] = calloc(axis->count, sizeof(double))))
            return ECF_FAIL_MEMORY(error);
        ECF_TRY(ecf_axis_weigh(axis, box, d, file->path, grid->weights[d], &grid->rules[d], error));
        grid->is_even &= grid->rules[d].is_even;
        grid->has_cells &= grid->rules[d].has_centres ||
                           (grid->rules[d].is_even && box->kind[d] != ECF_SIDE_BOUNDED);
    }
    return ECF_OK;
}

static void describe_tensor(const tensor_grid *grid, const ecf_field_box *box, ecf_mesh *mesh)
{
    double cells = 1;
    for (int d = 0; d < 3 && d < box->dims; d++) {
        mesh->cells[d] = grid->rules[d].cells;
        mesh->spacing[d] = grid->is_even ? fmax(grid->weights[d][0], grid->weights[d][1]) : 0;
        mesh->has_ends |= box->kind[d] == ECF_SIDE_BOUNDED && !grid->rules[d].has_centres;
        cells *= box->resolves[d] ? (double)mesh->cells[d] : 1;
    }
    mesh->is_uniform = grid->is_even;
    mesh->size = root_of(cells, ecf_field_box_resolved_dims(box));
}

/* Either may be NULL. */
static void spread_tensor(const tensor_grid *grid, const ecf_field_box *box, size_t count,
                          double *weights, double (*widths)[3])
{
    for (size_t i = 0; i < count; i++) {
        size_t node = grid->lattice.node_of[i];
        double weight = 1.0 / grid->lattice.copies[node];
        for (int d = 0; d < 3 && d < box->dims; node /= grid->lattice.axes[d++].count) {
            const double *const along = grid->weights[d],
                                own = along[node % grid->lattice.axes[d].count];
            weight *= own;
            if (widths)
                widths[i][d] = grid->rules[d].is_even ? fmax(along[0], along[1]) : own;
        }
        if (weights)
            weights[i] = weight;
    }
}

/* ---- Weights from the file ------------------------------------------------------------------- */

/* The sum shows a row that is gone, down to what weights of six digits can. */
static ecf_status check_weights(const ecf_field_file *file, const ecf_field_box *box,
                                ecf_error *error)
{
    const ecf_mesh_summary *const cells = &file->cells;
    const double *const weights = file->of[ECF_COLUMN_OF_WEIGHT];
    double volume = 1;
    for (int d = 0; d < 3; d++)
        volume *= d < box->dims     ? box->length[d]
                  : d < cells->dims ? cells->high[d] - cells->low[d]
                                    : 1;
    const double sum = gsl_stats_mean(weights, 1, file->count) * (double)file->count;
    if (!(gsl_stats_min(weights, 1, file->count) > 0))
        return ECF_FAIL(error, ECF_INVALID, "%s has a weight that is not positive", file->path);
    if (cells->count && cells->dims < box->dims)
        return ECF_FAIL(error, ECF_INVALID, "%s is %d-D, and the cells of %s are %d-D", box->name,
                        box->dims, file->path, cells->dims);
    if (ecf_field_file_dims(file) > box->dims && ecf_field_file_dims(file) > cells->dims)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s is %d-D, so the points of %s must be on a tensor grid or have no "
                        "further coordinates",
                        box->name, box->dims, file->path);
    if (!(fabs(sum / volume - 1) <= 1e-5))
        return ECF_FAIL(
            error, ECF_INVALID, "the %s of %s sum to %.7g, and the box of %s has the volume %.7g",
            cells->give_weights ? "cells" : "weights", file->path, sum, box->name, volume);
    return ECF_OK;
}

/* In proportion to the cells: points that coincide count once, and one on a face counts half. */
static double size_of_points(ecf_field_file *file, const ecf_field_box *box, const uint32_t *twins)
{
    if (ecf_field_box_resolved_dims(box) < box->dims)
        ecf_field_file_note(file, "its size is the root of the number of its points, so the order "
                                  "holds only if every direction is refined alike");
    double count = 0;
    for (size_t i = 0; i < file->count; i++) {
        double share = twins[i] == i;
        for (int d = 0; d < box->dims; d++)
            if (box->kind[d] != ECF_SIDE_PERIODIC &&
                fabs(remainder((file->of[d][i] - box->low[d]) / box->length[d], 1)) < 1e-7)
                share /= 2;
        count += share;
    }
    return root_of(count, box->dims);
}

/* In one layer, across each direction of the mesh that resolves nothing. */
static double count_cells(const ecf_mesh_summary *cells, const ecf_field_box *box)
{
    double count = (double)cells->count;
    for (int d = 0; d < 3 && d < cells->dims; d++)
        if (!box->resolves[d])
            count *= cells->widths[d] / (double)cells->count / (cells->high[d] - cells->low[d]);
    return count;
}

/* ---- The choice ------------------------------------------------------------------------------ */

static ecf_status choose_rule(ecf_field_file *file, const ecf_field_box *box, const uint32_t *twins,
                              tensor_grid *grid, ecf_mesh *mesh, double (*widths)[3],
                              ecf_error *error)
{
    const double *const weights = file->of[ECF_COLUMN_OF_WEIGHT];
    const ecf_status fitted = find_tensor(file, box, grid, error);
    if (fitted != ECF_OK && (fitted != ECF_INVALID || !weights))
        return fitted;
    const bool is_tensor = fitted == ECF_OK, is_even = is_tensor && grid->is_even;
    const bool has_own = weights && !file->cells.give_weights;

    /* The cells between the nodes of a periodic code leave out those that wrap round. */
    const ecf_status weighed = !weights ? ECF_INVALID
                               : is_even && gsl_stats_min(weights, 1, file->count) > 0
                                   ? ECF_OK
                                   : check_weights(file, box, error);
    const bool by_tensor = is_tensor && !has_own && (is_even || weighed != ECF_OK);
    if (!by_tensor)
        ECF_TRY(weighed);
    mesh->quadrature = by_tensor ? (is_even ? ECF_QUADRATURE_UNIFORM : ECF_QUADRATURE_STRETCHED)
                       : has_own ? ECF_QUADRATURE_OWN
                       : file->cells.hold_values ? ECF_QUADRATURE_CENTROIDS
                                                 : ECF_QUADRATURE_CORNERS;
    if (is_even || (is_tensor && (!has_own || ecf_field_box_resolved_dims(box) < box->dims)))
        describe_tensor(grid, box, mesh);
    else if (file->cells.count > 0)
        mesh->size = root_of(count_cells(&file->cells, box), ecf_field_box_resolved_dims(box));
    else
        mesh->size = size_of_points(file, box, twins);
    if (widths && !(is_tensor && grid->has_cells))
        return ECF_FAIL(
            error, ECF_INVALID,
            "--averages needs the centres of a tensor grid's cells, and %s has other points",
            file->path);
    ECF_TRY(ecf_field_file_reserve(file, ECF_COLUMN(ECF_COLUMN_OF_WEIGHT), file->count, error));
    if (is_tensor)
        spread_tensor(grid, box, file->count, by_tensor ? file->of[ECF_COLUMN_OF_WEIGHT] : NULL,
                      widths);
    return ECF_OK;
}

ecf_status ecf_mesh_find(ecf_field_file *file, const ecf_field_box *box, const uint32_t *twins,
                         ecf_mesh *mesh, double (*widths)[3], ecf_error *error)
{
    tensor_grid grid = {0};
    *mesh = (ecf_mesh){.on_cells = file->cells.hold_values};
    for (int d = 0; d < box->dims; d++)
        mesh->has_faces |= box->kind[d] != ECF_SIDE_PERIODIC;
    const ecf_status status = choose_rule(file, box, twins, &grid, mesh, widths, error);
    ecf_lattice_free(&grid.lattice);
    for (int d = 0; d < 3; d++)
        free(grid.weights[d]);
    return status;
}

/* ---- Words ----------------------------------------------------------------------------------- */

static const struct {
    const char *name, *rule;
} quadratures[] = {
    {"uniform", "equal weights on a uniform grid, halved at a side's two ends"},
    {"stretched", "the midpoint or trapezoidal rule on a stretched tensor grid"},
    {"centroids", "the midpoint rule, with each cell's volume at its centroid"},
    {"corners", "the trapezoidal rule, with each cell's volume shared among its corners"},
    {"own", "the file's own weights"},
};

const char *ecf_quadrature_name(ecf_quadrature quadrature)
{
    return quadratures[quadrature].name;
}

bool ecf_mesh_may_blur_totals(const ecf_mesh *mesh)
{
    return (mesh->quadrature != ECF_QUADRATURE_UNIFORM || mesh->has_ends) &&
           mesh->quadrature != ECF_QUADRATURE_OWN;
}

/* A norm is a mean of errors that all have the scheme's order, so any positive weights keep it. */
ecf_string ecf_mesh_describe(const ecf_mesh *mesh, bool are_averages)
{
    ecf_string text = ecf_format("%s", quadratures[mesh->quadrature].rule);
    if (ecf_mesh_may_blur_totals(mesh))
        ecf_append(&text, ". Its order 2 does not limit the order of the errors, but the totals "
                          "change at order 2 unless the solver conserves with these weights");
    if (mesh->on_cells && !are_averages)
        ecf_append(&text,
                   ". The cells' values are taken as those at their centroids: if they are "
                   "means, the order is limited to 2%s",
                   mesh->cells[0] ? " without --averages" : "");
    return text;
}
