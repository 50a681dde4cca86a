/* What the columns of a table hold, and which of them are errors. */
#ifndef ECF_VERIFY_ORDER_COLUMNS_H
#define ECF_VERIFY_ORDER_COLUMNS_H

#include "verify/order/grids.h"
#include "verify/order/heading.h"

typedef struct {
    ecf_heading heading;
    size_t numbers, missing; /* NaN is both */
    size_t small;            /* numbers that are nearer to zero than an order would be */
    bool varies;
    bool whole;       /* every cell is written as a whole number */
    bool consecutive; /* as 2, 3, 4, in any order */
    bool has_unit;    /* some text is much like a number, and is no date or time */
} ecf_column_survey;

ecf_column_survey ecf_survey_column(const ecf_table *table, size_t column);

/* Sets `is_error[table->width]`, which must start as false. */
ecf_status ecf_find_errors(const ecf_table *table, const ecf_column_choice *choice,
                           const ecf_table_grids *grids, bool *is_error, ecf_error *error);

#endif
