/* The tracker's statistics, on mathematics and on samples recorded on a noisy shared machine:
 *
 *     bench-same.json     a comparison of two builds of one commit
 *     bench-slowed.json   the same against a solver with added work, sized to slow quick/ec by 10%
 *     bench-runs.json     quick/ec and its probe in successive runs of one build, during which
 *                         the machine changed speed by a factor of 1.6
 */
#include "bench/compare/comparison.h"
#include "bench/history/steps.h"
#include "bench/timing/record.h"
#include "text/json.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

#define THRESHOLD 0.05

static ecf_error error;

static json_t *recording(const char *name)
{
    return parse_object(read_file(text_of("verify/unit/data/%s", name), NULL));
}

static ecf_samples samples_in(const json_t *entry, const char *key)
{
    json_t *const holder = json_pack("{s:O}", "samples", json_object_get(entry, key));
    ecf_samples samples;
    ck_assert(ecf_bench_samples(holder, &samples));
    json_decref(holder);
    return samples;
}

static double alpha_for(const json_t *comparison)
{
    return ECF_COMPARISON_ALPHA / (double)json_array_size(ecf_bench_entries(comparison));
}

/* One round in each process, with these logarithms. */
static ecf_samples with_logs(const double *logs, size_t count)
{
    ecf_samples samples = {.processes = count, .rounds = 1};
    for (size_t p = 0; p < count; p++)
        samples.ns[p][0] = logs ? exp(logs[p]) : 1;
    return samples;
}

static ecf_samples scaled(ecf_samples samples, double factor)
{
    for (size_t p = 0; p < samples.processes; p++)
        for (size_t r = 0; r < samples.rounds; r++)
            samples.ns[p][r] *= factor;
    return samples;
}

/* ---- Paired samples -------------------------------------------------------------------------- */

/* The Walsh averages of 1, 2, 4, 8, 16 and 32 are 1, 1.5, 2, 2.5, 3, 4, 4.5, 5, 6, 8, 8.5, ..., 20,
 * 24, 32. Of the 64 sign patterns, 1 has a rank sum of 0 and 3 have one of 2 or less. */
START_TEST(the_interval_is_made_of_walsh_averages)
{
    const double logs[] = {8, 1, 32, 2, 16, 4};
    const ecf_samples old = with_logs(NULL, 6), new = with_logs(logs, 6);
    const ecf_ratio wide = ecf_paired_ratio(&old, &new, 2.0 / 64);
    assert_near(log(wide.value), 8.5, 1e-13);
    assert_near(log(wide.low), 1, 1e-13);
    assert_near(log(wide.high), 32, 1e-13);
    const ecf_ratio narrow = ecf_paired_ratio(&old, &new, 0.1);
    assert_near(log(narrow.low), 2, 1e-13);
    assert_near(log(narrow.high), 20, 1e-13);

    const ecf_ratio none = ecf_paired_ratio(&old, &new, 0.03);
    ck_assert(none.low == 0 && isinf(none.high));
    ck_assert_int_eq(ecf_bench_judge(none, THRESHOLD), ECF_BENCH_INCONCLUSIVE);
}
END_TEST

/* If the builds are alike, either side of a pair of processes could have been the other. Over all
 * 1024 such exchanges of 10 recorded pairs the interval must miss 1 exactly as often as the
 * signed-rank table says: 25 patterns have a rank sum of 8 or less. */
START_TEST(recorded_noise_is_called_significant_at_the_stated_rate)
{
    const json_t *const entry = ecf_bench_entry(recording("bench-same.json"), "quick/ec");
    ecf_samples sides[2] = {samples_in(entry, "old_samples"), samples_in(entry, "new_samples")};
    sides[0].processes = sides[1].processes = 10;
    int misses = 0;
    for (unsigned pattern = 0; pattern < 1024; pattern++) {
        ecf_samples old = sides[0], new = sides[1];
        for (size_t p = 0; p < 10; p++)
            if (pattern >> p & 1) {
                memcpy(old.ns[p], sides[1].ns[p], sizeof old.ns[p]);
                memcpy(new.ns[p], sides[0].ns[p], sizeof new.ns[p]);
            }
        const ecf_ratio ratio = ecf_paired_ratio(&old, &new, 0.05);
        misses += ratio.low > 1 || ratio.high < 1;
    }
    ck_assert_int_eq(misses, 50);
}
END_TEST

