/* In doubt a column is judged, since leaving one out could turn a failure into a pass. */
#include "verify/order/columns.h"

#include "base/error.h"
#include "text/csv.h"
#include "text/text.h"
#include "verify/order/survey.h"

#include <math.h>

enum {
    TABLE_VERSION = 1
};

/* ---- Rates without a heading ----------------------------------------------------------------- */

/* Where rates stand, and the errors that they would be of. */
typedef struct {
    const ecf_table *table;
    size_t column, errors;
    size_t lift; /* 1 if a pair's rate stands on its upper row, and 0 on its lower */
} rates;

/* Whether they are the orders of the errors, for grids that step as those of `reference` to this
 * power, or by 2 if that is the table's width. With a power of zero: their bare ratios. */
static bool holds_rates(const rates *r, size_t reference, double power)
{
    const ecf_table *const table = r->table;
    for (size_t row = 1; row < table->count; row++) {
        const double gain =
            ecf_table_value(table, row - 1, r->errors) / ecf_table_value(table, row, r->errors);
        const double step = reference == table->width
                                ? 2
                                : ecf_table_value(table, row, reference) /
                                      ecf_table_value(table, row - 1, reference);
        const double rate = power == 0 ? gain : fabs(log(gain) / (power * log(step)));
        /* Errors of two digits leave an order uncertain by a tenth. */
        if (!isfinite(rate) || !(fabs(fabs(ecf_table_value(table, row - r->lift, r->column)) -
                                      rate) <= 0.1 + 0.02 * rate))
            return false;
    }
    return true;
}

static bool holds_any_rates(const rates *r, const ecf_table_grids *grids, const bool *is_error)
{
    const size_t none = r->table->width;
    bool follows = holds_rates(r, none, 0) || holds_rates(r, none, 1);
    for (size_t reference = 0; reference < r->errors; reference++)
        for (int dims = 1; dims <= 3 && !is_error[reference]; dims++)
            follows |= holds_rates(r, reference, 1.0 / dims);
    return follows || (grids->ratio > 0 && holds_rates(r, none, log2(grids->ratio)));
}

/* A column is known to be rates, whatever its heading, if it follows from errors before it. Unless
 * its heading says so too, it must lack a first value. */
static bool follows_from_errors(const ecf_table *table, const ecf_table_grids *grids,
                                const bool *is_error, size_t column)
{
    const bool says_so = ecf_heading_read(table->columns[column].heading) == ECF_HEADING_ORDER;
    if (table->count < 2 || (!says_so && fabs(ecf_table_value(table, 0, column)) > 0))
        return false;
    for (size_t errors = 0; errors < column; errors++)
        for (size_t lift = 0; lift <= says_so && is_error[errors]; lift++)
            if (holds_any_rates(&(rates){table, column, errors, lift}, grids, is_error))
                return true;
    return false;
}

/* ---- Errors ---------------------------------------------------------------------------------- */

static bool is_version(const ecf_table *table, size_t column)
{
    return ecf_names_match(table->columns[column].heading, ECF_CSV_VERSION_COLUMN);
}

static ecf_status check_version(const ecf_table *table, ecf_error *error)
{
    for (size_t column = 0; column < table->width; column++)
        if (is_version(table, column) && ecf_table_value(table, 0, column) > TABLE_VERSION)
            return ECF_TABLE_FAIL(table, ecf_table_line(table, 0, column), error,
                                  "format version %s is newer than this ecflux reads, which is %d",
                                  ecf_table_cell(table, 0, column)->text, TABLE_VERSION);
    return ECF_OK;
}

static bool falls_throughout(const ecf_table *table, const ecf_table_grids *grids, size_t column)
{
    for (size_t i = 1; i < table->count; i++)
        if (!(ecf_table_value(table, grids->from_coarse[i], column) <
              ecf_table_value(table, grids->from_coarse[i - 1], column)))
            return false;
    return table->count > 1;
}

/* Cells, steps and iterations are whole and do not fall at each refinement. A bare 0 is how many
 * programs print an error of zero. */
