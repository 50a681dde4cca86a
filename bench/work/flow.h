/* What the benchmarks of the tuned and the plain solver share. */
#ifndef ECF_BENCH_WORK_FLOW_H
#define ECF_BENCH_WORK_FLOW_H

#include "bench/work/benchmark.h"
#include "reference/plain.h"
#include "settings/setup.h"

/* The two solvers differ by round-off, which `ec` magnifies by up to T/δT = 2e5 just above its
 * switch. A step that is not taken shows as 1e-6 or more. */
#define ECF_BENCH_FLOW_LIMIT 1e-10

/* Creates the tuned solver of a benchmark. Free both results, also after a failure. */
ecf_status ecf_bench_flow_create(const ecf_benchmark *benchmark, ecf_setup **setup,
                                 ecf_solver **solver, ecf_error *error);

int64_t ecf_bench_box_nodes(const ecf_box *box);

/* The nodes of a box of the tuned solver, or all `count` of the plain one. Free the result, which
 * is NULL without memory. */
ecf_node *ecf_bench_read_tuned(ecf_solver *solver, const ecf_box *box);
ecf_node *ecf_bench_read_plain(const ecf_plain *plain, int64_t count);

/* The largest relative difference in ρ, T and velocity, the last against √(RT). */
double ecf_bench_node_difference(const ecf_gas *gas, const ecf_node *a, const ecf_node *b);

#endif
