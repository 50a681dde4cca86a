/* VTK's XML formats: .vti, .vtr, .vts and .vtu, and the files that list their parallel pieces. */
#include "fields/format.h"
#include "fields/piece.h"
#include "fields/vtk_array.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum {
    IMAGE,
    RECTILINEAR,
    STRUCTURED,
    UNSTRUCTURED,
    KINDS
} mesh_kind;

static const char *const kind_names[KINDS] = {"ImageData", "RectilinearGrid", "StructuredGrid",
                                              "UnstructuredGrid"};

/* ---- A piece --------------------------------------------------------------------------------- */

static ecf_status read_numbers(ecf_field_input *input, const ecf_element *element, const char *name,
                               const char *otherwise, size_t count, double **values)
{
    ecf_cursor text = ecf_cursor_of(ecf_xml_attribute(element, name, otherwise));
    ecf_xml_enter(input, element);
    return ecf_input_text_numbers(input, &text, name, count, values);
}

static ecf_status read_components(ecf_field_input *input, const ecf_element *array,
                                  size_t *components)
{
    ecf_xml_enter(input, array);
    return ecf_input_count(input, "NumberOfComponents",
                           ecf_xml_attribute(array, "NumberOfComponents", "1"),
                           ECF_FIELD_COMPONENTS_MAX, components);
}

/* An image's point (i, j, k) is at Origin + Direction · (i, j, k) Spacing, with indices that count
 * from the whole image's zero. */
static ecf_status place_image(ecf_mesh_piece *piece, const ecf_element *mesh,
                              const double bounds[6])
{
    double *origin, *spacing, *direction;
    ECF_TRY(read_numbers(piece->input, mesh, "Origin", "0 0 0", 3, &origin));
    ECF_TRY(read_numbers(piece->input, mesh, "Spacing", "1 1 1", 3, &spacing));
    ECF_TRY(read_numbers(piece->input, mesh, "Direction", "1 0 0 0 1 0 0 0 1", 9, &direction));
    piece->is_image = true;
    for (size_t d = 0; d < 3; d++) {
        piece->origin[d] = origin[d];
        for (size_t a = 0; a < 3; a++) {
            piece->steps[a][d] = direction[3 * d + a] * spacing[a];
            piece->origin[d] += bounds[2 * a] * piece->steps[a][d];
        }
    }
    return ECF_OK;
}

static ecf_status read_extent(ecf_mesh_piece *piece, const ecf_element *element, mesh_kind kind)
{
    double *bounds;
    size_t extent[3];
    ECF_TRY(read_numbers(piece->input, element, "Extent", "", 6, &bounds));
    for (size_t d = 0; d < 3; d++) {
        const double points = bounds[2 * d + 1] - bounds[2 * d] + 1;
        if (!(points >= 0 && points <= ECF_FIELD_POINTS_MAX) || points != floor(points))
            return ECF_INPUT_FAIL(piece->input,
                                  "Extent gives %g points along %c, and the limit is %d", points,
                                  (int)('x' + d), ECF_FIELD_POINTS_MAX);
        extent[d] = (size_t)points;
    }
    ECF_TRY(ecf_piece_set_extent(piece, extent));
    return kind == IMAGE ? place_image(piece, element->parent, bounds) : ECF_OK;
}

static ecf_status read_coordinates(const ecf_vtk_encoding *encoding, ecf_mesh_piece *piece,
                                   const ecf_element *element, mesh_kind kind)
{
    const char *const section = kind == RECTILINEAR ? "Coordinates" : "Points";
    const ecf_element *array = ecf_xml_child(ecf_xml_child(element, section), "DataArray");
    for (int d = 0; d < (kind == RECTILINEAR ? 3 : 1); d++, array = ecf_xml_next(array)) {
        size_t components;
        double *values;
        if (!array)
            return ECF_INPUT_FAIL(piece->input, "the piece lacks an array of <%s>", section);
        ECF_TRY(read_components(piece->input, array, &components));
        if (components < 1 || components > (kind == RECTILINEAR ? 1 : 3))
            return ECF_INPUT_FAIL(piece->input, "<%s> has %zu components", section, components);
        ECF_TRY(ecf_vtk_array_read(encoding, array,
                                   kind == RECTILINEAR ? piece->extent[d]
                                                       : components * piece->count[ECF_ON_POINTS],
                                   &values));
        if (kind == RECTILINEAR)
            piece->lines[d] = values;
        else
            ecf_piece_set_points(piece, 0, values, components);
    }
    return ECF_OK;
}

