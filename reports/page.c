#include "reports/page.h"

#include "reports/page_style.h"
#include "reports/pool.h"
#include "reports/style.h"
#include "text/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FIGURE_FOLDER "figures"

enum {
    PAGE_VERSION = 1,
    MOST_COLUMNS = 64
};

typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} buffer;

struct ecf_page {
    ecf_pool pool;
    const char *folder, *title, *subtitle;
    buffer body, contents;
    int sections, figures, tables;

    size_t columns, column; /* of the open table, if columns > 0 */
    bool is_number[MOST_COLUMNS];

    ecf_status figure_status; /* of the first figure that failed */
    ecf_error figure_error;
};

static const char *const tone_classes[] = {"plain", "good", "caution", "bad"};

/* Sets `text` from the variable arguments that follow `format`. */
#define FORMAT_ARGUMENTS(text, page, format)                                                       \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        (text) = ecf_pool_vformat(&(page)->pool, format, arguments);                               \
        va_end(arguments);                                                                         \
    } while (0)

/* The one way by which a text enters the page: escaped, between two pieces of our own markup. */
static void put(ecf_page *page, FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    for (const char *c = ecf_pool_printable(&page->pool, text, "\n\t"); c && *c; c++) {
        const char *const entity = *c == '&'   ? "&amp;"
                                   : *c == '<' ? "&lt;"
                                   : *c == '>' ? "&gt;"
                                   : *c == '"' ? "&quot;"
                                               : NULL;
        if (entity)
            fputs(entity, out);
        else
            fputc(*c, out);
    }
    fputs(after, out);
}

static void add(ecf_page *page, const char *before, const char *text, const char *after)
{
    put(page, page->body.stream, before, text, after);
}

ecf_page *ecf_page_create(const char *folder, const char *title, const char *subtitle)
{
    ecf_page *const page = calloc(1, sizeof *page);
    if (!page)
        return NULL;
    page->folder = ecf_pool_format(&page->pool, "%s", folder);
    page->title = ecf_pool_printable(&page->pool, title, "");
    page->subtitle = ecf_pool_printable(&page->pool, subtitle, "");
    page->body.stream = open_memstream(&page->body.text, &page->body.size);
    page->contents.stream = open_memstream(&page->contents.text, &page->contents.size);
    if (page->body.stream && page->contents.stream && !page->pool.failed)
        return page;
    ecf_page_free(page);
    return NULL;
}

static void free_buffer(buffer *memory)
{
    if (memory->stream)
        fclose(memory->stream);
    free(memory->text);
}

void ecf_page_free(ecf_page *page)
{
    if (!page)
        return;
    free_buffer(&page->body);
    free_buffer(&page->contents);
    ecf_pool_free(&page->pool);
    free(page);
}

/* Ends the open table. False if there is no page to add to. */
static bool begin_block(ecf_page *page)
{
    if (page && page->columns > 0) {
        fputs(page->column > 0 ? "</tr>" : "", page->body.stream);
        fputs("</tbody></table></div>\n", page->body.stream);
        page->columns = page->column = 0;
    }
    return page != NULL;
}

/* ---- Text ------------------------------------------------------------------------------------ */

void ecf_page_verdict(ecf_page *page, ecf_tone tone, const char *headline, const char *format, ...)
{
    if (!begin_block(page))
        return;
    const char *text;
    FORMAT_ARGUMENTS(text, page, format);
    fprintf(page->body.stream, "<div class=\"verdict %s\">", tone_classes[tone]);
    add(page, "<strong>", headline, "</strong>");
    add(page, "<p>", text, "</p></div>\n");
}

void ecf_page_section(ecf_page *page, const char *title)
{
    if (!begin_block(page))
        return;
    fprintf(page->body.stream, "<h2 id=\"section-%d\">", ++page->sections);
    add(page, "", title, "</h2>\n");
    fprintf(page->contents.stream, "<a href=\"#section-%d\">", page->sections);
    put(page, page->contents.stream, "", title, "</a>\n");
}

void ecf_page_subsection(ecf_page *page, const char *title)
{
    if (begin_block(page))
        add(page, "<h3>", title, "</h3>\n");
}

void ecf_page_paragraph(ecf_page *page, const char *format, ...)
{
    if (!begin_block(page))
        return;
    const char *text;
    FORMAT_ARGUMENTS(text, page, format);
    add(page, "<p>", text, "</p>\n");
}

