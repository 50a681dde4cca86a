/* Which column of a table measures the grids, and which hold errors. */
#ifndef ECF_VERIFY_ORDER_COLUMNS_H
#define ECF_VERIFY_ORDER_COLUMNS_H

#include "verify/convergence.h"
#include "verify/order/table.h"

/* What the user has said. A column is given by its heading or its number from 1. */
typedef struct {
    const char *cells, *spacing; /* at most one of them */
    const char *const *errors;
    size_t error_count;
    int dims; /* if not zero, a count is the total over so many directions */
} ecf_column_choice;

typedef struct {
    size_t size_column;
    bool counts_cells; /* or else it is a spacing */
    bool inferred;     /* that was told from its values alone */
    int dims;
    double sizes[ECF_TABLE_MAX_ROWS]; /* by row, as written */
    bool is_error[ECF_TABLE_MAX_COLUMNS];
} ecf_columns;

ecf_status ecf_columns_find(const ecf_table *table, const ecf_column_choice *choice,
                            ecf_columns *columns, ecf_error *error);

/* The spacing of the grid in a row, up to a constant factor. */
double ecf_columns_spacing(const ecf_columns *columns, size_t row);

/* Its heading, or "column 3". */
typedef struct {
    char text[256];
} ecf_column_name;

ecf_column_name ecf_name_column(const ecf_table *table, size_t column);

#endif
