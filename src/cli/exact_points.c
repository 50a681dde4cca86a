/* A user's points. Each row of the answer must be that of a row of the file, so a line that might
 * be a point is never passed over. */
#include "cli/exact_points.h"
#include "base/error.h"
#include "text/table/table.h"

#include <ctype.h>
#include <math.h>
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

static bool names_an_axis(const char *heading)
{
    const char *unit;
    return axis_of(heading, &unit) >= 0;
}

static bool is_metres(const char *unit)
{
    static const char *const marks = " []()/";
    unit += strspn(unit, marks);
    unit += *unit == 'm';
    return unit[strspn(unit, marks)] == '\0';
}

/* Without a header, more than one column could be an index and x as well as x and y. */
static ecf_status find_axes(const ecf_table *table, size_t columns[3], int *dims, ecf_error *error)
{
    bool found[3] = {table->width == 1 && !*table->columns[0].heading};
    for (size_t i = 0; i < table->width; i++) {
        const ecf_table_column *const column = &table->columns[i];
        const char *unit;
        const int axis = axis_of(column->heading, &unit);
        if (column->unsure || column->shared)
            return ECF_FAIL(error, ECF_INVALID,
                            "the header of %s does not have one name for each of its %zu columns",
                            table->path, table->width);
        if (axis < 0)
            continue;
        if (found[axis])
            return ECF_FAIL(error, ECF_INVALID, "%s has two columns named %c", table->path,
                            'x' + axis);
        if (!is_metres(unit) || !is_metres(column->unit))
            return ECF_FAIL(error, ECF_INVALID, "%s: the column '%s' must be in metres",
                            table->path, column->name);
        found[axis] = true;
        columns[axis] = i;
    }
    *dims = found[2] ? 3 : found[1] ? 2 : 1;
    if (!found[0] || (found[2] && !found[1]))
        return ECF_FAIL(error, ECF_INVALID,
                        "%s needs a header that names its columns: x, or x y, or x y z",
                        table->path);
    return ECF_OK;
}

static ecf_status take_points(ecf_exact_table *solution, const ecf_table *table, int *dims,
                              ecf_error *error)
{
    size_t columns[3] = {0};
    ECF_TRY(find_axes(table, columns, dims, error));
    if (table->first_footer)
        return ECF_TABLE_FAIL(table, table->first_footer, error,
                              "this is not a point. If it is a comment, start it with #");
    ECF_TRY(ecf_exact_table_allocate(solution, (double)table->count, error));
    for (int d = 0; d < *dims; d++) {
        ECF_TRY(ecf_table_numbers(table, columns[d], solution->columns[d], error));
        for (size_t row = 0; row < table->count; row++)
            if (!isfinite(solution->columns[d][row]))
                return ECF_TABLE_FAIL(table, ecf_table_line(table, row, columns[d]), error,
                                      "%c is missing or not finite", 'x' + d);
    }
    return ECF_OK;
}

ecf_status ecf_exact_table_read_points(ecf_exact_table *solution, const char *path, int *dims,
                                       ecf_error *error)
{
    const ecf_table_spec spec = {
        .max_bytes = (size_t)1 << 28, .max_rows = (size_t)1 << 28, .is_key = names_an_axis};
    ecf_table *const table = malloc(sizeof *table);
    if (!table)
        return ECF_FAIL_MEMORY(error);
    ecf_status status = ecf_table_read(path, &spec, table, error);
    if (status == ECF_OK)
        status = take_points(solution, table, dims, error);
    ecf_table_free(table);
    free(table);
    return status;
}
