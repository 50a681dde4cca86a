#include "bench/work/machine.h"

#include "base/vec.h"

/* Enough to fill two pipes of latency 5, and few enough for sixteen registers. */
enum {
    CHAINS = 12
};

static double recur(double factor, int64_t repeats)
{
    vec x[CHAINS];
    for (int c = 0; c < CHAINS; c++)
        x[c] = vset(c);
    for (int64_t n = 0; n < repeats; n++)
#pragma GCC unroll 12
        for (int c = 0; c < CHAINS; c++)
            x[c] = vfma(x[c], vset(factor), vset(1));

    double sum = 0;
    for (int c = 0; c < CHAINS; c++)
        for (int lane = 0; lane < ECF_LANES; lane++)
            sum += x[c][lane];
    return sum / (CHAINS * ECF_LANES);
}

static void add_scaled(double *a, const double *b, double factor, size_t count)
{
    for (size_t i = 0; i < count; i += ECF_LANES)
        vstore(a + i, vfma(vset(factor), vload(b + i), vload(a + i)));
}

const ecf_machine_loops ECF_SIMD(ecf_machine_loops_for) = {recur, CHAINS, ECF_LANES, add_scaled};
