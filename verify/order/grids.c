/* The way that the errors run never tells the grids: that would make divergence converge. */
#include "verify/order/grids.h"

#include "base/error.h"
#include "verify/order/survey.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

#define NO_GRIDS_ADVICE                                                                            \
    "give --ratio R if each row is R times finer than the last, or name the column with --cells "  \
    "or --spacing"

/* Two sizes that are rounded to three digits leave their ratio this uncertain. */
static const double rounding = 0.004;

double ecf_table_grids_spacing(const ecf_table_grids *grids, size_t row)
{
    const double size = grids->sizes[row];
    return grids->measure == ECF_MEASURE_SPACING ? size : pow(size, -1.0 / grids->dims);
}

bool ecf_table_grids_are_in(const ecf_table *table, const ecf_table_grids *grids, size_t column)
{
    if (column == grids->column || grids->column == table->width)
        return column == grids->column;
    const ecf_table_column *const own = &table->columns[grids->column];
    bool same = table->columns[column].block != own->block &&
                strcmp(table->columns[column].heading, own->heading) == 0;
    for (size_t row = 0; row < table->count && same; row++)
        same = ecf_table_cell(table, row, column)->value ==
               ecf_table_cell(table, row, grids->column)->value;
    return same;
}

static void sort_rows(const ecf_table *table, ecf_table_grids *grids)
{
    double fineness[ECF_ORDER_MAX_ROWS];
    for (size_t row = 0; row < table->count; row++)
        fineness[row] = -ecf_table_grids_spacing(grids, row);
    gsl_sort_index(grids->from_coarse, fineness, 1, table->count);
}

/* The factor between the sizes of the i-th grid from the coarse end and the one before it. */
static double step_to(const ecf_table_grids *grids, size_t i)
{
    const double ratio =
        grids->sizes[grids->from_coarse[i]] / grids->sizes[grids->from_coarse[i - 1]];
    return fmax(ratio, 1 / ratio);
}

/* ---- The column ------------------------------------------------------------------------------ */

/* The lowest is taken: a measure that varies, one that counts the rows, levels, one that does not
 * vary, and last the first numbers with no known heading. INT32_MAX rules a column out. */
static int rank_of(const ecf_table *table, const ecf_column_survey *s, bool has_ratio)
{
    const int tier = ECF_HEADING_UNKNOWN;
    if (s->numbers == 0)
        return INT32_MAX;
    if (ecf_heading_measures_grid(s->heading))
        return (int)s->heading + (!s->varies ? 3 * tier : s->consecutive ? tier : 0);
    if (s->heading == ECF_HEADING_LEVEL)
        return has_ratio && s->varies ? 2 * tier : INT32_MAX;
    const bool is_index = s->consecutive && table->count > 1;
    if (s->heading != ECF_HEADING_UNKNOWN || is_index)
        return INT32_MAX;
    return has_ratio && !(s->whole && s->varies) ? INT32_MAX : 4 * tier;
}

static size_t choose_column(const ecf_table *table, const ecf_column_choice *choice)
{
    size_t best = table->width;
    int best_rank = INT32_MAX;
    for (size_t i = 0; i < table->width; i++) {
        const ecf_column_survey s = ecf_survey_column(table, i);
        const int rank = rank_of(table, &s, choice->ratio > 0);
        if (rank < best_rank) {
            best_rank = rank;
            best = i;
        }
    }
    return best;
}

/* Where no heading names the grids, rows with names of their own may be variables. */
static ecf_status check_row_names(const ecf_table *table, ecf_error *error)
{
    bool names_variable = !*table->columns[table->width - 1].heading;
    for (size_t row = 0; row < table->count; row++) {
        const ecf_cell *const label = ecf_table_cell(table, row, 0);
        const ecf_heading heading = ecf_heading_read(label->text);
        if (label->kind != ECF_CELL_TEXT ||
            (row > 0 && strcmp(label->text, ecf_table_cell(table, 0, 0)->text) == 0))
            return ECF_OK;
        names_variable |= heading == ECF_HEADING_FIELD || heading == ECF_HEADING_ERROR;
    }
    if (!names_variable)
        return ECF_OK;
    return ECF_TABLE_FAIL(table, ecf_table_line(table, 0, 0), error,
                          "each row has a name, such as '%.40s', and no column gives the grids, so "
                          "they seem to run along the rows: give each grid a row of its own and "
                          "each variable a column, and then --ratio",
                          ecf_table_cell(table, 0, 0)->text);
}

