#include "verify/order/survey.h"

#include <math.h>
#include <string.h>

/* As "4 Pa", "<1e-3" or "$1.5\pm0.1$", and not as "weno5" or "12:30". */
static bool is_like_number(const char *text)
{
    const char *const digits = text + strspn(text, "<>=~([{$*_+-. \u2248\u2212");
    return *digits && strchr("0123456789", *digits) && !strpbrk(text, ":/") &&
           strspn(text, "0123456789-.") < strlen(text);
}

ecf_column_survey ecf_survey_column(const ecf_table *table, size_t column)
{
    ecf_column_survey s = {.heading = ecf_heading_read(table->columns[column].heading),
                           .whole = true};
    double lowest = INFINITY, highest = -INFINITY;
    bool all_round = true;
    for (size_t row = 0; row < table->count; row++) {
        const ecf_cell *const cell = ecf_table_cell(table, row, column);
        const double value = ecf_table_value(table, row, column);
        s.numbers += cell->kind == ECF_CELL_NUMBER;
        s.missing += cell->kind != ECF_CELL_TEXT && isnan(value);
        s.small += value != 0 && fabs(value) < 0.01;
        s.varies |= value != ecf_table_value(table, 0, column);
        s.whole &= cell->integer || (cell->ambiguous && value >= 1000);
        s.has_unit |= cell->kind == ECF_CELL_TEXT && is_like_number(cell->text);
        all_round &= value == floor(value);
        lowest = fmin(lowest, value);
        highest = fmax(highest, value);
    }
    s.consecutive = all_round && highest - lowest == (double)table->count - 1;
    return s;
}
