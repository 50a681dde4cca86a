/* Fields as a table of text, with a row for each point. */
#include "verify/fields/file.h"

#include "base/error.h"
#include "base/format.h"
#include "text/table/markup.h"
#include "text/table/table.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A heading such as "p [Pa]" or "p (Pa)", in its two parts. */
typedef struct {
    char name[256], unit[256];
} heading;

static heading split_heading(const char *text)
{
    ecf_plain_text plain = ecf_markup_strip(text);
    char *unit = plain.text;
    heading parts;
    snprintf(parts.name, sizeof parts.name, "%s", ecf_text_trim(strsep(&unit, "[(")));
    snprintf(parts.unit, sizeof parts.unit, "%s", unit ? ecf_text_trim(strsep(&unit, "])")) : "");
    return parts;
}

static bool names_a_field(const char *text)
{
    return ecf_field_column_named(split_heading(text).name) != ECF_FIELD_COLUMNS;
}

static ecf_status take_column(ecf_field_file *file, const ecf_table *table, size_t index,
                              const char *title, ecf_error *error)
{
    const heading parts = split_heading(title);
    const ecf_field_column column = ecf_field_column_named(parts.name);
    if (column == ECF_FIELD_COLUMNS) {
        if (strcmp(title, "format_version") != 0)
            ecf_field_file_pass_over(file, table->columns[index].name);
        return ECF_OK;
    }
    const char *const below = table->columns[index].unit;
    const heading unit_row = split_heading(below);
    const char *const unit = *parts.unit ? parts.unit : *unit_row.unit ? unit_row.unit : below;
    if (ecf_field_column_check_unit(column, unit, error) != ECF_OK) {
        ecf_error_prepend(error, "%s: ", file->path);
        return ECF_INVALID;
    }
    ECF_TRY(ecf_field_file_add(file, column, error));
    return ecf_table_numbers(table, index, file->of[column], error);
}

static ecf_status check_names(const ecf_table *table, ecf_column_names names, ecf_error *error)
{
    if (names.count > 0 && names.count != table->width)
        return ECF_FAIL(error, ECF_INVALID, "%s has %zu columns, and --columns names %zu",
                        table->path, table->width, names.count);
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.names[i], "-") != 0 && !names_a_field(names.names[i]))
            return ECF_FAIL(
                error, ECF_INVALID,
                "--columns takes x, y, z, rho, u, v, w, T, p, e, weight and -, not '%s'",
                names.names[i]);
    bool named = false;
    for (size_t i = 0; i < table->width && names.count == 0; i++) {
        named |= *table->columns[i].heading != '\0';
        if (table->columns[i].unsure || table->columns[i].shared)
            return ECF_FAIL(error, ECF_INVALID,
                            "the header of %s does not have one name for each of its %zu columns",
                            table->path, table->width);
    }
    if (!named && names.count == 0)
        return ECF_FAIL(error, ECF_INVALID, "%s has no header that names its %zu columns",
                        table->path, table->width);
    return ECF_OK;
}

static ecf_status take_table(ecf_field_file *file, const ecf_table *table, ecf_column_names names,
                             ecf_error *error)
{
    ECF_TRY(check_names(table, names, error));
    file->count = table->count;
    file->lines = calloc(file->count, sizeof *file->lines);
    if (!file->lines)
        return ECF_FAIL_MEMORY(error);
    for (size_t row = 0; row < file->count; row++)
        file->lines[row] = ecf_table_line(table, row, 0);
    for (size_t i = 0; i < table->width; i++)
        ECF_TRY(take_column(file, table, i,
                            names.count ? names.names[i] : table->columns[i].heading, error));
    ecf_string lines = ecf_format("the comment on line %d", table->first_commented);
    if (table->first_commented)
        ecf_field_file_pass_over(file, lines.text);
    lines = ecf_format("the text from line %d on", table->first_footer);
    if (table->first_footer)
        ecf_field_file_pass_over(file, lines.text);
    return ECF_OK;
}

ecf_status ecf_field_file_read_text(ecf_field_file *file, ecf_column_names names, ecf_error *error)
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
        result = take_table(file, table, names, error);
    ecf_table_free(table);
    free(table);
    return result;
}
