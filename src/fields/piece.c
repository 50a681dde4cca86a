#include "fields/piece.h"

#include "fields/precision.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* VTK marks the cells that a piece does not own with this array. */
static const char *const ghost_names[] = {"vtkGhostType", "vtkGhostLevels"};

/* ---- Filling it in --------------------------------------------------------------------------- */

ecf_status ecf_piece_set_extent(ecf_mesh_piece *piece, const size_t extent[3])
{
    const double points = (double)extent[0] * (double)extent[1] * (double)extent[2];
    if (points > ECF_FIELD_POINTS_MAX)
        return ECF_INPUT_FAIL(piece->input,
                              "the grid has %zu x %zu x %zu points, and the limit is %d", extent[0],
                              extent[1], extent[2], ECF_FIELD_POINTS_MAX);
    memcpy(piece->extent, extent, sizeof piece->extent);
    piece->count[ECF_ON_POINTS] = (size_t)points;
    piece->count[ECF_ON_CELLS] = ecf_block_cells(extent);
    return ECF_OK;
}

/* Codes write the velocity both as a vector and by components, one of them often as floats. */
static bool repeats(const ecf_piece_arrays *arrays, ecf_field_column column, const double *values,
                    size_t stride, size_t count)
{
    for (size_t i = 0; arrays->first[column] && i < count; i++) {
        const double known = arrays->first[column][i * arrays->stride[column]];
        if (fabs(values[i * stride] - known) > 2 * ECF_SINGLE_ROUNDING * fabs(known) ||
            isnan(values[i * stride]) != isnan(known))
            return false;
    }
    return arrays->first[column];
}

static void set_columns(ecf_mesh_piece *piece, ecf_centring centring, ecf_field_name name,
                        const double *values, size_t components, size_t stride)
{
    ecf_piece_arrays *const arrays = &piece->arrays[centring];
    for (size_t d = 0; d < components; d++, name.column++)
        if (!repeats(arrays, name.column, values + d, stride, piece->count[centring]) &&
            ecf_column_tally_add(&arrays->tally, name)) {
            arrays->first[name.column] = values + d;
            arrays->stride[name.column] = stride;
        }
}

void ecf_piece_set_points(ecf_mesh_piece *piece, size_t direction, const double *values,
                          size_t components)
{
    set_columns(piece, ECF_ON_POINTS, (ecf_field_name){.column = (ecf_field_column)direction},
                values, components, components);
}

ecf_status ecf_piece_add_cell(ecf_mesh_piece *piece, ecf_cell_shape shape, const double *points,
                              size_t count, int base)
{
    ecf_field_input *const input = piece->input;
    const size_t number = piece->cells_added + (size_t)base;
    if (count != ecf_cell_shape_corners(shape))
        return ECF_INPUT_FAIL(input, "cell %zu has %zu points, and its type has %zu", number, count,
                              ecf_cell_shape_corners(shape));
    uint32_t corners[8];
    for (size_t k = 0; k < count; k++) {
        const double point = points[k] - base;
        if (!(point >= 0 && point < (double)piece->count[ECF_ON_POINTS]) || point != floor(point))
            return ECF_INPUT_FAIL(input, "cell %zu has the point %.15g, and there are %zu, from %d",
                                  number, points[k], piece->count[ECF_ON_POINTS], base);
        corners[k] = (uint32_t)point;
    }
    if (!piece->cells)
        ECF_TRY(ecf_input_allocate(input, piece->count[ECF_ON_CELLS], sizeof *piece->cells,
                                   &piece->cells));
    piece->cells[piece->cells_added++] = ecf_mesh_cell_of(shape, corners);
    return ECF_OK;
}

