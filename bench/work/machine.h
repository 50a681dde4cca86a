/* The loops that find the machine's limits, compiled for each instruction set. */
#ifndef ECF_BENCH_WORK_MACHINE_H
#define ECF_BENCH_WORK_MACHINE_H

#include "base/isa.h"

#include <stddef.h>

typedef struct {
    /* Repeats x ← factor x + 1 from x = 0, 1, 2... in `chains` independent chains, each of `lanes`
     * equal values. Returns the mean of all x. */
    double (*recur)(double factor, int64_t repeats);
    int chains, lanes;

    /* a ← a + factor b, on arrays aligned to 64 bytes and with a multiple of 8 values. */
    void (*add_scaled)(double *a, const double *b, double factor, size_t count);
} ecf_machine_loops;

ECF_SIMD_DECLARE(ecf_machine_loops, ecf_machine_loops_for);

#endif
