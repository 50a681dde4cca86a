/* How fast this core is just now. On a shared machine another tenant on the core's second hardware
 * thread can slow the solver by half, unseen by the floating-point peak and the bandwidth. */
#ifndef ECF_BENCH_TIMING_PROBE_H
#define ECF_BENCH_TIMING_PROBE_H

/* The nanoseconds that a fixed loop takes. Saved runs are compared by it, so it must not change. */
double ecf_bench_probe(void);

#endif
