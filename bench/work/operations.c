#include "bench/work/operations.h"

#include "base/error.h"

#include <string.h>

/* A state or a slope is 40 bytes, and a guess of the temperature 4. In a step each stage reads the
 * state and a guess and writes a slope. Three stages read the slope before, the last reads two
 * more, and two write a guess. */
#define RK4_BYTES ((4 * (40 + 4 + 40) + (3 + 2) * 40 + 2 * 4) / 4.0)

/* The output of `make bench-operations`. Count again after a change to the kernels. */
static const ecf_operation_count counts[] = {
    {"flux/ec", 796, RK4_BYTES},        /* 33.1 divisions and roots */
    {"flux/ec-dg", 1334, RK4_BYTES},    /* 34.7 divisions and roots */
    {"flux/ec-nodal", 1042, RK4_BYTES}, /* 24.8 divisions and roots */
    {"flux/ranocha", 797, RK4_BYTES},   /* 49.4 divisions and roots */
    {"flux/aec0", 592, RK4_BYTES},      /* 18.8 divisions and roots */
    {"flux/keep", 572, RK4_BYTES},      /* 8.6 divisions and roots */
};

const ecf_operation_count *ecf_operations_of(const char *benchmark)
{
    for (size_t i = 0; i < ECF_COUNT(counts); i++)
        if (strcmp(counts[i].benchmark, benchmark) == 0)
            return &counts[i];
    return NULL;
}
