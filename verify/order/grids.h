/* Which grid each row of a table stands for. */
#ifndef ECF_VERIFY_ORDER_GRIDS_H
#define ECF_VERIFY_ORDER_GRIDS_H

#include "text/table/table.h"

enum {
    ECF_ORDER_MAX_ROWS = 2000
};

/* What the user has said. A column is given by its heading or its number from 1. */
typedef struct {
    const char *cells, *spacing; /* at most one of them */
    const char *const *errors;
    size_t error_count;
    int dims;     /* if not zero, a count is the total over so many directions */
    double ratio; /* if not zero, each row or level is finer than the last by this factor */
} ecf_column_choice;

typedef enum {
    ECF_MEASURE_CELLS,
    ECF_MEASURE_SPACING,
    ECF_MEASURE_REFINEMENT /* powers of the ratio, from 1 */
} ecf_grid_measure;

typedef struct {
    size_t column; /* the table's width if there is none */
    ecf_grid_measure measure;
    bool inferred; /* the measure was told from the values alone */
    int dims;
    double ratio;
    double sizes[ECF_ORDER_MAX_ROWS];       /* by row */
    size_t from_coarse[ECF_ORDER_MAX_ROWS]; /* the rows from coarse to fine */
} ecf_table_grids;

ecf_status ecf_table_grids_find(const ecf_table *table, const ecf_column_choice *choice,
                                ecf_table_grids *grids, ecf_error *error);

/* The spacing of the grid in a row, up to a constant factor. */
double ecf_table_grids_spacing(const ecf_table_grids *grids, size_t row);

/* Whether a column is that of the grids, or its copy in another block. */
bool ecf_table_grids_are_in(const ecf_table *table, const ecf_table_grids *grids, size_t column);

#endif
