/* A flow's exact solution at many points, as the columns of `ecflux exact`. */
#ifndef ECF_STORE_EXACT_TABLE_H
#define ECF_STORE_EXACT_TABLE_H

#include "cases/case.h"

#include <stdio.h>

enum {
    ECF_EXACT_TABLE_COLUMNS = 16 /* x y z, rho u v w T p e s, and five of the source */
};

typedef struct {
    const ecf_flow *flow;
    double time;
    size_t count;
    int64_t cells[3];   /* of a grid, whose points have x fastest; otherwise zero */
    ecf_geometry edges; /* of a grid: its nodes are the corners of the cells */
    bool averages;      /* over the cells about the points */
    double *columns[ECF_EXACT_TABLE_COLUMNS]; /* one block */
} ecf_exact_table;

/* Both set `count` and the columns. After the first, the caller fills in x, y and z. The second
 * takes the solver's nodes, or else the centres of the cells, less those of a mirror image. There
 * are as many cells as the solver has nodes; but a user's own nodes are the cells' edges. */
ecf_status ecf_exact_table_allocate(ecf_exact_table *solution, double count, ecf_error *error);
ecf_status ecf_exact_table_lay_grid(ecf_exact_table *solution, const int64_t *cells, bool centres,
                                    ecf_error *error);
void ecf_exact_table_free(ecf_exact_table *solution);

ecf_status ecf_exact_table_fill(ecf_exact_table *solution, ecf_error *error);

void ecf_exact_table_print(const ecf_exact_table *solution, FILE *stream);
ecf_status ecf_exact_table_save_csv(const ecf_exact_table *solution, const char *path,
                                    ecf_error *error);

/* `settings` is the text of a case file, for the record. */
ecf_status ecf_exact_table_save_hdf5(const ecf_exact_table *solution, int version,
                                     const char *settings, const char *path, ecf_error *error);

#endif
