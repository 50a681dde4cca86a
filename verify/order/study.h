/* The convergence of each column of errors in a table. */
#ifndef ECF_VERIFY_ORDER_STUDY_H
#define ECF_VERIFY_ORDER_STUDY_H

#include "text/files.h"
#include "verify/order/columns.h"

#include <jansson.h>

typedef struct {
    ecf_column_name name;
    ecf_grid_error *grids; /* from coarse to fine */
    ecf_convergence result;
} ecf_order_series;

typedef struct {
    ecf_convergence_spec spec;
    ecf_table table;
    ecf_columns columns;
    double sizes[ECF_TABLE_MAX_ROWS]; /* as written, from coarse to fine */
    size_t series_count;
    ecf_order_series series[ECF_TABLE_MAX_COLUMNS];
    const ecf_order_series *deciding; /* the first that fails, or else the one of lowest order */
} ecf_order_study;

ecf_status ecf_order_study_create(const char *path, const ecf_column_choice *choice,
                                  const ecf_convergence_spec *spec, ecf_order_study **study,
                                  ecf_error *error);
void ecf_order_study_free(ecf_order_study *study);

void ecf_order_study_print(const ecf_order_study *study);
json_t *ecf_order_study_json(const ecf_order_study *study);

/* Writes the files of a figure named `name`, and gives the path of its SVG picture. */
ecf_status ecf_order_study_plot(const ecf_order_study *study, const char *folder, const char *name,
                                ecf_path *picture, ecf_error *error);

#endif
