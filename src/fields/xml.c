#include "fields/xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEPTH_MAX = 64,
    CHUNK = 1 << 24 /* Expat copies what it is given, and rescans a tag that a chunk cuts */
};

/* An element whose closing tag has not come yet. */
typedef struct {
    ecf_element *element, *last_child;
    char *text;
    size_t length, room;
} open_element;

typedef struct {
    ecf_field_input *input;
    XML_Parser expat;
    const char *last;
    ecf_element *root;
    open_element open[DEPTH_MAX];
    int depth;
    bool stopped;
    ecf_status status;
} parser;

/* ---- Parsing --------------------------------------------------------------------------------- */

static void stop(parser *p, ecf_status status)
{
    p->stopped = true;
    p->status = status;
    XML_StopParser(p->expat, XML_FALSE);
}

static void mark_place(parser *p)
{
    const XML_Index index = XML_GetCurrentByteIndex(p->expat);
    p->input->rest.at = p->input->bytes + (index > 0 ? index : 0);
}

/* One block holds the element, its table of attributes, and their text. */
static ecf_status create_element(ecf_field_input *input, const char *name, const char **attributes,
                                 ecf_element **created)
{
    size_t count = 0, letters = strlen(name) + 1;
    while (attributes[count])
        letters += strlen(attributes[count++]) + 1;
    ECF_TRY(ecf_input_allocate(input, 1, sizeof **created + (count + 1) * sizeof(char *) + letters,
                               created));
    ecf_element *const element = *created;
    element->attributes = (const char **)(element + 1);
    char *text = (char *)(element->attributes + count + 1);
    element->name = text;
    for (size_t i = 0; text = stpcpy(text, i ? attributes[i - 1] : name) + 1, i < count; i++)
        element->attributes[i] = text;
    element->text = ecf_cursor_of("");
    element->start = input->rest.at;
    return ECF_OK;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    parser *const p = context;
    if (p->stopped)
        return;
    mark_place(p);
    ecf_element *element = NULL;
    const ecf_status status =
        p->depth < DEPTH_MAX
            ? create_element(p->input, name, attributes, &element)
            : ECF_INPUT_FAIL(p->input, "elements are nested more than %d deep", DEPTH_MAX);
    if (status != ECF_OK) {
        stop(p, status);
        return;
    }
    if (p->depth == 0) {
        p->root = element;
    } else {
        open_element *const parent = &p->open[p->depth - 1];
        element->parent = parent->element;
        *(parent->last_child ? &parent->last_child->next : &parent->element->first_child) = element;
        parent->last_child = element;
    }
    open_element *const own = &p->open[p->depth++];
    *own = (open_element){.element = element, .text = own->text, .room = own->room};
    if (p->last && strcmp(name, p->last) == 0) {
        element->text =
            (ecf_cursor){element->start + XML_GetCurrentByteCount(p->expat), p->input->rest.end};
        stop(p, ECF_OK);
    }
}

static void on_text(void *context, const char *text, int length)
{
    parser *const p = context;
    if (p->stopped || p->depth == 0 || length == 0)
        return;
    open_element *const own = &p->open[p->depth - 1];
    const size_t needed = own->length + (size_t)length;
    if (needed > own->room) {
        char *const larger = realloc(own->text, 2 * needed);
        if (!larger) {
            stop(p, ECF_FAIL_MEMORY(p->input->error));
            return;
        }
        own->text = larger;
        own->room = 2 * needed;
    }
    memcpy(own->text + own->length, text, (size_t)length);
    own->length = needed;
}

static void on_end(void *context, const char *name)
{
    (void)name;
    parser *const p = context;
    if (p->stopped)
        return;
    const open_element *const own = &p->open[--p->depth];
    char *text = NULL;
    const ecf_status status = ecf_input_allocate(p->input, own->length + 1, 1, &text);
    if (status != ECF_OK)
        stop(p, status);
    else if (own->length > 0)
        own->element->text = (ecf_cursor){memcpy(text, own->text, own->length), text + own->length};
}

static void on_entity(void *context, const char *name, int is_parameter)
{
    (void)is_parameter;
    parser *const p = context;
    mark_place(p);
    stop(p, ECF_INPUT_FAIL(
                p->input, "the entity '%.40s' is not expanded: write its text in its place", name));
}

static void on_declaration(void *context, const char *name, int is_parameter, const char *value,
                           int length, const char *base, const char *system, const char *public,
                           const char *notation)
{
    (void)value, (void)length, (void)base, (void)system, (void)public, (void)notation;
    on_entity(context, name, is_parameter);
}

/* A default would be copied into every element, which multiplies a file as an entity does. */
static void on_default(void *context, const char *element, const char *name, const char *type,
                       const char *value, int is_required)
{
    (void)element, (void)type, (void)value, (void)is_required;
    parser *const p = context;
    mark_place(p);
    stop(p, ECF_INPUT_FAIL(p->input, "the declaration of the attribute '%.40s' is not read", name));
}

