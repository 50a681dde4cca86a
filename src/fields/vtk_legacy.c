/* VTK's legacy format, in ASCII or big-endian binary, with the cells of version 4.2 or of 5.1. */
#include "fields/format.h"
#include "fields/piece.h"

#include <string.h>
#include <strings.h>

typedef struct {
    ecf_field_input input;
    ecf_mesh_piece piece;
    bool is_binary, is_unstructured;
    bool in_attributes; /* POINT_DATA or CELL_DATA has begun */
    ecf_centring centring;
    double *offsets, *connectivity; /* no offsets in 4.2, where each cell starts with its size */
    size_t connectivity_size;
} reader;

static bool is(const ecf_word *word, const char *keyword)
{
    return strcasecmp(word->text, keyword) == 0;
}

static ecf_word next_word(reader *r)
{
    return ecf_cursor_word(&r->input.rest);
}

static bool accept(reader *r, const char *keyword)
{
    ecf_cursor ahead = r->input.rest;
    const ecf_word word = ecf_cursor_word(&ahead);
    if (is(&word, keyword))
        r->input.rest = ahead;
    return is(&word, keyword);
}

static ecf_status next_count(reader *r, const char *what, size_t most, size_t *count)
{
    return ecf_input_count(&r->input, what, next_word(r).text, most, count);
}

static bool line_goes_on(const reader *r)
{
    const char *const next = r->input.rest.at + strspn(r->input.rest.at, " \t\r");
    return next < r->input.rest.end && *next != '\n';
}

/* ---- Arrays ---------------------------------------------------------------------------------- */

static ecf_status find_type(reader *r, const char *name, ecf_number_type *type)
{
    /* A long has the size of the writer's, which is 8 bytes but on Windows. */
    static const struct {
        const char *name;
        ecf_number_type type;
    } types[] = {
        {"float", {ECF_REAL, 4, true}},
        {"double", {ECF_REAL, 8, true}},
        {"char", {ECF_SIGNED, 1, true}},
        {"signed_char", {ECF_SIGNED, 1, true}},
        {"short", {ECF_SIGNED, 2, true}},
        {"int", {ECF_SIGNED, 4, true}},
        {"long", {ECF_SIGNED, 8, true}},
        {"vtkIdType", {ECF_SIGNED, 4, true}},
        {"unsigned_char", {ECF_UNSIGNED, 1, true}},
        {"unsigned_short", {ECF_UNSIGNED, 2, true}},
        {"unsigned_int", {ECF_UNSIGNED, 4, true}},
        {"unsigned_long", {ECF_UNSIGNED, 8, true}},
        {"vtktypeint8", {ECF_SIGNED, 1, true}},
        {"vtktypeuint8", {ECF_UNSIGNED, 1, true}},
        {"vtktypeint16", {ECF_SIGNED, 2, true}},
        {"vtktypeuint16", {ECF_UNSIGNED, 2, true}},
        {"vtktypeint32", {ECF_SIGNED, 4, true}},
        {"vtktypeuint32", {ECF_UNSIGNED, 4, true}},
        {"vtktypeint64", {ECF_SIGNED, 8, true}},
        {"vtktypeuint64", {ECF_UNSIGNED, 8, true}},
    };
    for (size_t i = 0; i < ECF_COUNT(types); i++)
        if (strcasecmp(name, types[i].name) == 0) {
            *type = types[i].type;
            return ECF_OK;
        }
    return *name ? ECF_INPUT_FAIL(&r->input, "arrays of the type '%.40s' are not read", name)
                 : ECF_INPUT_FAIL(&r->input, "the file is cut short before an array's type");
}

/* Names of components and the like may follow an array, down to an empty line. */
static void skip_metadata(reader *r)
{
    if (!accept(r, "METADATA"))
        return;
    do
        ecf_cursor_skip_line(&r->input.rest);
    while (line_goes_on(r));
}

static ecf_status read_values(reader *r, const char *what, const char *type_name, size_t count,
                              double **values)
{
    ecf_field_input *const input = &r->input;
    ecf_number_type type;
    ECF_TRY(find_type(r, type_name, &type));
    if (r->is_binary) {
        ecf_cursor_skip_line(&input->rest);
        input->is_binary = true;
    }
    ECF_TRY(r->is_binary ? ecf_input_binary_numbers(input, &input->rest, what, type, count, values)
                         : ecf_input_text_numbers(input, &input->rest, what, count, values));
    skip_metadata(r);
    return ECF_OK;
}

static ecf_status skip_values(reader *r, const char *what, const char *type, size_t count)
{
    const ecf_input_block *const kept = r->input.blocks;
    double *values;
    ECF_TRY(read_values(r, what, type, count, &values));
    ecf_input_release(&r->input, kept);
    return ECF_OK;
}

