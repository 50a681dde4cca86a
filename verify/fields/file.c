#include "verify/fields/file.h"

#include "fields/primitive.h"
#include "verify/gate.h"

#include <math.h>
#include <string.h>

static ecf_status fail_at(const ecf_field_file *file, size_t i, ecf_error *error)
{
    ecf_field_file_locate(file, i, error);
    return ECF_BREAKDOWN;
}

ecf_status ecf_field_file_check_finite(const ecf_field_file *file, ecf_error *error)
{
    for (size_t i = 0; i < file->count; i++)
        for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
            if (file->of[column] && !isfinite(file->of[column][i])) {
                ecf_error_set(error, "%s is NaN, infinite or missing",
                              ecf_field_column_name(column));
                return fail_at(file, i, error);
            }
    return ECF_OK;
}

ecf_status ecf_field_file_states(const ecf_field_file *file, const ecf_gas *gas, double zero,
                                 ecf_point_state *states, ecf_error *error)
{
    ECF_TRY(ecf_field_file_check_finite(file, error));
    const ecf_column_set columns = ecf_field_file_columns(file);
    for (size_t i = 0; i < file->count; i++) {
        double values[ECF_FIELD_COLUMNS];
        ecf_field_file_values(file, i, values);
        values[ECF_COLUMN_OF_E] -= zero;
        memcpy(states[i].u, &values[ECF_COLUMN_OF_U], sizeof states[i].u);
        if (ecf_values_state(gas, columns, values, &states[i].state, error) != ECF_OK)
            return fail_at(file, i, error);
    }
    return ECF_OK;
}

double ecf_field_file_gap(const ecf_field_file *file, ecf_field_column column,
                          const ecf_point_state *states, double *zero)
{
    const double *const given = file->of[column];
    double gap = 0;
    if (column == ECF_COLUMN_OF_E) {
        const double first = given[0] - states[0].state.e;
        double sum = 0;
        for (size_t i = 0; i < file->count; i++)
            sum += given[i] - states[i].state.e - first;
        *zero = first + sum / (double)file->count;
    }
    for (size_t i = 0; i < file->count; i++) {
        const ecf_state *const at = &states[i].state;
        const double c2 = at->c * at->c;
        gap = ecf_worst(gap, fabs(column == ECF_COLUMN_OF_T   ? (given[i] - at->T) / at->T
                                  : column == ECF_COLUMN_OF_P ? (given[i] - at->p) / (at->rho * c2)
                                                              : (given[i] - *zero - at->e) / c2));
    }
    return gap;
}