static ecf_status feed(parser *p)
{
    const ecf_cursor all = p->input->rest;
    for (const char *at = all.at;; at += CHUNK) {
        const bool is_final = all.end - at <= CHUNK;
        if (XML_Parse(p->expat, at, is_final ? (int)(all.end - at) : CHUNK, is_final) !=
            XML_STATUS_OK)
            break;
        if (is_final)
            return ECF_OK;
    }
    if (p->stopped)
        return p->status;
    const enum XML_Error cause = XML_GetErrorCode(p->expat);
    mark_place(p);
    if (cause == XML_ERROR_NO_ELEMENTS || cause == XML_ERROR_UNCLOSED_TOKEN)
        return ECF_INPUT_FAIL(p->input, "the file is cut short inside <%.40s>",
                              p->depth ? p->open[p->depth - 1].element->name : "?xml");
    return ECF_INPUT_FAIL(p->input, "this is not XML: %s", XML_ErrorString(cause));
}

ecf_status ecf_xml_parse(ecf_field_input *input, const char *last, ecf_element **root)
{
    parser p = {.input = input, .expat = XML_ParserCreate(NULL), .last = last};
    if (!p.expat)
        return ECF_FAIL_MEMORY(input->error);
    XML_SetUserData(p.expat, &p);
    XML_SetElementHandler(p.expat, on_start, on_end);
    XML_SetCharacterDataHandler(p.expat, on_text);
    XML_SetEntityDeclHandler(p.expat, on_declaration);
    XML_SetSkippedEntityHandler(p.expat, on_entity);
    XML_SetAttlistDeclHandler(p.expat, on_default);
    const ecf_status status = feed(&p);
    XML_ParserFree(p.expat);
    for (int depth = 0; depth < DEPTH_MAX; depth++)
        free(p.open[depth].text);
    *root = p.root;
    return status;
}

/* ---- The tree -------------------------------------------------------------------------------- */

const char *ecf_xml_attribute(const ecf_element *element, const char *name, const char *otherwise)
{
    for (size_t i = 0; element && element->attributes[i]; i += 2)
        if (strcmp(element->attributes[i], name) == 0)
            return element->attributes[i + 1];
    return otherwise;
}

static const ecf_element *first_named(const ecf_element *element, const char *name)
{
    while (element && strcmp(element->name, name) != 0)
        element = element->next;
    return element;
}

const ecf_element *ecf_xml_child(const ecf_element *parent, const char *name)
{
    return parent ? first_named(parent->first_child, name) : NULL;
}

const ecf_element *ecf_xml_next(const ecf_element *element)
{
    return element ? first_named(element->next, element->name) : NULL;
}

void ecf_xml_enter(ecf_field_input *input, const ecf_element *element)
{
    input->rest.at = element->start;
}

/* ---- Paths ----------------------------------------------------------------------------------- */

typedef struct {
    bool any_depth;
    char name[64], key[64], value[256];
    long position; /* from 1, among the siblings of that name; or 0 */
    const char *rest;
} step;

static bool read_step(const char *path, step *s)
{
    *s = (step){.any_depth = strncmp(path, "//", 2) == 0};
    int used = 0;
    if (*path != '/' || sscanf(path + 1 + s->any_depth, "%63[^/[]%n", s->name, &used) != 1)
        return false;
    s->rest = path + 1 + s->any_depth + used;
    if (*s->rest != '[')
        return true;
    char digits[10] = "0";
    used = 0;
    if (sscanf(s->rest, "[%9[0-9]]%n", digits, &used) != 1)
        sscanf(s->rest, "[@%63[^= ] = %*1[\"']%255[^\"']%*1[\"']]%n", s->key, s->value, &used);
    s->position = strtol(digits, NULL, 10);
    s->rest += used;
    return used > 0;
}

/* Each element that is looked at is charged to the file's work, so that no search is endless. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the tree */
static const ecf_element *find_from(ecf_field_file *file, const ecf_element *first,
                                    const char *path)
{
    step s;
    if (!first || !read_step(path, &s))
        return NULL;
    const ecf_element *found = NULL;
    long position = 0;
    for (const ecf_element *e = first; e && !found && file->bytes_spent <= ECF_FIELD_WORK_MAX;
         e = e->next) {
        file->bytes_spent += sizeof s;
        if (strcmp(e->name, s.name) == 0 && (++position == s.position || s.position == 0) &&
            (!*s.key || strcmp(ecf_xml_attribute(e, s.key, ""), s.value) == 0))
            found = *s.rest ? find_from(file, e->first_child, s.rest) : e;
        if (!found && s.any_depth)
            found = find_from(file, e->first_child, path);
    }
    return found;
}

const ecf_element *ecf_xml_find(ecf_field_input *input, const ecf_element *root, const char *path)
{
    return find_from(input->file, root, path);
}
