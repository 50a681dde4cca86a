/* One cell of a table that a person, a spreadsheet or another solver wrote. */
#ifndef ECF_TEXT_TABLE_CELL_H
#define ECF_TEXT_TABLE_CELL_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    ECF_CELL_TEXT,
    ECF_CELL_MISSING, /* empty, a dash, N/A, Fortran's asterisks or a spreadsheet's error */
    ECF_CELL_NUMBER   /* NaN and the infinities too */
} ecf_cell_kind;

/* "1,024" has a different value for each decimal mark. Any other number has one value, and if it
 * has a mark, it is evidence of the one that its file uses. */
typedef struct {
    const char *text;
    double value; /* NaN unless it is a number; if ambiguous, as with a decimal point */
    ecf_cell_kind kind;
    bool ambiguous;
    bool integer; /* written with neither a fraction nor an exponent */
    bool grid;    /* such as 32x16 or 32^3, whose value is the geometric mean of its counts */
    char mark;    /* '.' or ',' if this cell proves that to be the decimal mark, or else zero */
} ecf_cell;

/* Besides decimals, takes a percentage, a grid, 1/16, 2^-4, 4.8×10⁻³ and 4.8(-3), and any of them
 * inside the markup of Markdown or LaTeX. The cell points to `text`. */
ecf_cell ecf_cell_read(const char *text);

/* The value of an ambiguous cell in a file with decimal commas. */
double ecf_cell_with_comma(const ecf_cell *cell);

/* The length of the spreadsheet's error that starts `text`, in any language, or zero. */
size_t ecf_cell_error_length(const char *text);

#endif