void ecf_page_code(ecf_page *page, const char *text)
{
    if (begin_block(page))
        add(page, "<pre>", text, "</pre>\n");
}

void ecf_page_fold(ecf_page *page, const char *summary)
{
    if (begin_block(page))
        add(page, "<details><summary>", summary, "</summary>\n");
}

void ecf_page_end_fold(ecf_page *page)
{
    if (begin_block(page))
        fputs("</details>\n", page->body.stream);
}

void ecf_page_facts(ecf_page *page, const json_t *object)
{
    if (!begin_block(page))
        return;
    fputs("<dl>\n", page->body.stream);
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)object, key, value) {
        add(page, "<dt>", key, "</dt><dd>");
        if (json_is_object(value)) {
            ecf_page_facts(page, value);
        } else if (json_is_string(value)) {
            add(page, "", json_string_value(value), "");
        } else {
            char *const text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
            add(page, "", text, "");
            free(text);
        }
        fputs("</dd>\n", page->body.stream);
    }
    fputs("</dl>\n", page->body.stream);
}

/* ---- Tables ---------------------------------------------------------------------------------- */

void ecf_page_table(ecf_page *page, const char *caption, const char *columns)
{
    if (!begin_block(page))
        return;
    fputs("<div class=\"table\"><table>\n", page->body.stream);
    if (caption) {
        fprintf(page->body.stream, "<caption><b>Table %d.</b> ", ++page->tables);
        add(page, "", caption, "</caption>\n");
    }
    fputs("<thead><tr>", page->body.stream);
    char *rest = ecf_pool_printable(&page->pool, columns, "");
    for (const char *name; page->columns < MOST_COLUMNS && (name = strsep(&rest, "|"));) {
        const bool is_number = page->is_number[page->columns++] = *name == '>';
        add(page, is_number ? "<th class=\"number\">" : "<th>", name + is_number, "</th>");
    }
    fputs("</tr></thead><tbody>\n", page->body.stream);
}

static void add_cell(ecf_page *page, const char *before, const char *text, const char *after)
{
    if (page->columns == 0)
        return;
    fputs(page->column == 0 ? "<tr>" : "", page->body.stream);
    fputs(page->is_number[page->column] ? "<td class=\"number\">" : "<td>", page->body.stream);
    add(page, before, text, after);
    page->column = (page->column + 1) % page->columns;
    fputs(page->column == 0 ? "</td></tr>\n" : "</td>", page->body.stream);
}

void ecf_page_cell(ecf_page *page, const char *format, ...)
{
    if (!page)
        return;
    const char *text;
    FORMAT_ARGUMENTS(text, page, format);
    add_cell(page, "", text, "");
}

void ecf_page_cell_number(ecf_page *page, double value, int digits)
{
    ecf_page_cell(page, "%s", ecf_pretty(value, digits).text);
}

void ecf_page_cell_code(ecf_page *page, const char *text)
{
    if (page)
        add_cell(page, "<code>", text, "</code>");
}

void ecf_page_cell_badge(ecf_page *page, ecf_tone tone, const char *text)
{
    if (page)
        add_cell(page,
                 ecf_pool_format(&page->pool, "<span class=\"badge %s\">", tone_classes[tone]),
                 text, "</span>");
}

void ecf_page_cell_flux(ecf_page *page, const char *flux)
{
    if (!page)
        return;
    const ecf_style *const style = ecf_flux_style(flux);
    add_cell(page,
             ecf_pool_format(&page->pool, "<span class=\"flux\"><i style=\"color:%s\">%s</i>",
                             style ? style->colour : "inherit", style ? style->glyph : ""),
             flux, "</span>");
}

/* ---- Figures --------------------------------------------------------------------------------- */

/* As an image, an SVG file can neither run a script nor clash with the names in another. */
static ecf_status add_picture(ecf_page *page, const char *path, const char *name, ecf_error *error)
{
    FILE *const picture = fopen(path, "rb");
    if (!picture)
        return ecf_fail_file(error, "read", path, errno);
    FILE *const out = page->body.stream;
    add(page, "<img alt=\"", name, "\" src=\"data:image/svg+xml,");
    for (int byte; (byte = getc(picture)) != EOF;) {
        if (byte == '\n' || byte == '\t')
            fputc(' ', out);
        else if (byte < ' ' || byte > '~' || strchr("\"#%&<>", byte))
            fprintf(out, "%%%02X", (unsigned)byte);
        else
            fputc(byte, out);
    }
    fputs("\">\n", out);
    const bool failed = ferror(picture);
    fclose(picture);
    return failed ? ecf_fail_file(error, "read", path, EIO) : ECF_OK;
}