ecf_status ecf_piece_add_vtk_cell(ecf_mesh_piece *piece, double type, const double *points,
                                  size_t count)
{
    /* A poly-line and a polygon are taken where they have no more points than a plain cell. */
    static const struct {
        int type;
        unsigned count;
        ecf_cell_shape shape;
    } types[] = {{1, 0, ECF_VERTEX},   {3, 0, ECF_LINE},          {4, 2, ECF_LINE},
                 {5, 0, ECF_TRIANGLE}, {7, 3, ECF_TRIANGLE},      {7, 4, ECF_QUADRILATERAL},
                 {8, 0, ECF_PIXEL},    {9, 0, ECF_QUADRILATERAL}, {10, 0, ECF_TETRAHEDRON},
                 {11, 0, ECF_VOXEL},   {12, 0, ECF_HEXAHEDRON},   {13, 0, ECF_WEDGE},
                 {14, 0, ECF_PYRAMID}};
    for (size_t i = 0; i < ECF_COUNT(types); i++)
        if (type == types[i].type && (types[i].count == 0 || types[i].count == count))
            return ecf_piece_add_cell(piece, types[i].shape, points, count, 0);
    return ECF_INPUT_FAIL(
        piece->input,
        "cell %zu is of VTK's type %g, with %zu points, which is not read. Lines, "
        "triangles, quadrilaterals, tetrahedra, wedges, pyramids and hexahedra "
        "with straight edges are; other points need a table with weights",
        piece->cells_added, type, count);
}

static bool marks_ghosts(const char *name, size_t components)
{
    return components == 1 &&
           (strcmp(name, ghost_names[0]) == 0 || strcmp(name, ghost_names[1]) == 0);
}

static ecf_field_name name_of(const ecf_mesh_piece *piece, const char *stored, size_t components,
                              ecf_string *unit)
{
    const char *const name = ecf_field_renamed(piece->input->file->request.renames, stored);
    if (components == 1)
        return ecf_field_heading(name, false, unit);
    *unit = (ecf_string){""};
    return components == 2 || components == 3 ? ecf_field_vector_named(name)
                                              : (ecf_field_name){.column = ECF_FIELD_COLUMNS};
}

/* The mesh gives the coordinates, so an array that repeats them is of no use. */
bool ecf_piece_wants(const ecf_mesh_piece *piece, const char *name, size_t components)
{
    ecf_field_file *const file = piece->input->file;
    ecf_string unit;
    const ecf_field_column column = name_of(piece, name, components, &unit).column;
    if (marks_ghosts(name, components) ||
        (column >= ECF_COLUMN_OF_RHO && column < ECF_FIELD_COLUMNS))
        return true;
    if (file->cells.pieces == 0)
        ecf_field_file_pass_over(file, name);
    return false;
}

ecf_status ecf_piece_add_array(ecf_mesh_piece *piece, ecf_centring centring, const char *name,
                               const double *values, size_t components, size_t stride)
{
    if (marks_ghosts(name, components)) {
        if (centring == ECF_ON_CELLS)
            piece->ghosts = values;
        return ECF_OK;
    }
    ecf_string unit;
    const ecf_field_name known = name_of(piece, name, components, &unit);
    ECF_TRY(ecf_field_file_check_unit(piece->input->file, known.column, unit.text,
                                      piece->input->error));
    set_columns(piece, centring, known, values, components, stride);
    return ECF_OK;
}

/* ---- Points and weights ---------------------------------------------------------------------- */

typedef struct {
    ecf_centring centring;
    double *x[3];    /* of the mesh's points, and then of those that have the values */
    double *weights; /* NULL without cells; zero for what is left out */
} quadrature;

static double coordinate(const ecf_mesh_piece *piece, int d, size_t point)
{
    const ecf_piece_arrays *const arrays = &piece->arrays[ECF_ON_POINTS];
    if (arrays->first[d])
        return arrays->first[d][point * arrays->stride[d]];
    double x = piece->origin[d];
    for (int a = 0; a < 3; point /= piece->extent[a++]) {
        const size_t index = point % piece->extent[a];
        if (a == d && piece->lines[d])
            return piece->lines[d][index];
        x += (double)index * piece->steps[a][d];
    }
    return x;
}

