#include "fields/read.h"

#include "fields/lattice.h"
#include "fields/precision.h"
#include "fields/primitive.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* ---- The format ------------------------------------------------------------------------------ */

/* What users may well hand in, and is refused by name. */
static const char *const other_formats[][2] = {
    {"#!TDV", "Tecplot's binary format: write it as ASCII"},
    {"#!SZPLT", "Tecplot's binary format: write it as ASCII"},
    {"CDF\x01", "classic netCDF: write netCDF-4, or convert it with nccopy -k nc4"},
    {"CDF\x02", "classic netCDF: write netCDF-4, or convert it with nccopy -k nc4"},
    {"CDF\x05", "classic netCDF: write netCDF-4, or convert it with nccopy -k nc4"},
    {"\x1f\x8b", "compressed with gzip: unpack it first"},
    {"\x93NUMPY", "an array of NumPy, which has no names: save it with h5py, or as text"},
};

/* The first that recognises a file reads it. The last takes any. */
static const ecf_field_format *const formats[] = {&ecf_fields_vtk_legacy, &ecf_fields_xdmf,
                                                  &ecf_fields_vtk_xml,    &ecf_fields_hdf5,
                                                  &ecf_fields_tecplot,    &ecf_fields_text};

typedef struct {
    char text[8192];
    bool is_empty;
} file_start;

/* A pipe can be read only once, so it shows nothing, and is taken for a table. */
static file_start start_of(const char *path)
{
    file_start start = {0};
    struct stat status;
    FILE *const stream =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!stream)
        return start;
    const size_t size = fread(start.text, 1, sizeof start.text - 1, stream);
    start.is_empty = size == 0 && !ferror(stream);
    fclose(stream);
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (start.text[i] && (kept > 0 || !strchr(" \t\r\n\xef\xbb\xbf\xfe\xff", start.text[i])))
            start.text[kept++] = (char)(start.text[i] == '\r' ? '\n' : start.text[i]);
    start.text[kept] = '\0';
    return start;
}

const ecf_field_format *ecf_field_format_of(const char *path)
{
    const file_start start = start_of(path);
    const ecf_field_format *const *format = formats;
    while ((*format)->recognises && !(*format)->recognises(path, start.text))
        format++;
    return *format;
}

static ecf_status read_stored(ecf_field_file *file, ecf_error *error)
{
    const file_start start = start_of(file->path);
    if (start.is_empty)
        return ECF_FAIL(error, ECF_INVALID, "%s is empty", file->path);
    for (size_t i = 0; i < ECF_COUNT(other_formats); i++)
        if (strncmp(start.text, other_formats[i][0], strlen(other_formats[i][0])) == 0)
            return ECF_FAIL(error, ECF_INVALID, "%s is %s", file->path, other_formats[i][1]);
    ECF_TRY(ecf_field_format_of(file->path)->read(file, error));
    if (file->count == 0)
        return ECF_FAIL(error, ECF_INVALID, "%s has no points", file->path);
    for (int d = 0; d < 3; d++)
        for (size_t i = 0; file->of[d] && i < file->count; i++)
            if (!(fabs(file->of[d][i]) < 1e100)) {
                ecf_error_set(error, "%c is missing or not finite", 'x' + d);
                ecf_field_file_locate(file, i, error);
                return ECF_INVALID;
            }
    return ECF_OK;
}

/* ---- From stored values to primitive ones in SI ---------------------------------------------- */

static void find_rounding(ecf_field_file *file)
{
    const ecf_column_set state = ecf_columns_needed(ecf_field_file_columns(file), ECF_READ_STATE) &
                                 ~(ECF_VECTOR(ECF_COLUMN_OF_U) | ECF_VECTOR(ECF_COLUMN_OF_RHO_U));
    for (int column = ECF_COLUMN_OF_RHO; column < ECF_FIELD_COLUMNS; column++)
        if (state & ECF_COLUMN(column))
            file->rounding = fmax(file->rounding, ecf_rounding_of(file->of[column], file->count));
}

static void apply_scales(ecf_field_file *file)
{
    ecf_mesh_summary *const cells = &file->cells;
    const double length = file->request.scales.length;
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++) {
        double scale = ecf_field_file_scale(file, column);
        if (!file->of[column] || scale == 0)
            continue;
        if (column == ECF_COLUMN_OF_WEIGHT)
            scale = pow(scale, cells->count ? cells->dims : ecf_field_file_dims(file));
        for (size_t i = 0; i < file->count; i++)
            file->of[column][i] *= scale;
    }
    for (int d = 0; d < 3 && length > 0; d++) {
        cells->low[d] *= length;
        cells->high[d] *= length;
        cells->widths[d] *= length;
    }
    if (ecf_field_file_scale(file, ECF_FIELD_COLUMNS) > 0)
        file->time *= ecf_field_file_scale(file, ECF_FIELD_COLUMNS);
}

static ecf_status make_primitive(ecf_field_file *file, ecf_error *error)
{
    const ecf_column_set read = ecf_field_file_columns(file),
                         primitive = ecf_columns_as_primitive(read);
    if (read == primitive)
        return ECF_OK;
    if (file->of[ECF_COLUMN_OF_ENERGY])
        ecf_field_file_note(file, "its energy is read as the total energy of a unit volume");
    else if (ecf_columns_thermal(read) == ECF_COLUMN_OF_E && file->of[ECF_COLUMN_OF_E])
        ecf_field_file_note(file, "its e is read as the internal energy of a unit mass");
    ECF_TRY(ecf_field_file_reserve(file, primitive, file->count, error));
    for (size_t i = 0; i < file->count; i++) {
        double values[ECF_FIELD_COLUMNS];
        for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
            values[column] = read & ECF_COLUMN(column) ? file->of[column][i] : 0;
        ecf_values_to_primitive(read, values);
        for (int column = ECF_COLUMN_OF_U; column <= ECF_COLUMN_OF_E; column++)
            if (primitive & ECF_COLUMN(column))
                file->of[column][i] = values[column];
    }
    for (int column = ECF_COLUMN_OF_RHO_U; column < ECF_FIELD_COLUMNS; column++) {
        free(file->of[column]);
        file->of[column] = NULL;
    }
    return ECF_OK;
}

/* ---- A file ---------------------------------------------------------------------------------- */

ecf_status ecf_field_file_read_as(const char *path, const ecf_field_request *request,
                                  ecf_field_file *file, ecf_error *error)
{
    *file = (ecf_field_file){.path = path, .request = *request, .time = NAN};
    const ecf_status status = read_stored(file, error);
    const bool lacks_axis = status == ECF_OK && (!file->of[0] || (file->of[2] && !file->of[1]));
    if (request->purpose == ECF_READ_POINTS && (file->lacks_names || lacks_axis))
        return ECF_FAIL(error, ECF_INVALID,
                        "%s needs a header that names its columns: x, or x y, or x y z", path);
    ECF_TRY(status);
    ECF_TRY(ecf_field_file_check_state(file, ecf_field_file_columns(file), error));
    find_rounding(file);
    apply_scales(file);
    return make_primitive(file, error);
}

ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error)
{
    ECF_TRY(ecf_field_file_read_as(path, &(ecf_field_request){.names = names}, file, error));
    return file->of[ECF_COLUMN_OF_RHO] ? ECF_OK : ecf_field_file_fail_lacking(file, "rho", error);
}
