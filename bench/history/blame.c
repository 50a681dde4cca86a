/* Steps in the history, and what to blame for each. The noise is measured from run to run, so it
 * includes the machine's drift. */
#include "bench/history/history.h"

#include "bench/compare/comparison.h"
#include "bench/history/steps.h"
#include "bench/timing/record.h"
#include "text/json.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A few runs can agree by luck more closely than any machine repeats itself. */
#define LEAST_NOISE 0.02

/* One benchmark, over the runs that have it. Each array has room for all runs. */
typedef struct {
    const json_t *runs;
    const char *name;
    size_t count;
    size_t *run_of;
    double *values; /* logarithms of the medians, less the part that follows the probe */
    double *control, *work;
    ecf_level_shift *steps;
} series;

static void read_series(series *line, const char *name)
{
    line->name = name;
    line->count = 0;
    for (size_t r = 0; r < json_array_size(line->runs); r++) {
        const json_t *const run = json_array_get(line->runs, r);
        const double value = ecf_bench_history_value(run, name);
        if (!isnan(value)) {
            line->run_of[line->count] = r;
            line->control[line->count] =
                log(ecf_json_get_number(ecf_bench_entry(run, name), "probe"));
            line->values[line->count++] = log(value);
        }
    }
    ecf_series_remove_machine(line->values, line->control, line->count);
}

static const json_t *run_at(const series *line, size_t i)
{
    return json_array_get(line->runs, line->run_of[i]);
}

/* The median over the benchmarks, which steadies the estimate of a short series. */
static ecf_status typical_noise(series *line, json_t *names, double *typical, ecf_error *error)
{
    double *const noises = calloc(json_object_size(names), sizeof *noises);
    if (!noises)
        return ECF_FAIL_MEMORY(error);
    size_t count = 0;
    const char *name;
    const json_t *entry;
    json_object_foreach (names, name, entry) {
        read_series(line, name);
        if (line->count > 1)
            noises[count++] = ecf_series_noise(line->values, line->count, line->work);
    }
    *typical = fmax(LEAST_NOISE, gsl_stats_median(noises, 1, count));
    free(noises);
    return ECF_OK;
}

/* The furthest that a control moved at this step, in the direction of `size`. */
static double machine_step(const series *line, ecf_level_shift step, double size)
{
    double furthest = 0;
    size_t c;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run_at(line, step.at)), c, entry) {
        const char *const name = ecf_json_get_text(entry, "name");
        if (!ecf_bench_is_control(name))
            continue;
        for (size_t i = step.from; i < step.to; i++)
            line->control[i] = log(ecf_bench_history_value(run_at(line, i), name));
        furthest =
            fmax(furthest, copysign(1, size) * ecf_step_size(line->control, step, line->work));
    }
    return furthest;
}

static bool same_source(const json_t *before, const json_t *after)
{
    const char *const commit = ecf_json_get_text(after, "commit");
    return strcmp(ecf_json_get_text(before, "commit"), commit) == 0 &&
           strcmp(commit, "unknown") != 0 && !json_is_true(json_object_get(before, "dirty")) &&
           !json_is_true(json_object_get(after, "dirty"));
}

static json_t *describe_step(const series *line, ecf_level_shift step, const ecf_step_spec *spec)
{
    const json_t *const before = json_object_get(run_at(line, step.at - 1), "provenance");
    const json_t *const after = json_object_get(run_at(line, step.at), "provenance");
    const double size = ecf_step_size(line->values, step, line->work);
    const bool beyond_machine =
        fabs(size) - machine_step(line, step, size) > ecf_step_least_size(step, line->count, spec);
    const char *const cause = !beyond_machine                            ? "machine"
                              : !ecf_bench_same_toolchain(before, after) ? "toolchain"
                              : same_source(before, after)               ? "machine"
                                                                         : "commit";
    return json_pack(
        "{s:s, s:f, s:s, s:b, s:I, s:s, s:s, s:s}", "benchmark", line->name, "ratio", exp(size),
        "cause", cause, "confirmed", step.at - step.from > 1 && step.to - step.at > 1, "run",
        (json_int_t)line->run_of[step.at] + 1, "commit", ecf_bench_commit(after).text,
        "previous_commit", ecf_bench_commit(before).text, "date", ecf_json_get_text(after, "date"));
}

static void insert_step(json_t *steps, json_t *step)
{
    size_t place = json_array_size(steps);
    while (place > 0 && ecf_json_get_number(json_array_get(steps, place - 1), "run") >
                            ecf_json_get_number(step, "run"))
        place--;
    json_array_insert_new(steps, place, step);
}

static ecf_status find_all(series *line, json_t *names, const char *only, double threshold,
                           json_t *steps, ecf_error *error)
{
    double typical;
    ECF_TRY(typical_noise(line, names, &typical, error));
    const char *name;
    const json_t *entry;
    json_object_foreach (names, name, entry) {
        if (ecf_bench_is_control(name) || !ecf_benchmark_matches(name, only))
            continue;
        read_series(line, name);
        const ecf_step_spec spec = {
            .noise = fmax(typical, ecf_series_noise(line->values, line->count, line->work)),
            .alpha = ECF_COMPARISON_ALPHA / (double)json_object_size(names),
            .threshold = log1p(threshold),
        };
        size_t found;
        ECF_TRY(ecf_find_steps(line->values, line->count, &spec, line->steps, &found, error));
        for (size_t i = 0; i < found; i++)
            insert_step(steps, describe_step(line, line->steps[i], &spec));
    }
    return ECF_OK;
}

ecf_status ecf_bench_history_steps(const json_t *runs, const char *only, double threshold,
                                   json_t **steps, ecf_error *error)
{
    const size_t count = json_array_size(runs);
    double *const arrays = calloc(3 * count, sizeof *arrays);
    series line = {.runs = runs,
                   .run_of = calloc(count, sizeof(size_t)),
                   .steps = calloc(count, sizeof(ecf_level_shift))};
    json_t *const names = ecf_bench_history_names(runs, NULL);
    *steps = json_array();
    ecf_status status = ECF_OK;
    if (arrays && line.run_of && line.steps && names && *steps) {
        line.values = arrays;
        line.control = arrays + count;
        line.work = arrays + 2 * count;
        status = find_all(&line, names, only, threshold, *steps, error);
    } else {
        status = ECF_FAIL_MEMORY(error);
    }
    json_decref(names);
    free(line.steps);
    free(line.run_of);
    free(arrays);
    return status;
}

void ecf_bench_history_print(FILE *stream, const char *machine, const json_t *runs,
                             const json_t *steps)
{
    fprintf(stream, "%s\nRuns: %zu. Steps: %zu.\n", machine, json_array_size(runs),
            json_array_size(steps));
    if (json_array_size(steps) == 0)
        return;
    fprintf(stream, "\n%4s  %-17s %-17s %-28s %6s  %s\n", "run", "began at", "after", "benchmark",
            "ratio", "cause");
    size_t i;
    const json_t *step;
    json_array_foreach (steps, i, step)
        fprintf(stream, "%4g  %-17s %-17s %-28s %6.3f  %s%s\n", ecf_json_get_number(step, "run"),
                ecf_json_get_text(step, "commit"), ecf_json_get_text(step, "previous_commit"),
                ecf_json_get_text(step, "benchmark"), ecf_json_get_number(step, "ratio"),
                ecf_json_get_text(step, "cause"),
                json_is_true(json_object_get(step, "confirmed")) ? "" : ", on one run only");
}
