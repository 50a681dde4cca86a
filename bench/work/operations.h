/* The work that the solver does for a point and stage, which places it on the roofline. */
#ifndef ECF_BENCH_WORK_OPERATIONS_H
#define ECF_BENCH_WORK_OPERATIONS_H

typedef struct {
    const char *benchmark;
    double flops, bytes;
} ecf_operation_count;

/* NULL for a benchmark that has not been counted. */
const ecf_operation_count *ecf_operations_of(const char *benchmark);

#endif
