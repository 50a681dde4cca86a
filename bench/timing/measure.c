/* Each benchmark gets a fresh process, and the processes of a group take turns. That is done in a
 * few passes over all the groups, so that a benchmark meets several memory layouts and several
 * moods of the machine. */
#include "bench/timing/measure.h"

#include "bench/timing/record.h"
#include "bench/timing/worker.h"
#include "bench/work/operations.h"
#include "run/provenance.h"
#include "text/json.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const ecf_benchmark *benchmark;
    ecf_samples samples, probes;
    json_t *opened, *check; /* the answers in the first pass */
    json_t *skipped;        /* the reason, if it does not fit in memory */
} result;

/* The results of one group, and the workers of those that are in hand. */
typedef struct {
    result *results;
    size_t count;
    ecf_worker workers[ECF_BENCHMARKS_MAX];
    result *result_of[ECF_BENCHMARKS_MAX];
    size_t worker_count;
} group_pass;

static ecf_status start_workers(group_pass *pass, const ecf_bench_plugins *plugins,
                                ecf_error *error)
{
    for (result *item = pass->results; item < pass->results + pass->count; item++) {
        if (item->skipped)
            continue;
        pass->result_of[pass->worker_count] = item;
        ecf_worker *const worker = &pass->workers[pass->worker_count++];
        ECF_TRY(ecf_worker_start(worker, ECF_THIS_PROGRAM, plugins, error));
        worker->samples = &item->samples;
        worker->probes = &item->probes;
        ecf_worker_ask_open(worker, item->benchmark->name);
    }
    return ECF_OK;
}

static void drop_worker(group_pass *pass, size_t i)
{
    ecf_worker_stop(&pass->workers[i]);
    pass->worker_count--;
    pass->workers[i] = pass->workers[pass->worker_count];
    pass->result_of[i] = pass->result_of[pass->worker_count];
}

static ecf_status wait_until_open(group_pass *pass, ecf_error *error)
{
    for (size_t i = pass->worker_count; i-- > 0;) {
        ecf_worker *const worker = &pass->workers[i];
        result *const item = pass->result_of[i];
        const ecf_status status = ecf_worker_wait(worker, error);
        if (ecf_worker_said(worker, "memory")) {
            item->skipped = json_incref(json_object_get(worker->answer, "error"));
            drop_worker(pass, i);
        } else if (status != ECF_OK) {
            return status;
        } else if (!item->opened) {
            item->opened = json_incref(worker->answer);
        }
    }
    return ECF_OK;
}

static ecf_status check_answers(group_pass *pass, ecf_error *error)
{
    for (size_t i = 0; i < pass->worker_count; i++)
        ecf_worker_ask_check(&pass->workers[i]);
    for (size_t i = 0; i < pass->worker_count; i++) {
        ECF_TRY(ecf_worker_wait(&pass->workers[i], error));
        json_t *const check = pass->result_of[i]->check =
            ecf_worker_check_result(&pass->workers[i]);
        ecf_json_set_text(check, "against", pass->result_of[i]->benchmark->kind->checked_against);
    }
    return ECF_OK;
}

/* Every pass does the same work, so the first alone is checked. */
static ecf_status run_group(result *results, size_t count, const ecf_bench_plugins *plugins,
                            bool first, ecf_error *error)
{
    group_pass pass = {.results = results, .count = count};
    ecf_status status = start_workers(&pass, plugins, error);
    if (status == ECF_OK)
        status = wait_until_open(&pass, error);
    if (status == ECF_OK)
        status = ecf_workers_sample(pass.workers, pass.worker_count,
                                    results->benchmark->group->rounds, error);
    if (status == ECF_OK && first)
        status = check_answers(&pass, error);
    for (size_t i = 0; i < pass.worker_count; i++)
        ecf_worker_stop(&pass.workers[i]);
    return status;
}

static ecf_status run_pass(result *results, size_t count, const ecf_bench_plugins *plugins,
                           size_t pass, ecf_error *error)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        const ecf_bench_group *const group = results[first].benchmark->group;
        while (end < count && results[end].benchmark->group == group)
            end++;
        if (pass >= group->processes)
            continue;
        fprintf(stderr, " %s", group->name);
        ECF_TRY(run_group(results + first, end - first, plugins, pass == 0, error));
    }
    return ECF_OK;
}

static ecf_status run_passes(result *results, size_t count, const ecf_bench_plugins *plugins,
                             ecf_error *error)
{
    size_t passes = 0;
    for (size_t i = 0; i < count; i++)
        if (results[i].benchmark->group->processes > passes)
            passes = results[i].benchmark->group->processes;
    ecf_status status = ECF_OK;
    for (size_t pass = 0; pass < passes && status == ECF_OK; pass++) {
        fprintf(stderr, "Pass %zu of %zu:", pass + 1, passes);
        status = run_pass(results, count, plugins, pass, error);
        fputc('\n', stderr);
    }
    return status;
}

