/* The header of one block of rows, and the names that it gives to their columns. */
#ifndef ECF_TEXT_TABLE_HEADER_H
#define ECF_TEXT_TABLE_HEADER_H

#include "text/table/table.h"

typedef struct {
    const ecf_table_spec *spec;
    char separator;
    ecf_row *top, *start; /* the text above the data is from `top` to before `start` */
    ecf_row **data;
    size_t count, width;
    ecf_row *header; /* or NULL */
    bool spans_gaps; /* its headings also cover the columns that start with a missing value */
    bool is_one_of_many;
} ecf_block;

/* Sets `header` and `spans_gaps`. It may split the rows above the data anew. */
void ecf_header_find(ecf_block *block);

/* Whether a cell of the row is a heading that the spec knows as a key. */
bool ecf_header_has_key(const ecf_block *block, const ecf_row *row);

/* Sets the headings of `columns[block->width]`, and the names of those that have one. */
void ecf_header_name_columns(const ecf_block *block, ecf_table_column *columns);

#endif
