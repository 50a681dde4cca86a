/* A text file as named columns of numbers, in time and memory linear in its size.
 *
 * A line that might be data is never dropped, and no value is put under a heading by a guess that
 * is not marked: the line is read, or the file is refused with its number. */
#ifndef ECF_TEXT_TABLE_TABLE_H
#define ECF_TEXT_TABLE_TABLE_H

#include "text/table/rows.h"

/* What the caller knows of its tables. All but the limits may be zero. */
typedef struct {
    size_t max_bytes, max_rows; /* rows are all lines that are not empty */

    /* A heading that says what a row stands for, such as "x". It tells a header from a title. */
    bool (*is_key)(const char *heading);
    /* A heading whose cell a row may leave out, even between blanks. */
    bool (*may_be_empty)(const char *heading);
    /* As "mean total": the numbers in closing text with one of these words are not data. */
    const char *summary_words;
    /* The length of a program's log at the start of the text. */
    size_t (*log_length)(const char *text);
    /* Further blocks, each with a header and as many rows as the first, give further columns. */
    bool stacked;
    /* The rows are points: none is short, and a line before them may give their number. */
    bool is_list;
} ecf_table_spec;

typedef struct {
    char heading[256]; /* "" if it has none */
    char name[256];    /* with the headings above it, or "column 3" */
    char unit[64];     /* from a row between the header and the data, or "" */
    bool shared;       /* its heading spans it and the column before */
    bool unsure;       /* the header has more words than there are columns */
    size_t block;
    ecf_row *const *rows;
    size_t index, short_index; /* of its cell in a whole row, and in a short one */
} ecf_table_column;

typedef struct {
    const char *path;
    size_t width, count, blocks;
    ecf_table_column columns[ECF_TABLE_MAX_COLUMNS];

    /* Lines that were left out: the first of each kind, or zero. */
    int first_footer;    /* closing text */
    int first_break;     /* a comment or a repeated header between two rows */
    int first_skipped;   /* among the rows, empty cells; or under the header, text but for units */
    int first_commented; /* a comment of bare numbers */

    bool decimal_point, decimal_comma; /* what its numbers prove; perhaps both, or neither */
    ecf_rows source;
    ecf_row **data; /* of all blocks */
} ecf_table;

/* The path "-" is standard input. Free the table whatever the status. */
ecf_status ecf_table_read(const char *path, const ecf_table_spec *spec, ecf_table *table,
                          ecf_error *error);
void ecf_table_free(ecf_table *table);

/* The one column with this name or heading, or with this number from 1. */
ecf_status ecf_table_find(const ecf_table *table, const char *name, size_t *column,
                          ecf_error *error);

/* Fills `values[table->count]`, with NaN for a missing value. Refuses text, and a number that could
 * be read in two ways. */
ecf_status ecf_table_numbers(const ecf_table *table, size_t column, double *values,
                             ecf_error *error);

const ecf_cell *ecf_table_cell(const ecf_table *table, size_t row, size_t column);
double ecf_table_value(const ecf_table *table, size_t row, size_t column); /* NaN for text */
int ecf_table_line(const ecf_table *table, size_t row, size_t column);

/* Puts the file and the line before the message, and gives ECF_INVALID. */
#define ECF_TABLE_FAIL(table, line, error, ...)                                                    \
    (ecf_error_set((error), __VA_ARGS__),                                                          \
     ecf_error_prepend((error), "%s, line %d: ", (table)->path, (line)), ECF_INVALID)

#endif
