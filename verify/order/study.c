#include "verify/order/study.h"

#include "base/error.h"
#include "verify/order/columns.h"
#include "verify/order/layouts.h"

#include <math.h>
#include <stdlib.h>

static ecf_status add_series(ecf_order_study *study, size_t column, ecf_error *error)
{
    const ecf_table *const table = &study->table;
    ecf_order_series *const series = &study->series[study->series_count++];
    series->name = table->columns[column].name;
    series->grids = calloc(table->count, sizeof *series->grids);
    if (!series->grids)
        return ECF_FAIL_MEMORY(error);
    double errors[ECF_ORDER_MAX_ROWS];
    ECF_TRY(ecf_table_numbers(table, column, errors, error));
    for (size_t row = 0; row < table->count; row++)
        series->grids[row] = (ecf_grid_error){
            .spacing = ecf_table_grids_spacing(&study->grids, row), .error = errors[row]};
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
    ECF_TRY(ecf_table_read(path, &ecf_order_layouts, &study->table, error));
    ECF_TRY(ecf_table_grids_find(&study->table, choice, &study->grids, error));
    ECF_TRY(ecf_find_errors(&study->table, choice, &study->grids, study->is_error, error));
    for (size_t column = 0; column < study->table.width; column++)
        if (study->is_error[column])
            ECF_TRY(add_series(study, column, error));
    study->deciding = find_deciding(study);
    for (size_t i = 0; i < study->table.count; i++)
        study->sizes[i] = study->grids.sizes[study->grids.from_coarse[i]];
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

/* Each step is 4 or 8; or the design order is missed by just that factor, and no step is 2. */
int ecf_order_study_likely_dims(const ecf_order_study *study)
{
    const ecf_convergence *const result = &study->deciding->result;
    if (study->grids.measure != ECF_MEASURE_CELLS || study->table.count < 2)
        return 0;
    for (int dims = 2; dims <= 3; dims++) {
        bool all_halve = true, any_doubles = false;
        for (size_t i = 1; i < study->table.count; i++) {
            all_halve &= study->sizes[i] == exp2(dims) * study->sizes[i - 1];
            any_doubles |= study->sizes[i] == 2 * study->sizes[i - 1];
        }
        if (all_halve || (result->verdict == ECF_ORDER_TOO_LOW && !any_doubles &&
                          fabs(dims * result->order - study->spec.expected) <= result->tolerance))
            return dims;
    }
    return 0;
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