static ecf_status read_attribute(reader *r, ecf_word name, const char *type, size_t components)
{
    for (char *blank; (blank = strstr(name.text, "%20"));) {
        *blank = ' ';
        memmove(blank + 1, blank + 3, strlen(blank + 3) + 1);
    }
    const size_t count = components * r->piece.count[r->centring];
    if (!ecf_piece_wants(&r->piece, name.text, components))
        return skip_values(r, name.text, type, count);
    double *values;
    ECF_TRY(read_values(r, name.text, type, count, &values));
    return ecf_piece_add_array(&r->piece, r->centring, name.text, values, components, components);
}

/* In ASCII a string is a line. In binary its length comes first, in a byte if it is under 64. */
static ecf_status skip_strings(reader *r, size_t count)
{
    ecf_cursor *const rest = &r->input.rest;
    ecf_cursor_skip_line(rest);
    for (size_t i = 0; i < count; i++) {
        const size_t first = (unsigned char)*rest->at, header = (size_t)1 << (3 - (first >> 6));
        size_t length = first & 0x3f, left = (size_t)(rest->end - rest->at);
        for (size_t k = 1; k < header && k < left; k++)
            length = length << 8 | (unsigned char)rest->at[k];
        if (left == 0 || (r->is_binary && header + length > left))
            return ECF_INPUT_FAIL(&r->input, "the file is cut short in an array of strings");
        if (r->is_binary)
            rest->at += header + length;
        else
            ecf_cursor_skip_line(rest);
    }
    skip_metadata(r);
    return ECF_OK;
}

static ecf_status read_field_array(reader *r)
{
    const ecf_word name = next_word(r);
    size_t components, tuples;
    if (is(&name, "NULL_ARRAY"))
        return ECF_OK;
    ECF_TRY(next_count(r, "the number of components", ECF_FIELD_COMPONENTS_MAX, &components));
    ECF_TRY(next_count(r, "the number of tuples", ECF_FIELD_POINTS_MAX, &tuples));
    const ecf_word type = next_word(r);
    if (is(&type, "string"))
        return skip_strings(r, components * tuples);
    if (r->in_attributes && tuples != r->piece.count[r->centring])
        return ECF_INPUT_FAIL(&r->input, "%.80s has %zu values, for %zu %s", name.text, tuples,
                              r->piece.count[r->centring], r->centring ? "cells" : "points");
    if (r->in_attributes)
        return read_attribute(r, name, type.text, components);
    double *values;
    ECF_TRY(read_values(r, name.text, type.text, components * tuples, &values));
    if (components * tuples == 1 && (is(&name, "TIME") || is(&name, "TimeValue")))
        r->input.file->time = *values;
    return ECF_OK;
}

static ecf_status read_field(reader *r)
{
    size_t arrays;
    next_word(r);
    ECF_TRY(next_count(r, "the number of arrays", ECF_FIELD_POINTS_MAX, &arrays));
    for (size_t i = 0; i < arrays; i++)
        ECF_TRY(read_field_array(r));
    return ECF_OK;
}

static ecf_status read_attribute_section(reader *r, const ecf_word *keyword)
{
    static const struct {
        const char *keyword;
        size_t components;
    } plain[] = {{"VECTORS", 3},    {"NORMALS", 3},      {"TENSORS", 9},   {"TENSORS6", 6},
                 {"GLOBAL_IDS", 1}, {"PEDIGREE_IDS", 1}, {"EDGE_FLAGS", 1}};
    const char *const colour = r->is_binary ? "unsigned_char" : "float";
    const ecf_word name = next_word(r);
    size_t count = 1;
    for (size_t i = 0; i < ECF_COUNT(plain); i++)
        if (is(keyword, plain[i].keyword))
            return read_attribute(r, name, next_word(r).text, plain[i].components);
    if (is(keyword, "SCALARS")) {
        const ecf_word type = next_word(r);
        if (line_goes_on(r))
            ECF_TRY(next_count(r, "the number of components", ECF_FIELD_COMPONENTS_MAX, &count));
        if (accept(r, "LOOKUP_TABLE"))
            next_word(r);
        return read_attribute(r, name, type.text, count);
    }
    if (is(keyword, "LOOKUP_TABLE")) {
        ECF_TRY(next_count(r, "the table's size", ECF_FIELD_POINTS_MAX, &count));
        return skip_values(r, name.text, colour, 4 * count);
    }
    const bool is_colour = is(keyword, "COLOR_SCALARS");
    if (!is_colour && !is(keyword, "TEXTURE_COORDINATES"))
        return ECF_INPUT_FAIL(&r->input,
                              "'%.40s' is no keyword of VTK: the array before it may be too long",
                              keyword->text);
    ECF_TRY(next_count(r, "the number of components", ECF_FIELD_COMPONENTS_MAX, &count));
    return skip_values(r, name.text, is_colour ? colour : next_word(r).text,
                       count * r->piece.count[r->centring]);
}