static ecf_status read_sizes(const ecf_table *table, bool are_levels, ecf_table_grids *grids,
                             ecf_error *error)
{
    ECF_TRY(ecf_table_numbers(table, grids->column, grids->sizes, error));
    for (size_t row = 0; row < table->count; row++) {
        const char *const text = ecf_table_cell(table, row, grids->column)->text;
        const int line = ecf_table_line(table, row, grids->column);
        const double size = grids->sizes[row];
        if (!isfinite(size) || (are_levels ? size != floor(size) : size <= 0))
            return ECF_TABLE_FAIL(table, line, error, "%s, and is '%s'",
                                  are_levels ? "the level must be a whole number"
                                             : "the cell count or spacing must be positive",
                                  text);
        if (size > 1 && grids->sizes[0] > 1 &&
            ecf_table_cell(table, row, grids->column)->grid !=
                ecf_table_cell(table, 0, grids->column)->grid)
            return ECF_TABLE_FAIL(table, line, error,
                                  "'%s' is written in another way than the first grid: give all as "
                                  "one number, or all by their sides",
                                  text);
        for (size_t above = 0; above < row; above++)
            if (grids->sizes[above] == size)
                return ECF_TABLE_FAIL(table, line, error,
                                      "the grid %s is on line %d too: give each grid one row, and "
                                      "each series of errors a column",
                                      text, ecf_table_line(table, above, grids->column));
    }
    return ECF_OK;
}

/* ---- A column without a known heading -------------------------------------------------------- */

static bool is_count(const ecf_table *table, const ecf_table_grids *grids, size_t row)
{
    return grids->sizes[row] == floor(grids->sizes[row]) ||
           ecf_table_cell(table, row, grids->column)->grid;
}

/* People refine by round factors, and errors fall by whatever they do. Factors of 4 and 8 are left
 * to counts, since errors of order 2 and 3 come close to them. */
static bool is_round_step(double step, bool of_counts)
{
    static const double steps[] = {2,       3,       10,      2.5,     1.5,     4.0 / 3, 5.0 / 3,
                                   5.0 / 4, 6.0 / 5, 7.0 / 6, 8.0 / 7, 8.0 / 5, M_SQRT2};
    for (size_t i = 0; i < ECF_COUNT(steps); i++)
        for (int power = 1; power <= (of_counts ? 3 : 1); power++)
            if (fabs(step / pow(steps[i], power) - 1) <= rounding)
                return true;
    return false;
}

/* Among headings that say "error", one that does not is no error. */
static bool stands_apart(const ecf_table *table, size_t column)
{
    bool any = false;
    for (size_t i = 0; i < table->width; i++) {
        const ecf_heading heading = ecf_heading_read(table->columns[i].heading);
        if (i != column && (heading == ECF_HEADING_UNKNOWN || heading == ECF_HEADING_FIELD))
            return false;
        any |= heading == ECF_HEADING_ERROR;
    }
    return any;
}

static bool looks_like_grids(const ecf_table *table, const ecf_table_grids *grids)
{
    const bool apart = stands_apart(table, grids->column);
    bool written_as_grids = true, steady = true;
    for (size_t i = 0; i < table->count; i++) {
        const ecf_cell *const cell = ecf_table_cell(table, i, grids->column);
        written_as_grids &= cell->integer || cell->grid || strchr(cell->text, '/');
        /* Less than a tenth is no refinement, and may be a stalled error. */
        steady &= i == 0 || (apart && step_to(grids, i) >= 1.1 && step_to(grids, i) <= 5) ||
                  is_round_step(step_to(grids, i), grids->measure == ECF_MEASURE_CELLS);
    }
    return written_as_grids || steady;
}

