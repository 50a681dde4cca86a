/* Tecplot's ASCII format: ordered and finite-element zones, by point or by block. */
#include "fields/format.h"
#include "fields/piece.h"
#include "text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const double *first; /* NULL for a passive variable, which has no values */
    size_t stride, count;
    bool on_cells, is_passive;
    size_t shared_from; /* a zone's number from 1, or 0 */
} variable;

typedef struct zone {
    const char *start;
    double time; /* NaN if it has none */
    size_t extent[3], nodes, elements;
    bool has_elements;
    ecf_cell_shape shape;
    enum {
        UNSTATED,
        BY_POINT,
        BY_BLOCK
    } packing;
    size_t connectivity_from;
    double *connectivity;
    variable *variables;
    struct zone *next;
} zone;

typedef struct {
    ecf_field_input input;
    ecf_word names[ECF_FIELD_COMPONENTS_MAX];
    size_t name_count, zone_count;
    zone *first, *last;
    double repeated; /* of 12*0.5, the value and how many more times it comes */
    size_t repeats;
} reader;

/* ---- Words ----------------------------------------------------------------------------------- */

static bool is(const ecf_word *word, const char *keyword)
{
    return strcasecmp(word->text, keyword) == 0;
}

/* Commas separate as blanks do. Gives the next character, which is zero at the end. */
static char peek(ecf_cursor *rest)
{
    for (rest->at += strspn(rest->at, " \t\n,"); *rest->at == '#';
         rest->at += strspn(rest->at, " \t\n,"))
        ecf_cursor_skip_line(rest);
    return *rest->at;
}

/* What stands in quotes or in parentheses, or a bare word, which keeps a unit as in p(Pa). */
static ecf_word take_word(ecf_cursor *rest)
{
    const char first = peek(rest);
    const char *const ends = first == '"' ? "\"" : first == '\'' ? "'" : first == '(' ? ")" : NULL;
    const char *const start = rest->at + (ends != NULL);
    size_t length = strcspn(start, ends ? ends : " \t\n,=\"");
    while (first == '"' && length > 0 && start[length] && start[length - 1] == '\\')
        length += 1 + strcspn(start + length + 1, ends);
    length += !ends && first == '=';
    rest->at = start + length + (ends && start[length]);
    ecf_word word;
    const size_t kept = length < sizeof word.text ? length : sizeof word.text - 1;
    *(char *)mempcpy(word.text, start, kept) = '\0';
    if (kept < length)
        word.text[kept - 1] = '?';
    return word;
}

static bool accept_equals(ecf_cursor *rest)
{
    const bool found = peek(rest) == '=';
    rest->at += found;
    return found;
}

static bool at_number(ecf_cursor *rest)
{
    const char c = peek(rest);
    return c && (strchr("0123456789+-.", c) || strncmp(rest->at, "\u2212", 3) == 0);
}

static bool at_key(ecf_cursor rest)
{
    take_word(&rest);
    return accept_equals(&rest);
}

static bool at_record(ecf_cursor rest)
{
    static const char *const records[] = {"ZONE",           "TEXT",       "GEOMETRY",
                                          "DATASETAUXDATA", "VARAUXDATA", "CUSTOMLABELS"};
    const bool is_quoted = peek(&rest) == '"';
    const ecf_word word = take_word(&rest);
    for (size_t i = 0; i < ECF_COUNT(records) && !is_quoted; i++)
        if (is(&word, records[i]))
            return true;
    return false;
}

/* ---- A zone's header ------------------------------------------------------------------------- */

/* Lists such as [1-3,5]=CELLCENTERED,[4]=NODAL or [1,2]=1. The variables are counted from 1. */
static ecf_status read_list(reader *r, zone *z, const ecf_word *key, const char *text)
{
    while (*(text += strspn(text, " \t\n,"))) {
        const char *const close = strchr(text, ']');
        if (*text != '[' || !close)
            return ECF_INPUT_FAIL(&r->input, "%s needs lists such as [1-3,5]", key->text);
        ecf_cursor after = ecf_cursor_of(close + 1);
        const ecf_word value = accept_equals(&after) ? take_word(&after) : (ecf_word){""};
        size_t from = r->zone_count - 1;
        if (is(key, "VARSHARELIST") && (*value.text || r->zone_count == 1))
            ECF_TRY(ecf_input_count(&r->input, "the zone that VARSHARELIST names", value.text,
                                    r->zone_count - 1, &from));
        for (char *at = (char *)text; at < close; at += strspn(at, " ")) {
            const unsigned long low = strtoul(at + 1, &at, 10);
            at += strspn(at, " ");
            const unsigned long high = *at == '-' ? strtoul(at + 1, &at, 10) : low;
            if (low < 1 || high < low || high > r->name_count)
                return ECF_INPUT_FAIL(&r->input, "%s must name variables from 1 to %zu", key->text,
                                      r->name_count);
            for (variable *v = &z->variables[low - 1]; v < &z->variables[high]; v++)
                if (is(key, "VARLOCATION"))
                    v->on_cells = is(&value, "CELLCENTERED");
                else if (is(key, "VARSHARELIST"))
                    v->shared_from = from;
                else
                    v->is_passive = true;
        }
        text = after.at;
    }
    return ECF_OK;
}

