#include "settings/nodes_file.h"

#include "base/error.h"
#include "grid/check.h"
#include "text/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The only column, or the one that is headed by the direction's letter. */
static ecf_status find_column(const ecf_table *table, int d, size_t *column, ecf_error *error)
{
    const char name[] = {(char)('x' + d), '\0'};
    *column = 0;
    if (table->width == 1 || ecf_table_find(table, name, column, NULL) == ECF_OK)
        return ECF_OK;
    return ECF_TABLE_FAIL(table, ecf_table_line(table, 0, 0), error,
                          "there are %zu columns: give one coordinate on each line, or head their "
                          "column '%s'",
                          table->width, name);
}

/* A table may have text around it. Here that would hide a mistyped first or last coordinate. */
static ecf_status check_text(const ecf_table *table, ecf_error *error)
{
    if (table->first_footer)
        return ECF_TABLE_FAIL(table, table->first_footer, error,
                              "this is not a coordinate; start a remark with #");
    for (const ecf_row *row = table->source.rows; row < table->data[0]; row++) {
        const char *const text = row->text + strspn(row->text, " \t\"+-.");
        if (!row->comment && *text >= '0' && *text <= '9')
            return ECF_TABLE_FAIL(table, row->line, error, "'%.60s' is not a bare number",
                                  row->text);
    }
    return ECF_OK;
}

static ecf_status check_count(const ecf_table *table, int d, int64_t wanted, int order,
                              ecf_error *error)
{
    const size_t count = table->count, least = (size_t)ecf_grid_least_nodes(order, true);
    const size_t fault = wanted > 0 && (size_t)wanted < count ? (size_t)wanted : count - 1;
    const int line = ecf_table_line(table, fault, 0);
    if (wanted > 0 && count != (size_t)wanted)
        return ECF_TABLE_FAIL(table, line, error,
                              "the file has %zu nodes, but the cells give %c %lld. Both count the "
                              "nodes, with one on each face",
                              count, 'x' + d, (long long)wanted);
    if (count < least)
        return ECF_TABLE_FAIL(
            table, line, error,
            "the file ends after %zu nodes, and order %d needs %zu between two faces", count, order,
            least);
    return ECF_OK;
}

static ecf_status check_spacing(const ecf_table *table, int d, int order,
                                const ecf_coordinates *nodes, ecf_error *error)
{
    for (size_t row = 0; row < table->count; row++)
        if (!isfinite(nodes->x[row]))
            return ECF_TABLE_FAIL(table, ecf_table_line(table, row, 0), error,
                                  "the coordinate is missing, or not finite");
    ecf_grid grid = {.dims = d + 1};
    ecf_boundaries boundaries = {0};
    grid.cells[d] = nodes->count;
    boundaries.face[d][0].kind = boundaries.face[d][1].kind = ECF_SLIP;
    boundaries.nodes[d] = nodes->x;
    const ecf_geometry geometry = ecf_geometry_make(&grid, &boundaries, order);
    int64_t node;
    ecf_error cause;
    if (ecf_grid_check_nodes(&geometry, d, &node, &cause) == ECF_OK)
        return ECF_OK;
    return ECF_TABLE_FAIL(table, ecf_table_line(table, (size_t)node, 0), error, "%s",
                          cause.message);
}

static ecf_status take_nodes(const ecf_table *table, int d, int64_t wanted, int order,
                             ecf_coordinates *nodes, ecf_error *error)
{
    size_t column;
    ECF_TRY(find_column(table, d, &column, error));
    ECF_TRY(check_text(table, error));
    *nodes = (ecf_coordinates){calloc(table->count, sizeof *nodes->x), (int64_t)table->count};
    if (!nodes->x)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(ecf_table_numbers(table, column, nodes->x, error));
    ECF_TRY(check_count(table, d, wanted, order, error));
    return check_spacing(table, d, order, nodes, error);
}

ecf_status ecf_nodes_read(const char *path, int d, int64_t wanted, int order,
                          ecf_coordinates *nodes, ecf_error *error)
{
    static const ecf_table_spec spec = {.max_bytes = 1 << 28, .max_rows = 1 << 22};
    *nodes = (ecf_coordinates){0};
    if (strcmp(path, "-") == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "nodes-%c needs a file, because every rank reads it and case.ini names it",
                        'x' + d);
    ecf_table table;
    ecf_status status = ecf_table_read(path, &spec, &table, error);
    if (status == ECF_OK)
        status = take_nodes(&table, d, wanted, order, nodes, error);
    ecf_table_free(&table);
    return status;
}
