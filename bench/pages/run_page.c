#include "bench/pages/pages.h"

#include "bench/pages/targets.h"
#include "bench/timing/record.h"
#include "reports/page.h"
#include "text/json.h"

#include <math.h>
#include <string.h>

enum {
    CATEGORIES_MAX = 64
};

static double ratio_of(const json_t *entry, const char *key)
{
    return ecf_json_get_number(json_object_get(entry, "ratio"), key);
}

static bool has_text(const json_t *entry, const char *key, const char *text)
{
    return strcmp(ecf_json_get_text(entry, key), text) == 0;
}

/* A limit of the machine is its best sample, in 10⁹ flops or bytes a second. */
static double best_rate(const json_t *entry)
{
    return 1 / ecf_bench_quantile(entry, 0);
}

size_t ecf_bench_wrong_answers(const json_t *run)
{
    size_t count = 0, i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry)
        count += !ecf_bench_passed(entry);
    return count;
}

/* ---- As text --------------------------------------------------------------------------------- */

static void print_optional(FILE *stream, int width, int decimals, double value)
{
    if (isnan(value))
        fprintf(stream, " %*s", width, "");
    else
        fprintf(stream, " %*.*f", width, decimals, value);
}

static void print_entry(FILE *stream, const json_t *entry)
{
    const json_t *const check = json_object_get(entry, "check");
    fprintf(stream, "  %-30s %9.4g %-14s", ecf_json_get_text(entry, "name"),
            ecf_bench_quantile(entry, 0.5), ecf_json_get_text(entry, "unit"));
    print_optional(stream, 7, 3, ratio_of(entry, "value"));
    print_optional(stream, 8, 0, ecf_json_get_number(entry, "bytes_per_point"));
    fprintf(stream, "  %7.1e %s", ecf_json_get_number(check, "difference"),
            ecf_bench_passed(entry) ? "ok" : "WRONG");
    if (!ecf_bench_passed(entry))
        fprintf(stream, " (limit %g, against %s)", ecf_json_get_number(check, "limit"),
                ecf_json_get_text(check, "against"));
    else if (has_text(entry, "group", "machine"))
        fprintf(stream, "  best %.1f %s", best_rate(entry),
                has_text(entry, "series", "flops") ? "Gflop/s" : "GB/s");
    fputc('\n', stream);
}

void ecf_bench_print_run(FILE *stream, const json_t *run)
{
    const json_t *const provenance = json_object_get(run, "provenance");
    fprintf(stream, "%s on %s\n\n", ecf_bench_commit(provenance).text,
            ecf_bench_machine(provenance).text);
    fprintf(stream, "  %-30s %9s %-14s %7s %8s  %s\n", "benchmark", "median", "", "ratio",
            "B/point", "check");
    const char *group = "", *name;
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry) {
        if (!has_text(entry, "group", group)) {
            group = ecf_json_get_text(entry, "group");
            fprintf(stream, "%s\n", ecf_json_get_text(json_object_get(run, "groups"), group));
        }
        print_entry(stream, entry);
    }
    json_object_foreach (json_object_get(run, "skipped"), name, entry)
        fprintf(stream, "Skipped %s\n", ecf_json_get_text(json_object_get(run, "skipped"), name));
    ecf_bench_print_targets(stream, run);
    fprintf(stream, "\n%zu benchmarks in %.0f s, %zu with a wrong answer.\n",
            json_array_size(ecf_bench_entries(run)), ecf_json_get_number(run, "seconds"),
            ecf_bench_wrong_answers(run));
}

/* ---- The head of the page -------------------------------------------------------------------- */

static void add_verdict(ecf_page *page, const json_t *run)
{
    const size_t wrong = ecf_bench_wrong_answers(run);
    ecf_page_verdict(
        page, wrong ? ECF_TONE_BAD : ECF_TONE_GOOD,
        wrong ? "Some answers are wrong" : "Every answer passed its check",
        "%zu benchmarks, %zu with a wrong answer. Each group varies one thing about the "
        "yardstick: the Taylor-Green vortex at 64³, order 6, Peng-Robinson, ec, RK4, on "
        "one core.",
        json_array_size(ecf_bench_entries(run)), wrong);
    const char *name;
    const json_t *reason;
    json_object_foreach (json_object_get(run, "skipped"), name, reason)
        ecf_page_paragraph(page, "%s was skipped: %s.", name,
                           ecf_json_get_text(json_object_get(run, "skipped"), name));
}

static double median_of(const json_t *entry)
{
    return ecf_bench_quantile(entry, 0.5);
}

static double cost_ratio(const json_t *entry)
{
    return ratio_of(entry, "value");
}

static double speed_up(const json_t *entry)
{
    return 1 / cost_ratio(entry);
}

static double memory_of(const json_t *entry)
{
    return ecf_json_get_number(entry, "bytes_per_point");
}