START_TEST(a_commit_is_not_slower_than_itself)
{
    const json_t *const comparison = recording("bench-same.json");
    ck_assert_uint_ge(json_array_size(ecf_bench_entries(comparison)), 9);
    for (size_t i = 0; i < json_array_size(ecf_bench_entries(comparison)); i++) {
        const json_t *const entry = json_array_get(ecf_bench_entries(comparison), i);
        const ecf_samples old = samples_in(entry, "old_samples");
        const ecf_samples new = samples_in(entry, "new_samples");
        const ecf_bench_verdict verdict =
            ecf_bench_judge(ecf_paired_ratio(&old, &new, alpha_for(comparison)), THRESHOLD);
        ck_assert(verdict != ECF_BENCH_SLOWER && verdict != ECF_BENCH_FASTER);
    }
}
END_TEST

START_TEST(a_real_slowdown_is_caught_and_reads_as_a_gain_in_reverse)
{
    const json_t *const comparison = recording("bench-slowed.json");
    const json_t *const entry = ecf_bench_entry(comparison, "quick/ec");
    const ecf_samples old = samples_in(entry, "old_samples"),
                      new = samples_in(entry, "new_samples");
    const ecf_ratio ratio = ecf_paired_ratio(&old, &new, alpha_for(comparison));
    const ecf_ratio reverse = ecf_paired_ratio(&new, &old, alpha_for(comparison));
    ck_assert_int_eq(ecf_bench_judge(ratio, THRESHOLD), ECF_BENCH_SLOWER);
    ck_assert_int_eq(ecf_bench_judge(reverse, THRESHOLD), ECF_BENCH_FASTER);
    ck_assert_int_eq(ecf_bench_judge(ratio, 0.5), ECF_BENCH_NO_SLOWDOWN);
    assert_near(ratio.low * reverse.high, 1, 1e-14);
}
END_TEST

/* The machine slows to a third of its speed as the comparison goes on, for both sides alike. */
START_TEST(drift_cancels_in_paired_samples)
{
    const json_t *const entry = ecf_bench_entry(recording("bench-slowed.json"), "quick/ec");
    ecf_samples old = samples_in(entry, "old_samples"), new = samples_in(entry, "new_samples");
    const ecf_ratio steady = ecf_paired_ratio(&old, &new, 0.01);
    for (size_t p = 0; p < old.processes; p++)
        for (size_t r = 0; r < old.rounds; r++) {
            const double drift = 1 + 2 * (double)p / (double)old.processes + 0.01 * (double)r;
            old.ns[p][r] *= drift;
            new.ns[p][r] *= drift;
        }
    const ecf_ratio drifting = ecf_paired_ratio(&old, &new, 0.01);
    assert_near(drifting.low, steady.low, 1e-14);
    assert_near(drifting.high, steady.high, 1e-14);
}
END_TEST

/* Every round of three processes says "slower", as an unlucky memory layout would have it. */
START_TEST(many_rounds_of_few_processes_prove_nothing)
{
    const json_t *const entry = ecf_bench_entry(recording("bench-same.json"), "quick/ec");
    ecf_samples old = samples_in(entry, "old_samples");
    old.processes = 3;
    const ecf_samples new = scaled(old, 1.2);
    ck_assert_int_eq(ecf_bench_judge(ecf_paired_ratio(&old, &new, 0.05), THRESHOLD),
                     ECF_BENCH_INCONCLUSIVE);
}
END_TEST

START_TEST(a_slowdown_must_be_significant_and_large)
{
    static const struct {
        ecf_ratio ratio;
        ecf_bench_verdict verdict;
    } rows[] = {
        {{1.10, 1.01, 1.20}, ECF_BENCH_SLOWER},       {{1.10, 0.99, 1.20}, ECF_BENCH_INCONCLUSIVE},
        {{1.03, 1.02, 1.04}, ECF_BENCH_NO_SLOWDOWN},  {{1.04, 1.02, 1.06}, ECF_BENCH_INCONCLUSIVE},
        {{1.00, 0.90, 1.10}, ECF_BENCH_INCONCLUSIVE}, {{0.90, 0.80, 1.01}, ECF_BENCH_NO_SLOWDOWN},
        {{0.90, 0.80, 0.99}, ECF_BENCH_FASTER},       {{NAN, NAN, NAN}, ECF_BENCH_INCONCLUSIVE},
    };
    for (size_t i = 0; i < ECF_COUNT(rows); i++)
        ck_assert_int_eq(ecf_bench_judge(rows[i].ratio, THRESHOLD), rows[i].verdict);
}
END_TEST

/* ---- Unpaired samples ------------------------------------------------------------------------ */

static ecf_bench_verdict unpaired_verdict(const ecf_samples *old, double factor, double drift)
{
    const ecf_samples new = scaled(*old, factor);
    ecf_ratio ratio;
    assert_ok(ecf_unpaired_ratio(old, &new, 0.01, drift, &ratio, &error), &error);
    assert_near(ratio.value, factor, 1e-14);
    ck_assert(ratio.low < factor / drift && factor * drift < ratio.high);
    return ecf_bench_judge(ratio, THRESHOLD);
}

