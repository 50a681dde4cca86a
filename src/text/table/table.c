/* Finds the blocks of data in a file, and accounts for every other line. */
#include "text/table/table.h"

#include "base/error.h"
#include "text/table/header.h"
#include "text/table/prose.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ecf_table *table;
    const ecf_table_spec *spec;
    size_t lead; /* the column where the numbers of a row start */
    ecf_row *end;
} reader;

static void note_first(int *first, const ecf_row *row)
{
    *first = *first ? *first : row->line;
}

/* ---- The data -------------------------------------------------------------------------------- */

/* The column where the numbers start in most rows that have two, or failing that, one. */
static size_t leading_column(const ecf_rows *rows)
{
    size_t votes[ECF_TABLE_MAX_COLUMNS] = {0}, best = 0;
    for (const ecf_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        size_t first = 0;
        const size_t numbers = row->comment ? 0 : ecf_row_count(row, ECF_CELL_NUMBER, &first);
        votes[first] += numbers < 2 ? numbers : rows->count;
    }
    for (size_t column = 0; column < ECF_TABLE_MAX_COLUMNS; column++)
        if (votes[column] > votes[best])
            best = column;
    return best;
}

static bool is_data(const reader *r, const ecf_row *row)
{
    return !row->comment && ecf_row_cell(row, r->lead)->kind == ECF_CELL_NUMBER;
}

/* A title may have a number in the leading column too, but then it is mostly words. */
static bool is_clearly_data(const reader *r, const ecf_row *row)
{
    const size_t numbers = ecf_row_count(row, ECF_CELL_NUMBER, NULL);
    const size_t missing = ecf_row_count(row, ECF_CELL_MISSING, NULL);
    return is_data(r, row) && numbers >= 2 &&
           2 * (numbers + missing) > row->count - r->lead - (r->lead == 0);
}

/* The first row of data from `top` on, or the end. Rows that lack values may stand above the first
 * clear one. */
static ecf_row *find_start(const reader *r, ecf_row *top)
{
    ecf_row *start = top;
    while (start < r->end && !is_clearly_data(r, start))
        start++;
    if (start == r->end) {
        for (start = top; start < r->end && !is_data(r, start);)
            start++;
        return start;
    }
    const size_t width = start->count;
    for (ecf_row *above = start; above > top;) {
        above--;
        if (is_data(r, above) && above->count <= width)
            start = above;
        else if (!above->comment)
            break;
    }
    return start;
}

/* A short first row may count the others, as 64, 8 8 or 64 0.2. It becomes an empty remark. */
static ecf_row *skip_count(const reader *r, ecf_row *start)
{
    if (!r->spec->is_list || r->end - start < 2 || start->count >= start[1].count ||
        start->count > 3)
        return start;
    double product = 1, rows = 0;
    for (size_t i = 0; i < start->count; i++)
        product *= start->cells[i].integer ? start->cells[i].value : NAN;
    for (const ecf_row *row = start + 1; row < r->end; row++)
        rows += is_data(r, row);
    if (product != rows && !(start->cells[0].integer && start->cells[0].value == rows))
        return start;
    *start = (ecf_row){.line = start->line, .comment = true, .text = ""};
    return find_start(r, start + 1);
}

/* As on each page of a printed table. */
static bool repeats_the_header(const ecf_block *block, const ecf_row *row)
{
    for (const ecf_row *above = block->start; above > block->top && block->start - above < 8;)
        if (strcmp((--above)->text, row->text) == 0)
            return true;
    return false;
}

/* Takes the rows up to the first line of text, and returns what follows the last of them. */
static ecf_row *collect_data(const reader *r, ecf_block *block)
{
    ecf_row *next = block->start;
    for (ecf_row *row = next; row < r->end; row++) {
        if (is_data(r, row)) {
            if (row != next)
                note_first(&r->table->first_break, next);
            block->data[block->count++] = row;
            block->width = row->count > block->width ? row->count : block->width;
            next = row + 1;
        } else if (!row->comment && !repeats_the_header(block, row)) {
            break;
        }
    }
    return next;
}

/* ---- The other lines ------------------------------------------------------------------------- */