static void add_headlines(ecf_page *page, const json_t *run)
{
    static const struct {
        const char *what, *benchmark, *unit;
        double (*value)(const json_t *entry);
    } rows[] = {
        {"The yardstick", "flux/ec", "ns a point and stage", median_of},
        {"Two threads", "threads/64/2", "times the speed of one", speed_up},
        {"Peak memory at 192³", "size/192", "bytes a point", memory_of},
        {"The plain solver", "plain/ec/plain", "times the cost of the tuned one", cost_ratio},
        {"Floating-point peak", "machine/flops/one-thread", "Gflop/s on one core", best_rate},
        {"Memory bandwidth", "machine/bandwidth/one-thread", "GB/s on one core", best_rate},
    };
    bool started = false;
    for (size_t i = 0; i < ECF_COUNT(rows); i++) {
        const double value = rows[i].value(ecf_bench_entry(run, rows[i].benchmark));
        if (isnan(value))
            continue;
        if (!started)
            ecf_page_table(page, "Other figures of this run.", "Figure|>Measured|Unit|Benchmark");
        started = true;
        ecf_page_cell(page, "%s", rows[i].what);
        ecf_page_cell_number(page, value, 3);
        ecf_page_cell(page, "%s", rows[i].unit);
        ecf_page_cell_code(page, rows[i].benchmark);
    }
}

/* ---- The roofline ---------------------------------------------------------------------------- */

static void add_roofs(ecf_figure *figure, double peak, double bandwidth, const ecf_axis *x)
{
    const double corners[] = {x->min, fmin(fmax(peak / bandwidth, x->min), x->max), x->max};
    double roof[ECF_COUNT(corners)];
    for (size_t i = 0; i < ECF_COUNT(corners); i++)
        roof[i] = fmin(peak, bandwidth * corners[i]);
    ecf_figure_series(
        figure,
        &(ecf_series){.label = "roof", .kind = ECF_GUIDE, .count = 3, .x = corners, .y = roof});
}

static void add_roofline(ecf_page *page, const json_t *run)
{
    const double peak = best_rate(ecf_bench_entry(run, "machine/flops/one-thread"));
    const double bandwidth = best_rate(ecf_bench_entry(run, "machine/bandwidth/one-thread"));
    if (isnan(peak + bandwidth) || !ecf_bench_entry(run, "flux/ec"))
        return;
    const ecf_panel_spec panel = {
        .x = {.label = "Intensity (flop/byte)", .log = true, .min = 0.25, .max = 32},
        .y = {.label = "Speed on one core (Gflop/s)", .log = true}};
    ecf_figure *const figure = ecf_figure_create("roofline", 1);
    ecf_figure_panel(figure, &panel);
    add_roofs(figure, peak, bandwidth, &panel.x);

    ecf_page_section(page, "Roofline");
    ecf_page_table(page, "A point and stage",
                   "Benchmark|>Flops|>Bytes|>Gflop/s|>GB/s|>Share of the roof (%)");
    size_t i;
    const json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry) {
        const double flops = ecf_json_get_number(entry, "flops_per_unit");
        const double bytes = ecf_json_get_number(entry, "bytes_per_unit");
        const double intensity = flops / bytes, speed = flops / median_of(entry);
        if (isnan(intensity))
            continue;
        ecf_figure_series(figure, &(ecf_series){.label = ecf_json_get_text(entry, "label"),
                                                .kind = ECF_POINTS,
                                                .count = 1,
                                                .x = &intensity,
                                                .y = &speed});
        const double cells[] = {flops, bytes, speed, speed / intensity,
                                100 * speed / fmin(peak, bandwidth * intensity)};
        ecf_page_cell_code(page, ecf_json_get_text(entry, "name"));
        for (size_t c = 0; c < ECF_COUNT(cells); c++)
            ecf_page_cell_number(page, cells[c], 3);
    }
    ecf_page_figure(page, figure, "ecflux-bench --only machine,flux",
                    "The fluxes under this machine's measured roof: %.1f GB/s and %.1f Gflop/s of "
                    "multiply-adds. A division or a square root counts as one flop but takes the "
                    "time of many, so no solver reaches the flat part.",
                    bandwidth, peak);
}

/* ---- A section for each group ---------------------------------------------------------------- */

/* The distinct texts under one key of a group's benchmarks. */
typedef struct {
    const char *key;
    size_t count;
    const char *names[CATEGORIES_MAX];
} categories;

static size_t place_of(const categories *list, const json_t *entry)
{
    size_t place = 0;
    while (place < list->count && !has_text(entry, list->key, list->names[place]))
        place++;
    return place;
}

static categories categories_of(const json_t *entries, const char *key)
{
    categories list = {.key = key};
    size_t i;
    const json_t *entry;
    json_array_foreach (entries, i, entry)
        if (place_of(&list, entry) == list.count && list.count < CATEGORIES_MAX)
            list.names[list.count++] = ecf_json_get_text(entry, key);
    return list;
}