/* The older form has a word for each variable. */
static ecf_status read_locations(reader *r, zone *z, const ecf_word *key, const char *text)
{
    if (strchr(text, '['))
        return read_list(r, z, key, text);
    ecf_cursor words = ecf_cursor_of(text);
    for (size_t i = 0; i < r->name_count; i++) {
        const ecf_word word = take_word(&words);
        z->variables[i].on_cells = is(&word, "CELLCENTERED");
    }
    return ECF_OK;
}

static ecf_status read_shape(reader *r, zone *z, const ecf_word *value)
{
    static const struct {
        const char *name;
        ecf_cell_shape shape;
    } shapes[] = {{"LINESEG", ECF_LINE},
                  {"TRIANGLE", ECF_TRIANGLE},
                  {"QUADRILATERAL", ECF_QUADRILATERAL},
                  {"TETRAHEDRON", ECF_TETRAHEDRON},
                  {"BRICK", ECF_HEXAHEDRON}}; /* which repeats corners for a wedge or a pyramid */
    const char *const name = value->text + (strncasecmp(value->text, "FE", 2) == 0 ? 2 : 0);
    for (size_t i = 0; i < ECF_COUNT(shapes); i++)
        if (strcasecmp(name, shapes[i].name) == 0) {
            z->shape = shapes[i].shape;
            z->has_elements = true;
            return ECF_OK;
        }
    return is(value, "ORDERED")
               ? ECF_OK
               : ECF_INPUT_FAIL(&r->input, "zones of the type %.40s are not read", value->text);
}

static ecf_status read_packing(reader *r, zone *z, const ecf_word *value)
{
    z->packing = is(value, "POINT") || is(value, "FEPOINT")   ? BY_POINT
                 : is(value, "BLOCK") || is(value, "FEBLOCK") ? BY_BLOCK
                                                              : UNSTATED;
    return z->packing != UNSTATED
               ? ECF_OK
               : ECF_INPUT_FAIL(&r->input, "the packing is '%.40s', and not POINT or BLOCK",
                                value->text);
}

static ecf_status read_setting(reader *r, zone *z, const ecf_word *key, const ecf_word *value)
{
    const struct {
        const char *key;
        size_t *count;
    } counts[] = {{"I", &z->extent[0]},       {"J", &z->extent[1]},
                  {"K", &z->extent[2]},       {"N", &z->nodes},
                  {"NODES", &z->nodes},       {"E", &z->elements},
                  {"ELEMENTS", &z->elements}, {"CONNECTIVITYSHAREZONE", &z->connectivity_from}};
    static const char *const harmless[] = {"T",        "C",          "DT",
                                           "STRANDID", "PARENTZONE", "FACENEIGHBORMODE"};
    for (size_t i = 0; i < ECF_COUNT(counts); i++)
        if (is(key, counts[i].key))
            return ecf_input_count(&r->input, key->text, value->text, ECF_FIELD_POINTS_MAX,
                                   counts[i].count);
    if (is(key, "F") || is(key, "DATAPACKING"))
        return read_packing(r, z, value);
    if (is(key, "ET") || is(key, "ZONETYPE"))
        return read_shape(r, z, value);
    if (is(key, "VARLOCATION"))
        return read_locations(r, z, key, value->text);
    if (is(key, "VARSHARELIST") || is(key, "PASSIVEVARLIST"))
        return read_list(r, z, key, value->text);
    if (is(key, "SOLUTIONTIME") && ecf_number_scan(value->text, &z->time))
        return ECF_OK;
    for (size_t i = 0; i < ECF_COUNT(harmless); i++)
        if (is(key, harmless[i]))
            return ECF_OK;
    return ECF_INPUT_FAIL(&r->input, "a zone with %.40s=%.40s is not read", key->text, value->text);
}

