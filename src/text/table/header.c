#include "text/table/header.h"

#include "base/error.h"
#include "text/table/markup.h"
#include "text/text.h"

#include <string.h>

static const char *text_at(const ecf_row *row, size_t column)
{
    return ecf_row_cell(row, column)->text;
}

static bool any_heading(const ecf_row *row, bool (*test)(const char *))
{
    for (size_t column = 0; test && column < row->count && column < ECF_TABLE_MAX_COLUMNS; column++)
        if (test(text_at(row, column)))
            return true;
    return false;
}

bool ecf_header_has_key(const ecf_block *block, const ecf_row *row)
{
    return any_heading(row, block->spec->is_key);
}

/* ---- Finding it ------------------------------------------------------------------------------ */

static bool ends_heading(const char *word, const char *before, size_t position)
{
    return strchr("([", *word) || strcasecmp(word, "norm") == 0 ||
           (strcasecmp(word, "error") == 0 && position > 1) ||
           (strcasecmp(word, "time") == 0 &&
            (strcasecmp(before, "cpu") == 0 || strcasecmp(before, "wall") == 0 ||
             strcasecmp(before, "run") == 0)) ||
           (strcasecmp(word, "level") == 0 && strcasecmp(before, "refinement") == 0);
}

/* Joins each word that ends a heading, as in "L2 error" or "h (m)", to the one before it. */
static void join_words(ecf_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count && i < ECF_TABLE_MAX_COLUMNS; i++) {
        const char *const word = row->cells[i].text;
        if (count > 0 && ends_heading(word, row->cells[count - 1].text, count))
            row->storage[word - 1 - row->storage] = ' ';
        else
            row->cells[count++] = row->cells[i];
    }
    row->count = count;
}

/* A column derived from the one before it has no value in the first row, and deal.II gives it no
 * heading of its own. */
static bool starts_with_gap(const ecf_block *block, size_t column)
{
    return column > 0 && block->data[0]->count == block->width &&
           ecf_row_cell(block->data[0], column)->kind == ECF_CELL_MISSING;
}

static bool splits_into(ecf_row *row, size_t count)
{
    ecf_row_split(row, ECF_WIDE_GAP);
    if (row->count != count)
        ecf_row_split(row, ' ');
    if (row->count != count)
        join_words(row);
    return row->count == count;
}

/* Splits a row as a header of the block's width, if it can. */
static bool fits(const ecf_block *block, ecf_row *row)
{
    if (block->separator != ' ' && row->count > 1)
        return !row->comment || row->count == block->width;
    if (block->separator != ' ' && block->width == 1 && !row->comment &&
        ecf_header_has_key(block, row))
        return true;
    if (splits_into(row, block->width))
        return block->separator == ' ' || block->width == 1 || ecf_header_has_key(block, row);
    if (block->separator != ' ' || !ecf_header_has_key(block, row))
        return false;
    size_t headed = 0;
    for (size_t column = 0; column < block->width && column < ECF_TABLE_MAX_COLUMNS; column++)
        headed += !starts_with_gap(block, column);
    return (row->count < block->width && splits_into(row, headed)) || !row->comment;
}

/* The nearest row above the data that fits, but one with a known heading before a row of units. */
void ecf_header_find(ecf_block *block)
{
    for (ecf_row *row = block->start; row > block->top && block->start - row < 3;) {
        row--;
        if (ecf_row_count(row, ECF_CELL_MISSING, NULL) == row->count || !fits(block, row) ||
            (block->header && row->count < block->width))
            continue;
        const bool known =
            ecf_header_has_key(block, row) || any_heading(row, block->spec->may_be_empty);
        if (!block->header || known)
            block->header = row;
        if (known)
            break;
    }
    if (!block->header || block->separator != ' ' || block->width > ECF_TABLE_MAX_COLUMNS)
        return;
    size_t gaps = 0;
    for (size_t column = 0; column < block->width; column++)
        gaps += starts_with_gap(block, column);
    block->spans_gaps = gaps > 0 && block->header->count + gaps == block->width;
}

/* ---- Names ----------------------------------------------------------------------------------- */

static void append(const ecf_block *block, char name[256], const char *text)
{
    const ecf_plain_text plain = ecf_markup_strip(text);
    const char *const part = block->separator == '&' ? plain.text : text;
    const size_t length = strlen(name);
    if (*part)
        snprintf(name + length, 256 - length, "%s%s", length ? " " : "", part);
}

/* Headings that repeat or are absent need the row above to tell their columns apart. */
static bool needs_groups(const ecf_block *block)
{
    for (size_t column = 0; column < block->width; column++) {
        const char *const heading = text_at(block->header, column);
        if (!*heading)
            return true;
        for (size_t before = 0; before < column; before++)
            if (strcmp(heading, text_at(block->header, before)) == 0)
                return true;
    }
    return block->is_one_of_many;
}

static const ecf_row *find_groups(const ecf_block *block)
{
    if (block->header == block->top || block->spans_gaps || !needs_groups(block))
        return NULL;
    const ecf_row *const row = block->header - 1;
    const bool fits_over =
        block->separator == ' '
            ? row->count > 0 && block->width % row->count == 0
            : row->count <= block->width && (row->count > 1 || block->is_one_of_many);
    return fits_over && !row->comment ? row : NULL;
}

/* Between blanks the groups share the columns evenly. Otherwise each reaches to the next. */
static const char *group_of(const ecf_block *block, const ecf_row *groups, size_t column)
{
    if (block->separator == ' ')
        return text_at(groups, column / (block->width / groups->count));
    while (column > 0 && !*text_at(groups, column))
        column--;
    return text_at(groups, column);
}

void ecf_header_name_columns(const ecf_block *block, ecf_table_column *columns)
{
    const ecf_row *const groups = find_groups(block);
    const bool has_title =
        groups && block->is_one_of_many && groups > block->top && groups[-1].count == 1;
    const ecf_row *const units = block->header + 1;
    const bool has_units =
        units < block->start && (units->count == block->width ||
                                 (!units->comment && block->separator != ' ' && units->count > 1));
    for (size_t i = 0, taken = 0; i < block->width; i++) {
        ecf_table_column *const column = &columns[i];
        taken += !(block->spans_gaps && starts_with_gap(block, i));
        const char *const own = text_at(block->header, taken - 1);
        append(block, column->heading, *own || !groups ? own : text_at(groups, i));
        if (has_title)
            append(block, column->name, text_at(groups - 1, 0));
        if (groups && *own)
            append(block, column->name, group_of(block, groups, i));
        append(block, column->name, column->heading);
        if (has_units)
            snprintf(column->unit, sizeof column->unit, "%s", text_at(units, i));
        column->unsure = i > 0 && block->header->count > block->width;
        column->shared = i > 0 && *column->heading && !groups &&
                         (block->spans_gaps || block->separator == '&') &&
                         strcmp(column->heading, column[-1].heading) == 0;
    }
}
