#include "bench/timing/statistics.h"

#include "base/error.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES_MAX = ECF_PROCESSES_MAX * ECF_ROUNDS_MAX,
    RANK_SUM_MAX = ECF_PROCESSES_MAX * (ECF_PROCESSES_MAX + 1) / 2,
    BOOTSTRAP_MIN_SAMPLES = 4,
    BOOTSTRAP_TAIL = 10 /* resamples beyond each end of the interval */
};

static double quantile(double *values, size_t count, double fraction)
{
    gsl_sort(values, 1, count);
    return gsl_stats_quantile_from_sorted_data(values, 1, count, fraction);
}

double ecf_samples_quantile(const ecf_samples *samples, double fraction)
{
    double all[SAMPLES_MAX];
    size_t count = 0;
    for (size_t p = 0; p < samples->processes; p++)
        for (size_t r = 0; r < samples->rounds; r++)
            all[count++] = samples->ns[p][r];
    return quantile(all, count, fraction);
}

ecf_ratio ecf_round_ratio(const ecf_samples *old, const ecf_samples *new)
{
    ecf_samples ratios = *new;
    for (size_t p = 0; p < ratios.processes; p++)
        for (size_t r = 0; r < ratios.rounds; r++)
            ratios.ns[p][r] /= old->ns[p][r];
    return (ecf_ratio){.value = ecf_samples_quantile(&ratios, 0.5),
                       .low = ecf_samples_quantile(&ratios, 0.25),
                       .high = ecf_samples_quantile(&ratios, 0.75)};
}

/* ---- Paired samples -------------------------------------------------------------------------- */

/* How many values of the signed-rank sum T of n pairs lie in a lower tail of at most `tail`.
 * Without a shift, each rank joins T with probability one half. */
static size_t signed_rank_tail(size_t n, double tail)
{
    double probability[RANK_SUM_MAX + 1] = {1};
    const size_t largest = n * (n + 1) / 2;
    for (size_t rank = 1; rank <= n; rank++)
        for (size_t sum = largest + 1; sum-- > 0;)
            probability[sum] = (probability[sum] + (sum >= rank ? probability[sum - rank] : 0)) / 2;

    size_t count = 0;
    double total = probability[0];
    while (total <= tail)
        total += probability[++count];
    return count;
}

static double process_shift(const ecf_samples *old, const ecf_samples *new, size_t process)
{
    double shifts[ECF_ROUNDS_MAX];
    for (size_t r = 0; r < new->rounds; r++)
        shifts[r] = log(new->ns[process][r] / old->ns[process][r]);
    return gsl_stats_median(shifts, 1, new->rounds);
}

ecf_ratio ecf_paired_ratio(const ecf_samples *old, const ecf_samples *new, double alpha)
{
    double shifts[ECF_PROCESSES_MAX], walsh_averages[RANK_SUM_MAX];
    size_t count = 0;
    for (size_t i = 0; i < new->processes; i++) {
        shifts[i] = process_shift(old, new, i);
        for (size_t j = 0; j <= i; j++)
            walsh_averages[count++] = (shifts[i] + shifts[j]) / 2;
    }
    const double estimate = quantile(walsh_averages, count, 0.5);
    const size_t k = signed_rank_tail(new->processes, alpha / 2);
    return (ecf_ratio){.value = exp(estimate),
                       .low = k > 0 ? exp(walsh_averages[k - 1]) : 0,
                       .high = k > 0 ? exp(walsh_averages[count - k]) : INFINITY};
}

/* ---- Unpaired samples ------------------------------------------------------------------------ */

static double resampled_median(const ecf_samples *samples, const gsl_rng *random)
{
    double drawn[SAMPLES_MAX];
    size_t count = 0;
    for (size_t p = 0; p < samples->processes; p++) {
        const double *const rounds = samples->ns[gsl_rng_uniform_int(random, samples->processes)];
        for (size_t r = 0; r < samples->rounds; r++)
            drawn[count++] = rounds[gsl_rng_uniform_int(random, samples->rounds)];
    }
    return gsl_stats_median(drawn, 1, count);
}

static bool can_bootstrap(const ecf_samples *samples)
{
    return samples->processes * samples->rounds >= BOOTSTRAP_MIN_SAMPLES;
}

ecf_status ecf_unpaired_ratio(const ecf_samples *old, const ecf_samples *new, double alpha,
                              double drift, ecf_ratio *ratio, ecf_error *error)
{
    *ratio = (ecf_ratio){.value = ecf_samples_quantile(new, 0.5) / ecf_samples_quantile(old, 0.5),
                         .low = 0,
                         .high = INFINITY};
    if (!can_bootstrap(old) || !can_bootstrap(new))
        return ECF_OK;

    const size_t count = (size_t)ceil(BOOTSTRAP_TAIL / (alpha / 2));
    double *const ratios = malloc(count * sizeof *ratios);
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_taus2); /* one seed, so one verdict */
    const bool allocated = ratios && random;
    if (allocated) {
        for (size_t i = 0; i < count; i++) {
            const double old_median = resampled_median(old, random);
            ratios[i] = resampled_median(new, random) / old_median;
        }
        ratio->low = gsl_stats_select(ratios, 1, count, BOOTSTRAP_TAIL - 1) / drift;
        ratio->high = gsl_stats_select(ratios, 1, count, count - BOOTSTRAP_TAIL) * drift;
    }
    gsl_rng_free(random);
    free(ratios);
    return allocated ? ECF_OK : ECF_FAIL_MEMORY(error);
}

/* ---- Verdicts -------------------------------------------------------------------------------- */

ecf_bench_verdict ecf_bench_judge(ecf_ratio ratio, double threshold)
{
    if (ratio.low > 1 && ratio.value > 1 + threshold)
        return ECF_BENCH_SLOWER;
    if (ratio.high < 1 && ratio.value < 1 / (1 + threshold))
        return ECF_BENCH_FASTER;
    return ratio.high <= 1 + threshold ? ECF_BENCH_NO_SLOWDOWN : ECF_BENCH_INCONCLUSIVE;
}

const char *ecf_bench_verdict_name(ecf_bench_verdict verdict)
{
    static const char *const names[ECF_BENCH_VERDICTS] = {"slower", "faster", "no slowdown",
                                                          "inconclusive"};
    return names[verdict];
}