static ecf_status refuse_line(const reader *r, const ecf_row *row, ecf_error *error)
{
    const ecf_cell *const cell = ecf_row_cell(row, r->lead);
    if (cell->kind == ECF_CELL_NUMBER || row->count <= r->lead + 1)
        return ECF_TABLE_FAIL(r->table, row->line, error,
                              "'%.60s' might be a row of data, and cannot be read as one: mend it, "
                              "or start a remark with #",
                              row->text + strspn(row->text, " \t"));
    return ECF_TABLE_FAIL(r->table, row->line, error,
                          "the row has '%.60s' where its first number should be: mend it, or "
                          "start a remark with #",
                          cell->text);
}

/* Between separators, a row as wide as the data needs only one decimal, whatever its words. */
static bool might_be_data(const reader *r, const ecf_block *block, const ecf_row *row)
{
    bool has_decimal = false;
    for (size_t i = 0; i < row->count && row->count == block->width && block->separator != ' '; i++)
        has_decimal |= ecf_row_cell(row, i)->mark != '\0';
    return !row->comment &&
           (ecf_line_might_be_data(row->text, r->spec->summary_words) ||
            (has_decimal && !ecf_line_is_summary(row->text, r->spec->summary_words)));
}

/* Under the data, a row as wide as the others is one of them if its first number is absent or
 * mistyped. So is one that has nothing but missing values. */
static bool has_shape_of_data(const reader *r, const ecf_block *block, const ecf_row *row)
{
    const char *const lead = ecf_row_cell(row, r->lead)->text;
    return !row->comment && row->count == block->width &&
           (ecf_row_count(row, ECF_CELL_MISSING, NULL) == row->count ||
            (*lead && strchr("0123456789", *lead) && row->count > 1));
}

static ecf_status check_text_below(const reader *r, const ecf_block *block, const ecf_row *from,
                                   const ecf_row *to, ecf_error *error)
{
    for (const ecf_row *row = from; row < to; row++)
        if (might_be_data(r, block, row) || has_shape_of_data(r, block, row))
            return refuse_line(r, row, error);
    const ecf_row *const last = block->data[block->count - 1];
    if (ecf_line_is_summary(last->text, r->spec->summary_words) &&
        !ecf_line_is_summary(block->start->text, r->spec->summary_words))
        return ECF_TABLE_FAIL(
            r->table, last->line, error,
            "this row may be data, or may sum up the others: rename it, or start it with #");
    return ECF_OK;
}

/* Headings may be numbers, where another heading shows the row to be a header. */
static ecf_status check_text_above(const reader *r, const ecf_block *block, ecf_error *error)
{
    const ecf_row *const header = block->header;
    const bool is_sure = header && ecf_header_has_key(block, header) &&
                         !(strchr("0123456789", *ecf_row_cell(header, r->lead)->text) &&
                           ecf_row_cell(header, r->lead + 1)->kind == ECF_CELL_NUMBER &&
                           strncmp(ecf_row_cell(header, r->lead)->text, "1/", 2) != 0);
    for (const ecf_row *row = block->top; row < block->start; row++) {
        const bool is_preamble = header && row < header && (is_sure || row + 1 < header);
        if (row->comment || (row == header && is_sure))
            continue;
        if (is_preamble ? ecf_line_is_numbers(row->text) : might_be_data(r, block, row))
            return refuse_line(r, row, error);
    }
    return ECF_OK;
}

static void find_skipped(ecf_table *table, const ecf_block *block)
{
    const ecf_row *const last = block->data[block->count - 1], *const header = block->header;
    for (const ecf_row *row = header ? header + 1 : block->start;
         row && row <= last && !table->first_skipped; row++) {
        const bool is_units = header && row - 1 == header && *table->columns[0].unit &&
                              !strpbrk(row->text, "0456789");
        if (row->emptied && (header || row > block->start))
            table->first_skipped = row->emptied;
        else if (row < block->start && !row->comment && !is_units)
            table->first_skipped = row->line;
    }
    if (!table->first_skipped)
        table->first_skipped = table->source.emptied;
}

/* ---- Rows against the header ----------------------------------------------------------------- */

