/* What people read, drawn from saved runs alone. */
#ifndef ECF_BENCH_PAGES_PAGES_H
#define ECF_BENCH_PAGES_PAGES_H

#include "ecflux.h"

#include <jansson.h>
#include <stdio.h>

#define ECF_BENCH_REPORT_FOLDER "reports/out/bench"

/* One run, as a table and as folder/index.html. */
void ecf_bench_print_run(FILE *stream, const json_t *run);
ecf_status ecf_bench_write_run_page(const json_t *run, const char *folder, ecf_error *error);
size_t ecf_bench_wrong_answers(const json_t *run);

/* folder/history.html. `steps` has an array for each machine of bench/history/history.h. */
ecf_status ecf_bench_write_history_page(json_t *machines, const json_t *steps, const char *only,
                                        const char *folder, ecf_error *error);

#endif
