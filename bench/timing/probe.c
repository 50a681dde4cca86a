#include "bench/timing/probe.h"

#include "bench/work/benchmark.h"

enum {
    REPEATS = 2000, /* about a tenth of a millisecond */
    WORDS = 128
};

/* Independent loads, additions and stores: they fill the core's issue slots, which is what two
 * hardware threads compete for. */
double ecf_bench_probe(void)
{
    volatile unsigned words[WORDS] = {0};
    const double start = ecf_bench_clock();
    for (unsigned n = 0; n < REPEATS; n++)
#pragma GCC unroll 32
        for (int i = 0; i < WORDS; i++)
            words[i] = (words[i] + n) ^ (unsigned)i;
    return 1e9 * (ecf_bench_clock() - start);
}
