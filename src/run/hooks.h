/* How a caller follows a run, and stops it. */
#ifndef ECF_RUN_HOOKS_H
#define ECF_RUN_HOOKS_H

#include "solver/solver.h"
#include "store/history.h"

#include <stdatomic.h>

/* Every member is optional. The callbacks run in the caller's thread; the first two on rank 0 only.
 */
typedef struct {
    void (*notice)(void *context, const char *message);
    /* At each sample, with the share of the run that is done. */
    void (*progress)(void *context, const ecf_sample *sample, double share_done);
    /* At each sample, on every rank, with the state that was sampled. */
    void (*sampled)(void *context, ecf_solver *solver);
    /* Once, with the last good state, before the solver is freed. */
    void (*inspect)(void *context, ecf_solver *solver);
    void *context;

    /* When it turns non-zero, on any rank, the run saves its state and ends after that step. */
    const atomic_int *stop;
} ecf_run_hooks;

#endif
