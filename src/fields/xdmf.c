/* XDMF, versions 2 and 3. It lists sizes, origins and spacings as z, y, x. */
#include "fields/format.h"
#include "fields/piece.h"
#include "fields/xdmf_item.h"
#include "text/number.h"

#include <math.h>
#include <strings.h>

static const char *type_of(const ecf_element *element, const char *key, const char *otherwise)
{
    return ecf_xml_attribute(element, key, ecf_xml_attribute(element, "Type", otherwise));
}

/* A series gives its mesh once, and each step includes it, as in
 * xpointer(//Grid[@Name="mesh"]/ *[self::Topology or self::Geometry]). */
static const ecf_element *find_included(const ecf_xdmf *xdmf, const ecf_element *include,
                                        const char *name)
{
    ecf_word path;
    const char *const pointer = ecf_xml_attribute(include, "xpointer", "");
    if (*ecf_xml_attribute(include, "href", "") ||
        sscanf(pointer, "xpointer(%255[^)]", path.text) != 1)
        return NULL;
    char *const children = strstr(path.text, "/*");
    if (children)
        *children = '\0';
    const ecf_element *const found = ecf_xml_find(xdmf->input, xdmf->root, path.text);
    if (children)
        return ecf_xml_child(found, name);
    return found && strcmp(found->name, name) == 0 ? found : NULL;
}

static ecf_status find_part(const ecf_xdmf *xdmf, const ecf_element *grid, const char *name,
                            const ecf_element **part)
{
    *part = ecf_xml_child(grid, name);
    for (const ecf_element *child = grid->first_child; child && !*part; child = child->next)
        if (strstr(child->name, ":include"))
            *part = find_included(xdmf, child, name);
    ecf_xml_enter(xdmf->input, grid);
    if (!*part)
        return ECF_INPUT_FAIL(xdmf->input, "the Grid has no <%s>, or includes it from another file",
                              name);
    return ecf_xdmf_resolve(xdmf, part);
}

/* ---- Topology -------------------------------------------------------------------------------- */

static const struct {
    const char *name;
    int code; /* in a Mixed list */
    ecf_cell_shape shape;
} shapes[] = {{"Polyvertex", 1, ECF_VERTEX},
              {"Polyline", 2, ECF_LINE},
              {"Triangle", 4, ECF_TRIANGLE},
              {"Quadrilateral", 5, ECF_QUADRILATERAL},
              {"Tetrahedron", 6, ECF_TETRAHEDRON},
              {"Pyramid", 7, ECF_PYRAMID},
              {"Wedge", 8, ECF_WEDGE},
              {"Hexahedron", 9, ECF_HEXAHEDRON}};

static const char *element_count(const ecf_element *topology)
{
    return ecf_xml_attribute(topology, "NumberOfElements",
                             ecf_xml_attribute(topology, "Dimensions", NULL));
}

static bool is_structured(const ecf_element *topology)
{
    return strcasestr(type_of(topology, "TopologyType", ""), "Mesh");
}

static ecf_status read_extent(ecf_mesh_piece *piece, const ecf_element *topology)
{
    ecf_h5_selection shape;
    ECF_TRY(
        ecf_xdmf_shape(piece->input, "the Topology's Dimensions", element_count(topology), &shape));
    if (shape.rank > 3)
        return ECF_INPUT_FAIL(piece->input, "the Topology has %d axes", shape.rank);
    size_t extent[3];
    for (int d = 0; d < 3; d++)
        extent[d] = d < shape.rank ? shape.count[shape.rank - 1 - d] : 1;
    return ecf_piece_set_extent(piece, extent);
}

/* In a Mixed list each cell starts with its code, and a vertex or a line then with its size. The
 * list is gone through twice: to count the cells, and to add them. */
