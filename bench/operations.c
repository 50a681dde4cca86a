#include "bench/operations.h"

#include "base/error.h"

#include <string.h>

/* The output of `make bench-operations`. Count again after a change to the kernels. */
static const ecf_operation_count counts[] = {
    {"flux/ec", 862, 144},
};

const ecf_operation_count *ecf_operations_of(const char *benchmark)
{
    for (size_t i = 0; i < ECF_COUNT(counts); i++)
        if (strcmp(counts[i].benchmark, benchmark) == 0)
            return &counts[i];
    return NULL;
}
