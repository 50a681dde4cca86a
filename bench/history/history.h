/* The history of the benchmarks: a folder with one file for each run. A file appears whole or not
 * at all, under a name that no other run takes, and is never changed. So no lock is needed. */
#ifndef ECF_BENCH_HISTORY_HISTORY_H
#define ECF_BENCH_HISTORY_HISTORY_H

#include "text/files.h"

#include <jansson.h>

#define ECF_BENCH_HISTORY_FOLDER "bench-history"

/* Makes the folder. The default one, for NULL, also gets a file that has git ignore it. */
ecf_status ecf_bench_history_prepare(const char *folder, ecf_error *error);
ecf_status ecf_bench_history_add(const char *folder, const json_t *run, ecf_path *path,
                                 ecf_error *error);

/* An object with an array of runs, oldest first, for each machine. Each run gains the key "file".
 * A file that cannot be read is passed over, with a warning on standard error. */
ecf_status ecf_bench_history_load(const char *folder, json_t **machines, ecf_error *error);

/* The steps in one machine's runs, as an array in the order of the runs where they began. */
ecf_status ecf_bench_history_steps(const json_t *runs, const char *only, double threshold,
                                   json_t **steps, ecf_error *error);
void ecf_bench_history_print(FILE *stream, const char *machine, const json_t *runs,
                             const json_t *steps);

/* The benchmarks of any of the runs, as the keys of an object. Each value is a latest entry. */
json_t *ecf_bench_history_names(const json_t *runs, const char *only);

/* The median of a benchmark in one run: NaN if the run lacks it or got a wrong answer. */
double ecf_bench_history_value(const json_t *run, const char *name);

#endif
