#include "bench/work/operations.h"

#include "base/error.h"

#include <string.h>

/* A state or a slope is 40 bytes, and a guess of the temperature 4. In a step each stage reads the
 * state and a guess and writes a slope. Three stages read the slope before, the last reads two
 * more, and two write a guess. */
#define RK4_BYTES ((4 * (40 + 4 + 40) + (3 + 2) * 40 + 2 * 4) / 4.0)

/* The output of `make bench-operations`. Count again after a change to the kernels. */
static const ecf_operation_count counts[] = {
    {"flux/ec", 798, RK4_BYTES},      /* 34.4 divisions and roots */
    {"flux/ec-dg", 1380, RK4_BYTES},  /* 36.2 divisions and roots */
    {"flux/ranocha", 780, RK4_BYTES}, /* 49.9 divisions and roots */
    {"flux/aec0", 581, RK4_BYTES},    /* 20.1 divisions and roots */
    {"flux/keep", 561, RK4_BYTES},    /* 10.1 divisions and roots */
};

const ecf_operation_count *ecf_operations_of(const char *benchmark)
{
    for (size_t i = 0; i < ECF_COUNT(counts); i++)
        if (strcmp(counts[i].benchmark, benchmark) == 0)
            return &counts[i];
    return NULL;
}
