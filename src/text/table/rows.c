#include "text/table/rows.h"

#include "base/error.h"
#include "text/table/markup.h"
#include "text/table/prose.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_ROWS = 2000 /* so many rows choose the separator */
};

/* ---- Cells ----------------------------------------------------------------------------------- */

static bool separates(const char *at, char separator)
{
    if (separator == ' ')
        return *at == ' ' || *at == '\t';
    if (separator == ECF_WIDE_GAP)
        return *at == '\t' || (*at == ' ' && (at[1] == ' ' || at[1] == '\t'));
    return *at == separator;
}

/* Copies one cell without its quotes, and returns what follows it. */
static const char *copy_cell(const char *in, char separator, char *out)
{
    in += strspn(in, " ");
    in += in[0] == '=' && in[1] == '"';
    if (*in == '"') {
        for (in++; *in && (*in != '"' || in[1] == '"'); in += *in == '"' ? 2 : 1)
            *out++ = *in;
        in += *in == '"';
    }
    while (*in && !separates(in, separator)) {
        if (separator == '|' && in[0] == '\\' && in[1] == '|')
            *out++ = *in++; /* Markdown's bar inside a cell */
        *out++ = *in++;
    }
    *out = '\0';
    return in;
}

void ecf_row_split(ecf_row *row, char separator)
{
    const bool by_blanks = separator == ' ' || separator == ECF_WIDE_GAP;
    char *out = row->storage;
    const char *in = row->text;
    if (separator == '|' && in[strspn(in, " \t")] == '|')
        in = strchr(in, '|') + 1; /* the table's edge */
    row->count = 0;
    for (size_t column = 0;; column++, in++) {
        in = copy_cell(by_blanks ? in + strspn(in, " \t") : in, separator, out);
        const size_t length = strlen(out);
        const char *const cell = ecf_text_trim(out);
        out += length + 1;
        if (column < ECF_TABLE_MAX_COLUMNS)
            row->cells[column] = ecf_cell_read(cell);
        if (*cell)
            row->count = column + 1;
        if (!*in)
            break;
    }
}

const ecf_cell *ecf_row_cell(const ecf_row *row, size_t column)
{
    static const ecf_cell empty = {.text = "", .value = NAN, .kind = ECF_CELL_MISSING};
    return column < row->count && column < ECF_TABLE_MAX_COLUMNS ? &row->cells[column] : &empty;
}

size_t ecf_row_count(const ecf_row *row, ecf_cell_kind kind, size_t *first)
{
    size_t count = 0;
    for (size_t column = 0; column < row->count && column < ECF_TABLE_MAX_COLUMNS; column++)
        if (row->cells[column].kind == kind && count++ == 0 && first)
            *first = column;
    return count;
}

/* ---- The separator --------------------------------------------------------------------------- */

/* A wrong separator leaves cells such as "1 0", which start as numbers do and are none. */
static long count_fragments(const ecf_row *row)
{
    long fragments = 0;
    for (size_t column = 0; column < row->count && column < ECF_TABLE_MAX_COLUMNS; column++)
        fragments += row->cells[column].kind == ECF_CELL_TEXT &&
                     strchr("0123456789", *row->cells[column].text);
    return fragments;
}

/* Two for each number beyond the fragments, and one if the rows are equally long. */
static long score(ecf_rows *rows, char separator)
{
    long total = 0;
    size_t width = 0;
    bool even = true;
    for (size_t i = 0; i < rows->count; i += 1 + rows->count / SAMPLE_ROWS) {
        ecf_row *const row = &rows->rows[i];
        ecf_row_split(row, separator);
        const size_t numbers = row->comment ? 0 : ecf_row_count(row, ECF_CELL_NUMBER, NULL);
        const long gain = (long)numbers - (numbers ? count_fragments(row) : 0);
        const bool is_prose = separator == ' ' && 2 * numbers < row->count;
        if (gain <= 0 || is_prose)
            continue;
        even &= width == 0 || width == row->count;
        width = row->count;
        total += gain;
    }
    return 2 * total + even;
}

