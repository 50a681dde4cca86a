#include "verify/order/rows.h"

#include "base/error.h"
#include "text/text.h"
#include "verify/order/cell.h"

#include <stdlib.h>
#include <string.h>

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
    while (*in && !separates(in, separator))
        *out++ = *in++;
    *out = '\0';
    return in;
}

void ecf_row_split(ecf_row *row, char separator)
{
    const bool by_blanks = separator == ' ' || separator == ECF_WIDE_GAP;
    char *out = row->storage;
    const char *in = row->text;
    row->count = 0;
    for (size_t column = 0;; column++, in++) {
        in = copy_cell(by_blanks ? in + strspn(in, " \t") : in, separator, out);
        const size_t length = strlen(out);
        const char *const cell = ecf_text_trim(out);
        out += length + 1;
        if (column < ECF_TABLE_MAX_COLUMNS)
            row->cells[column] = cell;
        if (*cell)
            row->count = column + 1;
        if (!*in)
            break;
    }
}

const char *ecf_row_cell(const ecf_row *row, size_t column)
{
    return column < row->count && column < ECF_TABLE_MAX_COLUMNS ? row->cells[column] : "";
}

size_t ecf_row_numbers(const ecf_row *row, size_t *first)
{
    size_t numbers = 0;
    for (size_t column = 0; column < row->count && column < ECF_TABLE_MAX_COLUMNS; column++)
        if (ecf_cell_read(row->cells[column]).kind == ECF_CELL_NUMBER && numbers++ == 0 && first)
            *first = column;
    return numbers;
}

/* ---- The separator --------------------------------------------------------------------------- */

/* A wrong separator leaves cells such as "1 0", which start as numbers do and are none. */
static long count_fragments(const ecf_row *row)
{
    long fragments = 0;
    for (size_t column = 0; column < row->count && column < ECF_TABLE_MAX_COLUMNS; column++)
        fragments += strchr("0123456789", *row->cells[column]) &&
                     ecf_cell_read(row->cells[column]).kind == ECF_CELL_TEXT;
    return fragments;
}

/* Scores two for each number beyond the fragments, and one if the rows are equally long. */
static long split_all(ecf_rows *rows, char separator)
{
    long total = 0;
    size_t width = 0;
    bool even = true;
    for (ecf_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        ecf_row_split(row, separator);
        const size_t numbers = row->comment ? 0 : ecf_row_numbers(row, NULL);
        const long gain = (long)numbers - (numbers ? count_fragments(row) : 0);
        const bool is_prose = separator == ' ' && 2 * numbers < row->count;
        if (gain <= 0 || is_prose)
            continue;
        even &= width == 0 || width == row->count;
        width = row->count;
        total += gain;
    }
    rows->separator = separator;
    return 2 * total + even;
}

/* A tie goes to the separator that is least likely to stand inside a number. */
static void split_at_best(ecf_rows *rows)
{
    static const char separators[] = {';', '\t', '|', ',', ' '};
    size_t best = 0;
    long best_score = 0;
    for (size_t i = 0; i < ECF_COUNT(separators); i++) {
        const long score = split_all(rows, separators[i]);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    split_all(rows, separators[best]);
}

/* ---- Lines ----------------------------------------------------------------------------------- */

/* Ends the line at `text`, and returns the next or NULL. A spreadsheet's heading may have line
 * breaks inside its quotes. */
static char *end_line(char *text, int *line)
{
    for (char *c = text; *c; c++) {
        if (*c == '\n') {
            *c = '\0';
            return c + 1;
        }
        char *const close =
            *c == '"' && (c == text || strchr(",;\t", c[-1])) ? strchr(c + 1, '"') : NULL;
        if (!close || close - c > 100 || !strchr(",;\t\n", close[1]))
            continue;
        for (; c < close; c++)
            if (*c == '\n') {
                *c = ' ';
                ++*line;
            }
    }
    return NULL;
}

static void cut_trailing_comment(char *text)
{
    for (char *c = text + 1; *c; c++)
        if (strchr("#!", *c) && strchr(" \t", c[-1]) && c[1] == ' ' && !strchr(text, '"')) {
            *c = '\0';
            return;
        }
}

static ecf_status find_rows(ecf_rows *rows, ecf_error *error)
{
    int line = 1;
    for (char *rest = rows->text; rest; line++) {
        char *const text = rest;
        ecf_row row = {.line = line, .text = text, .storage = rows->storage + (text - rows->text)};
        rest = end_line(text, &line);
        const char *const start = text + strspn(text, " \t");
        if (!start[strspn(start, " \t\f,;|\"-=+:_#%!/")])
            continue;
        row.comment = strchr("#%!", *start) || strncmp(start, "//", 2) == 0;
        if (row.comment)
            row.text = start + strspn(start, "#%!/");
        else if (strchr("0123456789+-.", *start))
            cut_trailing_comment(text);
        if (rows->count == ECF_TABLE_MAX_ROWS)
            return ECF_FAIL(error, ECF_INVALID, "there are more than %d lines that are not empty",
                            ECF_TABLE_MAX_ROWS);
        rows->rows[rows->count++] = row;
    }
    return ECF_OK;
}

static ecf_status fill(ecf_rows *rows, const char *path, ecf_error *error)
{
    ECF_TRY(ecf_text_read(path, ECF_TABLE_MAX_BYTES, &rows->text, error));
    ecf_text_plain_spaces(rows->text);
    rows->storage = malloc(strlen(rows->text) + 1);
    if (!rows->storage)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = find_rows(rows, error);
    if (status == ECF_OK)
        split_at_best(rows);
    else
        ecf_error_prepend(error, "%s: ", path);
    return status;
}

ecf_status ecf_rows_read(const char *path, ecf_rows **rows, ecf_error *error)
{
    *rows = calloc(1, sizeof **rows);
    if (!*rows)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = fill(*rows, path, error);
    if (status != ECF_OK) {
        ecf_rows_free(*rows);
        *rows = NULL;
    }
    return status;
}

void ecf_rows_free(ecf_rows *rows)
{
    if (!rows)
        return;
    free(rows->text);
    free(rows->storage);
    free(rows);
}
