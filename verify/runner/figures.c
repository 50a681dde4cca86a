#include "verify/runner/figures.h"

#include "text/json.h"
#include "verify/convergence.h"
#include "verify/runner/results.h"

#include <math.h>
#include <string.h>

/* Drift is drawn no lower than this, since a total may be unchanged to the last bit. */
static const double least_drift = 1e-18, least_rate = 1e-15;

typedef struct {
    size_t count;
    double x[ECF_CURVE_MAX], y[ECF_CURVE_MAX];
} curve;

static const char *curve_text(const json_t *check, const char *key)
{
    return ecf_json_get_text(json_object_get(check, "curve"), key);
}

static const char *setting(const json_t *check, const char *key)
{
    return ecf_json_get_text(json_object_get(check, "settings"), key);
}

static bool is_drift(const json_t *check)
{
    return strcmp(curve_text(check, "against"), "time") == 0;
}

static bool is_rate(const json_t *check)
{
    return strcmp(curve_text(check, "against"), "cfl") == 0;
}

/* Only the curve of an outside solver has them. */
static json_t *rivals_of(const json_t *check)
{
    return json_object_get(json_object_get(check, "curve"), "rivals");
}

static curve curve_through(const json_t *check, const json_t *y)
{
    const json_t *const x = json_object_get(json_object_get(check, "curve"), "x");
    curve points = {0};
    for (size_t i = 0; i < json_array_size(x) && i < ECF_CURVE_MAX; i++, points.count++) {
        const json_t *const value = json_array_get(y, i);
        points.x[i] = json_number_value(json_array_get(x, i));
        points.y[i] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    return points;
}

static curve curve_of(const json_t *check)
{
    return curve_through(check, json_object_get(json_object_get(check, "curve"), "y"));
}

static bool same_figure(const json_t *a, const json_t *b)
{
    return strcmp(curve_text(a, "figure"), curve_text(b, "figure")) == 0;
}

static bool same_panel(const json_t *a, const json_t *b)
{
    return strcmp(setting(a, "gas"), setting(b, "gas")) == 0 &&
           strcmp(setting(a, "variant"), setting(b, "variant")) == 0;
}

static bool same_flux(const json_t *a, const json_t *b)
{
    return strcmp(setting(a, "flux"), setting(b, "flux")) == 0;
}

typedef bool likeness(const json_t *a, const json_t *b);

static bool is_first_of_its_kind(const json_t *checks, size_t index, likeness *alike)
{
    for (size_t i = 0; i < index; i++)
        if (alike(json_array_get(checks, i), json_array_get(checks, index)))
            return false;
    return true;
}

/* A new array of the checks that are like the one at `index`. */
static json_t *gather(const json_t *checks, size_t index, likeness *alike)
{
    json_t *const gathered = json_array();
    for (size_t i = index; i < json_array_size(checks); i++)
        if (alike(json_array_get(checks, i), json_array_get(checks, index)))
            json_array_append(gathered, json_array_get(checks, i));
    return gathered;
}

static void start_panel(ecf_figure *figure, const json_t *check, const curve *points)
{
    ecf_string title = ecf_format("%s", setting(check, "gas"));
    if (setting(check, "variant")[0])
        ecf_append(&title, "%s%s", title.text[0] ? ", " : "", setting(check, "variant"));
    const bool by_cells = strcmp(curve_text(check, "against"), "cells") == 0;
    const bool is_l1 = strstr(ecf_json_get_text(check, "quantity"), "error_rho_l1") != NULL;
    const char *const cells_error = is_l1 ? "Relative L1 error of ρ" : "Relative error of ρe";
    const ecf_panel_spec drift = {
        .title = title.text,
        .x = {.label = "Time (s)"},
        .y = {.label = "|entropy drift|", .log = true, .floor = least_drift},
    };
    const ecf_panel_spec rates = {
        .title = title.text,
        .x = {.label = "CFL number of the step", .log = true},
        .y = {.label = curve_text(check, "ordinate"), .log = true, .floor = least_rate},
    };
    ecf_panel_spec errors = {
        .title = title.text,
        .x = {.label = by_cells ? "Cells a direction" : "Steps",
              .log = true,
              .tick_count = points->count,
              .ticks = points->x},
        .y = {.label = by_cells ? cells_error : "Relative error", .log = true},
    };
    if (*curve_text(check, "ordinate"))
        errors.y.label = curve_text(check, "ordinate");
    ecf_figure_panel(figure, is_drift(check) ? &drift : is_rate(check) ? &rates : &errors);
}

/* The limit of the drift, or the design order's slope under the panel's lowest curve. */
static void add_guide(ecf_figure *figure, const json_t *check, const curve *points, double lowest)
{
    const double limit = ecf_json_get_number(check, "limit");
    const ecf_string text = ecf_format("limit %g", limit);
    if (is_drift(check) || is_rate(check)) {
        ecf_figure_level(figure, limit, text.text);
        return;
    }
    if (points->count > 1 && lowest > 0 && isfinite(lowest))
        ecf_figure_slope(figure, -limit, points->x[0], points->x[points->count - 1], lowest / 3,
                         NULL);
    if (lowest <= ECF_DEFAULT_FLOOR)
        ecf_figure_level(figure, ECF_DEFAULT_FLOOR, "round-off");
}

static void add_rivals(ecf_figure *figure, const json_t *check)
{
    const char *flux;
    const json_t *y;
    json_object_foreach (rivals_of(check), flux, y) {
        const curve points = curve_through(check, y);
        ecf_figure_series(figure, &(ecf_series){.label = flux,
                                                .dashed = true,
                                                .count = points.count,
                                                .x = points.x,
                                                .y = points.y});
    }
}

static void add_panel(ecf_figure *figure, const json_t *checks)
{
    const json_t *const first = json_array_get(checks, 0);
    const curve first_points = curve_of(first);
    start_panel(figure, first, &first_points);
    double lowest = INFINITY;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *const check = json_array_get(checks, i);
        const curve points = curve_of(check);
        const bool is_repeat = !is_first_of_its_kind(checks, i, same_flux);
        ecf_string label = ecf_format(is_repeat ? "%s (%s)" : "%s", setting(check, "flux"),
                                      ecf_json_get_text(check, "gate"));
        add_rivals(figure, check);
        if (rivals_of(check))
            label = ecf_format("your solver");
        ecf_figure_series(figure, &(ecf_series){.label = label.text,
                                                .flux = setting(check, "flux"),
                                                .dashed = is_repeat,
                                                .count = points.count,
                                                .x = points.x,
                                                .y = points.y});
        if (points.count > 0)
            lowest = fmin(lowest, points.y[points.count - 1]);
    }
    add_guide(figure, first, &first_points, lowest);
}

