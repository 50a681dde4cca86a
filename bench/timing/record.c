#include "bench/timing/record.h"

#include "base/error.h"
#include "text/json.h"

#include <math.h>
#include <string.h>

json_t *ecf_bench_entries(const json_t *run)
{
    return json_object_get(run, "benchmarks");
}

json_t *ecf_bench_entry(const json_t *run, const char *name)
{
    size_t i;
    json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry)
        if (strcmp(ecf_json_get_text(entry, "name"), name) == 0)
            return entry;
    return NULL;
}

json_t *ecf_samples_json(const ecf_samples *samples)
{
    json_t *const rows = json_array();
    for (size_t p = 0; p < samples->processes; p++)
        json_array_append_new(rows, ecf_json_numbers(samples->ns[p], samples->rounds));
    return rows;
}

bool ecf_bench_samples(const json_t *entry, ecf_samples *samples)
{
    const json_t *const rows = json_object_get(entry, "samples");
    samples->processes = json_array_size(rows);
    samples->rounds = json_array_size(json_array_get(rows, 0));
    if (samples->rounds == 0 || samples->rounds > ECF_ROUNDS_MAX ||
        samples->processes > ECF_PROCESSES_MAX)
        return false;
    for (size_t p = 0; p < samples->processes; p++) {
        const json_t *const row = json_array_get(rows, p);
        if (json_array_size(row) != samples->rounds)
            return false;
        for (size_t r = 0; r < samples->rounds; r++) {
            samples->ns[p][r] = json_number_value(json_array_get(row, r));
            if (samples->ns[p][r] <= 0)
                return false;
        }
    }
    return true;
}

double ecf_bench_quantile(const json_t *entry, double fraction)
{
    ecf_samples samples;
    return ecf_bench_samples(entry, &samples) ? ecf_samples_quantile(&samples, fraction) : NAN;
}

bool ecf_bench_passed(const json_t *entry)
{
    return json_is_true(json_object_get(json_object_get(entry, "check"), "passed"));
}

bool ecf_bench_is_control(const char *name)
{
    return strncmp(name, "machine/", strlen("machine/")) == 0;
}

static ecf_status check_run(const json_t *run, ecf_error *error)
{
    const json_t *const provenance = json_object_get(run, "provenance");
    if (!*ecf_json_get_text(provenance, "processor") || !*ecf_json_get_text(provenance, "commit"))
        return ECF_FAIL(error, ECF_INVALID, "its provenance lacks the processor or the commit");
    if (json_array_size(ecf_bench_entries(run)) == 0)
        return ECF_FAIL(error, ECF_INVALID, "it has no benchmarks");
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry) {
        const char *const name = ecf_json_get_text(entry, "name");
        ecf_samples samples;
        if (!*name || ecf_bench_entry(run, name) != entry)
            return ECF_FAIL(error, ECF_INVALID, "benchmark %zu has no name of its own", i + 1);
        if (!ecf_bench_samples(entry, &samples))
            return ECF_FAIL(error, ECF_INVALID,
                            "the samples of '%s' are not 1 to %d equally long rows of 1 to %d "
                            "positive numbers",
                            name, ECF_PROCESSES_MAX, ECF_ROUNDS_MAX);
        if (!json_is_boolean(json_object_get(json_object_get(entry, "check"), "passed")))
            return ECF_FAIL(error, ECF_INVALID, "'%s' has no check of its answer", name);
    }
    return ECF_OK;
}

ecf_status ecf_bench_load(const char *path, json_t **run, ecf_error *error)
{
    ECF_TRY(ecf_json_load(path, ECF_BENCH_FORMAT, ECF_BENCH_FORMAT_VERSION, run, error));
    const ecf_status status = check_run(*run, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "'%s': ", path);
        json_decref(*run);
        *run = NULL;
    }
    return status;
}

json_t *ecf_ratio_json(ecf_ratio ratio)
{
    return json_pack("{s:o, s:o, s:o}", "value", ecf_json_number(ratio.value), "low",
                     ecf_json_number(ratio.low), "high", ecf_json_number(ratio.high));
}

ecf_bench_text ecf_bench_commit(const json_t *provenance)
{
    ecf_bench_text commit;
    snprintf(commit.text, sizeof commit.text, "%.10s%s", ecf_json_get_text(provenance, "commit"),
             json_is_true(json_object_get(provenance, "dirty")) ? "-dirty" : "");
    return commit;
}

ecf_bench_text ecf_bench_machine(const json_t *provenance)
{
    ecf_bench_text machine;
    snprintf(machine.text, sizeof machine.text, "%s, %g cores, %s",
             ecf_json_get_text(provenance, "processor"), ecf_json_get_number(provenance, "cores"),
             ecf_json_get_text(provenance, "isa"));
    return machine;
}

static bool same_text(const json_t *object, const json_t *other, const char *key)
{
    return strcmp(ecf_json_get_text(object, key), ecf_json_get_text(other, key)) == 0;
}

bool ecf_bench_same_toolchain(const json_t *provenance, const json_t *other)
{
    return same_text(provenance, other, "compiler") && same_text(provenance, other, "flags");
}
