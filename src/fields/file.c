#include "fields/file.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void ecf_field_file_free(ecf_field_file *file)
{
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        free(file->of[column]);
    free(file->lines);
    *file = (ecf_field_file){0};
}

ecf_column_set ecf_field_file_columns(const ecf_field_file *file)
{
    ecf_column_set columns = 0;
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        columns |= file->of[column] ? ECF_COLUMN(column) : 0;
    return columns;
}

void ecf_field_file_values(const ecf_field_file *file, size_t point,
                           double values[ECF_FIELD_COLUMNS])
{
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        values[column] = file->of[column] ? file->of[column][point] : 0;
}

void ecf_field_file_shift(ecf_field_file *file, const double shift[3])
{
    for (int d = 0; d < 3; d++)
        for (size_t i = 0; file->of[d] && i < file->count; i++)
            file->of[d][i] += shift[d];
}

void ecf_field_file_locate(const ecf_field_file *file, size_t point, ecf_error *error)
{
    if (file->lines)
        ecf_error_prepend(error, "%s, line %d: ", file->path, file->lines[point]);
    else
        ecf_error_prepend(error, "%s, point %zu from 0: ", file->path, point);
}

/* ---- For the formats ------------------------------------------------------------------------- */

ecf_status ecf_field_file_choose(const ecf_field_file *file, const ecf_column_tally *tally,
                                 ecf_column_set *columns, ecf_error *error)
{
    *columns = ecf_columns_needed(tally->present, file->request.purpose);
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++)
        if (*columns & tally->repeated & ECF_COLUMN(column))
            return ECF_FAIL(error, ECF_INVALID, "%s gives %s twice", file->path,
                            ecf_field_column_name(column));
    return ECF_OK;
}

ecf_status ecf_field_file_fail_lacking(ecf_field_file *file, const char *what, ecf_error *error)
{
    file->lacks_quantity = true;
    return ECF_FAIL(error, ECF_INVALID, "%s has no %s%s%s", file->path, what,
                    *file->unread.text ? "; not known: " : "", file->unread.text);
}

ecf_status ecf_field_file_check_state(ecf_field_file *file, ecf_column_set columns,
                                      ecf_error *error)
{
    if (file->request.purpose == ECF_READ_POINTS || ecf_columns_give_state(columns))
        return ECF_OK;
    return ecf_field_file_fail_lacking(
        file,
        columns & ECF_COLUMN(ECF_COLUMN_OF_RHO)
            ? "T, p or e, nor rhoE ('t' may be the time, and 'E' is taken for the total energy "
              "only beside a momentum)"
            : "rho, nor both p and T",
        error);
}

ecf_status ecf_field_file_reserve(ecf_field_file *file, ecf_column_set columns, size_t count,
                                  ecf_error *error)
{
    if (count > ECF_FIELD_POINTS_MAX)
        return ECF_FAIL(error, ECF_INVALID, "%s has %zu points or more, and the limit is %d",
                        file->path, count, ECF_FIELD_POINTS_MAX);
    const bool grows = count > file->room;
    if (grows) { /* at least doubling, so that many pieces take linear time */
        file->room += count;
        columns |= ecf_field_file_columns(file);
    }
    const size_t bytes = (file->room + 1) * sizeof(double);
    if (grows && bytes > 1 << 24)
        ECF_TRY(ecf_memory_check((double)bytes * __builtin_popcount(columns), error));
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++) {
        if (!(columns & ECF_COLUMN(column)) || (file->of[column] && !grows))
            continue;
        double *const larger = realloc(file->of[column], bytes);
        if (!larger)
            return ECF_FAIL_MEMORY(error);
        file->of[column] = larger;
    }
    return ECF_OK;
}

/* A product of powers of two scales, where either was given. */
static double derived(double first, int first_power, double second, int second_power)
{
    if (first == 0 && second == 0)
        return 0;
    return pow(first != 0 ? first : 1, first_power) * pow(second != 0 ? second : 1, second_power);
}

double ecf_field_file_scale(const ecf_field_file *file, ecf_field_column column)
{
    const ecf_field_scales *const s = &file->request.scales;
    if (column < ECF_COLUMN_OF_RHO || column == ECF_COLUMN_OF_WEIGHT) /* once for each direction */
        return s->length;
    if (column >= ECF_COLUMN_OF_U && column < ECF_COLUMN_OF_T)
        return s->u;
    if (column >= ECF_COLUMN_OF_RHO_U && column < ECF_COLUMN_OF_RHO_E)
        return derived(s->rho, 1, s->u, 1);
    switch (column) {
    case ECF_COLUMN_OF_RHO:
        return s->rho;
    case ECF_COLUMN_OF_T:
        return s->T;
    case ECF_COLUMN_OF_P:
        return s->p != 0 ? s->p : derived(s->rho, 1, s->u, 2);
    case ECF_COLUMN_OF_E:
        return s->e != 0 ? s->e : derived(s->u, 2, 0, 0);
    case ECF_FIELD_COLUMNS:
        return s->time != 0 ? s->time : derived(s->length, 1, s->u, -1);
    default:
        return s->e != 0 ? derived(s->rho, 1, s->e, 1) : derived(s->rho, 1, s->u, 2);
    }
}

ecf_status ecf_field_file_check_unit(const ecf_field_file *file, ecf_field_column column,
                                     const char *unit, ecf_error *error)
{
    const double scale = ecf_field_file_scale(file, column);
    const char *const name = ecf_field_column_name(column);
    if (!unit[strspn(unit, " []()")] || scale == 1)
        return ECF_OK;
    const bool is_si = ecf_field_unit_is_si(column, unit);
    if (!is_si && scale == 0)
        return ECF_FAIL(error, ECF_INVALID, "%s: %s is in '%.40s', and must be in %s", file->path,
                        name, unit, ecf_field_column_unit(column));
    if (is_si && scale != 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: %s is in '%.40s' already, and --scales would multiply it by %g",
                        file->path, name, unit, scale);
    return ECF_OK;
}

void ecf_field_file_offer_time(ecf_field_file *file, double time)
{
    if (isnan(time) || time == file->time)
        return;
    const double scale = ecf_field_file_scale(file, ECF_FIELD_COLUMNS);
    const double wanted = file->request.time / (scale != 0 ? scale : 1);
    if (!isnan(file->time) && !file->request.has_time)
        ecf_field_file_note(file, "it has several times, and the last is read");
    if (isnan(file->time) ||
        (file->request.has_time ? fabs(time - wanted) < fabs(file->time - wanted)
                                : time > file->time))
        file->time = time;
}

void ecf_field_file_pass_over(ecf_field_file *file, const char *name)
{
    const ecf_string listed = ecf_format(", %s,", file->unread.text),
                     own = ecf_format(", %.60s,", name);
    if (!strstr(listed.text, own.text))
        ecf_append(&file->unread, "%s%.60s", *file->unread.text ? ", " : "", name);
}

void ecf_field_file_note(ecf_field_file *file, const char *note)
{
    if (!strstr(file->notes.text, note))
        ecf_append(&file->notes, "%s\n", note);
}
