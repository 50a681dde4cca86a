#include "text/csv.h"

#include "base/error.h"
#include "text/number.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Writing. Every cell ends with a comma, as the version follows it. ---------------------- */

ecf_status ecf_csv_begin(ecf_csv_writer *csv, const char *path, int version,
                         const char *const *columns, size_t column_count, ecf_error *error)
{
    ECF_TRY(ecf_draft_begin(&csv->draft, path, error));
    ecf_csv_begin_on(csv, csv->draft.stream, version, columns, column_count);
    return ECF_OK;
}

void ecf_csv_begin_on(ecf_csv_writer *csv, FILE *stream, int version, const char *const *columns,
                      size_t column_count)
{
    csv->version = version;
    csv->draft.stream = stream;
    for (size_t i = 0; i < column_count; ++i)
        ecf_csv_text(csv, columns[i]);
    fputs(ECF_CSV_VERSION_COLUMN "\n", stream);
}

void ecf_csv_number(ecf_csv_writer *csv, double value)
{
    fprintf(csv->draft.stream, "%s,", ecf_number_format(value).text);
}

void ecf_csv_integer(ecf_csv_writer *csv, int64_t value)
{
    fprintf(csv->draft.stream, "%" PRId64 ",", value);
}

/* A spreadsheet would run the first kind as a formula. The apostrophe guards itself, so that
 * reading can always drop one. */
static bool needs_apostrophe(const char *text)
{
    const char first = text[strspn(text, " ")];
    return first != '\0' && strchr("=+-@\t\r\n'", first);
}

void ecf_csv_text(ecf_csv_writer *csv, const char *text)
{
    FILE *const stream = csv->draft.stream;
    const char *const quote = strpbrk(text, ",;\"#\t\r\n") ? "\"" : "";
    fprintf(stream, "%s%s", quote, needs_apostrophe(text) ? "'" : "");
    for (; *text != '\0'; ++text) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fprintf(stream, "%s,", quote);
}

void ecf_csv_end_row(ecf_csv_writer *csv)
{
    fprintf(csv->draft.stream, "%d\n", csv->version);
}

ecf_status ecf_csv_commit(ecf_csv_writer *csv, ecf_error *error)
{
    return ecf_draft_commit(&csv->draft, error);
}

/* ---- Reading -------------------------------------------------------------------------------- */

static ecf_status read_all(const char *path, char **text, ecf_error *error)
{
    FILE *const stream = fopen(path, "re");
    if (!stream)
        return ecf_fail_read(error, path, errno);
    size_t capacity = 0;
    const bool read = getdelim(text, &capacity, '\0', stream) > 0;
    const bool whole = feof(stream);
    const int cause = ferror(stream) ? errno : 0;
    fclose(stream);
    if (cause != 0)
        return ecf_fail_read(error, path, cause);
    if (!read || !whole)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is empty, or is not text", path);
    return ECF_OK;
}

/* Decodes the cell at *cursor in place and moves past it. *end is what ended it: a comma, a
 * newline, or zero in a file that is cut short. */
static char *take_cell(char **cursor, char *end)
{
    char *const cell = *cursor, *from = cell, *to = cell;
    for (bool quoted = false; *from != '\0' && (quoted || !strchr(",\n", *from)); ++from) {
        if (*from == '"' && quoted && from[1] == '"')
            *to++ = *from++;
        else if (*from == '"')
            quoted = !quoted;
        else if (quoted || *from != '\r')
            *to++ = *from;
    }
    *end = *from;
    *cursor = from + (*from != '\0');
    *to = '\0';
    return cell + (*cell == '\'');
}

/* Appends all but the last cell of a row, which it returns; NULL if the row has no end. */
static const char *take_row(char **cursor, char **cells, size_t *count)
{
    for (;;) {
        char end;
        char *const cell = take_cell(cursor, &end);
        if (end != ',')
            return end == '\n' ? cell : NULL;
        cells[(*count)++] = cell;
    }
}

static ecf_status split(const char *path, int version, ecf_csv_table *table, ecf_error *error)
{
    size_t commas = 0;
    for (const char *at = table->storage; *at != '\0'; ++at)
        commas += *at == ',';
    table->names = calloc(commas + 1, sizeof *table->names);
    if (!table->names)
        return ECF_FAIL_MEMORY(error);

    char *cursor = table->storage;
    const char *last = take_row(&cursor, table->names, &table->columns);
    if (!last || strcmp(last, ECF_CSV_VERSION_COLUMN) != 0)
        return ECF_FAIL(error, ECF_INVALID, "'%s' does not end its header with the column %s", path,
                        ECF_CSV_VERSION_COLUMN);
    table->cells = table->names + table->columns;
    for (size_t count = 0; *cursor != '\0'; ++table->rows) {
        last = take_row(&cursor, table->cells, &count);
        int64_t found;
        if (!last || count != (table->rows + 1) * table->columns ||
            ecf_integer_parse(last, 1, INT32_MAX, &found, NULL) != ECF_OK)
            return ECF_FAIL(error, ECF_INVALID, "'%s' is damaged or cut short in row %zu", path,
                            table->rows + 2);
        ECF_TRY(ecf_check_format_version(path, found, version, error));
    }
    return ECF_OK;
}

ecf_status ecf_csv_load(const char *path, int version, ecf_csv_table *table, ecf_error *error)
{
    *table = (ecf_csv_table){0};
    ecf_status status = read_all(path, &table->storage, error);
    if (status == ECF_OK)
        status = split(path, version, table, error);
    if (status != ECF_OK)
        ecf_csv_free(table);
    return status;
}

void ecf_csv_free(ecf_csv_table *table)
{
    free(table->names);
    free(table->storage);
    *table = (ecf_csv_table){0};
}

const char *ecf_csv_text_at(const ecf_csv_table *table, size_t row, const char *column)
{
    for (size_t i = 0; row < table->rows && i < table->columns; ++i)
        if (strcmp(table->names[i], column) == 0)
            return table->cells[row * table->columns + i];
    return NULL;
}

double ecf_csv_number_at(const ecf_csv_table *table, size_t row, const char *column)
{
    const char *const text = ecf_csv_text_at(table, row, column);
    double value;
    return text && ecf_number_scan(text, &value) ? value : NAN;
}
