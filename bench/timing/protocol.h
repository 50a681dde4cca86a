/* How one build of ecflux-bench has another time its benchmarks. Later releases compare themselves
 * with this one through it, so it may gain keys but never change.
 *
 * `ecflux-bench serve` greets, and then answers each line of standard input until that ends. Every
 * answer is one line with one JSON object:
 *
 *     (greeting)   {"protocol": 1, "provenance": {...}}
 *     open NAME    {"threads": 1, "seconds": 0.004}   sets the benchmark up, and runs it once
 *     time         {"ns": 31.4}                       runs it again: the time for a unit of work
 *     check        {"difference": 2e-16, "limit": 1e-10}
 *
 * A failure is {"error": "...", "status": S}, with S one of "unknown" (no such benchmark or
 * request), "invalid", "memory" and "broken". `open` also gives "bytes_per_point" for a large grid,
 * and `time` the "probe" of bench/timing/probe.h.
 */
#ifndef ECF_BENCH_TIMING_PROTOCOL_H
#define ECF_BENCH_TIMING_PROTOCOL_H

#include "bench/work/benchmark.h"

#include <stdio.h>

enum {
    ECF_BENCH_PROTOCOL = 1
};

ecf_status ecf_bench_serve(const ecf_bench_plugins *plugins, FILE *requests, FILE *answers,
                           ecf_error *error);

#endif