static ecf_status check_widths(const ecf_table *table, ecf_block *block, ecf_error *error)
{
    const ecf_row *const header = block->header;
    const ecf_row *widest = block->data[0];
    for (size_t i = 0; i < block->count; i++) {
        const ecf_row *const row = block->data[i];
        widest = row->count > widest->count ? row : widest;
        if (header && !block->spans_gaps && row->count > header->count)
            return ECF_TABLE_FAIL(table, row->line, error,
                                  "the row has %zu values, and the header on line %d has %zu%s",
                                  row->count, header->line, header->count,
                                  block->separator == ','
                                      ? ": with decimal commas, separate the columns by semicolons"
                                      : "");
    }
    if (header && block->separator != ' ' && header->count > block->width) {
        block->width = header->count;
        widest = header;
    }
    if (table->width + block->width > ECF_TABLE_MAX_COLUMNS)
        return ECF_TABLE_FAIL(table, widest->line, error, "there are more than %d columns",
                              ECF_TABLE_MAX_COLUMNS);
    return ECF_OK;
}

/* Without a header, a first row may lack its rates: all at the end, or one after each error. The
 * layout is taken that puts its numbers nearer those of the next row. The guess does no harm, since
 * the caller takes a column for rates only if they follow from the errors. */
static bool guess_short_row(const ecf_block *block, ecf_table_column *columns)
{
    if (block->header || !block->spec->may_be_empty || block->count < 2)
        return false;
    const ecf_row *const first = block->data[0], *const second = block->data[1];
    const size_t gaps = block->width - first->count;
    if (gaps == 0 || gaps > first->count || !first->cells[first->count - 1].mark ||
        second->count != block->width)
        return false;
    const size_t lead = first->count - gaps; /* such as the grid, which has no rate */
    double together = 0, in_turn = 0;
    for (size_t i = lead; i < first->count; i++) {
        together += fabs(log(first->cells[i].value / second->cells[i].value));
        in_turn += fabs(log(first->cells[i].value / second->cells[2 * i - lead].value));
    }
    for (size_t i = 0; i < block->width; i++)
        columns[i].short_index = i < lead || !(in_turn < together) ? i
                                 : (i - lead) % 2                  ? SIZE_MAX
                                                                   : (i + lead) / 2;
    return true;
}

/* Blanks do not show which cell is empty. Two cases can be told: a row without all the cells that
 * may be empty, and one with its first cell alone. */
static ecf_status align_short_rows(const ecf_table *table, const ecf_block *block,
                                   ecf_table_column *columns, ecf_error *error)
{
    bool (*const may_be_empty)(const char *) = block->spec->may_be_empty;
    size_t needed = 0;
    for (size_t i = 0; i < block->width; i++)
        columns[i].short_index =
            may_be_empty && may_be_empty(columns[i].heading) ? SIZE_MAX : needed++;
    const bool is_guessed = block->separator == ' ' && guess_short_row(block, columns);
    for (size_t i = 0; i < block->count && block->separator == ' '; i++) {
        ecf_row *const row = block->data[i];
        row->is_short = row->count < block->width;
        if (row->is_short && row->count != needed && (row->count > 1 || block->spec->is_list) &&
            !(is_guessed && i == 0))
            return ECF_TABLE_FAIL(table, row->line, error,
                                  "the row has %zu values for %zu columns, and blanks do not show "
                                  "which is missing: write NaN or - in its place",
                                  row->count, block->width);
    }
    return ECF_OK;
}

static void find_decimal_marks(ecf_table *table, const ecf_block *block)
{
    for (size_t i = 0; i < block->count; i++)
        for (size_t column = 0; column < block->width; column++) {
            const char mark = ecf_row_cell(block->data[i], column)->mark;
            table->decimal_point |= mark == '.';
            table->decimal_comma |= mark == ',';
        }
}

/* Without a header, "16,1,5e-3" has one number with a decimal comma, or two numbers. */
static ecf_status check_bare_commas(const ecf_table *table, const ecf_block *block,
                                    ecf_error *error)
{
    if (block->separator != ',' || block->header || table->decimal_point)
        return ECF_OK;
    for (size_t i = 0; i < block->count; i++) {
        const ecf_row *const row = block->data[i];
        for (size_t column = 0; column + 1 < row->count && row->count > 2; column++) {
            const char *const cell = row->cells[column].text;
            if (strlen(cell) == 1 && strchr("0123456789", *cell) && (column > 0 || *cell == '0'))
                return ECF_TABLE_FAIL(
                    table, row->line, error,
                    "'%s,%.30s' is one number with a decimal comma, or two "
                    "columns: add a header, or separate the columns by semicolons",
                    cell, row->cells[column + 1].text);
        }
    }
    return ECF_OK;
}

