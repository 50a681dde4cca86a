#include "verify/fields/file.h"

#include "base/error.h"
#include "text/text.h"
#include "verify/gate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *names[8], *units[6];
} columns[ECF_FIELD_COLUMNS] = {
    {{"x", "x1", "points:0", "coordinatex"}, {"m"}},
    {{"y", "x2", "points:1", "coordinatey"}, {"m"}},
    {{"z", "x3", "points:2", "coordinatez"}, {"m"}},
    {{"rho", "density", "dens", "\u03c1"}, {"kg/m3", "kg/m^3", "kg/m\u00b3", "kg m-3", "kg m^-3"}},
    {{"u", "ux", "vx", "velocity_x", "x_velocity", "velocity:0", "vel1"}, {"m/s", "m s-1"}},
    {{"v", "uy", "vy", "velocity_y", "y_velocity", "velocity:1", "vel2"}, {"m/s", "m s-1"}},
    {{"w", "uz", "vz", "velocity_z", "z_velocity", "velocity:2", "vel3"}, {"m/s", "m s-1"}},
    {{"T", "temperature", "temp"}, {"K"}},
    {{"p", "pressure", "press", "pres"}, {"Pa"}},
    {{"e", "internal_energy"}, {"J/kg", "J kg-1"}},
    {{"weight", "weights", "volume"}, {"m", "m2", "m3", "m^2", "m^3"}},
};

const char *ecf_field_column_name(ecf_field_column column)
{
    return columns[column].names[0];
}

ecf_field_column ecf_field_column_named(const char *name)
{
    if (strcmp(name, "t") == 0 || strcmp(name, "E") == 0)
        return ECF_FIELD_COLUMNS;
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        for (const char *const *known = columns[column].names; *known; known++)
            if (ecf_names_match(name, *known))
                return column;
    return ECF_FIELD_COLUMNS;
}

ecf_status ecf_field_column_check_unit(ecf_field_column column, const char *unit, ecf_error *error)
{
    for (const char *const *known = columns[column].units; *known; known++)
        if (!*unit || ecf_names_match(unit, *known))
            return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s is in '%.40s', and must be in %s",
                    ecf_field_column_name(column), unit, columns[column].units[0]);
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
    ecf_error_append(&file->unread, "%s%.60s", *file->unread.message ? ", " : "", name);
}

/* By its signature, which a user block may put off to 512 bytes or a double of that. */
static bool is_hdf5(const char *path)
{
    if (ecf_text_ends_with(path, ".h5") || ecf_text_ends_with(path, ".hdf5"))
        return true;
    FILE *const stream = fopen(path, "rbe");
    char start[8];
    bool found = false;
    for (long at = 0; stream && !found && fseek(stream, at, SEEK_SET) == 0 &&
                      fread(start, sizeof start, 1, stream) == 1 && at < 1L << 30;
         at = at ? 2 * at : 512)
        found = memcmp(start, "\x89HDF\r\n\x1a\n", sizeof start) == 0;
    if (stream)
        fclose(stream);
    return found;
}

ecf_field_column ecf_field_file_thermal(const ecf_field_file *file)
{
    return file->of[ECF_COLUMN_OF_T]   ? ECF_COLUMN_OF_T
           : file->of[ECF_COLUMN_OF_P] ? ECF_COLUMN_OF_P
                                       : ECF_COLUMN_OF_E;
}

ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error)
{
    *file = (ecf_field_file){.path = path, .time = NAN};
    ECF_TRY(is_hdf5(path) ? ecf_field_file_read_hdf5(file, error)
                          : ecf_field_file_read_text(file, names, error));
    if (file->of[ECF_COLUMN_OF_RHO] && file->of[ecf_field_file_thermal(file)])
        return ECF_OK;
    ecf_error_set(error, "%s has no %s", path,
                  file->of[ECF_COLUMN_OF_RHO] ? "T, p or e ('t' and 'E' may be the time and the "
                                                "total energy, and are not taken for them)"
                                              : "rho");
    if (*file->unread.message)
        ecf_error_append(error, "; not known: %s", file->unread.message);
    return ECF_INVALID;
}

void ecf_field_file_free(ecf_field_file *file)
{
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        free(file->of[column]);
    free(file->lines);
    *file = (ecf_field_file){0};
}

static ecf_status state_at(const ecf_field_file *file, size_t i, const ecf_gas *gas, double zero,
                           ecf_point_state *point, ecf_error *error)
{
    for (int d = 0; d < 3; d++)
        point->u[d] = file->of[ECF_COLUMN_OF_U + d] ? file->of[ECF_COLUMN_OF_U + d][i] : 0;
    const ecf_field_column thermal = ecf_field_file_thermal(file);
    const ecf_state_inputs inputs = thermal == ECF_COLUMN_OF_T   ? ECF_RHO_T
                                    : thermal == ECF_COLUMN_OF_P ? ECF_RHO_P
                                                                 : ECF_RHO_E;
    return ecf_gas_state(gas, inputs, file->of[ECF_COLUMN_OF_RHO][i],
                         file->of[thermal][i] - (inputs == ECF_RHO_E ? zero : 0), &point->state,
                         error);
}

static ecf_status fail_at(const ecf_field_file *file, size_t i, ecf_error *error)
{
    if (file->lines)
        ecf_error_prepend(error, "%s, line %d: ", file->path, file->lines[i]);
    else
        ecf_error_prepend(error, "%s, point %zu from 0: ", file->path, i);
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
    for (size_t i = 0; i < file->count; i++)
        if (state_at(file, i, gas, zero, &states[i], error) != ECF_OK)
            return fail_at(file, i, error);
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
