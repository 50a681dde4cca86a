/* A row that may be data is never dropped in silence: the finest grid decides the verdict. */
#include "verify/order/table.h"

#include "base/error.h"
#include "verify/order/cell.h"
#include "verify/order/heading.h"

#include <string.h>

static ecf_cell_kind kind_at(const ecf_row *row, size_t column)
{
    return ecf_cell_read(ecf_row_cell(row, column)).kind;
}

const char *ecf_table_heading(const ecf_table *table, size_t column)
{
    return table->header ? ecf_row_cell(table->header, column) : "";
}

/* ---- The data -------------------------------------------------------------------------------- */

/* The column where the numbers start in most rows that have two, or failing that, one. */
static size_t leading_column(const ecf_rows *rows)
{
    size_t votes[ECF_TABLE_MAX_COLUMNS] = {0}, best = 0;
    for (const ecf_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        size_t first = 0;
        const size_t numbers = row->comment ? 0 : ecf_row_numbers(row, &first);
        votes[first] += numbers < 2 ? numbers : ECF_TABLE_MAX_ROWS;
    }
    for (size_t column = 0; column < ECF_TABLE_MAX_COLUMNS; column++)
        if (votes[column] > votes[best])
            best = column;
    return best;
}

static bool is_data(const ecf_row *row, size_t lead)
{
    return !row->comment && kind_at(row, lead) == ECF_CELL_NUMBER;
}

/* A title may have a number in the leading column too, but then it is mostly words. */
static bool is_clearly_data(const ecf_row *row, size_t lead)
{
    const size_t numbers = ecf_row_numbers(row, NULL);
    return is_data(row, lead) && numbers >= 2 && 2 * numbers > row->count - lead - (lead == 0);
}

/* A row of data whose first number is mistyped or absent. */
static bool is_damaged_data(const ecf_row *row, size_t lead)
{
    const char *const cell = ecf_row_cell(row, lead);
    return !row->comment && kind_at(row, lead + 1) == ECF_CELL_NUMBER &&
           (kind_at(row, lead) == ECF_CELL_MISSING || strpbrk(cell, "0123456789")) &&
           ecf_heading_read(cell) == ECF_HEADING_UNKNOWN;
}

static bool names_a_grid(const ecf_row *row)
{
    for (size_t column = 0; column < row->count; column++)
        if (ecf_heading_measures_grid(ecf_heading_read(ecf_row_cell(row, column))))
            return true;
    return false;
}

/* The index of the first row of data, or the count of rows. Rows that lack their errors may stand
 * above the first clear one. */
static size_t find_start(const ecf_rows *rows, size_t lead)
{
    size_t start = 0;
    while (start < rows->count && !is_clearly_data(&rows->rows[start], lead))
        start++;
    const size_t width = start < rows->count ? rows->rows[start].count : ECF_TABLE_MAX_COLUMNS;
    for (size_t above = start; above-- > 0;) {
        const ecf_row *const row = &rows->rows[above];
        if (is_data(row, lead) && row->count <= width)
            start = above;
        else if (!row->comment)
            break;
    }
    return start;
}

static bool repeats_a_line_above(const ecf_rows *rows, size_t start, const ecf_row *row)
{
    for (size_t i = 0; i < start; i++)
        if (strcmp(rows->rows[i].text, row->text) == 0)
            return true;
    return false;
}

static ecf_status collect_data(ecf_table *table, size_t start, size_t lead, ecf_error *error)
{
    ecf_rows *const rows = table->source;
    for (size_t i = start - (start > 0); i < rows->count; i++) {
        ecf_row *const row = &rows->rows[i];
        if (is_damaged_data(row, lead) && !is_data(row, lead))
            return ECF_TABLE_FAIL(table, row, error,
                                  "the row has '%.60s' where its first number "
                                  "should be",
                                  ecf_row_cell(row, lead));
        if (i < start || row->comment || repeats_a_line_above(rows, start, row))
            continue;
        if (!is_data(row, lead)) {
            table->first_footer = table->first_footer ? table->first_footer : row->line;
            continue;
        }
        if (table->first_footer)
            return ECF_TABLE_FAIL(table, row, error,
                                  "the numbers go on after the text on line %d: keep one table in "
                                  "a file, and start a remark with #",
                                  table->first_footer);
        if (row->count > ECF_TABLE_MAX_COLUMNS)
            return ECF_TABLE_FAIL(table, row, error, "there are more than %d columns",
                                  ECF_TABLE_MAX_COLUMNS);
        table->data[table->count++] = row;
        table->width = row->count > table->width ? row->count : table->width;
    }
    return ECF_OK;
}

/* ---- The header ------------------------------------------------------------------------------ */

/* Joins each word that ends a heading, as in "L2 error" or "h (m)", to the one before it. */
static void join_words(ecf_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count && i < ECF_TABLE_MAX_COLUMNS; i++) {
        const char *const word = row->cells[i];
        const bool ends_heading =
            count > 0 && (strchr("([", *word) || strcasecmp(word, "norm") == 0 ||
                          (strcasecmp(word, "error") == 0 && count > 1));
        if (ends_heading)
            row->storage[word - 1 - row->storage] = ' ';
        else
            row->cells[count++] = word;
    }
    row->count = count;
}

/* Splits a row as a header of the table's width, if it can. */
static bool fits_as_header(const ecf_table *table, ecf_row *row)
{
    const char separator = table->source->separator;
    if (separator != ' ' && row->count > 1)
        return !row->comment || row->count == table->width;
    const char ways[] = {ECF_WIDE_GAP, ' '};
    for (size_t i = 0; i < ECF_COUNT(ways); i++) {
        ecf_row_split(row, ways[i]);
        if (row->count == table->width)
            return separator == ' ' || names_a_grid(row);
    }
    join_words(row);
    return separator == ' ' && names_a_grid(row) && (row->count == table->width || !row->comment);
}