static ecf_status begin_attributes(reader *r, const ecf_word *keyword)
{
    size_t count;
    r->in_attributes = true;
    r->centring = is(keyword, "CELL_DATA") ? ECF_ON_CELLS : ECF_ON_POINTS;
    ECF_TRY(next_count(r, keyword->text, ECF_FIELD_POINTS_MAX, &count));
    if (count != r->piece.count[r->centring])
        return ECF_INPUT_FAIL(&r->input, "%s has %zu values, and the mesh has %zu %s",
                              keyword->text, count, r->piece.count[r->centring],
                              r->centring ? "cells" : "points");
    return ECF_OK;
}

/* ---- The mesh -------------------------------------------------------------------------------- */

static ecf_status read_dimensions(reader *r)
{
    size_t extent[3];
    for (int d = 0; d < 3; d++)
        ECF_TRY(next_count(r, "a size in DIMENSIONS", ECF_FIELD_POINTS_MAX, &extent[d]));
    return ecf_piece_set_extent(&r->piece, extent);
}

static ecf_status read_origin_or_spacing(reader *r, const ecf_word *keyword)
{
    double *values;
    ECF_TRY(ecf_input_text_numbers(&r->input, &r->input.rest, keyword->text, 3, &values));
    for (int d = 0; d < 3; d++)
        *(is(keyword, "ORIGIN") ? &r->piece.origin[d] : &r->piece.steps[d][d]) = values[d];
    return ECF_OK;
}

/* All the points, or with a direction, the list along it. */
static ecf_status read_coordinates(reader *r, const ecf_word *keyword, int d)
{
    ecf_mesh_piece *const piece = &r->piece;
    size_t count;
    double *values;
    ECF_TRY(next_count(r, keyword->text, ECF_FIELD_POINTS_MAX, &count));
    if (r->is_unstructured && d < 0 && piece->count[ECF_ON_POINTS] == 0)
        piece->count[ECF_ON_POINTS] = count;
    const size_t expected = d < 0 ? piece->count[ECF_ON_POINTS] : piece->extent[d];
    if (count != expected || count == 0)
        return ECF_INPUT_FAIL(&r->input, "%s has %zu values, and DIMENSIONS needs %zu",
                              keyword->text, count, expected);
    ECF_TRY(read_values(r, keyword->text, next_word(r).text, d < 0 ? 3 * count : count, &values));
    if (d < 0)
        ecf_piece_set_points(piece, 0, values, 3);
    else
        piece->lines[d] = values;
    return ECF_OK;
}

static ecf_status read_cells(reader *r)
{
    size_t *const count = &r->piece.count[ECF_ON_CELLS];
    ECF_TRY(next_count(r, "the number of CELLS", ECF_FIELD_POINTS_MAX, count));
    ECF_TRY(next_count(r, "the size of CELLS", 9 * (size_t)ECF_FIELD_POINTS_MAX,
                       &r->connectivity_size));
    if (!accept(r, "OFFSETS"))
        return read_values(r, "CELLS", "int", r->connectivity_size, &r->connectivity);
    ECF_TRY(read_values(r, "OFFSETS", next_word(r).text, *count, &r->offsets));
    *count -= *count > 0;
    if (!accept(r, "CONNECTIVITY"))
        return ECF_INPUT_FAIL(&r->input, "CONNECTIVITY must follow OFFSETS");
    return read_values(r, "CONNECTIVITY", next_word(r).text, r->connectivity_size,
                       &r->connectivity);
}

static ecf_status read_cell_types(reader *r)
{
    size_t count, at = 0;
    double *types;
    ECF_TRY(next_count(r, "CELL_TYPES", ECF_FIELD_POINTS_MAX, &count));
    if (count != r->piece.count[ECF_ON_CELLS])
        return ECF_INPUT_FAIL(&r->input, "CELL_TYPES has %zu values, and CELLS has %zu cells",
                              count, r->piece.count[ECF_ON_CELLS]);
    ECF_TRY(read_values(r, "CELL_TYPES", "int", count, &types));
    for (size_t i = 0; i < count; i++) {
        const double size = r->offsets                  ? r->offsets[i + 1] - (double)at
                            : at < r->connectivity_size ? r->connectivity[at++]
                                                        : -1;
        if (!(size >= 0 && size <= (double)(r->connectivity_size - at)))
            return ECF_INPUT_FAIL(&r->input,
                                  "cell %zu does not lie within the %zu numbers of CELLS", i,
                                  r->connectivity_size);
        ECF_TRY(ecf_piece_add_vtk_cell(&r->piece, types[i], r->connectivity + at, (size_t)size));
        at += (size_t)size;
    }
    if (at != r->connectivity_size)
        return ECF_INPUT_FAIL(&r->input, "the cells use %zu of the %zu numbers of CELLS", at,
                              r->connectivity_size);
    return ECF_OK;
}

