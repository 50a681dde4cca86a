/* One cell of a table that a person, a spreadsheet or another solver wrote. */
#ifndef ECF_VERIFY_ORDER_CELL_H
#define ECF_VERIFY_ORDER_CELL_H

#include <stdbool.h>

typedef enum {
    ECF_CELL_TEXT,
    ECF_CELL_MISSING, /* empty, a dash, N/A, Fortran's asterisks or a spreadsheet's error */
    ECF_CELL_NUMBER   /* NaN and the infinities too */
} ecf_cell_kind;

/* "1,024" has a different value for each decimal mark. Any other number has one value, and if it
 * has a mark, it is evidence of the one that its file uses. */
typedef struct {
    ecf_cell_kind kind;
    double with_point, with_comma; /* NaN unless it is a number */
    bool ambiguous;
    char mark; /* '.' or ',' if this cell proves that to be the decimal mark, or else zero */
} ecf_cell;

/* Besides decimals, takes a percentage, a fraction such as 1/16, and a grid such as 32x16 or 32^3,
 * whose value is the geometric mean of its counts. */
ecf_cell ecf_cell_read(const char *text);

#endif