static ecf_status read_header(reader *r, zone *z)
{
    ecf_cursor *const rest = &r->input.rest;
    while (!at_number(rest) && *rest->at && !at_record(*rest)) {
        ecf_cursor ahead = *rest;
        const ecf_word key = take_word(&ahead);
        const bool is_auxiliary = is(&key, "AUXDATA");
        if (is_auxiliary)
            take_word(&ahead);
        if (!accept_equals(&ahead))
            break; /* data that start with NaN, or with a fault */
        *rest = ahead;
        const ecf_word value = take_word(rest);
        if (!is_auxiliary)
            ECF_TRY(read_setting(r, z, &key, &value));
    }
    if (z->has_elements && z->nodes == 0) { /* the oldest form counts them as I and J */
        z->nodes = z->extent[0];
        z->elements = z->extent[1];
    }
    if (z->has_elements != (z->nodes > 0 && z->elements > 0))
        return ECF_INPUT_FAIL(&r->input, "a zone of elements needs NODES, ELEMENTS and ZONETYPE");
    return ECF_OK;
}

/* ---- A zone's values ------------------------------------------------------------------------- */

static ecf_status read_value(reader *r, double *value)
{
    if (r->repeats == 0) {
        ecf_word word = take_word(&r->input.rest);
        char *const star = strchr(word.text, '*');
        r->repeats = 1;
        if (star && star > word.text) {
            *star = '\0';
            ECF_TRY(ecf_input_count(&r->input, "a repetition", word.text, ECF_FIELD_POINTS_MAX,
                                    &r->repeats));
        }
        const char *const number = star && star > word.text ? star + 1 : word.text;
        if (!*word.text)
            return ECF_INPUT_FAIL(&r->input, "zone %zu is cut short", r->zone_count);
        if (r->repeats == 0 || !ecf_number_scan(number, &r->repeated))
            return ECF_INPUT_FAIL(&r->input, "zone %zu needs more numbers, and '%.40s' is none",
                                  r->zone_count, number);
    }
    r->repeats--;
    *value = r->repeated;
    return ECF_OK;
}

static ecf_status read_values(reader *r, size_t count, double **values)
{
    const ecf_cursor *const rest = &r->input.rest;
    if (count > r->repeats + (size_t)(rest->end - rest->at + 1) / 2 && !strchr(rest->at, '*'))
        return ECF_INPUT_FAIL(&r->input, "zone %zu is cut short: there is no room for %zu values",
                              r->zone_count, count);
    ECF_TRY(ecf_input_allocate(&r->input, count, sizeof **values, values));
    for (size_t i = 0; i < count; i++)
        ECF_TRY(read_value(r, &(*values)[i]));
    return ECF_OK;
}

/* The words before `end`, or before the next record. */
static size_t count_words(ecf_cursor rest, const char *end)
{
    size_t count = 0;
    for (; peek(&rest) && rest.at < end && (at_number(&rest) || !at_record(rest)); count++)
        take_word(&rest);
    return count;
}

/* What a header leaves out, the data show: the points of a bare list, and the packing, whose
 * default has changed between versions of Tecplot. */
static ecf_status complete_header(reader *r, zone *z, size_t stored)
{
    const ecf_cursor rest = r->input.rest;
    if (z->packing == UNSTATED)
        z->packing = count_words(rest, strchrnul(rest.at, '\n')) == stored ? BY_POINT : BY_BLOCK;
    if (z->has_elements)
        return ECF_OK;
    if (z->extent[0] + z->extent[1] + z->extent[2] == 0) {
        const size_t values = count_words(rest, rest.end);
        if (z->packing != BY_POINT || values == 0 || stored == 0 || values % stored != 0)
            return ECF_INPUT_FAIL(&r->input,
                                  "the zone gives no I, and its %zu values are not rows of %zu",
                                  values, stored);
        z->nodes = values / stored;
        return ECF_OK;
    }
    for (int d = 0; d < 3; d++)
        z->extent[d] += z->extent[d] == 0;
    ecf_mesh_piece piece = {.input = &r->input};
    ECF_TRY(ecf_piece_set_extent(&piece, z->extent));
    z->nodes = piece.count[ECF_ON_POINTS];
    z->elements = piece.count[ECF_ON_CELLS];
    return ECF_OK;
}

/* An earlier zone by its number from 1, or NULL. The search counts as work. */
static const zone *earlier_zone(const reader *r, size_t number)
{
    const zone *z = number < r->zone_count ? r->first : NULL;
    r->input.file->bytes_spent += (double)number * sizeof(zone *);
    while (z && --number > 0)
        z = z->next;
    return z;
}

