/* A table of text, with a row for each point. */
#include "text/text.h"
#include "fields/format.h"
#include "text/csv.h"
#include "text/table/markup.h"
#include "text/table/table.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    ecf_field_column column;
    char unit[256];
} heading;

/* The unit stands in brackets, as in "p [Pa]", or after a stroke or a blank, as in "x/m". The last
 * two may as well be other quantities, as "p/p0" is, so only a right unit makes them ours. */
static heading read_heading(const char *text, bool any_length_unit)
{
    ecf_plain_text plain = ecf_markup_strip(text);
    char *unit = plain.text, *name = ecf_text_trim(strsep(&unit, "[("));
    heading parts = {ecf_field_column_named(name), ""};
    if (parts.column == ECF_FIELD_COLUMNS && !unit && (unit = name, strsep(&unit, "/ "), unit)) {
        const ecf_field_column column = ecf_field_column_named(name);
        unit += strspn(unit, "/ ");
        if (column < ECF_FIELD_COLUMNS &&
            (any_length_unit || ecf_field_column_check_unit(column, unit, "", NULL) == ECF_OK))
            parts.column = column;
    }
    snprintf(parts.unit, sizeof parts.unit, "%s", unit ? ecf_text_trim(strsep(&unit, "])")) : "");
    return parts;
}

static bool names_a_field(const char *text)
{
    return read_heading(text, false).column != ECF_FIELD_COLUMNS;
}

static ecf_status take_column(ecf_field_file *file, const ecf_table *table, size_t index,
                              const char *title, ecf_error *error)
{
    const bool points_only = file->purpose == ECF_READ_POINTS;
    const heading parts = read_heading(title, points_only);
    if (parts.column >= (points_only ? ECF_COLUMN_OF_RHO : ECF_FIELD_COLUMNS)) {
        if (strcmp(title, ECF_CSV_VERSION_COLUMN) != 0)
            ecf_field_file_pass_over(file, table->columns[index].name);
        return ECF_OK;
    }
    const char *const below = table->columns[index].unit, *const bracket = strpbrk(below, "[(");
    ECF_TRY(ecf_field_column_check_unit(parts.column,
                                        *parts.unit ? parts.unit
                                        : bracket   ? bracket
                                                    : below,
                                        file->path, error));
    ECF_TRY(ecf_field_file_add(file, parts.column, error));
    return ecf_table_numbers(table, index, file->of[parts.column], error);
}

static ecf_status check_given_names(const ecf_table *table, ecf_column_names names,
                                    ecf_error *error)
{
    if (names.count != table->width)
        return ECF_FAIL(error, ECF_INVALID, "%s has %zu columns, and --columns names %zu",
                        table->path, table->width, names.count);
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.names[i], "-") != 0 && !names_a_field(names.names[i]))
            return ECF_FAIL(
                error, ECF_INVALID,
                "--columns takes x, y, z, rho, u, v, w, T, p, e, weight and -, not '%s'",
                names.names[i]);
    return ECF_OK;
}

static ecf_status check_header(ecf_field_file *file, const ecf_table *table, ecf_error *error)
{
    bool named = false;
    for (size_t i = 0; i < table->width; i++) {
        named |= *table->columns[i].heading != '\0';
        file->lacks_names |= table->columns[i].unsure || table->columns[i].shared;
    }
    file->lacks_names |= !named;
    return file->lacks_names
               ? ECF_FAIL(error, ECF_INVALID,
                          "%s has no header with one name for each of its %zu columns", table->path,
                          table->width)
               : ECF_OK;
}

static ecf_status take_table(ecf_field_file *file, const ecf_table *table, ecf_error *error)
{
    /* Without a header, two columns of points could be an index and x as well as x and y. */
    const bool points_only = file->purpose == ECF_READ_POINTS;
    const ecf_column_names names = points_only && table->width == 1 && !*table->columns[0].heading
                                       ? (ecf_column_names){(const char *const[]){"x"}, 1}
                                       : file->names;
    ECF_TRY(names.count ? check_given_names(table, names, error)
                        : check_header(file, table, error));
    /* A point that is left out would shift every later row of the answer. */
    if (points_only && table->first_footer)
        return ECF_TABLE_FAIL(table, table->first_footer, error,
                              "this is not a point. If it is a comment, start it with #");
    file->count = table->count;
    file->lines = calloc(file->count, sizeof *file->lines);
    if (!file->lines)
        return ECF_FAIL_MEMORY(error);
    for (size_t row = 0; row < file->count; row++)
        file->lines[row] = ecf_table_line(table, row, 0);
    for (size_t i = 0; i < table->width; i++)
        ECF_TRY(take_column(file, table, i,
                            names.count ? names.names[i] : table->columns[i].heading, error));
    if (table->first_commented)
        ecf_field_file_pass_over(file,
                                 ecf_format("the comment on line %d", table->first_commented).text);
    if (table->first_footer)
        ecf_field_file_pass_over(file,
                                 ecf_format("the text from line %d on", table->first_footer).text);
    return ECF_OK;
}

static ecf_status read_text(ecf_field_file *file, ecf_error *error)
{
    const size_t most = (size_t)1 << 30;
    struct stat status;
    const bool is_sized =
        stat(file->path, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size < most;
    const ecf_table_spec spec = {.max_bytes = is_sized ? (size_t)status.st_size : most,
                                 .max_rows = most,
                                 .is_key = names_a_field};
    ecf_table *const table = malloc(sizeof *table);
    if (!table)
        return ECF_FAIL_MEMORY(error);
    ecf_status result = ecf_table_read(file->path, &spec, table, error);
    if (result == ECF_OK)
        result = take_table(file, table, error);
    ecf_table_free(table);
    free(table);
    return result;
}

const ecf_field_format ecf_fields_text = {NULL, read_text};
