/* The CSV files that ecflux writes: RFC 4180 with LF line ends and one header row. The format
 * version is a last column named format_version, so that no reader has a comment to skip. */
#ifndef ECF_TEXT_CSV_H
#define ECF_TEXT_CSV_H

#include "text/files.h"

#define ECF_CSV_VERSION_COLUMN "format_version"

typedef struct {
    ecf_draft draft;
    int version;
} ecf_csv_writer;

/* The file appears whole at ecf_csv_commit, which also reports any failed write. */
ecf_status ecf_csv_begin(ecf_csv_writer *csv, const char *path, int version,
                         const char *const *columns, size_t column_count, ecf_error *error);
/* The same on an open stream, with no commit. */
void ecf_csv_begin_on(ecf_csv_writer *csv, FILE *stream, int version, const char *const *columns,
                      size_t column_count);
void ecf_csv_number(ecf_csv_writer *csv, double value); /* round-trip; nan, inf or -inf */
void ecf_csv_integer(ecf_csv_writer *csv, int64_t value);
void ecf_csv_text(ecf_csv_writer *csv, const char *text); /* ' goes before a would-be formula */
void ecf_csv_end_row(ecf_csv_writer *csv);
ecf_status ecf_csv_commit(ecf_csv_writer *csv, ecf_error *error);

/* A file of the writer above, read back without its version column. */
typedef struct {
    size_t rows, columns;
    char **names; /* [columns] */
    char **cells; /* [rows][columns] */
    char *storage;
} ecf_csv_table;

/* Refuses a ragged file, or one of a version above `version`. */
ecf_status ecf_csv_load(const char *path, int version, ecf_csv_table *table, ecf_error *error);
void ecf_csv_free(ecf_csv_table *table);

/* NULL and NaN where there is no such row, column or number. */
const char *ecf_csv_text_at(const ecf_csv_table *table, size_t row, const char *column);
double ecf_csv_number_at(const ecf_csv_table *table, size_t row, const char *column);

#endif