static ecf_status lay_points(const ecf_mesh_piece *piece, quadrature *q)
{
    ecf_field_input *const input = piece->input;
    const size_t count = piece->count[ECF_ON_POINTS];
    for (int d = 0; d < 3; d++) {
        if (!piece->arrays[ECF_ON_POINTS].first[d] && !piece->lines[d] && !piece->is_image)
            continue;
        ECF_TRY(ecf_input_allocate(input, count, sizeof(double), &q->x[d]));
        for (size_t i = 0; i < count; i++)
            if (!isfinite(q->x[d][i] = coordinate(piece, d, i)))
                return ECF_INPUT_FAIL(input, "%c of point %zu from 0 is not finite", 'x' + d, i);
        if (ecf_is_single_precision(q->x[d], count))
            input->file->rounding = fmax(input->file->rounding, ECF_SINGLE_ROUNDING);
    }
    return q->x[0] ? ECF_OK : ECF_INPUT_FAIL(input, "the mesh has no coordinates");
}

static ecf_mesh_cell cell_at(const ecf_mesh_piece *piece, size_t number)
{
    return piece->cells ? piece->cells[number] : ecf_block_cell(piece->extent, number);
}

static void count_cell(ecf_mesh_summary *mesh, const ecf_cell_measure *cell)
{
    for (int d = 0; d < 3; d++) {
        mesh->low[d] = mesh->count ? fmin(mesh->low[d], cell->low[d]) : cell->low[d];
        mesh->high[d] = mesh->count ? fmax(mesh->high[d], cell->high[d]) : cell->high[d];
        mesh->widths[d] += cell->high[d] - cell->low[d];
    }
    mesh->count++;
}

/* A cell's value stands at its centroid and weighs its volume. A point weighs the integral of its
 * shape function. Cells of fewer directions than the rest are the faces of a boundary. */
static ecf_status weigh(const ecf_mesh_piece *piece, int dims, quadrature *q)
{
    ecf_field_input *const input = piece->input;
    const double *const x[3] = {q->x[0], q->x[1], q->x[2]};
    ECF_TRY(ecf_input_allocate(input, piece->count[q->centring], sizeof(double), &q->weights));
    for (int d = 0; d < 3 && q->centring == ECF_ON_CELLS; d++)
        if (x[d])
            ECF_TRY(
                ecf_input_allocate(input, piece->count[ECF_ON_CELLS], sizeof(double), &q->x[d]));
    for (size_t i = 0; i < piece->count[ECF_ON_CELLS]; i++) {
        const ecf_mesh_cell cell = cell_at(piece, i);
        if (cell.dims < dims || (piece->ghosts && piece->ghosts[i] != 0))
            continue;
        const ecf_cell_measure measure = ecf_mesh_cell_measure(&cell, x);
        if (!(measure.volume > 0 && isfinite(measure.volume)))
            return ECF_INPUT_FAIL(input, "cell %zu from 0 has no volume, or none that is finite",
                                  i);
        count_cell(&input->file->cells, &measure);
        if (q->centring == ECF_ON_POINTS) {
            for (int k = 0; k < 1 << dims; k++)
                q->weights[cell.corners[k]] += measure.shares[k];
            continue;
        }
        q->weights[i] = measure.volume;
        for (int d = 0; d < 3; d++)
            if (q->x[d])
                q->x[d][i] = measure.centroid[d];
    }
    return ECF_OK;
}

/* ---- Appending ------------------------------------------------------------------------------- */

/* Where both have a state, that of the points was interpolated from the cells' for a picture. */
static ecf_status choose_centring(const ecf_mesh_piece *piece, ecf_centring *centring)
{
    const ecf_column_set on_points = piece->arrays[ECF_ON_POINTS].tally.present;
    const ecf_column_set on_cells = piece->arrays[ECF_ON_CELLS].tally.present;
    const bool cells_suffice = ecf_columns_give_flow(on_cells);
    const bool points_suffice = ecf_columns_give_flow(on_points);
    if (!cells_suffice && !points_suffice && ecf_columns_give_flow(on_points | on_cells))
        return ECF_INPUT_FAIL(piece->input, "some of the state is on the points and some on the "
                                            "cells. Write all of it in one place");
    if (cells_suffice && points_suffice)
        ecf_field_file_note(piece->input->file, "both its cells and its points have a state, and "
                                                "that of the cells is read");
    const bool points_have_some = on_points >> ECF_COLUMN_OF_RHO != 0;
    *centring = cells_suffice || (on_cells && !points_have_some) ? ECF_ON_CELLS : ECF_ON_POINTS;
    return ECF_OK;
}

