#include "verify/order/columns.h"

#include "base/error.h"
#include "text/csv.h"
#include "text/number.h"
#include "text/text.h"
#include "verify/order/cell.h"
#include "verify/order/heading.h"

#include <math.h>
#include <string.h>

enum {
    TABLE_VERSION = 1
};

ecf_column_name ecf_name_column(const ecf_table *table, size_t column)
{
    ecf_column_name name;
    const char *const heading = ecf_table_heading(table, column);
    if (*heading)
        snprintf(name.text, sizeof name.text, "%s", heading);
    else
        snprintf(name.text, sizeof name.text, "column %zu", column + 1);
    return name;
}

static ecf_status find_named(const ecf_table *table, const char *name, size_t *column,
                             ecf_error *error)
{
    size_t matches = 0;
    for (size_t i = 0; i < table->width; i++)
        if (ecf_names_match(name, ecf_table_heading(table, i))) {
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
            ecf_error_append(error, "%s %zu (%s)", i ? "," : "", i + 1,
                             ecf_name_column(table, i).text);
        return ECF_INVALID;
    }
    return ECF_OK;
}

/* ---- What a column holds --------------------------------------------------------------------- */

typedef struct {
    ecf_heading heading;
    size_t numbers, missing;
    bool varies;
    bool counts_rows; /* 0, 1, 2... or 1, 2, 3... */
    bool has_unit;    /* some text starts as a number does, and is no date or time */
    bool has_small;   /* some number is nearer to zero than an order would be */
} survey;

static survey survey_column(const ecf_table *table, size_t column)
{
    survey s = {.heading = ecf_heading_read(ecf_table_heading(table, column))};
    const double first = ecf_cell_read(ecf_row_cell(table->data[0], column)).with_point;
    s.counts_rows = first == 0 || first == 1;
    for (size_t row = 0; row < table->count; row++) {
        const char *const text = ecf_row_cell(table->data[row], column);
        const ecf_cell cell = ecf_cell_read(text);
        s.numbers += cell.kind == ECF_CELL_NUMBER;
        s.missing += cell.kind == ECF_CELL_MISSING ||
                     (cell.kind == ECF_CELL_NUMBER && isnan(cell.with_point));
        s.varies |= cell.with_point != first;
        s.counts_rows &= cell.with_point == first + (double)row;
        s.has_unit |= cell.kind == ECF_CELL_TEXT && strchr("0123456789", *text) &&
                      !strpbrk(text, ":/") && strspn(text, "0123456789-.") < strlen(text);
        s.has_small |= cell.with_point != 0 && fabs(cell.with_point) < 0.01;
    }
    return s;
}

static bool is_version(const ecf_table *table, size_t column)
{
    return ecf_names_match(ecf_table_heading(table, column), ECF_CSV_VERSION_COLUMN);
}

/* In doubt a column is judged, since leaving one out could turn a failure into a pass. */
static bool holds_errors(const ecf_table *table, size_t column)
{
    const survey s = survey_column(table, column);
    const bool named = *ecf_table_heading(table, column) != '\0';
    if (s.heading == ECF_HEADING_ERROR)
        return true;
    if (s.heading == ECF_HEADING_ORDER)
        return s.has_small && s.missing == 0;
    if (s.heading != ECF_HEADING_UNKNOWN || is_version(table, column) ||
        (s.counts_rows && table->count > 1))
        return false;
    return s.numbers > 0 || s.has_unit || (named && s.missing == table->count);
}

static ecf_status check_version(const ecf_table *table, ecf_error *error)
{
    for (size_t column = 0; column < table->width; column++) {
        const char *const version = ecf_row_cell(table->data[0], column);
        if (is_version(table, column) && ecf_cell_read(version).with_point > TABLE_VERSION)
            return ECF_TABLE_FAIL(table, table->data[0], error,
                                  "format version %s is newer than this ecflux reads, which is %d",
                                  version, TABLE_VERSION);
    }
    return ECF_OK;
}

/* ---- The grids ------------------------------------------------------------------------------- */

/* The best heading among the columns that vary; or else the first numbers with no known heading. */
static ecf_status guess_size_column(const ecf_table *table, size_t *column, ecf_heading *heading,
                                    ecf_error *error)
{
    *column = table->width;
    int best_rank = INT32_MAX;
    for (size_t i = 0; i < table->width; i++) {
        const survey s = survey_column(table, i);
        const bool named = ecf_heading_measures_grid(s.heading);
        const bool is_index = !named && s.counts_rows && table->count > 1;
        const int rank = (int)s.heading + (named && !s.varies ? ECF_HEADING_ERROR : 0) +
                         (named ? 0 : ECF_HEADING_ERROR);
        if ((named || s.heading == ECF_HEADING_UNKNOWN) && s.numbers > 0 && !is_index &&
            rank < best_rank) {
            best_rank = rank;
            *column = i;
            *heading = s.heading;
        }
    }
    if (*column == table->width)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: no column is clearly a cell count or a spacing (a level is neither): "
                        "name it with --cells or --spacing",
                        table->path);
    return ECF_OK;
}

