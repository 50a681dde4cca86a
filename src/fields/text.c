/* A table of text, with a row for each point. */
#include "text/text.h"
#include "fields/format.h"
#include "text/csv.h"
#include "text/table/table.h"

#include <stdlib.h>
#include <string.h>

static bool names_a_field(const char *text)
{
    ecf_string unit;
    return ecf_field_heading(text, false, &unit).column != ECF_FIELD_COLUMNS;
}

static ecf_status take_column(ecf_field_file *file, const ecf_table *table, size_t index,
                              ecf_field_column column, const char *title, ecf_error *error)
{
    ecf_string unit;
    ecf_field_heading(title, true, &unit);
    const char *const below = table->columns[index].unit, *const bracket = strpbrk(below, "[(");
    const bool repeats_name = bracket && !ecf_field_unit_is_si(column, below);
    ECF_TRY(ecf_field_file_check_unit(file, column,
                                      *unit.text     ? unit.text
                                      : repeats_name ? bracket
                                                     : below,
                                      error));
    return ecf_table_numbers(table, index, file->of[column], error);
}

static const char *title_of(const ecf_field_file *file, const ecf_table *table,
                            ecf_column_names names, size_t index)
{
    return names.count ? names.names[index]
                       : ecf_field_renamed(file->request.renames, table->columns[index].heading);
}

/* A code with x alone may give its one velocity or momentum the name of a vector, such as v. */
static void find_lone_component(const ecf_field_file *file, const ecf_table *table,
                                ecf_column_names names, ecf_field_name *meanings)
{
    ecf_column_set present = 0;
    for (size_t i = 0; i < table->width; i++)
        present |= ECF_COLUMN(meanings[i].column);
    if (present & (ECF_COLUMN(ECF_COLUMN_OF_X + 1) | ECF_COLUMN(ECF_COLUMN_OF_U) |
                   ECF_COLUMN(ECF_COLUMN_OF_RHO_U)))
        return;
    for (size_t i = 0; i < table->width; i++) {
        const char *const title = title_of(file, table, names, i);
        ecf_string bare = ecf_format("%.*s", (int)strcspn(title, "[("), title);
        const ecf_field_name vector = ecf_field_vector_named(ecf_text_trim(bare.text));
        if (vector.column < ECF_FIELD_COLUMNS)
            meanings[i] = vector;
    }
}

static ecf_status take_columns(ecf_field_file *file, const ecf_table *table, ecf_column_names names,
                               ecf_error *error)
{
    ecf_field_name meanings[ECF_TABLE_MAX_COLUMNS];
    ecf_string unit;
    for (size_t i = 0; i < table->width; i++)
        meanings[i] = ecf_field_heading(title_of(file, table, names, i),
                                        file->request.purpose == ECF_READ_POINTS, &unit);
    find_lone_component(file, table, names, meanings);
    ecf_column_tally tally = {0};
    size_t places[ECF_FIELD_COLUMNS] = {0};
    for (size_t i = 0; i < table->width; i++)
        if (ecf_column_tally_add(&tally, meanings[i]))
            places[meanings[i].column] = i;
    ecf_column_set chosen;
    ECF_TRY(ecf_field_file_choose(file, &tally, &chosen, error));
    ECF_TRY(ecf_field_file_reserve(file, chosen, file->count, error));
    for (size_t i = 0; i < table->width; i++) {
        const char *const title = title_of(file, table, names, i);
        const ecf_field_column column = meanings[i].column;
        if ((chosen & ECF_COLUMN(column)) && places[column] == i)
            ECF_TRY(take_column(file, table, i, column, title, error));
        else if (strcmp(title, ECF_CSV_VERSION_COLUMN) != 0)
            ecf_field_file_pass_over(file, table->columns[i].name);
    }
    return ECF_OK;
}

static ecf_status check_given_names(const ecf_table *table, ecf_column_names names,
                                    ecf_error *error)
{
    if (names.count != table->width)
        return ECF_FAIL(error, ECF_INVALID, "%s has %zu columns, and --columns names %zu",
                        table->path, table->width, names.count);
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.names[i], "-") != 0 && !names_a_field(names.names[i]))
            return ECF_FAIL(error, ECF_INVALID,
                            "--columns takes x, y, z, rho, u, v, w, T, p, e, weight, rhou, rhov, "
                            "rhow, rhoE and -, not '%s'",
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
    const bool points_only = file->request.purpose == ECF_READ_POINTS;
    const ecf_column_names names = points_only && table->width == 1 && !*table->columns[0].heading
                                       ? (ecf_column_names){(const char *const[]){"x"}, 1}
                                       : file->request.names;
    ECF_TRY(names.count ? check_given_names(table, names, error)
                        : check_header(file, table, error));
    /* A point that is left out would shift every later row of the answer. */
    if (points_only && (table->first_skipped || table->first_footer))
        return ECF_TABLE_FAIL(table,
                              table->first_skipped ? table->first_skipped : table->first_footer,
                              error, "this is not a point: mend it, remove it, or start it with #");
    file->count = table->count;
    file->lines = calloc(file->count, sizeof *file->lines);
    if (!file->lines)
        return ECF_FAIL_MEMORY(error);
    for (size_t row = 0; row < file->count; row++)
        file->lines[row] = ecf_table_line(table, row, 0);
    ECF_TRY(take_columns(file, table, names, error));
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
    const ecf_table_spec spec = {.max_bytes = ECF_FIELD_BYTES_MAX,
                                 .max_rows = ECF_FIELD_POINTS_MAX,
                                 .is_key = names_a_field,
                                 .is_list = true};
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