static bool holds_counts(const ecf_table *table, const ecf_table_grids *grids, size_t column,
                         const ecf_column_survey *s)
{
    if (s->heading == ECF_HEADING_FIELD && s->varies)
        return false;
    return s->whole && !falls_throughout(table, grids, column) &&
           (s->varies || ecf_table_value(table, 0, column) != 0);
}

/* Beside cell counts, "h" is their spacing only if it falls as a power of them from 1/3 to 1, give
 * or take the scatter of an unstructured grid. Shallow-water codes call their depth so. */
static bool is_water_depth(const ecf_table *table, const ecf_table_grids *grids, size_t column)
{
    if (grids->measure != ECF_MEASURE_CELLS || table->count < 2 ||
        !ecf_names_match(table->columns[column].heading, "h"))
        return false;
    const size_t coarse = grids->from_coarse[table->count - 2],
                 fine = grids->from_coarse[table->count - 1];
    const double power =
        log(ecf_table_value(table, coarse, column) / ecf_table_value(table, fine, column)) /
        log(grids->sizes[fine] / grids->sizes[coarse]);
    return !(power > 0.2 && power < 1.3);
}

/* The coarsest grid has no order, so a value there under "strain rate" is that quantity's error. */
static bool is_quantity(const ecf_table *table, const ecf_table_grids *grids, size_t column,
                        const ecf_column_survey *s)
{
    return !s->whole && fabs(ecf_table_value(table, grids->from_coarse[0], column)) > 0 &&
           ecf_heading_may_be_quantity(table->columns[column].heading);
}

/* A heading that says otherwise is believed only if the values are not like errors. */
static bool holds_errors(const ecf_table *table, const ecf_table_grids *grids, size_t column,
                         bool has_fractions)
{
    const ecf_column_survey s = ecf_survey_column(table, column);
    const bool named = *table->columns[column].heading != '\0';
    switch (table->columns[column].unsure ? ECF_HEADING_UNKNOWN : s.heading) {
    case ECF_HEADING_ERROR:
        return true;
    case ECF_HEADING_ORDER:
        return s.small > (s.missing > 0) || is_quantity(table, grids, column, &s);
    case ECF_HEADING_SPACING:
        return s.varies && is_water_depth(table, grids, column);
    case ECF_HEADING_STEP:
        return false;
    case ECF_HEADING_CELLS:
    case ECF_HEADING_TOTAL:
    case ECF_HEADING_LEVEL:
        return s.small > 0;
    case ECF_HEADING_ASIDE:
        return s.small > 0 && falls_throughout(table, grids, column);
    default:
        break;
    }
    const bool is_index =
        s.consecutive && table->count > 1 && ecf_table_value(table, 0, column) <= 1;
    if (is_version(table, column) || is_index ||
        (has_fractions && holds_counts(table, grids, column, &s)))
        return false;
    return s.numbers > 0 || s.has_unit || (named && s.missing == table->count);
}

static void guess_errors(const ecf_table *table, const ecf_table_grids *grids, bool *is_error)
{
    bool has_fractions = false;
    for (size_t i = 0; i < table->width; i++)
        has_fractions |= !ecf_table_grids_are_in(table, grids, i) &&
                         holds_errors(table, grids, i, false) && !ecf_survey_column(table, i).whole;
    for (size_t i = 0; i < table->width; i++)
        is_error[i] = !ecf_table_grids_are_in(table, grids, i) &&
                      holds_errors(table, grids, i, has_fractions) &&
                      !follows_from_errors(table, grids, is_error, i);
}

ecf_status ecf_find_errors(const ecf_table *table, const ecf_column_choice *choice,
                           const ecf_table_grids *grids, bool *is_error, ecf_error *error)
{
    ECF_TRY(check_version(table, error));
    for (size_t i = 0; i < choice->error_count; i++) {
        size_t column = 0;
        ECF_TRY(ecf_table_find(table, choice->errors[i], &column, error));
        if (column == grids->column)
            return ECF_FAIL(error, ECF_INVALID, "'%s' measures the grids, so it is not an error",
                            choice->errors[i]);
        is_error[column] = true;
    }
    if (choice->error_count == 0)
        guess_errors(table, grids, is_error);
    for (size_t i = 0; i < table->width; i++)
        if (is_error[i])
            return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "%s: no column seems to hold errors: name one with --errors", table->path);
}