/* What sets a count is taken once, since the arrays before it were read with that count. */
static ecf_status read_mesh_section(reader *r, const ecf_word *keyword)
{
    static const char *const lists[] = {"POINTS", "X_COORDINATES", "Y_COORDINATES",
                                        "Z_COORDINATES"};
    for (int d = -1; d < 3; d++)
        if (is(keyword, lists[d + 1]))
            return read_coordinates(r, keyword, d);
    if (is(keyword, "DIMENSIONS") && !r->is_unstructured && r->piece.count[ECF_ON_POINTS] == 0)
        return read_dimensions(r);
    if (is(keyword, "ORIGIN") || is(keyword, "SPACING") || is(keyword, "ASPECT_RATIO"))
        return read_origin_or_spacing(r, keyword);
    if (is(keyword, "CELLS") && r->is_unstructured && !r->connectivity)
        return read_cells(r);
    if (is(keyword, "CELL_TYPES") && r->connectivity && r->piece.cells_added == 0)
        return read_cell_types(r);
    return ECF_INPUT_FAIL(&r->input,
                          "'%.40s' has no place in this kind of mesh: the array before it may be "
                          "too long",
                          keyword->text);
}

/* ---- The file -------------------------------------------------------------------------------- */

static ecf_status read_heading(reader *r)
{
    ecf_cursor_skip_blanks(&r->input.rest);
    ecf_cursor_skip_line(&r->input.rest); /* the version */
    ecf_cursor_skip_line(&r->input.rest); /* the title */
    r->is_binary = accept(r, "BINARY");
    if ((!r->is_binary && !accept(r, "ASCII")) || !accept(r, "DATASET"))
        return ECF_INPUT_FAIL(&r->input,
                              "ASCII or BINARY, and then DATASET, must follow the title");
    const ecf_word kind = next_word(r);
    r->is_unstructured = is(&kind, "UNSTRUCTURED_GRID");
    r->piece.is_image = is(&kind, "STRUCTURED_POINTS");
    for (int d = 0; d < 3; d++)
        r->piece.steps[d][d] = 1;
    if (r->is_unstructured || r->piece.is_image || is(&kind, "STRUCTURED_GRID") ||
        is(&kind, "RECTILINEAR_GRID"))
        return ECF_OK;
    return ECF_INPUT_FAIL(&r->input,
                          "a DATASET of the kind '%.40s' is not read. STRUCTURED_POINTS, "
                          "RECTILINEAR_GRID, STRUCTURED_GRID and UNSTRUCTURED_GRID are",
                          kind.text);
}

static ecf_status read_sections(reader *r)
{
    ECF_TRY(read_heading(r));
    for (ecf_word keyword = next_word(r); *keyword.text; keyword = next_word(r))
        ECF_TRY(is(&keyword, "POINT_DATA") || is(&keyword, "CELL_DATA")
                    ? begin_attributes(r, &keyword)
                : is(&keyword, "FIELD") ? read_field(r)
                : r->in_attributes      ? read_attribute_section(r, &keyword)
                                        : read_mesh_section(r, &keyword));
    if (!r->in_attributes && r->input.file->request.purpose != ECF_READ_POINTS)
        return ECF_INPUT_FAIL(&r->input, "the file ends before any POINT_DATA or CELL_DATA");
    ecf_input_note_open_end(&r->input);
    return ecf_piece_append(&r->piece);
}

static ecf_status read_legacy(ecf_field_file *file, ecf_error *error)
{
    reader r = {.piece = {.input = &r.input}};
    ecf_status status = ecf_input_open(&r.input, file, file->path, false, error);
    if (status == ECF_OK)
        status = read_sections(&r);
    ecf_input_close(&r.input);
    return status;
}

static bool is_legacy(const char *path, const char *start)
{
    (void)path;
    return strncasecmp(start, "# vtk DataFile", 14) == 0;
}

const ecf_field_format ecf_fields_vtk_legacy = {is_legacy, read_legacy};