static ecf_status infer_measure(const ecf_table *table, ecf_table_grids *grids, ecf_error *error)
{
    const char *const name = table->columns[grids->column].name;
    const int line = ecf_table_line(table, 0, grids->column);
    bool has_one = false, all_counts = true;
    for (size_t row = 0; row < table->count; row++) {
        all_counts &= is_count(table, grids, row);
        has_one |= grids->sizes[row] == 1;
    }
    grids->inferred = true;
    grids->measure = all_counts ? ECF_MEASURE_CELLS : ECF_MEASURE_SPACING;
    sort_rows(table, grids);
    if (all_counts && has_one)
        return ECF_TABLE_FAIL(table, line, error,
                              "'%s' is ambiguous: whole numbers down to 1 may be cell counts or "
                              "spacings; say which with --cells %zu or --spacing %zu",
                              name, grids->column + 1, grids->column + 1);
    if (looks_like_grids(table, grids))
        return ECF_OK;
    ECF_TRY(check_row_names(table, error));
    return ECF_TABLE_FAIL(table, line, error,
                          "no heading names the grids, and '%s' may hold errors, since it does not "
                          "step by round factors: " NO_GRIDS_ADVICE,
                          name);
}

/* ---- Counts and spacings --------------------------------------------------------------------- */

static ecf_status check_measure(const ecf_table *table, const ecf_column_choice *choice,
                                const ecf_table_grids *grids, ecf_error *error)
{
    const char *const name = table->columns[grids->column].name;
    if (grids->measure == ECF_MEASURE_SPACING && choice->dims > 1)
        return ECF_FAIL(error, ECF_INVALID, "--dims is for cell counts, and '%s' is a spacing",
                        name);
    const double root = grids->measure == ECF_MEASURE_CELLS ? 1.0 / grids->dims : 1;
    for (size_t i = 0; i < table->count; i++) {
        const size_t row = grids->from_coarse[i];
        const int line = ecf_table_line(table, row, grids->column);
        if (grids->measure == ECF_MEASURE_CELLS && !is_count(table, grids, row))
            return ECF_TABLE_FAIL(table, line, error,
                                  "the cell count '%s' is not a whole number: write it without a "
                                  "thousands separator, or give --spacing %zu if it is a spacing",
                                  ecf_table_cell(table, row, grids->column)->text,
                                  grids->column + 1);
        if (choice->ratio > 0 && i > 0 &&
            fabs(pow(step_to(grids, i), root) / choice->ratio - 1) > rounding)
            return ECF_TABLE_FAIL(table, line, error,
                                  "'%s' shows a ratio of %.4g here, not %g: leave out --ratio, and "
                                  "give --dims if it counts over all directions",
                                  name, pow(step_to(grids, i), root), choice->ratio);
    }
    return ECF_OK;
}

static ecf_status measure_by_column(const ecf_table *table, const ecf_column_choice *choice,
                                    ecf_heading heading, ecf_table_grids *grids, ecf_error *error)
{
    ECF_TRY(read_sizes(table, false, grids, error));
    const bool counts = heading == ECF_HEADING_CELLS || heading == ECF_HEADING_TOTAL;
    grids->measure = counts ? ECF_MEASURE_CELLS : ECF_MEASURE_SPACING;
    if (heading == ECF_HEADING_UNKNOWN)
        ECF_TRY(infer_measure(table, grids, error));
    if (heading == ECF_HEADING_TOTAL && choice->dims == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: '%s' is ambiguous: it counts over all directions, so give their "
                        "number with --dims",
                        table->path, table->columns[grids->column].name);
    sort_rows(table, grids);
    return check_measure(table, choice, grids, error);
}

/* ---- A ratio --------------------------------------------------------------------------------- */

static int gap_before(const ecf_table *table, size_t row)
{
    return ecf_table_line(table, row, 0) - ecf_table_line(table, row - 1, 0);
}

