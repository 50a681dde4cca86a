/* Whether a line that is no row of numbers is mere text, or might be a damaged row. It is judged
 * by its words alone, since the damage may be to its separators. */
#ifndef ECF_TEXT_TABLE_PROSE_H
#define ECF_TEXT_TABLE_PROSE_H

#include <stdbool.h>

/* For a line among or next to the rows. `summary_words`, as "mean total" or NULL, mark a line whose
 * numbers are about the table and not part of it. */
bool ecf_line_might_be_data(const char *line, const char *summary_words);

/* Whether the line starts with one of the `summary_words`. */
bool ecf_line_is_summary(const char *line, const char *summary_words);

/* For a line above the header, where settings and logs stand: two numbers or more, and no word. */
bool ecf_line_is_numbers(const char *line);

#endif
