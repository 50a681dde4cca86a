/* One run of the benchmarks. */
#ifndef ECF_BENCH_TIMING_MEASURE_H
#define ECF_BENCH_TIMING_MEASURE_H

#include "bench/work/benchmark.h"

/* Gives the document of bench/timing/record.h, and shows progress on standard error. A wrong answer
 * is recorded, and is no failure of the call; nor is a grid that does not fit in memory. */
ecf_status ecf_bench_measure(const ecf_catalogue *catalogue, const ecf_bench_plugins *plugins,
                             json_t **run, ecf_error *error);

#endif
