/* A document of results as index.html, with its figures. */
#ifndef ECF_RUNNER_INDEX_PAGE_H
#define ECF_RUNNER_INDEX_PAGE_H

#include "ecflux.h"

#include <jansson.h>

ecf_status ecf_results_save_page(const json_t *results, const char *folder, ecf_error *error);

#endif
