/* The lines of a table, split into cells at the separator that the table itself shows. */
#ifndef ECF_VERIFY_ORDER_ROWS_H
#define ECF_VERIFY_ORDER_ROWS_H

#include "ecflux.h"

#include <stddef.h>

enum {
    ECF_TABLE_MAX_BYTES = 1 << 20,
    ECF_TABLE_MAX_ROWS = 2000,
    ECF_TABLE_MAX_COLUMNS = 64
};

typedef struct {
    int line;
    const char *text; /* the whole line, past the mark of a comment */
    bool comment;
    char *storage; /* room for a copy of the text, which the cells point into */
    size_t count;  /* up to the last cell that is not empty; more than are kept if too many */
    const char *cells[ECF_TABLE_MAX_COLUMNS];
} ecf_row;

/* Without the empty lines and the rules. */
typedef struct {
    char separator; /* ' ' stands for any run of blanks */
    size_t count;
    ecf_row rows[ECF_TABLE_MAX_ROWS];
    char *text, *storage;
} ecf_rows;

ecf_status ecf_rows_read(const char *path, ecf_rows **rows, ecf_error *error);
void ecf_rows_free(ecf_rows *rows);

/* Splits the row anew. ECF_WIDE_GAP is a tab, or two spaces or more. */
#define ECF_WIDE_GAP '\v'
void ecf_row_split(ecf_row *row, char separator);

/* "" past the last cell. */
const char *ecf_row_cell(const ecf_row *row, size_t column);

/* How many cells are numbers. `first`, unless NULL, takes the column of the first. */
size_t ecf_row_numbers(const ecf_row *row, size_t *first);

#endif
