/* A saved run of the benchmarks: the JSON document that docs/benchmarks.md describes. */
#ifndef ECF_BENCH_TIMING_RECORD_H
#define ECF_BENCH_TIMING_RECORD_H

#include "bench/timing/statistics.h"

#include <jansson.h>

#define ECF_BENCH_FORMAT "ecflux-bench"

enum {
    ECF_BENCH_FORMAT_VERSION = 1
};

/* Refuses a file in which any benchmark lacks a name or proper samples. */
ecf_status ecf_bench_load(const char *path, json_t **run, ecf_error *error);

/* The array of a run's benchmarks, and one of them or NULL. */
json_t *ecf_bench_entries(const json_t *run);
json_t *ecf_bench_entry(const json_t *run, const char *name);

/* Rows of rounds, one for each process. Reading gives false unless they are equally long rows of
 * positive numbers. */
json_t *ecf_samples_json(const ecf_samples *samples);
bool ecf_bench_samples(const json_t *entry, ecf_samples *samples);

/* NaN for a NULL entry. */
double ecf_bench_quantile(const json_t *entry, double fraction);
bool ecf_bench_passed(const json_t *entry);

/* The benchmarks of the machine itself, which no commit moves. */
bool ecf_bench_is_control(const char *name);

/* {"value", "low", "high"} */
json_t *ecf_ratio_json(ecf_ratio ratio);

/* Of a provenance object: the short commit with "-dirty" if it was, and what tells machines apart.
 */
typedef struct {
    char text[256];
} ecf_bench_text;

ecf_bench_text ecf_bench_commit(const json_t *provenance);
ecf_bench_text ecf_bench_machine(const json_t *provenance);
bool ecf_bench_same_toolchain(const json_t *provenance, const json_t *other);

#endif