static ecf_status add_columns(ecf_table *table, ecf_block *block, ecf_error *error)
{
    ECF_TRY(check_widths(table, block, error));
    ecf_table_column *const columns = table->columns + table->width;
    if (block->header)
        ecf_header_name_columns(block, columns);
    for (size_t i = 0; i < block->width; i++) {
        ecf_table_column *const column = &columns[i];
        column->block = table->blocks;
        column->rows = block->data;
        column->index = i;
        table->width++;
        if (!*column->heading || column->shared)
            snprintf(column->name, sizeof column->name, "column %zu", table->width);
    }
    table->blocks++;
    table->count = block->count;
    ECF_TRY(align_short_rows(table, block, columns, error));
    find_decimal_marks(table, block);
    return check_bare_commas(table, block, error);
}

/* ---- Blocks ---------------------------------------------------------------------------------- */

static ecf_status check_stacked(const reader *r, const ecf_block *block, ecf_error *error)
{
    if (r->spec->stacked && block->header && block->count == r->table->count &&
        *r->table->columns[block->width > 1].heading)
        return ECF_OK;
    return ECF_TABLE_FAIL(r->table, block->start->line, error,
                          "the numbers go on after the text on line %d: keep one table in a file, "
                          "and start a remark with #",
                          block->top->line);
}

static ecf_status read_blocks(const reader *r, ecf_error *error)
{
    ecf_table *const table = r->table;
    ecf_row *top = table->source.rows, *start = skip_count(r, find_start(r, top));
    while (start < r->end) {
        ecf_block block = {.spec = r->spec,
                           .separator = table->source.separator,
                           .top = top,
                           .start = start,
                           .data = table->data + table->blocks * table->count};
        top = collect_data(r, &block);
        start = find_start(r, top);
        block.is_one_of_many = table->blocks > 0 || start < r->end;
        ecf_header_find(&block);
        ECF_TRY(check_text_above(r, &block, error));
        if (table->blocks > 0)
            ECF_TRY(check_stacked(r, &block, error));
        ECF_TRY(check_text_below(r, &block, top, start, error));
        if (r->lead > 0 && ecf_header_has_key(&block, block.data[0]))
            return ECF_TABLE_FAIL(table, block.data[0]->line, error,
                                  "the values of '%.60s' run along this row: give each a row of "
                                  "its own",
                                  ecf_row_cell(block.data[0], r->lead - 1)->text);
        ECF_TRY(add_columns(table, &block, error));
        find_skipped(table, &block);
    }
    for (const ecf_row *row = table->source.rows; row < r->end; row++) {
        if (row->comment && !table->first_commented && ecf_line_is_numbers(row->text))
            table->first_commented = row->line;
        if (!row->comment && row >= top)
            note_first(&table->first_footer, row);
    }
    return ECF_OK;
}

ecf_status ecf_table_read(const char *path, const ecf_table_spec *spec, ecf_table *table,
                          ecf_error *error)
{
    *table = (ecf_table){.path = path};
    char *text;
    ECF_TRY(ecf_text_read(path, spec->max_bytes, &text, error));
    for (size_t i = spec->log_length ? spec->log_length(text) : 0; i-- > 0;)
        text[i] = text[i] == '\n' ? '\n' : ' ';
    const ecf_status status = ecf_rows_create(
        text, spec->max_rows, spec->is_list ? spec->is_key : NULL, &table->source, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "%s: ", path);
        return status;
    }
    table->data = calloc(table->source.count + 1, sizeof(ecf_row *));
    if (!table->data)
        return ECF_FAIL_MEMORY(error);
    const reader r = {.table = table,
                      .spec = spec,
                      .lead = leading_column(&table->source),
                      .end = table->source.rows + table->source.count};
    ECF_TRY(read_blocks(&r, error));
    if (table->count == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no row with bare numbers, separated by commas, semicolons, tabs or "
                        "spaces, or in a table of Markdown or LaTeX",
                        path);
    return ECF_OK;
}

void ecf_table_free(ecf_table *table)
{
    ecf_rows_free(&table->source);
    free((void *)table->data);
    table->data = NULL;
}
