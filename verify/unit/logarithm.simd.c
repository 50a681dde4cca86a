#include "verify/unit/logarithm.h"

#include "base/vec_log.h"

/* The other lanes hold a value that has no logarithm, which must not matter. */
static double of(double x)
{
    vec lanes = vset(-1);
    lanes[ECF_LANES - 1] = x;
    return vlog(lanes)[ECF_LANES - 1];
}

const logarithm ECF_SIMD(vector_logarithm) = {of};
