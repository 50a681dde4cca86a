#include "bench/pages/pages.h"

#include "bench/history/history.h"
#include "bench/timing/record.h"
#include "reports/page.h"
#include "text/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TICKS_MAX = 6,
    TICK_LENGTH = 7 /* of a commit */
};

/* One machine's history. */
typedef struct {
    const json_t *runs, *steps;
    json_t *names;
    size_t number; /* keeps its files apart from other machines' */
} chart;

static bool in_group(const json_t *entry, const char *group)
{
    return strcmp(ecf_json_get_text(entry, "group"), group) == 0;
}

/* Runs are numbered from 1, and a few of them are named by their commits. */
static void start_panel(ecf_figure *figure, const json_t *runs)
{
    const size_t count = json_array_size(runs), stride = (count + TICKS_MAX - 1) / TICKS_MAX;
    double ticks[TICKS_MAX];
    char texts[TICKS_MAX][32];
    const char *names[TICKS_MAX];
    size_t used = 0;
    for (size_t r = (stride - 1) / 2; r < count; r += stride, used++) {
        const json_t *const provenance = json_object_get(json_array_get(runs, r), "provenance");
        snprintf(texts[used], sizeof texts[used], "%zu: %.*s", r + 1, TICK_LENGTH,
                 ecf_json_get_text(provenance, "commit"));
        ticks[used] = (double)r + 1;
        names[used] = texts[used];
    }
    ecf_figure_panel(figure, &(ecf_panel_spec){.x = {.label = "Run and commit",
                                                     .min = 0.5,
                                                     .max = (double)count + 0.5,
                                                     .tick_count = used,
                                                     .ticks = ticks,
                                                     .tick_names = names},
                                               .y = {.label = "Time over that of the first run"}});
}

/* `x` and `y` have room for every run. */
static void add_line(ecf_figure *figure, const json_t *runs, const char *name, double *x, double *y)
{
    size_t count = 0;
    for (size_t r = 0; r < json_array_size(runs); r++) {
        x[count] = (double)r + 1;
        y[count] = ecf_bench_history_value(json_array_get(runs, r), name);
        if (!isnan(y[count]))
            count++;
    }
    for (size_t i = count; i-- > 0;)
        y[i] /= y[0];
    const char *const slash = strchr(name, '/');
    ecf_figure_series(
        figure, &(ecf_series){.label = slash ? slash + 1 : name, .count = count, .x = x, .y = y});
}

static void mark_steps(ecf_figure *figure, const chart *history, const char *group)
{
    double marked = 0;
    size_t i;
    const json_t *step;
    json_array_foreach (history->steps, i, step) {
        const double run = ecf_json_get_number(step, "run");
        const char *const cause = ecf_json_get_text(step, "cause");
        if (run == marked ||
            !in_group(json_object_get(history->names, ecf_json_get_text(step, "benchmark")), group))
            continue;
        ecf_figure_mark(figure, run - 0.5,
                        strcmp(cause, "commit") == 0 ? ecf_json_get_text(step, "commit") : cause);
        marked = run;
    }
}

static void add_group(ecf_page *page, const chart *history, const char *group, double *work)
{
    char stem[128];
    snprintf(stem, sizeof stem, "history-%zu-%s", history->number, group);
    ecf_figure *const figure = ecf_figure_create(stem, 1);
    start_panel(figure, history->runs);
    const char *name;
    const json_t *entry;
    json_object_foreach (history->names, name, entry)
        if (in_group(entry, group))
            add_line(figure, history->runs, name, work, work + json_array_size(history->runs));
    mark_steps(figure, history, group);
    ecf_page_figure(page, figure, "ecflux-bench history",
                    "The group '%s': each run's medians. A vertical line marks a step.", group);
}

static void add_steps(ecf_page *page, const json_t *steps)
{
    if (json_array_size(steps) == 0) {
        ecf_page_paragraph(page, "No step stands out from the noise between runs.");
        return;
    }
    ecf_page_table(page, "Steps", ">Run|Began at|After|Benchmark|>Ratio|Cause");
    size_t i;
    const json_t *step;
    json_array_foreach (steps, i, step) {
        ecf_page_cell(page, "%g", ecf_json_get_number(step, "run"));
        ecf_page_cell_code(page, ecf_json_get_text(step, "commit"));
        ecf_page_cell_code(page, ecf_json_get_text(step, "previous_commit"));
        ecf_page_cell_code(page, ecf_json_get_text(step, "benchmark"));
        ecf_page_cell_number(page, ecf_json_get_number(step, "ratio"), 3);
        ecf_page_cell(page, "%s%s", ecf_json_get_text(step, "cause"),
                      json_is_true(json_object_get(step, "confirmed")) ? "" : ", on one run only");
    }
}

static void add_runs(ecf_page *page, const json_t *runs)
{
    ecf_page_fold(page, "The runs");
    ecf_page_table(page, NULL, ">Run|Date|Commit|File");
    size_t r;
    const json_t *run;
    json_array_foreach (runs, r, run) {
        const json_t *const provenance = json_object_get(run, "provenance");
        ecf_page_cell(page, "%zu", r + 1);
        ecf_page_cell(page, "%s", ecf_json_get_text(provenance, "date"));
        ecf_page_cell_code(page, ecf_bench_commit(provenance).text);
        ecf_page_cell_code(page, ecf_json_get_text(run, "file"));
    }
    ecf_page_end_fold(page);
}

static ecf_status add_machine(ecf_page *page, const chart *history, ecf_error *error)
{
    double *const work = calloc(2 * json_array_size(history->runs), sizeof *work);
    if (!work)
        return ECF_FAIL_MEMORY(error);
    add_steps(page, history->steps);
    json_t *const drawn = json_object();
    const char *name;
    const json_t *entry;
    json_object_foreach (history->names, name, entry) {
        const char *const group = ecf_json_get_text(entry, "group");
        if (!json_object_get(drawn, group))
            add_group(page, history, group, work);
        json_object_set_new(drawn, group, json_true());
    }
    add_runs(page, history->runs);
    json_decref(drawn);
    free(work);
    return ECF_OK;
}

ecf_status ecf_bench_write_history_page(json_t *machines, const json_t *steps, const char *only,
                                        const char *folder, ecf_error *error)
{
    ecf_page *const page = ecf_page_create(folder, "History of the ecflux benchmarks", NULL);
    ecf_status status = ECF_OK;
    size_t number = 0;
    const char *machine;
    const json_t *runs;
    json_object_foreach (machines, machine, runs) {
        const chart history = {runs, json_object_get(steps, machine),
                               ecf_bench_history_names(runs, only), ++number};
        ecf_page_section(page, machine);
        if (status == ECF_OK)
            status = add_machine(page, &history, error);
        json_decref(history.names);
    }
    if (status == ECF_OK)
        status = ecf_page_save(page, "history.html", error);
    ecf_page_free(page);
    return status;
}
