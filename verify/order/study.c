#include "verify/order/study.h"

#include "base/error.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

static ecf_status add_series(ecf_order_study *study, size_t column, ecf_error *error)
{
    const ecf_table *const table = &study->table;
    ecf_order_series *const series = &study->series[study->series_count++];
    series->name = ecf_name_column(table, column);
    series->grids = calloc(table->count, sizeof *series->grids);
    if (!series->grids)
        return ECF_FAIL_MEMORY(error);
    for (size_t row = 0; row < table->count; row++) {
        series->grids[row].spacing = ecf_columns_spacing(&study->columns, row);
        ECF_TRY(ecf_table_value(table, row, column, &series->grids[row].error, error));
    }
    return ecf_convergence_analyse(series->grids, table->count, &study->spec, &series->result,
                                   error);
}

static const ecf_order_series *find_deciding(const ecf_order_study *study)
{
    const ecf_order_series *lowest = study->series;
    for (const ecf_order_series *s = study->series; s < study->series + study->series_count; s++) {
        if (s->result.verdict != ECF_ORDER_PASS)
            return s;
        if (s->result.order < lowest->result.order)
            lowest = s;
    }
    return lowest;
}

static ecf_status fill(ecf_order_study *study, const char *path, const ecf_column_choice *choice,
                       ecf_error *error)
{
    const ecf_columns *const columns = &study->columns;
    ECF_TRY(ecf_table_read(path, &study->table, error));
    ECF_TRY(ecf_columns_find(&study->table, choice, &study->columns, error));
    for (size_t column = 0; column < study->table.width; column++)
        if (columns->is_error[column])
            ECF_TRY(add_series(study, column, error));
    study->deciding = find_deciding(study);

    const size_t count = study->table.count;
    if (columns->counts_cells)
        gsl_sort_smallest(study->sizes, count, columns->sizes, 1, count);
    else
        gsl_sort_largest(study->sizes, count, columns->sizes, 1, count);
    return ECF_OK;
}

ecf_status ecf_order_study_create(const char *path, const ecf_column_choice *choice,
                                  const ecf_convergence_spec *spec, ecf_order_study **study,
                                  ecf_error *error)
{
    *study = calloc(1, sizeof **study);
    if (!*study)
        return ECF_FAIL_MEMORY(error);
    (*study)->spec = *spec;
    const ecf_status status = fill(*study, path, choice, error);
    if (status != ECF_OK) {
        ecf_order_study_free(*study);
        *study = NULL;
    }
    return status;
}

void ecf_order_study_free(ecf_order_study *study)
{
    if (!study)
        return;
    for (size_t i = 0; i < study->series_count; i++)
        free(study->series[i].grids);
    ecf_table_free(&study->table);
    free(study);
}
