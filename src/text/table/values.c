/* The columns and numbers of a table that has been read. */
#include "base/error.h"
#include "text/number.h"
#include "text/table/markup.h"
#include "text/table/table.h"
#include "text/text.h"

#include <string.h>

const ecf_cell *ecf_table_cell(const ecf_table *table, size_t row, size_t column)
{
    const ecf_table_column *const c = &table->columns[column];
    return ecf_row_cell(c->rows[row], c->rows[row]->is_short ? c->short_index : c->index);
}

double ecf_table_value(const ecf_table *table, size_t row, size_t column)
{
    const ecf_cell *const cell = ecf_table_cell(table, row, column);
    return cell->ambiguous && table->decimal_comma ? ecf_cell_with_comma(cell) : cell->value;
}

int ecf_table_line(const ecf_table *table, size_t row, size_t column)
{
    return table->columns[column].rows[row]->line;
}

static bool is_named(const ecf_table_column *column, const char *name)
{
    return *column->heading && (ecf_names_match(name, column->name) ||
                                (!column->shared && ecf_names_match(name, column->heading)) ||
                                ecf_names_match(name, ecf_markup_strip(column->name).text));
}

ecf_status ecf_table_find(const ecf_table *table, const char *name, size_t *column,
                          ecf_error *error)
{
    size_t matches = 0;
    for (size_t i = 0; i < table->width; i++)
        if (is_named(&table->columns[i], name)) {
            *column = i;
            matches++;
        }
    if (matches > 1)
        return ECF_FAIL(error, ECF_INVALID, "%s has %zu columns named '%s': give its number",
                        table->path, matches, name);
    int64_t number;
    if (matches == 0 && ecf_integer_parse(name, 1, (int64_t)table->width, &number, NULL) == ECF_OK)
        *column = (size_t)number - 1;
    else if (matches == 0) {
        ecf_error_set(error, "%s has no column '%s'; it has", table->path, name);
        for (size_t i = 0; i < table->width; i++)
            ecf_error_append(error, "%s %zu (%s)", i ? "," : "", i + 1, table->columns[i].name);
        return ECF_INVALID;
    }
    return ECF_OK;
}

ecf_status ecf_table_numbers(const ecf_table *table, size_t column, double *values,
                             ecf_error *error)
{
    for (size_t row = 0; row < table->count; row++) {
        const ecf_cell *const cell = ecf_table_cell(table, row, column);
        const int line = ecf_table_line(table, row, column);
        if (cell->kind == ECF_CELL_TEXT)
            return ECF_TABLE_FAIL(table, line, error, "'%.60s' in column %zu is not a bare number",
                                  cell->text, column + 1);

        /* Where nothing speaks for a comma, a point is a decimal point. */
        if (cell->ambiguous && table->decimal_point == table->decimal_comma &&
            (table->decimal_comma || !strchr(cell->text, '.')))
            return ECF_TABLE_FAIL(
                table, line, error,
                "'%s' is ambiguous: the other numbers do not show whether that "
                "is a decimal mark or a thousands separator; write it another way",
                cell->text);
        values[row] = ecf_table_value(table, row, column);
    }
    return ECF_OK;
}