static ecf_status read_mixed(ecf_mesh_piece *piece, const ecf_xdmf_item *list, int base,
                             bool adding)
{
    for (size_t at = 0, cell = 0; at < list->count; cell++) {
        size_t kind = 0;
        while (kind < ECF_COUNT(shapes) && shapes[kind].code != list->values[at])
            kind++;
        if (kind == ECF_COUNT(shapes))
            return ECF_INPUT_FAIL(piece->input, "cell %zu is of XDMF's type %g, which is not read",
                                  cell, list->values[at]);
        const size_t corners = ecf_cell_shape_corners(shapes[kind].shape);
        at += corners <= 2 ? 2 : 1;
        if (at + corners > list->count || (corners <= 2 && list->values[at - 1] != (double)corners))
            return ECF_INPUT_FAIL(piece->input, "cell %zu does not have its %zu points", cell,
                                  corners);
        if (adding)
            ECF_TRY(
                ecf_piece_add_cell(piece, shapes[kind].shape, list->values + at, corners, base));
        else
            piece->count[ECF_ON_CELLS]++;
        at += corners;
    }
    return ECF_OK;
}

static ecf_status read_cells(const ecf_xdmf *xdmf, ecf_mesh_piece *piece,
                             const ecf_element *topology)
{
    ecf_field_input *const input = xdmf->input;
    const char *const type = type_of(topology, "TopologyType", "");
    const bool is_mixed = strcasecmp(type, "Mixed") == 0;
    size_t kind = 0, base;
    while (kind < ECF_COUNT(shapes) && strcasecmp(type, shapes[kind].name) != 0)
        kind++;
    ecf_xml_enter(input, topology);
    if (kind == ECF_COUNT(shapes) && !is_mixed)
        return ECF_INPUT_FAIL(input, "a Topology of the type '%.40s' is not read", type);
    if (!is_mixed && shapes[kind].shape == ECF_VERTEX)
        return ECF_OK;
    ecf_xdmf_item list;
    ECF_TRY(ecf_input_count(input, "BaseOffset", ecf_xml_attribute(topology, "BaseOffset", "0"), 1,
                            &base));
    ECF_TRY(ecf_xdmf_item_read(xdmf, ecf_xml_child(topology, "DataItem"), &list));
    const size_t corners = is_mixed ? 1 : ecf_cell_shape_corners(shapes[kind].shape);
    if (is_mixed)
        ECF_TRY(read_mixed(piece, &list, 0, false));
    else
        piece->count[ECF_ON_CELLS] = list.count / corners;
    ecf_h5_selection stated = {.count = {piece->count[ECF_ON_CELLS]}};
    if (element_count(topology))
        ECF_TRY(ecf_xdmf_shape(input, "NumberOfElements", element_count(topology), &stated));
    if (list.count % corners != 0 || stated.count[0] != piece->count[ECF_ON_CELLS])
        return ECF_INPUT_FAIL(input, "the Topology's %zu numbers do not make its %zu cells",
                              list.count, (size_t)stated.count[0]);
    for (size_t at = 0; at < list.count && !is_mixed; at += corners)
        ECF_TRY(
            ecf_piece_add_cell(piece, shapes[kind].shape, list.values + at, corners, (int)base));
    return is_mixed ? read_mixed(piece, &list, (int)base, true) : ECF_OK;
}

/* ---- Geometry -------------------------------------------------------------------------------- */

typedef enum {
    INTERLACED,
    ARRAY_EACH,
    LIST_EACH,
    ORIGIN_AND_SPACING
} geometry_form;

static ecf_status take_coordinates(ecf_mesh_piece *piece, geometry_form form, size_t dims,
                                   size_t index, const ecf_xdmf_item *item)
{
    size_t *const points = &piece->count[ECF_ON_POINTS];
    if (*points == 0)
        *points = item->count / (form == INTERLACED ? dims : 1);
    const size_t expected[] = {dims * *points, *points, piece->extent[index], dims};
    if (item->count != expected[form] || *points > ECF_FIELD_POINTS_MAX)
        return ECF_INPUT_FAIL(piece->input,
                              "the Geometry has %zu values here, and the mesh needs %zu",
                              item->count, expected[form]);
    if (form == INTERLACED)
        ecf_piece_set_points(piece, 0, item->values, dims);
    else if (form == ARRAY_EACH)
        ecf_piece_set_points(piece, index, item->values, 1);
    else if (form == LIST_EACH)
        piece->lines[index] = item->values;
    for (size_t d = 0; d < dims && form == ORIGIN_AND_SPACING; d++)
        *(index == 0 ? &piece->origin[d] : &piece->steps[d][d]) = item->values[dims - 1 - d];
    return ECF_OK;
}