/* A row's place is all that tells its grid, so none may be left out, and no second table follow. */
static ecf_status check_unbroken(const ecf_table *table, ecf_error *error)
{
    int line = table->first_break;
    for (size_t row = 2; row < table->count && !line; row++)
        for (size_t i = 0; i < table->width && gap_before(table, row) > gap_before(table, 1); i++)
            if (ecf_heading_read(table->columns[i].heading) != ECF_HEADING_ORDER &&
                !(ecf_table_cell(table, row, i)->value <= ecf_table_cell(table, row - 1, i)->value))
                line = ecf_table_line(table, row, 0);
    if (line)
        return ECF_TABLE_FAIL(table, line, error,
                              "the rows break off here, and --ratio needs each to be the next "
                              "finer grid: keep one unbroken table, or add a column of levels");
    return ECF_OK;
}

static ecf_status measure_by_ratio(const ecf_table *table, const ecf_column_choice *choice,
                                   ecf_table_grids *grids, ecf_error *error)
{
    if (choice->dims > 1)
        return ECF_FAIL(error, ECF_INVALID, "--dims is for cell counts, and %s has none",
                        table->path);
    for (size_t row = 0; row < table->count; row++)
        grids->sizes[row] = (double)row;
    ECF_TRY(grids->column < table->width ? read_sizes(table, true, grids, error)
                                         : check_unbroken(table, error));
    double lowest = INFINITY;
    for (size_t row = 0; row < table->count; row++)
        lowest = fmin(lowest, grids->sizes[row]);
    for (size_t row = 0; row < table->count; row++)
        grids->sizes[row] = pow(choice->ratio, grids->sizes[row] - lowest);
    grids->measure = ECF_MEASURE_REFINEMENT;
    sort_rows(table, grids);
    return ECF_OK;
}

/* ---- All together ---------------------------------------------------------------------------- */

static ecf_status check_blocks(const ecf_table *table, const ecf_table_grids *grids,
                               ecf_error *error)
{
    bool found = false;
    for (size_t i = 0; i < table->width && grids->column < table->width; i++) {
        found |= ecf_table_grids_are_in(table, grids, i);
        if (i + 1 < table->width && table->columns[i + 1].block == table->columns[i].block)
            continue;
        if (!found)
            return ECF_TABLE_FAIL(table, ecf_table_line(table, 0, i), error,
                                  "this table does not have the grids of '%s' on line %d: keep one "
                                  "table in a file",
                                  table->columns[grids->column].name,
                                  ecf_table_line(table, 0, grids->column));
        found = false;
    }
    return ECF_OK;
}

ecf_status ecf_table_grids_find(const ecf_table *table, const ecf_column_choice *choice,
                                ecf_table_grids *grids, ecf_error *error)
{
    *grids = (ecf_table_grids){.dims = choice->dims ? choice->dims : 1, .ratio = choice->ratio};
    ecf_heading heading = choice->cells ? ECF_HEADING_CELLS : ECF_HEADING_SPACING;
    if (choice->cells || choice->spacing) {
        ECF_TRY(ecf_table_find(table, choice->cells ? choice->cells : choice->spacing,
                               &grids->column, error));
    } else if ((grids->column = choose_column(table, choice)) < table->width) {
        heading = ecf_heading_read(table->columns[grids->column].heading);
    } else {
        ECF_TRY(check_row_names(table, error));
        heading = ECF_HEADING_LEVEL;
    }
    if (heading != ECF_HEADING_LEVEL)
        ECF_TRY(measure_by_column(table, choice, heading, grids, error));
    else if (choice->ratio > 0)
        ECF_TRY(measure_by_ratio(table, choice, grids, error));
    else
        return ECF_TABLE_FAIL(table, ecf_table_line(table, 0, 0), error,
                              "no column is clearly a cell count or a spacing (a level is "
                              "neither): " NO_GRIDS_ADVICE);
    return check_blocks(table, grids, error);
}
