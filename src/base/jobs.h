/* A pool that runs numbered jobs side by side. Its workers are POSIX threads, so that a job has
 * OpenMP to itself and is not a nested region. */
#ifndef ECF_BASE_JOBS_H
#define ECF_BASE_JOBS_H

#include "ecflux.h"

#include <stdatomic.h>
#include <stddef.h>

enum {
    ECF_WORKERS_MAX = 1024
};

typedef struct {
    size_t count; /* the jobs start in the order 0, 1, ... */
    int workers;  /* 0: OpenMP's number of threads */
    void *context;

    /* Called from several threads at once. After a failure no more jobs start. */
    ecf_status (*run)(void *context, size_t job, ecf_error *error);

    /* Optional. Called for each job that ran, in their order and never twice at once. */
    void (*finished)(void *context, size_t job);

    const atomic_int *stop; /* optional; once it is not zero, no more jobs start */
} ecf_jobs;

/* How many of them would run at once: at least 1. */
int ecf_jobs_workers(const ecf_jobs *jobs);

/* Returns when every job that started has ended, with the first failure if there was one. The
 * caller works too, so a thread that cannot be started only costs time. */
ecf_status ecf_jobs_run(const ecf_jobs *jobs, ecf_error *error);

#endif
