/* What the values of a column are like, from which its meaning is told. */
#ifndef ECF_VERIFY_ORDER_SURVEY_H
#define ECF_VERIFY_ORDER_SURVEY_H

#include "text/table/table.h"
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

#endif