START_TEST(saved_runs_show_only_what_drift_cannot_explain)
{
    const json_t *const entry = ecf_bench_entry(recording("bench-same.json"), "quick/ec");
    ecf_samples old = samples_in(entry, "old_samples");
    ck_assert_int_eq(unpaired_verdict(&old, 1.1, 1.1), ECF_BENCH_INCONCLUSIVE);
    ck_assert_int_eq(unpaired_verdict(&old, 2, 1.1), ECF_BENCH_SLOWER);
    ck_assert_int_eq(unpaired_verdict(&old, 0.5, 1.1), ECF_BENCH_FASTER);
    old.processes = 1;
    old.rounds = 3;
    ck_assert_int_eq(unpaired_verdict(&old, 2, 1.1), ECF_BENCH_INCONCLUSIVE);
}
END_TEST

/* ---- Steps ----------------------------------------------------------------------------------- */

enum {
    RUNS = 40
};

typedef struct {
    size_t count;
    ecf_level_shift steps[RUNS];
} found_steps;

/* The recorded runs, with the times from `from` to before `to` multiplied by `factor`. */
static found_steps steps_with(size_t from, size_t to, double factor)
{
    const json_t *const runs = recording("bench-runs.json");
    const json_t *const medians = json_object_get(runs, "medians");
    ck_assert_uint_eq(json_array_size(medians), RUNS);
    double values[RUNS], probes[RUNS], work[RUNS];
    for (size_t i = 0; i < RUNS; i++) {
        probes[i] = log(json_number_value(json_array_get(json_object_get(runs, "probes"), i)));
        values[i] =
            log(json_number_value(json_array_get(medians, i)) * (i >= from && i < to ? factor : 1));
    }
    ecf_series_remove_machine(values, probes, RUNS);
    const ecf_step_spec spec = {.noise = fmax(0.02, ecf_series_noise(values, RUNS, work)),
                                .alpha = 0.005,
                                .threshold = log1p(THRESHOLD)};
    found_steps found;
    assert_ok(ecf_find_steps(values, RUNS, &spec, found.steps, &found.count, &error), &error);
    return found;
}

START_TEST(a_step_is_found_where_it_began)
{
    const found_steps found = steps_with((size_t)_i, RUNS, _i % 2 ? 1.5 : 1 / 1.5);
    ck_assert_uint_eq(found.count, 1);
    /* The machine was fast in runs 32 and 33 and for a part of run 35, which is 25% off its probe.
     * The samples cannot place a step within that spell; anywhere else it must be exact. */
    if (_i >= 34 && _i <= 36)
        ck_assert(found.steps[0].at >= 32 && found.steps[0].at <= 36);
    else
        ck_assert_uint_eq(found.steps[0].at, (size_t)_i);
}
END_TEST

START_TEST(a_slowdown_and_its_repair_are_two_steps)
{
    const found_steps found = steps_with(7, 11, 1.5);
    ck_assert_uint_eq(found.count, 2);
    ck_assert(found.steps[0].from == 0 && found.steps[0].at == 7 && found.steps[0].to == 11);
    ck_assert(found.steps[1].from == 7 && found.steps[1].at == 11 && found.steps[1].to == RUNS);
}
END_TEST

START_TEST(noise_outliers_and_small_changes_are_no_steps)
{
    ck_assert_uint_eq(steps_with(0, 0, 1).count, 0);
    ck_assert_uint_eq(steps_with(9, 10, 3).count, 0);
    ck_assert_uint_eq(steps_with(10, RUNS, 1.02).count, 0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("bench_statistics", &tests);
    tcase_add_test(tests, the_interval_is_made_of_walsh_averages);
    tcase_add_test(tests, recorded_noise_is_called_significant_at_the_stated_rate);
    tcase_add_test(tests, a_commit_is_not_slower_than_itself);
    tcase_add_test(tests, a_real_slowdown_is_caught_and_reads_as_a_gain_in_reverse);
    tcase_add_test(tests, drift_cancels_in_paired_samples);
    tcase_add_test(tests, many_rounds_of_few_processes_prove_nothing);
    tcase_add_test(tests, a_slowdown_must_be_significant_and_large);
    tcase_add_test(tests, saved_runs_show_only_what_drift_cannot_explain);
    tcase_add_loop_test(tests, a_step_is_found_where_it_began, 2, RUNS - 1);
    tcase_add_test(tests, a_slowdown_and_its_repair_are_two_steps);
    tcase_add_test(tests, noise_outliers_and_small_changes_are_no_steps);
    return suite;
}