static void add_figure(ecf_page *page, const json_t *results, const json_t *checks)
{
    const json_t *const first = json_array_get(checks, 0);
    const char *const group = ecf_json_get_text(first, "group");
    int panels = 0;
    for (size_t i = 0; i < json_array_size(checks); i++)
        panels += is_first_of_its_kind(checks, i, same_panel);

    ecf_string name, command;
    name = ecf_format("%s-%s", group, curve_text(first, "figure"));
    command = ecf_format("%s --only %s --out DIR%s", ecf_json_get_text(results, "command"), group,
                         ecf_json_get_text(results, "command_tail"));
    ecf_figure *const figure = ecf_figure_create(name.text, panels < 4 ? panels : 4);
    for (size_t i = 0; i < json_array_size(checks); i++)
        if (is_first_of_its_kind(checks, i, same_panel)) {
            json_t *const panel = gather(checks, i, same_panel);
            add_panel(figure, panel);
            json_decref(panel);
        }
    ecf_page_figure(
        page, figure, command.text, "%s, on the case %s: %s.%s", ecf_json_get_text(first, "gate"),
        setting(first, "case"), ecf_json_get_text(first, "quantity"),
        is_drift(first) || is_rate(first) ? ""
                                          : " The grey line has the slope of the order demanded.");
}

void ecf_page_add_curves(ecf_page *page, const json_t *results, size_t first, size_t end)
{
    json_t *const plotted = json_array();
    for (size_t i = first; i < end; i++) {
        json_t *const check = json_array_get(json_object_get(results, "checks"), i);
        if (curve_of(check).count > 0)
            json_array_append(plotted, check);
    }
    for (size_t i = 0; i < json_array_size(plotted); i++)
        if (is_first_of_its_kind(plotted, i, same_figure)) {
            json_t *const checks = gather(plotted, i, same_figure);
            add_figure(page, results, checks);
            json_decref(checks);
        }
    json_decref(plotted);
}
