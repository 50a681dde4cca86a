/* Whether one build is slower than another. */
#ifndef ECF_BENCH_COMPARE_COMPARISON_H
#define ECF_BENCH_COMPARE_COMPARISON_H

#include "bench/timing/statistics.h"
#include "bench/work/benchmark.h"

#include <stdio.h>

/* The chance that any interval of a comparison misses its true ratio. Bonferroni's rule shares it
 * among the benchmarks, which holds however their noise is correlated. */
#define ECF_COMPARISON_ALPHA 0.05

typedef struct {
    const char *only; /* NULL for all */
    double threshold; /* the least slowdown that counts, as a fraction */

    /* Of saved runs. */
    double drift; /* the change that the machine may have made unseen, as a fraction */
    bool any_machine;

    /* Of programs. */
    size_t pairs; /* of processes */
    ecf_bench_plugins plugins;
} ecf_comparison_spec;

/* Both give an "ecflux-bench-comparison" document: the first from the documents of two runs, the
 * second by timing two builds of ecflux-bench in turn. Release it also after a failure. */
ecf_status ecf_compare_runs(const json_t *old, const json_t *new, const ecf_comparison_spec *spec,
                            json_t **comparison, ecf_error *error);
ecf_status ecf_compare_programs(const char *old, const char *new, const ecf_comparison_spec *spec,
                                json_t **comparison, ecf_error *error);

/* True if a benchmark is slower, or the new build's answer is wrong. */
bool ecf_comparison_failed(const json_t *comparison);
void ecf_comparison_print(FILE *stream, const json_t *comparison);

/* ---- Building the document ------------------------------------------------------------------- */

json_t *ecf_comparison_create(const json_t *old_provenance, const json_t *new_provenance,
                              bool paired, double threshold);
void ecf_comparison_add(json_t *comparison, const char *name, const ecf_samples *old,
                        const ecf_samples *new, ecf_ratio ratio, bool new_is_right);
void ecf_comparison_leave_out(json_t *comparison, const char *name, const char *reason);

/* Gives the verdict. Refuses a comparison of nothing. */
ecf_status ecf_comparison_conclude(json_t *comparison, ecf_error *error);

#endif