/* ---- The record ------------------------------------------------------------------------------ */

static const result *baseline_of(const result *item, const result *results, size_t count)
{
    for (const result *other = results; other < results + count; other++)
        if (other->benchmark->baseline && !other->skipped &&
            other->benchmark->group == item->benchmark->group &&
            strcmp(other->benchmark->series, item->benchmark->series) == 0)
            return other;
    return NULL;
}

static void describe_work(json_t *entry, const ecf_benchmark *benchmark)
{
    ecf_settings settings;
    if ((benchmark->kind != &ecf_bench_solver && benchmark->kind != &ecf_bench_plain) ||
        ecf_benchmark_settings(benchmark, &settings, NULL) != ECF_OK)
        return;
    json_object_set_new(entry, "settings", ecf_settings_json(&settings));
    const ecf_operation_count *const count = ecf_operations_of(benchmark->name);
    if (count) {
        ecf_json_set_number(entry, "flops_per_unit", count->flops);
        ecf_json_set_number(entry, "bytes_per_unit", count->bytes);
    }
}

static json_t *entry_of(const result *item, const result *baseline)
{
    const ecf_benchmark *const benchmark = item->benchmark;
    json_t *const entry = json_pack(
        "{s:s, s:s, s:s, s:s, s:s, s:f, s:O, s:O}", "name", benchmark->name, "group",
        benchmark->group->name, "series", benchmark->series, "label", benchmark->label, "unit",
        benchmark->kind->unit, "median", ecf_samples_quantile(&item->samples, 0.5), "threads",
        json_object_get(item->opened, "threads"), "check", item->check);
    json_object_set(entry, "bytes_per_point", json_object_get(item->opened, "bytes_per_point"));
    describe_work(entry, benchmark);
    if (baseline) {
        ecf_json_set_text(entry, "baseline", baseline->benchmark->name);
        json_object_set_new(entry, "ratio",
                            ecf_ratio_json(ecf_round_ratio(&baseline->samples, &item->samples)));
    }
    ecf_json_set_number(entry, "probe", ecf_samples_quantile(&item->probes, 0.5));
    json_object_set_new(entry, "samples", ecf_samples_json(&item->samples));
    return entry;
}

static ecf_status record(const result *results, size_t count, json_t *run, ecf_error *error)
{
    json_t *const titles = json_object();
    for (const result *item = results; item < results + count; item++)
        ecf_json_set_text(titles, item->benchmark->group->name, item->benchmark->group->title);
    json_object_set_new(run, "groups", titles);
    json_object_set_new(run, "skipped", json_object());
    json_object_set_new(run, "benchmarks", json_array());
    for (const result *item = results; item < results + count; item++) {
        const int failed =
            item->skipped
                ? json_object_set(json_object_get(run, "skipped"), item->benchmark->name,
                                  item->skipped)
                : json_array_append_new(ecf_bench_entries(run),
                                        entry_of(item, baseline_of(item, results, count)));
        if (failed)
            return ECF_FAIL_MEMORY(error);
    }
    if (json_array_size(ecf_bench_entries(run)) == 0)
        return ECF_FAIL(error, ECF_NO_MEMORY, "%s: %s", results->benchmark->name,
                        json_string_value(results->skipped));
    return ECF_OK;
}

ecf_status ecf_bench_measure(const ecf_catalogue *catalogue, const ecf_bench_plugins *plugins,
                             json_t **run, ecf_error *error)
{
    result *const results = calloc(catalogue->count, sizeof *results);
    if (!results)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < catalogue->count; i++)
        results[i].benchmark = &catalogue->items[i];

    *run = ecf_json_document(ECF_BENCH_FORMAT, ECF_BENCH_FORMAT_VERSION);
    json_object_set_new(*run, "provenance", ecf_provenance());
    const double start = ecf_bench_clock();
    ecf_status status = run_passes(results, catalogue->count, plugins, error);
    ecf_json_set_number(*run, "seconds", ecf_bench_clock() - start);
    if (status == ECF_OK)
        status = record(results, catalogue->count, *run, error);

    for (size_t i = 0; i < catalogue->count; i++) {
        json_decref(results[i].opened);
        json_decref(results[i].check);
        json_decref(results[i].skipped);
    }
    free(results);
    if (status != ECF_OK) {
        json_decref(*run);
        *run = NULL;
    }
    return status;
}
