/* A user's points. Each row of the answer must be that of a row of the file, so a line that might
 * be a point is never passed over. */
#include "cli/exact_points.h"
#include "base/error.h"
#include "text/number.h"
#include "text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* 0 to 2 for "x", "Y" or "z [m]", with *unit at what follows the letter; otherwise -1. */
static int axis_of(const char *heading, const char **unit)
{
    const int axis = tolower((unsigned char)*heading) - 'x';
    if (axis < 0 || axis > 2 || !strchr(" [(/", heading[1]))
        return -1;
    *unit = heading + 1;
    return axis;
}

static bool is_metres(const char *unit)
{
    static const char *const marks = " []()/";
    unit += strspn(unit, marks);
    unit += *unit == 'm';
    return unit[strspn(unit, marks)] == '\0';
}

typedef struct {
    int line, dims;
    char separator; /* or zero, for blanks */
    size_t width;   /* zero until the header is read */
    size_t columns[3];
} layout;

/* NULL past the last cell. */
static char *next_cell(char **line, char separator)
{
    if (*line && !separator)
        *line += strspn(*line, " \t");
    if (!*line || (!separator && !**line))
        return NULL;
    char *const cell = ecf_text_trim(strsep(line, separator ? (char[]){separator, 0} : " \t"));
    const size_t length = strlen(cell);
    if (length < 2 || cell[0] != '"' || cell[length - 1] != '"')
        return cell;
    cell[length - 1] = '\0';
    return ecf_text_trim(cell + 1);
}

/* Without a header, two columns could be an index and x as well as x and y. */
static ecf_status read_header(layout *form, char *line, ecf_error *error)
{
    bool found[3] = {false};
    for (const char *mark = "\t,;"; *mark; mark++)
        if (strchr(line, *mark))
            form->separator = *mark;
    for (const char *cell, *unit; (cell = next_cell(&line, form->separator)); form->width++) {
        const int axis = axis_of(cell, &unit);
        if (*cell == '[' || *cell == '(' || (axis >= 0 && !is_metres(unit)))
            return ECF_FAIL(error, ECF_INVALID,
                            "'%.80s': name the columns x, y and z, and give them in metres", cell);
        if (axis < 0)
            continue;
        if (found[axis])
            return ECF_FAIL(error, ECF_INVALID, "two columns are named %c", 'x' + axis);
        found[axis] = true;
        form->columns[axis] = form->width;
    }
    form->dims = found[2] ? 3 : found[1] ? 2 : 1;
    if (found[0] && (found[1] || !found[2]))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the table needs a header here that names its columns: x, or x y, or x y z");
}

static ecf_status read_row(const layout *form, char *line, ecf_sheet *sheet, ecf_error *error)
{
    size_t column = 0;
    for (const char *cell; (cell = next_cell(&line, form->separator)); column++)
        for (int d = 0; d < form->dims; d++)
            if (column == form->columns[d])
                ECF_TRY(ecf_number_parse(cell, &sheet->columns[d][sheet->count], error));
    if (column != form->width)
        return ECF_FAIL(error, ECF_INVALID, "it has %zu cells, and the table has %zu columns",
                        column, form->width);
    sheet->count++;
    return ECF_OK;
}

static ecf_status read_lines(layout *form, char *text, ecf_sheet *sheet, ecf_error *error)
{
    char *comment = NULL; /* the last one before the points may be their header */
    for (char *line; (line = strsep(&text, "\n"));) {
        form->line++;
        char *const start = line + strspn(line, " \t,;\"");
        const char first = *start;

        /* Among the points, #REF! is a spreadsheet's failed cell. */
        const bool is_comment = first == '#' && (form->width == 0 || strchr(" \t#", start[1]));
        if (is_comment)
            comment = start + 1;
        if (is_comment || first == '\0' || (form->line == 1 && strncmp(line, "sep=", 4) == 0))
            continue;
        if (form->width == 0 && !strchr("0123456789+-.\xe2", first)) { /* the last begins − */
            ECF_TRY(read_header(form, line, error));
            continue;
        }
        if (form->width == 0 && comment)
            ECF_TRY(read_header(form, comment, error));
        else if (form->width == 0 && strpbrk(ecf_text_trim(line), " \t,;"))
            return read_header(form, line, error);
        else if (form->width == 0)
            form->width = 1;
        ECF_TRY(read_row(form, line, sheet, error));
    }
    return sheet->count > 0 ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "there are no points");
}

ecf_status ecf_sheet_read_points(ecf_sheet *sheet, const char *path, int *dims, ecf_error *error)
{
    char *text;
    ECF_TRY(ecf_text_read(path, (size_t)1 << 28, &text, error));
    ecf_text_plain_spaces(text);
    double lines = 1;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    layout form = {.dims = 1};
    ecf_status status = ecf_sheet_allocate(sheet, lines, error);
    sheet->count = 0;
    if (status == ECF_OK)
        status = read_lines(&form, text, sheet, error);
    if (status != ECF_OK && form.line > 0)
        ecf_error_prepend(error, "%s, line %d: ", path, form.line);
    free(text);
    *dims = form.dims;
    return status;
}