/* Under the heading of a single column, "0,5" is one number. */
static bool has_one_heading(const ecf_rows *rows, bool (*is_heading)(const char *))
{
    size_t first = 0;
    while (first < rows->count && !strchr("0123456789+-", *rows->rows[first].text))
        first++;
    const char *const above = first > 0 && first < rows->count ? rows->rows[first - 1].text : ",";
    return !strpbrk(above, ",;|\t") && !strpbrk(rows->rows[first].text, " |\t") &&
           !ecf_text_ends_with(rows->rows[first].text, ",") && is_heading(above);
}

/* Some programs set their rates off from their errors by a comma or a bar, between blanks. */
static void drop_stray_separators(ecf_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count && row->count <= ECF_TABLE_MAX_COLUMNS; i++) {
        const size_t length = strlen(row->cells[i].text);
        char *const text = row->storage + (row->cells[i].text - row->storage);
        const bool is_stray =
            length > 0 && strchr(",;|", text[length - 1]) &&
            (length == 1 ? count > 0 && row->cells[count - 1].kind == ECF_CELL_NUMBER
                         : strchr(text, '.') && strchr("0123456789", *text));
        if (is_stray)
            text[length - 1] = '\0';
        if (!is_stray || length > 1)
            row->cells[count++] = is_stray ? ecf_cell_read(text) : row->cells[i];
    }
    row->count = count ? count : row->count;
}

/* A tie goes to the separator that is least likely to stand inside a number. */
static char best_separator(ecf_rows *rows, bool (*is_heading)(const char *))
{
    if (is_heading && has_one_heading(rows, is_heading))
        return ';';
    static const char separators[] = {';', '\t', '|', ',', ' '};
    size_t best = 0;
    long best_score = 0;
    for (size_t i = 0; i < ECF_COUNT(separators); i++) {
        const long points = score(rows, separators[i]);
        if (points > best_score) {
            best = i;
            best_score = points;
        }
    }
    return separators[best];
}

/* ---- Lines ----------------------------------------------------------------------------------- */

/* The closing quote of a spreadsheet's heading, which may have line breaks in it; or NULL. A line
 * that starts with a digit may be a row, between stray quotes. */
static char *end_of_heading(char *quote)
{
    for (char *c = quote + 1; *c && c - quote <= 100; c++) {
        if (*c == '"')
            return strchr(",;\t\n", c[1]) ? c : NULL;
        if (*c == '\n' && strchr("0123456789", c[1]) && c[strcspn(c, ",;\t\"")] != '"')
            break;
    }
    return NULL;
}

/* Ends the row at `text`, counts its line ends, and returns the next or NULL. */
static char *end_row(char *text, int *line)
{
    for (char *c = text; *c; c++) {
        if (*c == '\n' || *c == ECF_ROW_END) {
            *line += *c == '\n';
            *c = '\0';
            return c + 1;
        }
        const char *const close =
            *c == '"' && (c == text || strchr(",;\t", c[-1])) ? end_of_heading(c) : NULL;
        for (; close && c < close; c++)
            if (*c == '\n') {
                *c = ' ';
                ++*line;
            }
    }
    return NULL;
}

static void cut_trailing_comment(char *text)
{
    for (char *c = strpbrk(text + 1, "#!"); c; c = strpbrk(c + 1, "#!"))
        if (strchr(" \t", c[-1]) && c[1] == ' ') {
            if (!strchr(text, '"'))
                *c = '\0';
            return;
        }
}

/* A spreadsheet writes #REF! for a broken cell, and #### for one that is too narrow. */
static bool is_comment(const char *text)
{
    const char *const rest = text + strspn(text, "#");
    const bool only_marks = !rest[strspn(rest, " \t,;0123456789#")];
    const bool is_overflow =
        rest - text >= 3 &&
        (only_marks ? strpbrk(rest, "0123456789") || (strpbrk(rest, ",;\t") && strchr(rest, '#'))
                    : strpbrk(rest, ".,;-") && ecf_line_might_be_data(rest, NULL));
    if (is_overflow || ecf_cell_error_length(text) > 0)
        return false;
    return strchr("#%!", *text) || strncmp(text, "//", 2) == 0;
}