static void add_bars(ecf_figure *figure, const json_t *entries, const categories *along,
                     const categories *across, size_t series)
{
    double quartiles[3][CATEGORIES_MAX];
    for (size_t q = 0; q < 3; q++)
        for (size_t place = 0; place < along->count; place++)
            quartiles[q][place] = NAN;
    size_t i;
    const json_t *entry;
    json_array_foreach (entries, i, entry) {
        const size_t place = place_of(along, entry);
        if (place_of(across, entry) == series && place < along->count)
            for (size_t q = 0; q < 3; q++)
                quartiles[q][place] = ecf_bench_quantile(entry, 0.25 * (double)(q + 1));
    }
    const char *const label = across->names[series];
    ecf_figure_series(figure, &(ecf_series){.label = *label ? label : NULL,
                                            .kind = ECF_BARS,
                                            .count = along->count,
                                            .y = quartiles[1],
                                            .low = quartiles[0],
                                            .high = quartiles[2]});
}

static void add_group_figure(ecf_page *page, const char *group, const char *title,
                             const json_t *entries)
{
    const categories labels = categories_of(entries, "label");
    const categories series = categories_of(entries, "series");
    const bool by_label = labels.count >= series.count;
    const categories *const along = by_label ? &labels : &series;
    const categories *const across = by_label ? &series : &labels;

    char axis[64], command[128];
    snprintf(axis, sizeof axis, "Time (%s)", ecf_json_get_text(json_array_get(entries, 0), "unit"));
    snprintf(command, sizeof command, "ecflux-bench --only %s", group);
    ecf_figure *const figure = ecf_figure_create(group, 1);
    ecf_figure_panel(
        figure, &(ecf_panel_spec){.title = title,
                                  .x = {.tick_count = along->count, .tick_names = along->names},
                                  .y = {.label = axis, .min = 0, .max = NAN}});
    for (size_t s = 0; s < across->count; s++)
        add_bars(figure, entries, along, across, s);
    ecf_page_figure(page, figure, command, "%s: medians, with their quartiles.", title);
}

static void add_group_table(ecf_page *page, const json_t *entries)
{
    ecf_page_table(
        page, NULL,
        "Benchmark|>Median|Unit|>Ratio|>Quartiles of the ratio|>Bytes a point|>Difference|"
        "Check");
    size_t i;
    const json_t *entry;
    json_array_foreach (entries, i, entry) {
        ecf_page_cell_code(page, ecf_json_get_text(entry, "name"));
        ecf_page_cell_number(page, median_of(entry), 3);
        ecf_page_cell(page, "%s", ecf_json_get_text(entry, "unit"));
        ecf_page_cell_number(page, cost_ratio(entry), 3);
        if (isnan(cost_ratio(entry)) ||
            has_text(entry, "baseline", ecf_json_get_text(entry, "name")))
            ecf_page_cell_number(page, NAN, 1);
        else
            ecf_page_cell(page, "%.2f to %.2f", ratio_of(entry, "low"), ratio_of(entry, "high"));
        ecf_page_cell_number(page, memory_of(entry), 3);
        ecf_page_cell_number(page,
                             ecf_json_get_number(json_object_get(entry, "check"), "difference"), 2);
        ecf_page_cell_badge(page, ecf_bench_passed(entry) ? ECF_TONE_GOOD : ECF_TONE_BAD,
                            ecf_bench_passed(entry) ? "passed" : "wrong");
    }
}

static bool share_a_unit(const json_t *entries)
{
    return categories_of(entries, "unit").count == 1;
}

static void add_group(ecf_page *page, const json_t *run, const char *group, const char *title)
{
    json_t *const entries = json_array();
    size_t i;
    json_t *entry;
    json_array_foreach (ecf_bench_entries(run), i, entry)
        if (has_text(entry, "group", group))
            json_array_append(entries, entry);
    if (json_array_size(entries) > 0) {
        ecf_page_section(page, title);
        if (json_array_size(entries) > 1 && share_a_unit(entries))
            add_group_figure(page, group, title, entries);
        add_group_table(page, entries);
    }
    json_decref(entries);
}

ecf_status ecf_bench_write_run_page(const json_t *run, const char *folder, ecf_error *error)
{
    const json_t *const provenance = json_object_get(run, "provenance");
    ecf_page *const page =
        ecf_page_create(folder, "ecflux benchmarks", ecf_bench_machine(provenance).text);
    add_verdict(page, run);
    ecf_bench_add_targets(page, run);
    add_headlines(page, run);
    add_roofline(page, run);
    json_t *const groups = json_object_get(run, "groups");
    const char *group;
    const json_t *title;
    json_object_foreach (groups, group, title)
        add_group(page, run, group, ecf_json_get_text(groups, group));
    ecf_page_section(page, "Provenance");
    ecf_page_facts(page, provenance);
    const ecf_status status = ecf_page_save(page, "index.html", error);
    ecf_page_free(page);
    return status;
}
