#include "bench/compare/comparison.h"

#include "bench/timing/record.h"
#include "text/json.h"

#include <math.h>
#include <string.h>

#define WRONG_ANSWER "wrong answer"

json_t *ecf_comparison_create(const json_t *old_provenance, const json_t *new_provenance,
                              bool paired, double threshold)
{
    json_t *const comparison = ecf_json_document("ecflux-bench-comparison", 1);
    json_object_update_new(
        comparison, json_pack("{s:n, s:b, s:f, s:f, s:o?, s:o?, s:{}, s:[]}", "verdict", "paired",
                              paired, "threshold", threshold, "confidence",
                              1 - ECF_COMPARISON_ALPHA, "old", json_deep_copy(old_provenance),
                              "new", json_deep_copy(new_provenance), "left_out", "benchmarks"));
    return comparison;
}

void ecf_comparison_add(json_t *comparison, const char *name, const ecf_samples *old,
                        const ecf_samples *new, ecf_ratio ratio, bool new_is_right)
{
    const ecf_bench_verdict verdict =
        ecf_bench_judge(ratio, ecf_json_get_number(comparison, "threshold"));
    json_array_append_new(ecf_bench_entries(comparison),
                          json_pack("{s:s, s:s, s:o, s:f, s:f, s:o, s:o}", "name", name, "verdict",
                                    new_is_right ? ecf_bench_verdict_name(verdict) : WRONG_ANSWER,
                                    "ratio", ecf_ratio_json(ratio), "old_median",
                                    ecf_samples_quantile(old, 0.5), "new_median",
                                    ecf_samples_quantile(new, 0.5), "old_samples",
                                    ecf_samples_json(old), "new_samples", ecf_samples_json(new)));
}

void ecf_comparison_leave_out(json_t *comparison, const char *name, const char *reason)
{
    ecf_json_set_text(json_object_get(comparison, "left_out"), name, reason);
}

static bool has_verdict(const json_t *object, const char *verdict)
{
    return strcmp(ecf_json_get_text(object, "verdict"), verdict) == 0;
}

static size_t count_verdicts(const json_t *comparison, const char *verdict)
{
    size_t count = 0, i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(comparison), i, entry)
        count += has_verdict(entry, verdict);
    return count;
}

ecf_status ecf_comparison_conclude(json_t *comparison, ecf_error *error)
{
    const char *const worst_first[] = {WRONG_ANSWER, ecf_bench_verdict_name(ECF_BENCH_SLOWER),
                                       ecf_bench_verdict_name(ECF_BENCH_INCONCLUSIVE),
                                       ecf_bench_verdict_name(ECF_BENCH_FASTER),
                                       ecf_bench_verdict_name(ECF_BENCH_NO_SLOWDOWN)};
    for (size_t i = 0; i < ECF_COUNT(worst_first); i++)
        if (count_verdicts(comparison, worst_first[i]) > 0) {
            ecf_json_set_text(comparison, "verdict", worst_first[i]);
            return ECF_OK;
        }
    return ECF_FAIL(error, ECF_INVALID, "the two have no benchmark of the solver to compare");
}

bool ecf_comparison_failed(const json_t *comparison)
{
    return has_verdict(comparison, WRONG_ANSWER) ||
           has_verdict(comparison, ecf_bench_verdict_name(ECF_BENCH_SLOWER));
}

/* ---- As text --------------------------------------------------------------------------------- */

static void print_sides(FILE *stream, const json_t *comparison)
{
    const json_t *const old = json_object_get(comparison, "old");
    const json_t *const new = json_object_get(comparison, "new");
    fprintf(stream, "old: %s on %s\n", ecf_bench_commit(old).text, ecf_bench_machine(old).text);
    fprintf(stream, "new: %s on %s\n", ecf_bench_commit(new).text, ecf_bench_machine(new).text);
    if (!ecf_bench_same_toolchain(old, new))
        fprintf(stream, "The two were built with different compilers or flags.\n");
}

static void print_entry(FILE *stream, const json_t *entry)
{
    const json_t *const ratio = json_object_get(entry, "ratio");
    const double high = ecf_json_get_number(ratio, "high");
    fprintf(stream, "%-28s %9.4g %9.4g %8.3f  %6.3f to %-6.3f  %s\n",
            ecf_json_get_text(entry, "name"), ecf_json_get_number(entry, "old_median"),
            ecf_json_get_number(entry, "new_median"), ecf_json_get_number(ratio, "value"),
            ecf_json_get_number(ratio, "low"), isnan(high) ? INFINITY : high,
            ecf_json_get_text(entry, "verdict"));
}

static void print_verdict(FILE *stream, const json_t *comparison)
{
    const char *const verdict = ecf_json_get_text(comparison, "verdict");
    fprintf(stream,
            "\nVerdict: %s (%zu of %zu benchmarks). The threshold is %g%%, and the intervals hold "
            "together at %g%%.\n",
            verdict, count_verdicts(comparison, verdict),
            json_array_size(ecf_bench_entries(comparison)),
            100 * ecf_json_get_number(comparison, "threshold"),
            100 * ecf_json_get_number(comparison, "confidence"));
    if (json_is_false(json_object_get(comparison, "paired")))
        fprintf(stream,
                "Saved runs are not paired, so each interval allows %.0f%% or more for the "
                "machine's drift.\n"
                "`make bench-compare` resolves smaller changes.\n",
                100 * ecf_json_get_number(comparison, "drift"));
    else if (count_verdicts(comparison, ecf_bench_verdict_name(ECF_BENCH_INCONCLUSIVE)) > 0)
        fprintf(stream, "Noise hides an answer. A quieter machine or more --pairs narrows the "
                        "intervals.\n");
}

void ecf_comparison_print(FILE *stream, const json_t *comparison)
{
    print_sides(stream, comparison);
    fprintf(stream, "\n%-28s %9s %9s %8s   %-15s  %s\n", "benchmark", "old, ns", "new, ns",
            "new/old", "interval", "verdict");
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(comparison), i, entry)
        print_entry(stream, entry);
    const char *name;
    json_object_foreach (json_object_get(comparison, "left_out"), name, entry)
        fprintf(stream, "%-28s left out: %s\n", name, json_string_value(entry));
    print_verdict(stream, comparison);
}
