/* What Markdown, LaTeX and HTML put around the content of a table. */
#ifndef ECF_TEXT_TABLE_MARKUP_H
#define ECF_TEXT_TABLE_MARKUP_H

#include <stdbool.h>

typedef struct {
    char text[256];
} ecf_plain_text;

/* The start of a cell without its emphasis and mathematical markup. Any other command stays as a
 * word, so what is not understood never becomes a number. */
ecf_plain_text ecf_markup_strip(const char *cell);

/* In place: the lines of a drawn box become '|' and '-'. */
void ecf_markup_plain_boxes(char *text);

bool ecf_markup_is_latex(const char *text);

/* Ends a row, where the line goes on. No decoded text has this character. */
#define ECF_ROW_END '\r'

/* Gives rows of cells between '&', each on the line where it starts, without rules, captions and
 * preamble. A cell that spans columns is repeated. Free the result, which is NULL without memory.
 */
char *ecf_markup_latex_rows(const char *text);

#endif