/* Before the points are laid, since an image of any size takes a single line to state. */
static ecf_status check_arrays(ecf_field_input *input, ecf_centring centring,
                               ecf_column_set columns)
{
    ecf_field_file *const file = input->file;
    ecf_mesh_summary *const mesh = &file->cells;
    if (mesh->pieces == 0) {
        mesh->hold_values = centring == ECF_ON_CELLS;
        return ecf_field_file_check_state(file, columns, input->error);
    }
    const ecf_column_set from_mesh =
        ECF_VECTOR(ECF_COLUMN_OF_X) | (mesh->give_weights ? ECF_COLUMN(ECF_COLUMN_OF_WEIGHT) : 0);
    if (mesh->hold_values != (centring == ECF_ON_CELLS) ||
        (columns & ~ECF_VECTOR(ECF_COLUMN_OF_X)) != (ecf_field_file_columns(file) & ~from_mesh))
        return ECF_INPUT_FAIL(input, "this piece has other arrays than those before it");
    return ECF_OK;
}

static ecf_status copy_values(const ecf_mesh_piece *piece, const quadrature *q,
                              ecf_column_set columns)
{
    ecf_field_file *const file = piece->input->file;
    const ecf_piece_arrays *const arrays = &piece->arrays[q->centring];
    const size_t count = piece->count[q->centring], start = file->count;
    ECF_TRY(ecf_field_file_reserve(file, columns, start + count, piece->input->error));
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++) {
        const bool is_array = column >= ECF_COLUMN_OF_RHO && arrays->first[column];
        const double *const from = is_array                     ? arrays->first[column]
                                   : column < ECF_COLUMN_OF_RHO ? q->x[column]
                                                                : q->weights;
        if (!file->of[column] || !from)
            continue;
        file->count = start;
        for (size_t i = 0; i < count; i++)
            if (!q->weights || q->weights[i] != 0)
                file->of[column][file->count++] = from[is_array ? i * arrays->stride[column] : i];
    }
    return ECF_OK;
}

ecf_status ecf_piece_append(ecf_mesh_piece *piece)
{
    ecf_field_input *const input = piece->input;
    ecf_field_file *const file = input->file;
    if (piece->count[ECF_ON_POINTS] == 0) /* as from a rank that owns nothing */
        return ECF_OK;
    if (!piece->extent[0] && piece->cells_added != piece->count[ECF_ON_CELLS])
        return ECF_INPUT_FAIL(input, "the mesh lacks its %zu cells", piece->count[ECF_ON_CELLS]);
    quadrature q = {0};
    ECF_TRY(choose_centring(piece, &q.centring));
    const ecf_column_tally *const tally = &piece->arrays[q.centring].tally;
    ecf_column_set columns;
    ECF_TRY(ecf_field_file_choose(file, tally, &columns, input->error));
    ECF_TRY(check_arrays(input, q.centring, columns));
    ECF_TRY(lay_points(piece, &q));

    int dims = 0;
    for (size_t i = 0; i < piece->count[ECF_ON_CELLS] && (piece->cells || i == 0); i++)
        dims = cell_at(piece, i).dims > dims ? cell_at(piece, i).dims : dims;
    if (dims == 0 && q.centring == ECF_ON_CELLS)
        return ECF_INPUT_FAIL(input, "the values are on cells that have no extent");
    if (dims > 0)
        ECF_TRY(weigh(piece, dims, &q));
    file->cells.give_weights = dims > 0 && !(columns & ECF_COLUMN(ECF_COLUMN_OF_WEIGHT));
    for (int d = 0; d < 3; d++)
        columns = q.x[d] ? columns | ECF_COLUMN(d) : columns & ~ECF_COLUMN(d);
    if (dims > 0)
        columns |= ECF_COLUMN(ECF_COLUMN_OF_WEIGHT);
    if (file->cells.pieces++ > 0 &&
        (dims != file->cells.dims || columns != ecf_field_file_columns(file)))
        return ECF_INPUT_FAIL(input, "this piece has other %s than those before it",
                              dims != file->cells.dims ? "dimensions" : "coordinates");
    file->cells.dims = dims;
    return copy_values(piece, &q, columns);
}