static ecf_status read_cell_array(const ecf_vtk_encoding *encoding, const ecf_element *element,
                                  const char *name, size_t count, double **values)
{
    for (const ecf_element *array = ecf_xml_child(ecf_xml_child(element, "Cells"), "DataArray");
         array; array = ecf_xml_next(array))
        if (strcmp(ecf_xml_attribute(array, "Name", ""), name) == 0)
            return ecf_vtk_array_read(encoding, array, count, values);
    ecf_xml_enter(encoding->input, element);
    return ECF_INPUT_FAIL(encoding->input, "the piece's <Cells> lack the array '%s'", name);
}

/* Each offset is where its cell ends. */
static ecf_status read_cells(const ecf_vtk_encoding *encoding, ecf_mesh_piece *piece,
                             const ecf_element *element)
{
    const size_t count = piece->count[ECF_ON_CELLS];
    double *types, *offsets, *points;
    ECF_TRY(read_cell_array(encoding, element, "types", count, &types));
    ECF_TRY(read_cell_array(encoding, element, "offsets", count, &offsets));
    for (size_t i = 0; i < count; i++)
        if (!(offsets[i] > (i ? offsets[i - 1] : 0) && offsets[i] <= 8.0 * ECF_FIELD_POINTS_MAX))
            return ECF_INPUT_FAIL(
                piece->input, "the offsets must rise from above 0, and that of cell %zu is %.15g",
                i, offsets[i]);
    ECF_TRY(
        read_cell_array(encoding, element, "connectivity", (size_t)offsets[count - 1], &points));
    for (size_t i = 0, start = 0; i < count; start = (size_t)offsets[i++])
        ECF_TRY(
            ecf_piece_add_vtk_cell(piece, types[i], points + start, (size_t)offsets[i] - start));
    return ECF_OK;
}

static ecf_status read_arrays(const ecf_vtk_encoding *encoding, ecf_mesh_piece *piece,
                              const ecf_element *section, ecf_centring centring)
{
    for (const ecf_element *array = ecf_xml_child(section, "DataArray"); array;
         array = ecf_xml_next(array)) {
        const char *const name = ecf_xml_attribute(array, "Name", "");
        size_t components;
        double *values;
        ECF_TRY(read_components(piece->input, array, &components));
        if (!ecf_piece_wants(piece, name, components))
            continue;
        ECF_TRY(ecf_vtk_array_read(encoding, array, components * piece->count[centring], &values));
        ECF_TRY(ecf_piece_add_array(piece, centring, name, values, components, components));
    }
    return ECF_OK;
}

static ecf_status read_piece(const ecf_vtk_encoding *encoding, const ecf_element *element,
                             mesh_kind kind)
{
    static const char *const counts[] = {"NumberOfPoints", "NumberOfCells"};
    ecf_field_input *const input = encoding->input;
    ecf_mesh_piece piece = {.input = input};
    ecf_xml_enter(input, element);
    for (size_t i = 0; i < ECF_COUNT(counts) && kind == UNSTRUCTURED; i++)
        ECF_TRY(ecf_input_count(input, counts[i], ecf_xml_attribute(element, counts[i], NULL),
                                ECF_FIELD_POINTS_MAX, &piece.count[i]));
    if (kind != UNSTRUCTURED)
        ECF_TRY(read_extent(&piece, element, kind));
    if (piece.count[ECF_ON_POINTS] == 0)
        return ECF_OK;
    if (kind != IMAGE)
        ECF_TRY(read_coordinates(encoding, &piece, element, kind));
    if (kind == UNSTRUCTURED && piece.count[ECF_ON_CELLS] > 0)
        ECF_TRY(read_cells(encoding, &piece, element));
    ECF_TRY(read_arrays(encoding, &piece, ecf_xml_child(element, "PointData"), ECF_ON_POINTS));
    ECF_TRY(read_arrays(encoding, &piece, ecf_xml_child(element, "CellData"), ECF_ON_CELLS));
    ecf_xml_enter(input, element);
    return ecf_piece_append(&piece);
}

/* ---- A file ---------------------------------------------------------------------------------- */

typedef struct {
    ecf_vtk_encoding encoding;
    const ecf_element *mesh;
    mesh_kind kind;
    bool is_parallel;
} document;

