/* A process that times benchmarks for this one, through bench/timing/protocol.h. */
#ifndef ECF_BENCH_TIMING_WORKER_H
#define ECF_BENCH_TIMING_WORKER_H

#include "bench/timing/statistics.h"
#include "bench/work/benchmark.h"

#include <stdio.h>
#include <sys/types.h>

/* The running program, even if a new build has taken its name since. */
#define ECF_THIS_PROGRAM "/proc/self/exe"

typedef struct {
    const char *program;
    pid_t pid;
    FILE *channel;
    json_t *greeting, *answer; /* the first answer and the latest */
    const char *benchmark;     /* the one that is open */
    int threads;
    ecf_samples *samples; /* the caller's, where ecf_workers_sample puts its timings */
    ecf_samples *probes;  /* likewise for the probe around each; may be NULL */
} ecf_worker;

/* Stop a worker even if it failed to start. One of all zeros is stopped already. */
ecf_status ecf_worker_start(ecf_worker *worker, const char *program,
                            const ecf_bench_plugins *plugins, ecf_error *error);
void ecf_worker_stop(ecf_worker *worker);

/* Requests are sent apart from reading their answers, so that workers can set up and check side by
 * side. The name must outlive the benchmark. */
void ecf_worker_ask_open(ecf_worker *worker, const char *name);
void ecf_worker_ask_check(ecf_worker *worker);
ecf_status ecf_worker_wait(ecf_worker *worker, ecf_error *error);

/* Whether the latest answer was a failure of this status: "unknown", say. */
bool ecf_worker_said(const ecf_worker *worker, const char *status);

/* The answer to a check, with "passed" added. */
json_t *ecf_worker_check_result(const ecf_worker *worker);

/* Adds one process of `rounds` samples to each worker's: the workers take turns, one at a time.
 * The order is reversed in every other process, so that no place in it is favoured. */
ecf_status ecf_workers_sample(ecf_worker *workers, size_t count, size_t rounds, ecf_error *error);

#endif
