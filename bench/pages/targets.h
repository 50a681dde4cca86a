/* The ratios of cost that the project aims at, judged on one run of the benchmarks. */
#ifndef ECF_BENCH_PAGES_TARGETS_H
#define ECF_BENCH_PAGES_TARGETS_H

#include "reports/page.h"

#include <stdio.h>

/* Both leave out what the run did not measure. A missed target is shown, and fails nothing. */
void ecf_bench_print_targets(FILE *stream, const json_t *run);
void ecf_bench_add_targets(ecf_page *page, const json_t *run);

#endif
