/* The one table in a file: its header and its rows of data, without the title and the notes. */
#ifndef ECF_VERIFY_ORDER_TABLE_H
#define ECF_VERIFY_ORDER_TABLE_H

#include "verify/order/rows.h"

typedef struct {
    const char *path;
    ecf_rows *source;
    const ecf_row *header; /* or NULL */
    size_t width, count;
    ecf_row *data[ECF_TABLE_MAX_ROWS];
    int first_footer;                  /* the first line after the data that is left out, or zero */
    bool decimal_point, decimal_comma; /* what its numbers prove; perhaps both, or neither */
} ecf_table;

/* Free the table whatever the status. */
ecf_status ecf_table_read(const char *path, ecf_table *table, ecf_error *error);
void ecf_table_free(ecf_table *table);

/* "" without a header. */
const char *ecf_table_heading(const ecf_table *table, size_t column);

/* NaN for a missing value. Refuses text, and a number that could be read in two ways. */
ecf_status ecf_table_value(const ecf_table *table, size_t row, size_t column, double *value,
                           ecf_error *error);

/* Puts the file and the line before the message, and gives ECF_INVALID. */
#define ECF_TABLE_FAIL(table, row, error, ...)                                                     \
    (ecf_error_set((error), __VA_ARGS__),                                                          \
     ecf_error_prepend((error), "%s, line %d: ", (table)->path, (row)->line), ECF_INVALID)

#endif