static bool is_stored(const variable *v)
{
    return !v->is_passive && !v->shared_from;
}

static ecf_status read_variables(reader *r, zone *z)
{
    size_t stored = 0, column = 0;
    for (size_t i = 0; i < r->name_count; i++) {
        stored += is_stored(&z->variables[i]);
        if (z->variables[i].on_cells && z->packing == UNSTATED)
            z->packing = BY_BLOCK;
    }
    ECF_TRY(complete_header(r, z, stored));
    double *values = NULL;
    if (z->packing == BY_POINT)
        ECF_TRY(read_values(r, stored * z->nodes, &values));
    for (variable *v = z->variables; v < z->variables + r->name_count; v++) {
        const size_t from = v->shared_from;
        if (from) {
            *v = earlier_zone(r, from)->variables[v - z->variables];
            v->shared_from = from;
        }
        const size_t count = v->on_cells ? z->elements : z->nodes;
        if (v->shared_from && v->first && v->count != count)
            return ECF_INPUT_FAIL(&r->input, "zone %zu shares a variable of another size",
                                  r->zone_count);
        if (!is_stored(v))
            continue;
        if (v->on_cells && z->packing == BY_POINT)
            return ECF_INPUT_FAIL(&r->input, "values on cells need DATAPACKING=BLOCK");
        if (z->packing == BY_BLOCK)
            ECF_TRY(read_values(r, count, &values));
        v->first = values + (z->packing == BY_POINT ? column++ : 0);
        v->stride = z->packing == BY_POINT ? stored : 1;
        v->count = count;
    }
    return ECF_OK;
}

static ecf_status read_zone(reader *r)
{
    zone *z;
    ECF_TRY(ecf_input_allocate(&r->input, 1, sizeof *z, &z));
    ECF_TRY(ecf_input_allocate(&r->input, r->name_count, sizeof *z->variables, &z->variables));
    *(r->last ? &r->last->next : &r->first) = z;
    r->last = z;
    r->zone_count++;
    z->start = r->input.rest.at;
    z->time = NAN;
    if (r->name_count == 0) {
        r->input.file->lacks_names = true;
        return ECF_INPUT_FAIL(&r->input, "no VARIABLES name the columns");
    }
    ECF_TRY(read_header(r, z));
    ECF_TRY(read_variables(r, z));
    if (z->connectivity_from) {
        const zone *const from = earlier_zone(r, z->connectivity_from);
        if (!from || from->elements != z->elements || from->shape != z->shape)
            return ECF_INPUT_FAIL(&r->input, "CONNECTIVITYSHAREZONE must name an earlier zone with "
                                             "the same elements");
        z->connectivity = from->connectivity;
    } else if (z->has_elements) {
        ECF_TRY(read_values(r, z->elements * ecf_cell_shape_corners(z->shape), &z->connectivity));
    }
    if (r->repeats > 0 || at_number(&r->input.rest))
        return ECF_INPUT_FAIL(&r->input, "zone %zu has more values than its header says",
                              r->zone_count);
    return ECF_OK;
}

/* ---- The file -------------------------------------------------------------------------------- */

static ecf_status read_names(reader *r)
{
    ecf_cursor *const rest = &r->input.rest;
    if (r->first)
        return ECF_INPUT_FAIL(&r->input, "VARIABLES must come once, before the first zone");
    const ecf_column_names given = r->input.file->request.names;
    size_t count = 0;
    for (; !at_number(rest) && *rest->at && !at_record(*rest) && !at_key(*rest); count++) {
        if (count == ECF_COUNT(r->names))
            return ECF_INPUT_FAIL(&r->input, "there are more than %zu VARIABLES", count);
        const ecf_word name = take_word(rest);
        if (given.count == 0)
            r->names[count] = name;
    }
    if (given.count > 0 && given.count != count)
        return ECF_INPUT_FAIL(&r->input, "there are %zu VARIABLES, and --columns names %zu", count,
                              given.count);
    r->name_count = count;
    return ECF_OK;
}