/* The nearest row above the data that fits, but one that names a grid before a row of units. */
static void find_header(ecf_table *table, size_t start)
{
    for (size_t above = start; above-- > 0 && start - above <= 3;) {
        ecf_row *const row = &table->source->rows[above];
        if (!fits_as_header(table, row) || (table->header && row->count < table->width))
            continue;
        if (!table->header || names_a_grid(row))
            table->header = row;
        if (names_a_grid(row))
            return;
    }
}

/* ---- Rows against the header ----------------------------------------------------------------- */

/* Blanks do not show which cell is empty. The coarsest grid has no orders, which is one case that
 * can be told; a grid with no result at all is the other. */
static ecf_status align_short_row(const ecf_table *table, ecf_row *row, ecf_error *error)
{
    const char *cells[ECF_TABLE_MAX_COLUMNS];
    size_t taken = 0;
    for (size_t column = 0; column < table->width; column++)
        cells[column] = ecf_heading_read(ecf_table_heading(table, column)) == ECF_HEADING_ORDER
                            ? ""
                            : ecf_row_cell(row, taken++);
    if (taken != row->count && row->count > 1)
        return ECF_TABLE_FAIL(table, row, error,
                              "the row has %zu values for %zu columns, and blanks do not show "
                              "which is missing: write NaN or - in its place",
                              row->count, table->width);
    memcpy(row->cells, cells, table->width * sizeof *cells);
    row->count = table->width;
    return ECF_OK;
}

static ecf_status check_widths(ecf_table *table, ecf_error *error)
{
    const char separator = table->source->separator;
    for (size_t i = 0; i < table->count; i++) {
        ecf_row *const row = table->data[i];
        if (table->header && row->count > table->header->count)
            return ECF_TABLE_FAIL(
                table, row, error, "the row has %zu values, and the header on line %d has %zu%s",
                row->count, table->header->line, table->header->count,
                separator == ',' ? ": with decimal commas, separate the columns by semicolons"
                                 : "");
        if (separator == ' ' && row->count < table->width)
            ECF_TRY(align_short_row(table, row, error));
    }
    if (!table->header || separator == ' ')
        return ECF_OK;
    table->width = table->header->count;
    if (table->width > ECF_TABLE_MAX_COLUMNS)
        return ECF_TABLE_FAIL(table, table->header, error, "there are more than %d columns",
                              ECF_TABLE_MAX_COLUMNS);
    return ECF_OK;
}

static void find_decimal_marks(ecf_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        for (size_t column = 0; column < table->width; column++) {
            const char mark = ecf_cell_read(ecf_row_cell(table->data[i], column)).mark;
            table->decimal_point |= mark == '.';
            table->decimal_comma |= mark == ',';
        }
}

/* Without a header, "16,1,5e-3" is one error with a decimal comma, or two errors. */
static ecf_status check_bare_commas(const ecf_table *table, ecf_error *error)
{
    if (table->source->separator != ',' || table->header || table->decimal_point)
        return ECF_OK;
    for (size_t i = 0; i < table->count; i++) {
        const ecf_row *const row = table->data[i];
        for (size_t column = 0; column + 1 < row->count && row->count > 2; column++) {
            const char *const cell = row->cells[column];
            if (strlen(cell) == 1 && strchr("0123456789", *cell) && (column > 0 || *cell == '0'))
                return ECF_TABLE_FAIL(
                    table, row, error,
                    "'%s,%.30s' is one number with a decimal comma, or two "
                    "columns: add a header, or separate the columns by semicolons",
                    cell, row->cells[column + 1]);
        }
    }
    return ECF_OK;
}

ecf_status ecf_table_read(const char *path, ecf_table *table, ecf_error *error)
{
    *table = (ecf_table){.path = path};
    ECF_TRY(ecf_rows_read(path, &table->source, error));
    const size_t lead = leading_column(table->source);
    const size_t start = find_start(table->source, lead);
    ECF_TRY(collect_data(table, start, lead, error));
    find_header(table, start);
    if (table->count == 0 || (table->width < 2 && !table->header))
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no row with a cell count or spacing and an error, as bare numbers "
                        "separated by commas, semicolons, tabs or spaces",
                        path);
    if (lead > 0 && names_a_grid(table->data[0]))
        return ECF_TABLE_FAIL(table, table->data[0], error,
                              "the grids run along this row: give each grid a row of its own");
    ECF_TRY(check_widths(table, error));
    find_decimal_marks(table);
    return check_bare_commas(table, error);
}

void ecf_table_free(ecf_table *table)
{
    ecf_rows_free(table->source);
    table->source = NULL;
}

ecf_status ecf_table_value(const ecf_table *table, size_t row, size_t column, double *value,
                           ecf_error *error)
{
    const char *const text = ecf_row_cell(table->data[row], column);
    const ecf_cell cell = ecf_cell_read(text);
    if (cell.kind == ECF_CELL_TEXT)
        return ECF_TABLE_FAIL(table, table->data[row], error,
                              "'%.60s' in column %zu is not a bare number", text, column + 1);

    /* Where nothing speaks for a comma, a point is a decimal point. */
    const bool settled = table->decimal_point != table->decimal_comma ||
                         (!table->decimal_comma && strchr(text, '.'));
    if (cell.ambiguous && !settled)
        return ECF_TABLE_FAIL(table, table->data[row], error,
                              "'%s' is ambiguous: the other numbers do not show whether that is a "
                              "decimal mark or a thousands separator; write it another way",
                              text);
    *value = table->decimal_comma ? cell.with_comma : cell.with_point;
    return ECF_OK;
}