/* Single dashes, as in "-,-", may be missing values. */
static bool is_empty_or_rule(const char *text)
{
    if (text[strspn(text, " \t\f,;|&\"-=+:_#%!/`~")])
        return false;
    return *text == '#' ? is_comment(text) : !strchr(text, '-') || strstr(text, "--");
}

/* No separator gives more cells than this. */
static size_t most_cells(const char *text)
{
    size_t count = 1;
    for (const char *c = text; (c = strpbrk(c, ",;|&\t ")); c++)
        count += *c != ' ' || c[1] != ' ';
    return count < ECF_TABLE_MAX_COLUMNS ? count : ECF_TABLE_MAX_COLUMNS;
}

static ecf_status find_rows(ecf_rows *rows, size_t max_rows, ecf_error *error)
{
    int line = 1, emptied = 0;
    for (char *rest = rows->text; rest;) {
        char *const text = rest;
        ecf_row row = {.line = line, .text = text, .storage = rows->storage + (text - rows->text)};
        rest = end_row(text, &line);
        const char *const start = text + strspn(text, " \t");
        if (is_empty_or_rule(start)) {
            if (!emptied && !start[strspn(start, " \t,;\"")] && strpbrk(start, ",;\""))
                emptied = row.line;
            if (emptied == row.line && strchr(start, '"'))
                rows->emptied = emptied;
            continue;
        }
        row.emptied = emptied;
        emptied = rows->emptied = 0;
        row.comment = is_comment(start);
        if (row.comment)
            row.text = start + strspn(start, "#%!/");
        else if (strchr("0123456789+-.", *start))
            cut_trailing_comment(text);
        if (rows->count == max_rows)
            return ECF_FAIL(error, ECF_INVALID, "there are more than %zu lines that are not empty",
                            max_rows);
        row.count = most_cells(row.text); /* until it is split */
        rows->rows[rows->count++] = row;
    }
    return ECF_OK;
}

static ecf_status make_room_for_cells(ecf_rows *rows, ecf_error *error)
{
    size_t total = 0;
    for (size_t i = 0; i < rows->count; i++)
        total += rows->rows[i].count;
    ecf_cell *next = rows->cells = calloc(total + 1, sizeof *rows->cells);
    if (!next)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < rows->count; next += rows->rows[i++].count)
        rows->rows[i].cells = next;
    return ECF_OK;
}

ecf_status ecf_rows_create(char *text, size_t max_rows, bool (*is_heading)(const char *),
                           ecf_rows *rows, ecf_error *error)
{
    ecf_text_plain_spaces(text);
    ecf_markup_plain_boxes(text);
    const bool is_latex = ecf_markup_is_latex(text);
    *rows = (ecf_rows){.text = is_latex ? ecf_markup_latex_rows(text) : text};
    if (is_latex)
        free(text);
    rows->storage = rows->text ? malloc(strlen(rows->text) + 1) : NULL;
    size_t lines = 1;
    for (const char *c = rows->text; c && (c = strpbrk(c, (const char[]){'\n', ECF_ROW_END, '\0'}));
         c++)
        lines++;
    rows->rows = calloc(lines < max_rows ? lines : max_rows, sizeof *rows->rows);
    if (!rows->storage || !rows->rows)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(find_rows(rows, max_rows, error));
    ECF_TRY(make_room_for_cells(rows, error));
    rows->separator = (char)(is_latex ? '&' : best_separator(rows, is_heading));
    for (size_t i = 0; i < rows->count; i++) {
        ecf_row_split(&rows->rows[i], rows->separator);
        if (rows->separator == ' ')
            drop_stray_separators(&rows->rows[i]);
    }
    return ECF_OK;
}

void ecf_rows_free(ecf_rows *rows)
{
    free(rows->text);
    free(rows->storage);
    free(rows->rows);
    free(rows->cells);
    *rows = (ecf_rows){0};
}
