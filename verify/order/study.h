/* The convergence of each column of errors in a table. */
#ifndef ECF_VERIFY_ORDER_STUDY_H
#define ECF_VERIFY_ORDER_STUDY_H

#include "verify/convergence.h"
#include "verify/order/grids.h"

typedef struct {
    const char *name;
    ecf_grid_error *grids; /* from coarse to fine */
    ecf_convergence result;
} ecf_order_series;

typedef struct {
    ecf_convergence_spec spec;
    ecf_table table;
    ecf_table_grids grids;
    bool is_error[ECF_TABLE_MAX_COLUMNS];
    double sizes[ECF_ORDER_MAX_ROWS]; /* as written, from coarse to fine */
    size_t series_count;
    ecf_order_series series[ECF_TABLE_MAX_COLUMNS];
    const ecf_order_series *deciding; /* the first that fails, or else the one of lowest order */
} ecf_order_study;

ecf_status ecf_order_study_create(const char *path, const ecf_column_choice *choice,
                                  const ecf_convergence_spec *spec, ecf_order_study **study,
                                  ecf_error *error);
void ecf_order_study_free(ecf_order_study *study);

/* 2 or 3 if the cell counts look like totals over so many directions, and otherwise zero. */
int ecf_order_study_likely_dims(const ecf_order_study *study);

#endif
