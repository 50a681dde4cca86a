/* Finding lasting steps in a noisy series. The values are logarithms of timings. */
#ifndef ECF_BENCH_HISTORY_STEPS_H
#define ECF_BENCH_HISTORY_STEPS_H

#include "ecflux.h"

#include <stddef.h>

/* A level that lasts from `from` to before `at`, and another from `at` to before `to`. */
typedef struct {
    size_t from, at, to;
} ecf_level_shift;

typedef struct {
    double noise;     /* the standard deviation from one value to the next */
    double alpha;     /* the chance of a false step in this series */
    double threshold; /* the least size of a step */
} ecf_step_spec;

/* Takes from the values the part that follows the probe of bench/timing/probe.h, also a logarithm.
 * Leaves them alone if a probe is NaN. */
void ecf_series_remove_machine(double *values, const double *probes, size_t count);

/* The standard deviation, from the median difference between neighbours, which a few steps and
 * outliers do not move. `work` has room for `count` values. Zero for fewer than two. */
double ecf_series_noise(const double *values, size_t count, double *work);

/* The median after the step less the median before it. NaN values are left out. */
double ecf_step_size(const double *values, ecf_level_shift step, double *work);

/* The least size at which this step, in a series of `count` values, is more than noise. */
double ecf_step_least_size(ecf_level_shift step, size_t count, const ecf_step_spec *spec);

/* `steps` has room for `count`. */
ecf_status ecf_find_steps(const double *values, size_t count, const ecf_step_spec *spec,
                          ecf_level_shift *steps, size_t *step_count, ecf_error *error);

#endif
