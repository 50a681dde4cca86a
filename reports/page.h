/* One self-contained HTML page that opens offline, built from top to bottom.
 *
 * Every text is escaped, so that a user's text stays text. The calls that add things cannot fail,
 * and accept a NULL page: ecf_page_save reports what went wrong. */
#ifndef ECF_REPORTS_PAGE_H
#define ECF_REPORTS_PAGE_H

#include "base/error.h"
#include "reports/figure.h"

#include <jansson.h>

typedef struct ecf_page ecf_page;

typedef enum {
    ECF_TONE_PLAIN,
    ECF_TONE_GOOD,
    ECF_TONE_CAUTION,
    ECF_TONE_BAD
} ecf_tone;

/* The page will be a file in `folder`. The subtitle may be NULL. */
ecf_page *ecf_page_create(const char *folder, const char *title, const char *subtitle);
void ecf_page_free(ecf_page *page);

/* Writes folder/name in one step. If a figure could not be drawn the page is still written, with
 * the reason in its place, and the result is that figure's error. */
ecf_status ecf_page_save(ecf_page *page, const char *name, ecf_error *error);

/* A box that stands out: a short headline, and sentences below it. */
void ecf_page_verdict(ecf_page *page, ecf_tone tone, const char *headline, const char *format, ...)
    ECF_PRINTF(4, 5);

void ecf_page_section(ecf_page *page, const char *title); /* listed in the page's contents */
void ecf_page_subsection(ecf_page *page, const char *title);
void ecf_page_paragraph(ecf_page *page, const char *format, ...) ECF_PRINTF(2, 3);
void ecf_page_code(ecf_page *page, const char *text); /* a command, or lines of output */

/* Writes the figure into folder/figures, puts it in the page with a number, its caption and the
 * command that makes it (or NULL), and frees it. */
void ecf_page_figure(ecf_page *page, ecf_figure *figure, const char *command, const char *format,
                     ...) ECF_PRINTF(4, 5);

/* Starts a table. `columns` is like "Gate|>Measured|>Limit|Verdict", where '>' aligns a column of
 * numbers to the right. Cells fill it row by row, until anything else is added. The caption may be
 * NULL. */
void ecf_page_table(ecf_page *page, const char *caption, const char *columns);
void ecf_page_cell(ecf_page *page, const char *format, ...) ECF_PRINTF(2, 3);
void ecf_page_cell_code(ecf_page *page, const char *text);
void ecf_page_cell_badge(ecf_page *page, ecf_tone tone, const char *text);
void ecf_page_cell_flux(ecf_page *page, const char *flux); /* with its colour and marker */

/* To `digits` significant digits, as 12.3 or 1.2 × 10⁻¹⁵; a dash for NaN. */
void ecf_page_cell_number(ecf_page *page, double value, int digits);

/* The members of a JSON object as names and values: provenance, or settings. */
void ecf_page_facts(ecf_page *page, const json_t *object);

/* What is added between these two is folded away under `summary`. */
void ecf_page_fold(ecf_page *page, const char *summary);
void ecf_page_end_fold(ecf_page *page);

/* A number as in a cell, for sentences: ecf_page_paragraph(page, "%s", ecf_pretty(x, 2).text). */
typedef struct {
    char text[48];
} ecf_pretty_number;

ecf_pretty_number ecf_pretty(double value, int digits);

#endif
