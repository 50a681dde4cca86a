/* Two saved runs. Their samples were taken at different times, and a machine's speed wanders by
 * more between runs than within one. So a change counts only beyond an allowance for that drift,
 * which grows by whatever the benchmarks of the machine itself, and the probe of the core beside
 * each benchmark's own samples, have moved. */
#include "bench/compare/comparison.h"

#include "bench/timing/record.h"
#include "text/json.h"

#include <math.h>
#include <string.h>

static ecf_status check_machines(const json_t *old, const json_t *new, ecf_error *error)
{
    const ecf_bench_text first = ecf_bench_machine(json_object_get(old, "provenance"));
    const ecf_bench_text second = ecf_bench_machine(json_object_get(new, "provenance"));
    if (strcmp(first.text, second.text) == 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the runs are from different machines ('%s' and '%s'), so their times say "
                    "little about the code. --any-machine compares them all the same",
                    first.text, second.text);
}

/* The factor, up or down, between two times; 1 if either is missing. */
static double factor_between(double first, double second)
{
    return first > 0 && second > 0 ? fmax(first / second, second / first) : 1;
}

/* The largest factor by which a control moved. */
static double machine_change(const json_t *old, const json_t *new)
{
    double change = 1;
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(new), i, entry) {
        const char *const name = ecf_json_get_text(entry, "name");
        const json_t *const twin = ecf_bench_entry(old, name);
        if (ecf_bench_is_control(name))
            change = fmax(change, factor_between(ecf_bench_quantile(entry, 0.5),
                                                 ecf_bench_quantile(twin, 0.5)));
    }
    return change;
}

static bool is_wanted(const char *name, const ecf_comparison_spec *spec)
{
    return !ecf_bench_is_control(name) && ecf_benchmark_matches(name, spec->only);
}

/* Why a benchmark cannot be compared, or NULL. */
static const char *obstacle(const json_t *old_entry, const json_t *new_entry)
{
    if (!old_entry || !new_entry)
        return old_entry ? "only the old run has it" : "only the new run has it";
    return ecf_bench_passed(old_entry) || !ecf_bench_passed(new_entry)
               ? NULL
               : "the old run's answer was wrong";
}

/* Notes what is left out, and gives the names of the rest. */
static json_t *comparable_names(const json_t *old, const json_t *new,
                                const ecf_comparison_spec *spec, json_t *comparison)
{
    json_t *const names = json_array();
    const json_t *const runs[] = {new, old};
    for (size_t side = 0; side < ECF_COUNT(runs); side++) {
        size_t i;
        const json_t *entry;
        json_array_foreach (ecf_bench_entries(runs[side]), i, entry) {
            const char *const name = ecf_json_get_text(entry, "name");
            if (!is_wanted(name, spec))
                continue;
            const char *const reason =
                obstacle(ecf_bench_entry(old, name), ecf_bench_entry(new, name));
            if (reason)
                ecf_comparison_leave_out(comparison, name, reason);
            else if (side == 0)
                json_array_append(names, json_object_get(entry, "name"));
        }
    }
    return names;
}

static ecf_status compare_entry(const json_t *old, const json_t *new, double alpha, double drift,
                                json_t *comparison, ecf_error *error)
{
    ecf_samples before, after;
    if (!ecf_bench_samples(old, &before) || !ecf_bench_samples(new, &after))
        return ECF_FAIL(error, ECF_INVALID, "a benchmark has no samples");
    drift *= factor_between(ecf_json_get_number(old, "probe"), ecf_json_get_number(new, "probe"));
    ecf_ratio ratio;
    ECF_TRY(ecf_unpaired_ratio(&before, &after, alpha, drift, &ratio, error));
    ecf_comparison_add(comparison, ecf_json_get_text(new, "name"), &before, &after, ratio,
                       ecf_bench_passed(new));
    return ECF_OK;
}

ecf_status ecf_compare_runs(const json_t *old, const json_t *new, const ecf_comparison_spec *spec,
                            json_t **comparison, ecf_error *error)
{
    *comparison = NULL;
    if (!spec->any_machine)
        ECF_TRY(check_machines(old, new, error));
    *comparison = ecf_comparison_create(json_object_get(old, "provenance"),
                                        json_object_get(new, "provenance"), false, spec->threshold);
    const double drift = (1 + spec->drift) * machine_change(old, new);
    ecf_json_set_number(*comparison, "drift", drift - 1);

    json_t *const names = comparable_names(old, new, spec, *comparison);
    ecf_status status = ECF_OK;
    for (size_t i = 0; i < json_array_size(names) && status == ECF_OK; i++) {
        const char *const name = json_string_value(json_array_get(names, i));
        status = compare_entry(ecf_bench_entry(old, name), ecf_bench_entry(new, name),
                               ECF_COMPARISON_ALPHA / (double)json_array_size(names), drift,
                               *comparison, error);
    }
    json_decref(names);
    return status == ECF_OK ? ecf_comparison_conclude(*comparison, error) : status;
}