static ecf_status read_time(const document *d)
{
    ecf_field_input *const input = d->encoding.input;
    for (const ecf_element *array = ecf_xml_child(ecf_xml_child(d->mesh, "FieldData"), "DataArray");
         array; array = ecf_xml_next(array)) {
        const char *const name = ecf_xml_attribute(array, "Name", "");
        double *time;
        if (strcasecmp(name, "TimeValue") != 0 && strcasecmp(name, "TIME") != 0)
            continue;
        ECF_TRY(ecf_vtk_array_read(&d->encoding, array, 1, &time));
        if (input->file->cells.pieces > 0 && fabs(*time - input->file->time) > 1e-7 * fabs(*time))
            return ECF_INPUT_FAIL(input, "this piece is of the time %.10g, and another of %.10g",
                                  *time, input->file->time);
        input->file->time = *time;
    }
    return ECF_OK;
}

static ecf_status open_document(ecf_field_input *input, document *d)
{
    ecf_element *root;
    ECF_TRY(ecf_xml_parse(input, "AppendedData", &root));
    ECF_TRY(ecf_vtk_encoding_read(input, root, &d->encoding));
    const char *const type = ecf_xml_attribute(root, "type", root->name);
    d->is_parallel = *type == 'P';
    for (d->kind = 0; d->kind < KINDS && strcmp(type + d->is_parallel, kind_names[d->kind]) != 0;)
        d->kind++;
    d->mesh = ecf_xml_child(root, type);
    ecf_xml_enter(input, root);
    if (d->kind == KINDS)
        return ECF_INPUT_FAIL(input,
                              "a VTK file of the type '%.40s' is not read. Give a .vti, .vtr, .vts "
                              "or .vtu file, or the .pvti to .pvtu that lists its pieces",
                              type);
    if (!ecf_xml_child(d->mesh, "Piece"))
        return ECF_INPUT_FAIL(input, "there is no <%s> with a <Piece>", type);
    return read_time(d);
}

static ecf_status read_pieces(const document *d)
{
    ecf_field_input *const input = d->encoding.input;
    const ecf_input_block *const tree = input->blocks;
    for (const ecf_element *piece = ecf_xml_child(d->mesh, "Piece"); piece;
         piece = ecf_xml_next(piece)) {
        ECF_TRY(read_piece(&d->encoding, piece, d->kind));
        ecf_input_release(input, tree);
    }
    return ECF_OK;
}

static ecf_status read_source(const document *list, const ecf_element *piece)
{
    ecf_field_input *const input = list->encoding.input, part;
    const char *const source = ecf_xml_attribute(piece, "Source", NULL);
    ecf_path path;
    document d;
    ecf_xml_enter(input, piece);
    if (!source)
        return ECF_INPUT_FAIL(input, "the piece has no Source");
    ECF_TRY(ecf_input_path_of(input, source, &path));
    ecf_status status = ecf_input_open(&part, input->file, path.text, false, input->error);
    if (status == ECF_OK)
        status = open_document(&part, &d);
    if (status == ECF_OK)
        status =
            d.is_parallel || d.kind != list->kind
                ? ECF_INPUT_FAIL(&part, "a piece must be of the type %s", kind_names[list->kind])
                : read_pieces(&d);
    ecf_input_close(&part);
    if (status == ECF_INVALID)
        ecf_input_locate(input);
    return status;
}

static ecf_status read_document(ecf_field_input *input)
{
    document d;
    ECF_TRY(open_document(input, &d));
    if (!d.is_parallel)
        return read_pieces(&d);
    for (const ecf_element *piece = ecf_xml_child(d.mesh, "Piece"); piece;
         piece = ecf_xml_next(piece))
        ECF_TRY(read_source(&d, piece));
    return ECF_OK;
}

static ecf_status read_vtk_xml(ecf_field_file *file, ecf_error *error)
{
    ecf_field_input input;
    ecf_status status = ecf_input_open(&input, file, file->path, false, error);
    if (status == ECF_OK)
        status = read_document(&input);
    ecf_input_close(&input);
    return status;
}

/* Any XML that is not XDMF comes here, to be refused by the name of its root. */
static bool is_xml(const char *path, const char *start)
{
    (void)path;
    return strncmp(start, "<?xml", 5) == 0 || strncmp(start, "<!DOCTYPE", 9) == 0 ||
           (*start == '<' && strstr(start, "<VTKFile"));
}

const ecf_field_format ecf_fields_vtk_xml = {is_xml, read_vtk_xml};