static ecf_status read_sizes(const ecf_table *table, ecf_columns *columns, ecf_error *error)
{
    for (size_t row = 0; row < table->count; row++) {
        const char *const text = ecf_row_cell(table->data[row], columns->size_column);
        double *const size = &columns->sizes[row];
        ECF_TRY(ecf_table_value(table, row, columns->size_column, size, error));
        if (!(*size > 0 && isfinite(*size)))
            return ECF_TABLE_FAIL(table, table->data[row], error,
                                  "the cell count or spacing must be positive, and is '%s'", text);
        for (size_t above = 0; above < row; above++)
            if (columns->sizes[above] == *size)
                return ECF_TABLE_FAIL(table, table->data[row], error,
                                      "the grid %s is on line %d too: give each grid one row, and "
                                      "each series of errors a column",
                                      text, table->data[above]->line);
    }
    return ECF_OK;
}

static bool is_count(const ecf_table *table, const ecf_columns *columns, size_t row)
{
    return columns->sizes[row] == floor(columns->sizes[row]) ||
           strpbrk(ecf_row_cell(table->data[row], columns->size_column), "xX\u00d7");
}

/* Never from the way that the errors run, which would turn divergence into convergence. */
static ecf_status infer_measure(const ecf_table *table, ecf_columns *columns, ecf_error *error)
{
    bool has_one = false;
    columns->inferred = columns->counts_cells = true;
    for (size_t row = 0; row < table->count; row++) {
        columns->counts_cells &= is_count(table, columns, row);
        has_one |= columns->sizes[row] == 1;
    }
    if (columns->counts_cells && has_one)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: '%s' is ambiguous: whole numbers down to 1 may be cell counts or "
                        "spacings; say which with --cells %zu or --spacing %zu",
                        table->path, ecf_name_column(table, columns->size_column).text,
                        columns->size_column + 1, columns->size_column + 1);
    return ECF_OK;
}

static ecf_status check_counts(const ecf_table *table, const ecf_columns *columns, ecf_error *error)
{
    for (size_t row = 0; row < table->count; row++)
        if (!is_count(table, columns, row))
            return ECF_TABLE_FAIL(table, table->data[row], error,
                                  "the cell count '%s' is not a whole number: write it without a "
                                  "thousands separator, or give --spacing %zu if it is a spacing",
                                  ecf_row_cell(table->data[row], columns->size_column),
                                  columns->size_column + 1);
    return ECF_OK;
}

static ecf_status find_grids(const ecf_table *table, const ecf_column_choice *choice,
                             ecf_columns *columns, ecf_error *error)
{
    ecf_heading heading = choice->cells ? ECF_HEADING_CELLS : ECF_HEADING_SPACING;
    if (choice->cells || choice->spacing)
        ECF_TRY(find_named(table, choice->cells ? choice->cells : choice->spacing,
                           &columns->size_column, error));
    else
        ECF_TRY(guess_size_column(table, &columns->size_column, &heading, error));
    ECF_TRY(read_sizes(table, columns, error));
    columns->counts_cells = heading == ECF_HEADING_CELLS || heading == ECF_HEADING_TOTAL;
    if (heading == ECF_HEADING_UNKNOWN)
        ECF_TRY(infer_measure(table, columns, error));

    const ecf_column_name name = ecf_name_column(table, columns->size_column);
    if (heading == ECF_HEADING_TOTAL && choice->dims == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: '%s' is ambiguous: it counts over all directions, so give their "
                        "number with --dims",
                        table->path, name.text);
    if (!columns->counts_cells && choice->dims > 1)
        return ECF_FAIL(error, ECF_INVALID, "--dims is for cell counts, and '%s' is a spacing",
                        name.text);
    return columns->counts_cells ? check_counts(table, columns, error) : ECF_OK;
}

ecf_status ecf_columns_find(const ecf_table *table, const ecf_column_choice *choice,
                            ecf_columns *columns, ecf_error *error)
{
    *columns = (ecf_columns){.dims = choice->dims ? choice->dims : 1};
    ECF_TRY(check_version(table, error));
    ECF_TRY(find_grids(table, choice, columns, error));
    for (size_t i = 0; i < choice->error_count; i++) {
        size_t column = 0;
        ECF_TRY(find_named(table, choice->errors[i], &column, error));
        if (column == columns->size_column)
            return ECF_FAIL(error, ECF_INVALID, "'%s' measures the grids, so it is not an error",
                            choice->errors[i]);
        columns->is_error[column] = true;
    }
    bool any = choice->error_count > 0;
    for (size_t i = 0; i < table->width && choice->error_count == 0; i++)
        any |= columns->is_error[i] = i != columns->size_column && holds_errors(table, i);
    if (!any)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: no column beside '%s' seems to hold errors: name one with --errors",
                        table->path, ecf_name_column(table, columns->size_column).text);
    return ECF_OK;
}

double ecf_columns_spacing(const ecf_columns *columns, size_t row)
{
    const double size = columns->sizes[row];
    return columns->counts_cells ? pow(size, -1.0 / columns->dims) : size;
}