static ecf_status read_record(reader *r)
{
    ecf_cursor *const rest = &r->input.rest;
    if (at_number(rest))
        return read_zone(r);
    const ecf_word record = take_word(rest);
    if (is(&record, "ZONE"))
        return read_zone(r);
    if (is(&record, "VARIABLES")) {
        accept_equals(rest);
        return read_names(r);
    }
    if (is(&record, "TEXT")) {
        while (at_key(*rest)) {
            take_word(rest);
            accept_equals(rest);
            take_word(rest);
        }
        return ECF_OK;
    }
    if (!is(&record, "TITLE") && !is(&record, "FILETYPE") && !is(&record, "DATASETAUXDATA") &&
        !is(&record, "VARAUXDATA"))
        return ECF_INPUT_FAIL(&r->input, "'%.40s' starts no record of Tecplot that is read",
                              record.text);
    while (!accept_equals(rest) && *rest->at)
        take_word(rest);
    if (peek(rest) == '"')
        take_word(rest);
    else
        ecf_cursor_skip_line(rest);
    return ECF_OK;
}

static ecf_status append_zone(reader *r, const zone *z)
{
    ecf_mesh_piece piece = {.input = &r->input, .count = {z->nodes, z->elements}};
    r->input.rest.at = z->start;
    if (!z->has_elements)
        memcpy(piece.extent, z->extent, sizeof piece.extent);
    const size_t corners = ecf_cell_shape_corners(z->shape);
    for (size_t i = 0; z->has_elements && i < z->elements; i++)
        ECF_TRY(ecf_piece_add_cell(&piece, z->shape, z->connectivity + i * corners, corners, 1));
    for (size_t i = 0; i < r->name_count; i++) {
        const variable *const v = &z->variables[i];
        const char *const name = r->names[i].text;
        ecf_string unit;
        const char *const meant = ecf_field_renamed(r->input.file->request.renames, name);
        const bool is_coordinate =
            ecf_field_heading(meant, false, &unit).column < ECF_COLUMN_OF_RHO;
        if (v->first && ((is_coordinate && !v->on_cells) || ecf_piece_wants(&piece, name, 1)))
            ECF_TRY(ecf_piece_add_array(&piece, v->on_cells ? ECF_ON_CELLS : ECF_ON_POINTS, name,
                                        v->first, 1, v->stride));
    }
    /* Codes write any list of points as a zone with I alone, so that is no line of cells. */
    if (!z->has_elements && z->extent[0] == z->nodes && !piece.arrays[ECF_ON_CELLS].tally.present)
        piece.extent[0] = piece.count[ECF_ON_CELLS] = 0;
    return ecf_piece_append(&piece);
}

static ecf_status read_records(reader *r)
{
    ecf_field_file *const file = r->input.file;
    for (; r->name_count < file->request.names.count && r->name_count < ECF_COUNT(r->names);
         r->name_count++)
        snprintf(r->names[r->name_count].text, sizeof(ecf_word), "%s",
                 file->request.names.names[r->name_count]);
    while (peek(&r->input.rest))
        ECF_TRY(read_record(r));
    if (!r->first)
        return ECF_INPUT_FAIL(&r->input, "the file ends before its first zone");
    ecf_input_note_open_end(&r->input);
    for (const zone *z = r->first; z; z = z->next)
        ecf_field_file_offer_time(file, z->time);
    const ecf_input_block *const zones = r->input.blocks;
    for (const zone *z = r->first; z; z = z->next) {
        if (isnan(z->time) || z->time == file->time)
            ECF_TRY(append_zone(r, z));
        ecf_input_release(&r->input, zones);
    }
    return ECF_OK;
}

static ecf_status read_tecplot(ecf_field_file *file, ecf_error *error)
{
    reader *const r = calloc(1, sizeof *r);
    if (!r)
        return ECF_FAIL_MEMORY(error);
    ecf_status status = ecf_input_open(&r->input, file, file->path, true, error);
    if (status == ECF_OK)
        status = read_records(r);
    ecf_input_close(&r->input);
    free(r);
    return status;
}

/* A table may have a title too, or a column named "zone". */
static bool is_tecplot(const char *path, const char *start)
{
    (void)path;
    ecf_cursor rest = ecf_cursor_of(start);
    const ecf_word word = take_word(&rest);
    if (is(&word, "TITLE") || is(&word, "FILETYPE") || is(&word, "DATASETAUXDATA"))
        return (accept_equals(&rest) || at_key(rest)) &&
               (strcasestr(rest.at, "VARIABLES") || strcasestr(rest.at, "\nZONE"));
    return (is(&word, "VARIABLES") && (peek(&rest) == '=' || peek(&rest) == '"')) ||
           (is(&word, "ZONE") && at_key(rest));
}

const ecf_field_format ecf_fields_tecplot = {is_tecplot, read_tecplot};
