#include "bench/history/steps.h"

#include "base/error.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The slope is fitted to the differences between neighbours, of which a step spoils only one. No
 * benchmark follows the machine more closely than the probe does, or against it. */
void ecf_series_remove_machine(double *values, const double *probes, size_t count)
{
    double products = 0, squares = 0;
    for (size_t i = 1; i < count; i++) {
        const double change = probes[i] - probes[i - 1];
        products += change * (values[i] - values[i - 1]);
        squares += change * change;
    }
    if (!(squares > 0))
        return;
    const double slope = fmin(fmax(products / squares, 0), 1);
    for (size_t i = 0; i < count; i++)
        values[i] -= slope * (probes[i] - probes[0]);
}

double ecf_series_noise(const double *values, size_t count, double *work)
{
    if (count < 2)
        return 0;
    for (size_t i = 1; i < count; i++)
        work[i - 1] = fabs(values[i] - values[i - 1]);
    return gsl_stats_median(work, 1, count - 1) / (M_SQRT2 * gsl_cdf_ugaussian_Pinv(0.75));
}

static double median_between(const double *values, size_t from, size_t to, double *work)
{
    size_t count = 0;
    for (size_t i = from; i < to; i++)
        if (!isnan(values[i]))
            work[count++] = values[i];
    return count > 0 ? gsl_stats_median(work, 1, count) : NAN;
}

double ecf_step_size(const double *values, ecf_level_shift step, double *work)
{
    const double before = median_between(values, step.from, step.at, work);
    return median_between(values, step.at, step.to, work) - before;
}

/* The normal deviate that noise exceeds with probability alpha, at any of `count` places. */
static double critical_deviate(size_t count, double alpha)
{
    return gsl_cdf_ugaussian_Qinv(alpha / 2 / (double)count);
}

double ecf_step_least_size(ecf_level_shift step, size_t count, const ecf_step_spec *spec)
{
    /* The median of n normal values has a variance of at most (π/2) σ²/n. */
    const double inverse_runs = 1 / (double)(step.at - step.from) + 1 / (double)(step.to - step.at);
    const double deviation = spec->noise * sqrt(M_PI_2 * inverse_runs);
    return fmax(spec->threshold, critical_deviate(count, spec->alpha) * deviation);
}

/* A running median of three removes a lone outlier and leaves a step where it is. */
static void remove_outliers(const double *values, size_t count, double *smooth)
{
    memcpy(smooth, values, count * sizeof *values);
    for (size_t i = 1; i + 1 < count; i++) {
        double three[3];
        smooth[i] = median_between(values, i - 1, i + 2, three);
    }
}

/* Optimal partitioning: the constant pieces of least squared error plus `penalty` for each piece.
 * start[end] is where the last piece of the best partition of the first `end` values begins. */
static void partition(const double *values, size_t count, double penalty, double *cost,
                      size_t *start)
{
    cost[0] = 0;
    for (size_t end = 1; end <= count; end++) {
        double sum = 0, squares = 0;
        cost[end] = INFINITY;
        for (size_t first = end; first-- > 0;) {
            sum += values[first];
            squares += values[first] * values[first];
            const double total =
                cost[first] + penalty + squares - sum * sum / (double)(end - first);
            if (total < cost[end]) {
                cost[end] = total;
                start[end] = first;
            }
        }
    }
}

static size_t steps_of_partition(const size_t *start, size_t count, ecf_level_shift *steps)
{
    size_t total = 0;
    for (size_t end = count; start[end] > 0; end = start[end])
        total++;
    for (size_t end = count, i = total; i > 0; end = start[end])
        steps[--i] = (ecf_level_shift){.from = start[start[end]], .at = start[end], .to = end};
    return total;
}

/* Joins the levels on either side of the weakest step, until every step left is large enough. */
static size_t drop_weak_steps(const double *values, size_t count, const ecf_step_spec *spec,
                              ecf_level_shift *steps, size_t total, double *work)
{
    while (total > 0) {
        size_t weakest = 0;
        double least_strength = INFINITY;
        for (size_t i = 0; i < total; i++) {
            const double strength = fabs(ecf_step_size(values, steps[i], work)) /
                                    ecf_step_least_size(steps[i], count, spec);
            if (strength < least_strength) {
                least_strength = strength;
                weakest = i;
            }
        }
        if (least_strength > 1)
            break;
        if (weakest > 0)
            steps[weakest - 1].to = steps[weakest].to;
        if (weakest + 1 < total)
            steps[weakest + 1].from = steps[weakest].from;
        total--;
        memmove(&steps[weakest], &steps[weakest + 1], (total - weakest) * sizeof *steps);
    }
    return total;
}

ecf_status ecf_find_steps(const double *values, size_t count, const ecf_step_spec *spec,
                          ecf_level_shift *steps, size_t *step_count, ecf_error *error)
{
    *step_count = 0;
    if (count < 2)
        return ECF_OK;
    double *const smooth = calloc(2 * count + 1, sizeof *smooth);
    size_t *const start = calloc(count + 1, sizeof *start);
    const bool allocated = smooth && start;
    if (allocated) {
        double *const work = smooth + count;
        remove_outliers(values, count, smooth);
        partition(smooth, count, pow(critical_deviate(count, spec->alpha) * spec->noise, 2), work,
                  start);
        const size_t found = steps_of_partition(start, count, steps);
        *step_count = drop_weak_steps(values, count, spec, steps, found, work);
    }
    free(start);
    free(smooth);
    return allocated ? ECF_OK : ECF_FAIL_MEMORY(error);
}