static ecf_status read_geometry(const ecf_xdmf *xdmf, ecf_mesh_piece *piece,
                                const ecf_element *geometry)
{
    static const struct {
        const char *name;
        geometry_form form;
        size_t dims, items;
    } forms[] = {{"XYZ", INTERLACED, 3, 1},
                 {"XY", INTERLACED, 2, 1},
                 {"X_Y_Z", ARRAY_EACH, 3, 3},
                 {"X_Y", ARRAY_EACH, 2, 2},
                 {"VXVYVZ", LIST_EACH, 3, 3},
                 {"VXVY", LIST_EACH, 2, 2},
                 {"ORIGIN_DXDYDZ", ORIGIN_AND_SPACING, 3, 2},
                 {"ORIGIN_DXDY", ORIGIN_AND_SPACING, 2, 2}};
    const char *const type = type_of(geometry, "GeometryType", "XYZ");
    size_t kind = 0;
    while (kind < ECF_COUNT(forms) && strcasecmp(type, forms[kind].name) != 0)
        kind++;
    ecf_xml_enter(xdmf->input, geometry);
    if (kind == ECF_COUNT(forms) || (forms[kind].form >= LIST_EACH && !piece->extent[0]))
        return ECF_INPUT_FAIL(xdmf->input,
                              "a Geometry of the type '%.40s' is not read on this Topology", type);
    piece->is_image = forms[kind].form == ORIGIN_AND_SPACING;
    const ecf_element *element = ecf_xml_child(geometry, "DataItem");
    for (size_t i = 0; i < forms[kind].items; i++, element = ecf_xml_next(element)) {
        ecf_xdmf_item item;
        ECF_TRY(ecf_xdmf_item_read(xdmf, element, &item));
        ECF_TRY(take_coordinates(piece, forms[kind].form, forms[kind].dims, i, &item));
    }
    return ECF_OK;
}

/* ---- Grids ----------------------------------------------------------------------------------- */

static ecf_status read_attribute(const ecf_xdmf *xdmf, ecf_mesh_piece *piece,
                                 const ecf_element *attribute)
{
    ECF_TRY(ecf_xdmf_resolve(xdmf, &attribute));
    const char *const name = ecf_xml_attribute(attribute, "Name", "");
    const char *const centre = ecf_xml_attribute(attribute, "Center", "Node");
    const bool is_vector = strcasecmp(type_of(attribute, "AttributeType", ""), "Vector") == 0;
    const ecf_centring centring = strcasecmp(centre, "Cell") == 0 ? ECF_ON_CELLS : ECF_ON_POINTS;
    const bool is_placed = centring == ECF_ON_CELLS || strcasecmp(centre, "Node") == 0;
    if (!ecf_piece_wants(piece, name, !is_placed ? 0 : is_vector ? 3 : 1))
        return ECF_OK;
    ecf_xdmf_item item;
    ECF_TRY(ecf_xdmf_item_read(xdmf, ecf_xml_child(attribute, "DataItem"), &item));
    const size_t count = piece->count[centring];
    const size_t components = is_vector && count > 0 ? item.count / count : 1;
    if (item.count != components * count || components < (is_vector ? 2 : 1) || components > 3)
        return ECF_INPUT_FAIL(xdmf->input, "%.80s has %zu values, for %zu %s", name, item.count,
                              count, centring == ECF_ON_CELLS ? "cells" : "points");
    return ecf_piece_add_array(piece, centring, name, item.values, components, components);
}

static ecf_status read_uniform_grid(const ecf_xdmf *xdmf, const ecf_element *grid)
{
    ecf_mesh_piece piece = {.input = xdmf->input};
    const ecf_element *topology, *geometry;
    ECF_TRY(find_part(xdmf, grid, "Geometry", &geometry));
    ECF_TRY(find_part(xdmf, grid, "Topology", &topology));
    if (is_structured(topology))
        ECF_TRY(read_extent(&piece, topology));
    ECF_TRY(read_geometry(xdmf, &piece, geometry));
    if (!is_structured(topology))
        ECF_TRY(read_cells(xdmf, &piece, topology));
    for (const ecf_element *each = ecf_xml_child(grid, "Attribute"); each;
         each = ecf_xml_next(each))
        ECF_TRY(read_attribute(xdmf, &piece, each));
    ecf_xml_enter(xdmf->input, grid);
    return ecf_piece_append(&piece);
}