static bool draw(ecf_page *page, const ecf_figure *figure)
{
    const char *const name = ecf_figure_name(figure);
    const char *const folder = ecf_pool_format(&page->pool, "%s/" FIGURE_FOLDER, page->folder);
    ecf_error error;
    ecf_status status = ecf_figure_write(page->pool.failed ? NULL : figure, folder, &error);
    if (status == ECF_OK)
        status = add_picture(page, ecf_pool_format(&page->pool, "%s/%s.svg", folder, name), name,
                             &error);
    if (status == ECF_OK)
        return true;
    ecf_page_verdict(page, ECF_TONE_BAD, "This figure could not be drawn", "%s.", error.message);
    if (page->figure_status == ECF_OK) {
        page->figure_status = status;
        page->figure_error = error;
    }
    return false;
}

static void add_file_links(ecf_page *page, const char *name, bool drawn)
{
    static const char *const files[][2] = {
        {"svg", "SVG"}, {"pdf", "PDF"}, {"csv", "CSV"}, {"gp", "gnuplot"}};
    fputs(" <span class=\"files\">", page->body.stream);
    for (size_t i = drawn ? 0 : 2; i < ECF_COUNT(files); i++)
        fprintf(page->body.stream, "<a href=\"" FIGURE_FOLDER "/%s.%s\">%s</a>", name, files[i][0],
                files[i][1]);
    fputs("</span>", page->body.stream);
}

void ecf_page_figure(ecf_page *page, ecf_figure *figure, const char *command, const char *format,
                     ...)
{
    if (begin_block(page)) {
        const char *caption;
        FORMAT_ARGUMENTS(caption, page, format);
        fprintf(page->body.stream, "<figure id=\"%s\">\n", ecf_figure_name(figure));
        const bool drawn = draw(page, figure);
        fprintf(page->body.stream, "<figcaption><b>Figure %d.</b> ", ++page->figures);
        add(page, "", caption, "");
        add_file_links(page, ecf_figure_name(figure), drawn);
        if (command)
            ecf_page_code(page, command);
        fputs("</figcaption></figure>\n", page->body.stream);
    }
    ecf_figure_free(figure);
}

/* ---- Saving ---------------------------------------------------------------------------------- */

static void print_page(ecf_page *page, FILE *out)
{
    fprintf(out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            "<meta name=\"generator\" content=\"ecflux %s, page format version %d\">\n",
            ECF_VERSION, PAGE_VERSION);
    put(page, out, "<title>", page->title, "</title>\n");
    fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n", ecf_page_style);
    put(page, out, "<header><h1>", page->title, "</h1>\n");
    if (page->subtitle)
        put(page, out, "<p>", page->subtitle, "</p>\n");
    if (page->sections > 2)
        fprintf(out, "<nav>\n%s</nav>\n", page->contents.text);
    fprintf(out, "</header>\n<main>\n%s</main>\n</body>\n</html>\n", page->body.text);
}

static bool is_whole(const buffer *memory)
{
    return fflush(memory->stream) == 0 && !ferror(memory->stream);
}

ecf_status ecf_page_save(ecf_page *page, const char *name, ecf_error *error)
{
    if (!begin_block(page) || !is_whole(&page->body) || !is_whole(&page->contents) ||
        page->pool.failed)
        return ECF_FAIL_MEMORY(error);
    ecf_path path;
    ecf_draft draft;
    ECF_TRY(ecf_path_join(&path, page->folder, name, error));
    ECF_TRY(ecf_make_folders(page->folder, error));
    ECF_TRY(ecf_draft_begin(&draft, path.text, error));
    print_page(page, draft.stream);
    ECF_TRY(ecf_draft_commit(&draft, error));
    if (page->figure_status != ECF_OK)
        return ECF_FAIL(error, page->figure_status, "%s", page->figure_error.message);
    return ECF_OK;
}
