#include "fields/read.h"

#include "fields/format.h"

#include <math.h>

/* The first that recognises a file reads it. The last takes any. */
static const ecf_field_format *const formats[] = {&ecf_fields_hdf5, &ecf_fields_text};

static ecf_status read_any(ecf_field_file *file, ecf_error *error)
{
    const ecf_field_format *const *format = formats;
    while ((*format)->recognises && !(*format)->recognises(file->path))
        format++;
    file->time = NAN;
    ECF_TRY((*format)->read(file, error));
    for (int d = 0; d < 3; d++)
        for (size_t i = 0; file->of[d] && i < file->count; i++)
            if (!isfinite(file->of[d][i])) {
                ecf_error_set(error, "%c is missing or not finite", 'x' + d);
                ecf_field_file_locate(file, i, error);
                return ECF_INVALID;
            }
    return ECF_OK;
}

ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error)
{
    *file = (ecf_field_file){.path = path, .names = names};
    ECF_TRY(read_any(file, error));
    if (file->of[ECF_COLUMN_OF_RHO] && file->of[ecf_field_file_thermal(file)])
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s has no %s%s%s", path,
                    file->of[ECF_COLUMN_OF_RHO] ? "T, p or e ('t' and 'E' may be the time and the "
                                                  "total energy, and are not taken for them)"
                                                : "rho",
                    *file->unread.text ? "; not known: " : "", file->unread.text);
}

ecf_status ecf_field_file_read_points(const char *path, ecf_field_file *file, ecf_error *error)
{
    *file = (ecf_field_file){.path = path, .purpose = ECF_READ_POINTS};
    const ecf_status status = read_any(file, error);
    if (file->lacks_names || (status == ECF_OK && (!file->of[0] || (file->of[2] && !file->of[1]))))
        return ECF_FAIL(error, ECF_INVALID,
                        "%s needs a header that names its columns: x, or x y, or x y z", path);
    return status;
}
