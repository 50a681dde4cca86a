/* The page, the JSON and the printed table of several runs of one case. */
#ifndef ECF_COMPARE_COMPARISON_H
#define ECF_COMPARE_COMPARISON_H

#include "verify/studies/document.h"

typedef struct {
    const char *flux, *dissipation;
    const char *label; /* the flux, with the dissipation if the runs differ in that */
    const ecf_result *run;
} ecf_contender;

/* Returns the exit status that the runs deserve. The page and the JSON object may be NULL. */
int ecf_write_comparison(const ecf_contender *contenders, size_t count, ecf_page *page,
                         json_t *json);
void ecf_print_comparison(const json_t *json);

#endif
