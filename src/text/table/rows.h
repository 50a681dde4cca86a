/* The lines of a table, split into cells at the separator that the table itself shows. */
#ifndef ECF_TEXT_TABLE_ROWS_H
#define ECF_TEXT_TABLE_ROWS_H

#include "ecflux.h"
#include "text/table/cell.h"

enum {
    ECF_TABLE_MAX_COLUMNS = 256
};

typedef struct {
    int line;
    int emptied; /* the first line since the last row that had only empty cells, or zero */
    bool comment;
    bool is_short;    /* between blanks, it lacks the cells that may be empty */
    const char *text; /* the whole line, past the mark of a comment */
    char *storage;    /* room for a copy of the text, which the cells point into */
    size_t count;     /* up to the last cell that is not empty; more than are kept if too many */
    ecf_cell *cells;
} ecf_row;

/* Without the empty lines and the rules. */
typedef struct {
    char separator; /* ' ' stands for any run of blanks */
    size_t count;
    ecf_row *rows;
    char *text, *storage;
    ecf_cell *cells;
    int emptied; /* a line after the last row that is an empty cell in quotes, or zero */
} ecf_rows;

/* Takes the allocated `text` as its own. Free the rows whatever the status. `is_heading`, unless
 * NULL, knows a line that heads a single column. */
ecf_status ecf_rows_create(char *text, size_t max_rows, bool (*is_heading)(const char *),
                           ecf_rows *rows, ecf_error *error);
void ecf_rows_free(ecf_rows *rows);

/* Splits the row anew. ECF_WIDE_GAP is a tab, or two spaces or more. */
#define ECF_WIDE_GAP '\v'
void ecf_row_split(ecf_row *row, char separator);

/* An empty cell past the last. */
const ecf_cell *ecf_row_cell(const ecf_row *row, size_t column);

/* How many cells are of a kind. `first`, unless NULL, takes the column of the first. */
size_t ecf_row_count(const ecf_row *row, ecf_cell_kind kind, size_t *first);

#endif
