#include "cli/exact_points.h"

#include "fields/read.h"

#include <string.h>

ecf_status ecf_exact_table_read_points(ecf_exact_table *solution, const char *path, int *dims,
                                       ecf_error *error)
{
    ecf_field_file file;
    ecf_status status = ecf_field_file_read_as(
        path, &(ecf_field_request){.purpose = ECF_READ_POINTS}, &file, error);
    if (status == ECF_OK)
        status = ecf_exact_table_allocate(solution, (double)file.count, error);
    for (*dims = 0; status == ECF_OK && *dims < 3 && file.of[*dims]; ++*dims)
        memcpy(solution->columns[*dims], file.of[*dims], file.count * sizeof(double));
    ecf_field_file_free(&file);
    return status;
}
