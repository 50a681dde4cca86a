/* Ratios of timings, with intervals that assume nothing about the shape of the noise. */
#ifndef ECF_BENCH_TIMING_STATISTICS_H
#define ECF_BENCH_TIMING_STATISTICS_H

#include "ecflux.h"

#include <stddef.h>

enum {
    ECF_PROCESSES_MAX = 100,
    ECF_ROUNDS_MAX = 16
};

/* The timings of one benchmark. A process's memory layout biases all of its rounds alike, so the
 * processes are the independent samples and the rounds are not. */
typedef struct {
    size_t processes, rounds;
    double ns[ECF_PROCESSES_MAX][ECF_ROUNDS_MAX];
} ecf_samples;

/* New over old. Too few samples give the interval from 0 to infinity. */
typedef struct {
    double value, low, high;
} ecf_ratio;

typedef enum {
    ECF_BENCH_SLOWER,
    ECF_BENCH_FASTER,
    ECF_BENCH_NO_SLOWDOWN,
    ECF_BENCH_INCONCLUSIVE,
    ECF_BENCH_VERDICTS
} ecf_bench_verdict;

/* Of all rounds of all processes: 0 gives the least and 0.5 the median. */
double ecf_samples_quantile(const ecf_samples *samples, double fraction);

/* The median of the ratios round by round, between their quartiles. The shapes must be equal. */
ecf_ratio ecf_round_ratio(const ecf_samples *old, const ecf_samples *new);

/* For samples taken in pairs, and so of equal shape. Each pair of processes gives the median of its
 * log ratios. From those come the Hodges-Lehmann estimate and the exact interval of Wilcoxon's
 * signed-rank test, which misses the true ratio with a probability of at most `alpha`. */
ecf_ratio ecf_paired_ratio(const ecf_samples *old, const ecf_samples *new, double alpha);

/* For samples of two runs: the ratio of the medians, and a bootstrap interval over processes and
 * rounds. No run can see the drift between the two, so each end moves out by the factor `drift`. */
ecf_status ecf_unpaired_ratio(const ecf_samples *old, const ecf_samples *new, double alpha,
                              double drift, ecf_ratio *ratio, ecf_error *error);

/* Slower is both significant and over the threshold, a fraction. No slowdown means that the
 * interval rules out one over the threshold. */
ecf_bench_verdict ecf_bench_judge(ecf_ratio ratio, double threshold);
const char *ecf_bench_verdict_name(ecf_bench_verdict verdict);

#endif
