#include "fields/file.h"

#include <stdlib.h>

void ecf_field_file_free(ecf_field_file *file)
{
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        free(file->of[column]);
    free(file->lines);
    *file = (ecf_field_file){0};
}

ecf_status ecf_field_file_add(ecf_field_file *file, ecf_field_column column, ecf_error *error)
{
    if (file->of[column])
        return ECF_FAIL(error, ECF_INVALID, "%s gives %s twice", file->path,
                        ecf_field_column_name(column));
    file->of[column] = calloc(file->count, sizeof(double));
    return file->of[column] ? ECF_OK : ECF_FAIL_MEMORY(error);
}

void ecf_field_file_pass_over(ecf_field_file *file, const char *name)
{
    ecf_append(&file->unread, "%s%.60s", *file->unread.text ? ", " : "", name);
}

ecf_field_column ecf_field_file_thermal(const ecf_field_file *file)
{
    return file->of[ECF_COLUMN_OF_T]   ? ECF_COLUMN_OF_T
           : file->of[ECF_COLUMN_OF_P] ? ECF_COLUMN_OF_P
                                       : ECF_COLUMN_OF_E;
}

ecf_status ecf_field_state(const ecf_gas *gas, double rho, ecf_field_column thermal, double value,
                           ecf_state *state, ecf_error *error)
{
    static const ecf_state_inputs inputs[] = {ECF_RHO_T, ECF_RHO_P, ECF_RHO_E};
    return ecf_gas_state(gas, inputs[thermal - ECF_COLUMN_OF_T], rho, value, state, error);
}

void ecf_field_file_locate(const ecf_field_file *file, size_t point, ecf_error *error)
{
    if (file->lines)
        ecf_error_prepend(error, "%s, line %d: ", file->path, file->lines[point]);
    else
        ecf_error_prepend(error, "%s, point %zu from 0: ", file->path, point);
}