/* A collection's Time, if it has one, is a list, or else a start, a step and a count. */
static ecf_status read_times(const ecf_xdmf *xdmf, const ecf_element *time, ecf_xdmf_item *times,
                             bool *are_even)
{
    const char *const type = type_of(time, "TimeType", "Single");
    *times = (ecf_xdmf_item){0};
    *are_even = strcasecmp(type, "HyperSlab") == 0;
    if (!*are_even && strcasecmp(type, "List") != 0)
        return ECF_OK;
    ecf_xml_enter(xdmf->input, time);
    ECF_TRY(ecf_xdmf_item_read(xdmf, ecf_xml_child(time, "DataItem"), times));
    return *are_even && times->count != 3
               ? ECF_INPUT_FAIL(xdmf->input, "the Time needs a start, a step and a count")
               : ECF_OK;
}

typedef struct {
    const ecf_xdmf *xdmf;
    bool is_reading; /* the first walk only chooses the time */
    bool has_fields; /* some grid has an Attribute; one without is then the mesh of a series */
} walk;

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the XML */
static ecf_status visit_grids(walk *w, const ecf_element *parent, double inherited)
{
    ecf_field_input *const input = w->xdmf->input;
    ecf_xdmf_item times;
    bool are_even;
    ECF_TRY(read_times(w->xdmf, ecf_xml_child(parent, "Time"), &times, &are_even));
    const bool is_series =
        strcasecmp(ecf_xml_attribute(parent, "CollectionType", ""), "Temporal") == 0;
    size_t index = 0;
    for (const ecf_element *grid = ecf_xml_child(parent, "Grid"); grid;
         grid = ecf_xml_next(grid), index++) {
        double time = are_even              ? times.values[0] + (double)index * times.values[1]
                      : index < times.count ? times.values[index]
                                            : inherited;
        const char *const own = ecf_xml_attribute(ecf_xml_child(grid, "Time"), "Value", NULL);
        ecf_cursor text = ecf_cursor_of(own ? own : "");
        ecf_xml_enter(input, grid);
        if (own && !ecf_number_scan(ecf_cursor_word(&text).text, &time))
            return ECF_INPUT_FAIL(input, "the Time is '%.40s', which is no number", own);
        if (is_series && isnan(time) && (index > 0 || ecf_xml_next(grid)))
            return ECF_INPUT_FAIL(input, "this step of the series has no Time");
        const bool has_fields = ecf_xml_child(grid, "Attribute");
        const ecf_input_block *const kept = input->blocks;
        w->has_fields |= has_fields;
        if (ecf_xml_child(grid, "Grid"))
            ECF_TRY(visit_grids(w, grid, time));
        else if (!w->is_reading)
            ecf_field_file_offer_time(input->file, time);
        else if ((isnan(time) || time == input->file->time) && has_fields == w->has_fields)
            ECF_TRY(read_uniform_grid(w->xdmf, grid));
        ecf_input_release(input, kept);
    }
    return ECF_OK;
}

static ecf_status read_document(ecf_field_input *input)
{
    ecf_element *root;
    ECF_TRY(ecf_xml_parse(input, NULL, &root));
    const ecf_element *const domain = ecf_xml_child(root, "Domain");
    ecf_xml_enter(input, root);
    if (!ecf_xml_child(domain, "Grid") || ecf_xml_next(domain))
        return ECF_INPUT_FAIL(input, "there must be one <Domain>, with a <Grid>");
    const ecf_xdmf xdmf = {input, root};
    walk w = {.xdmf = &xdmf};
    ECF_TRY(visit_grids(&w, domain, NAN));
    w.is_reading = true;
    return visit_grids(&w, domain, NAN);
}

static ecf_status read_xdmf(ecf_field_file *file, ecf_error *error)
{
    ecf_field_input input;
    ecf_status status = ecf_input_open(&input, file, file->path, false, error);
    if (status == ECF_OK)
        status = read_document(&input);
    ecf_input_close(&input);
    return status;
}

static bool is_xdmf(const char *path, const char *start)
{
    (void)path;
    return *start == '<' && (strstr(start, "<Xdmf") || strstr(start, "<!DOCTYPE Xdmf"));
}

const ecf_field_format ecf_fields_xdmf = {is_xdmf, read_xdmf};
