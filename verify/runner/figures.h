/* The curves of a document of results as figures: a panel for each gas and variant, and a series
 * for each flux. */
#ifndef ECF_RUNNER_FIGURES_H
#define ECF_RUNNER_FIGURES_H

#include "reports/page.h"

/* Adds the figures of the checks from `first` up to `end`, which are of one group. */
void ecf_page_add_curves(ecf_page *page, const json_t *results, size_t first, size_t end);

#endif
