#include "verify/runner/figures.h"

#include "text/json.h"
#include "verify/convergence_plot.h"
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

/* `owner` has the abscissas. */
static curve curve_through(const json_t *owner, const json_t *y)
{
    const json_t *const x = json_object_get(owner, "x");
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
    const json_t *const own = json_object_get(check, "curve");
    return curve_through(own, json_object_get(own, "y"));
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

/* More curves than these could not be told apart. */
typedef struct {
    size_t count;
    ecf_error_curve curves[16];
    curve points[16];
    ecf_string labels[16];
} panel_curves;

static void add_curve(panel_curves *panel, ecf_string label, curve points, ecf_error_curve look)
{
    const size_t i = panel->count;
    if (i == ECF_COUNT(panel->curves))
        return;
    panel->labels[i] = label;
    panel->points[i] = points;
    look.label = panel->labels[i].text;
    look.count = points.count;
    look.sizes = panel->points[i].x;
    look.errors = panel->points[i].y;
    panel->curves[panel->count++] = look;
}

static void collect_curves(const json_t *checks, panel_curves *panel)
{
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *const check = json_array_get(checks, i), *y;
        const char *const flux = setting(check, "flux"), *rival;
        json_object_foreach (rivals_of(check), rival, y) {
            add_curve(panel, ecf_format("%s", rival),
                      curve_through(json_object_get(check, "curve"), y),
                      (ecf_error_curve){.dashed = true});
        }
        const bool is_repeat = !is_first_of_its_kind(checks, i, same_flux);
        ecf_string label = ecf_format("%s", rivals_of(check) ? "your solver" : flux);
        if (is_repeat)
            ecf_append(&label, " (%s)", ecf_json_get_text(check, "gate"));
        add_curve(panel, label, curve_of(check),
                  (ecf_error_curve){.flux = flux,
                                    .dashed = is_repeat,
                                    .order = ecf_json_get_number(check, "limit")});
    }
}

/* A drift in time, or a rate as the step vanishes, with the limit of the first check. */
static void plot_against_limit(ecf_figure *figure, const char *title, const json_t *first,
                               const panel_curves *panel)
{
    const ecf_panel_spec drift = {title,
                                  {.label = "Time (s)"},
                                  {.label = "|entropy drift|", .log = true, .floor = least_drift}};
    const ecf_panel_spec rate = {
        title,
        {.label = "CFL number of the step", .log = true},
        {.label = curve_text(first, "ordinate"), .log = true, .floor = least_rate}};
    ecf_figure_panel(figure, is_drift(first) ? &drift : &rate);
    for (const ecf_error_curve *at = panel->curves; at < panel->curves + panel->count; at++)
        ecf_figure_series(figure, &(ecf_series){.label = at->label,
                                                .flux = at->flux,
                                                .dashed = at->dashed,
                                                .count = at->count,
                                                .x = at->sizes,
                                                .y = at->errors});
    const double limit = ecf_json_get_number(first, "limit");
    ecf_figure_level(figure, limit, ecf_format("limit %g", limit).text);
}

static void add_panel(ecf_figure *figure, const json_t *checks)
{
    const json_t *const first = json_array_get(checks, 0);
    ecf_string title = ecf_format("%s", setting(first, "gas"));
    if (setting(first, "variant")[0])
        ecf_append(&title, "%s%s", title.text[0] ? ", " : "", setting(first, "variant"));
    panel_curves panel = {0};
    collect_curves(checks, &panel);
    if (is_drift(first) || is_rate(first)) {
        plot_against_limit(figure, title.text, first, &panel);
        return;
    }
    const bool by_cells = strcmp(curve_text(first, "against"), "cells") == 0;
    ecf_convergence_panel spec = {.title = title.text,
                                  .x_label = by_cells ? "Cells a direction" : "Steps",
                                  .y_label = by_cells ? "Relative error of ρe" : "Relative error"};
    if (*curve_text(first, "ordinate"))
        spec.y_label = curve_text(first, "ordinate");
    ecf_plot_convergence(figure, &spec, panel.curves, panel.count);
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

static void add_profile(ecf_figure *figure, const json_t *profile)
{
    ecf_figure_panel(
        figure, &(ecf_panel_spec){.x = {.label = ecf_json_get_text(profile, "abscissa")},
                                  .y = {.label = ecf_json_get_text(profile, "ordinate"),
                                        .log = json_is_true(json_object_get(profile, "log"))}});
    const curve exact = curve_through(profile, json_object_get(profile, "exact"));
    const curve found = curve_through(profile, json_object_get(profile, "y"));
    if (json_object_get(profile, "exact"))
        ecf_figure_series(figure, &(ecf_series){.label = "exact",
                                                .kind = ECF_LINES,
                                                .count = exact.count,
                                                .x = exact.x,
                                                .y = exact.y});
    ecf_figure_series(figure, &(ecf_series){.label = "your solver",
                                            .kind = ECF_POINTS,
                                            .count = found.count,
                                            .x = found.x,
                                            .y = found.y});
}

static void add_profiles(ecf_page *page, const json_t *check)
{
    const json_t *const profiles = json_object_get(check, "profiles");
    const char *const name = ecf_json_get_text(check, "name");
    if (json_array_size(profiles) == 0)
        return;
    ecf_figure *const figure =
        ecf_figure_create(ecf_format("%s-profiles", name).text, (int)json_array_size(profiles));
    for (size_t i = 0; i < json_array_size(profiles); i++)
        add_profile(figure, json_array_get(profiles, i));
    ecf_page_figure(page, figure, ecf_json_get_text(check, "rerun"), "What %s saw. Verdict: %s.",
                    name, ecf_json_get_text(check, "verdict"));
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
    for (size_t i = first; i < end; i++)
        add_profiles(page, json_array_get(json_object_get(results, "checks"), i));
}
