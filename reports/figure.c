/* Building a figure in memory. */
#include "reports/figure_parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FILE_NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

ecf_figure *ecf_figure_create(const char *name, int columns)
{
    ecf_figure *const figure = calloc(1, sizeof *figure);
    if (!figure)
        return NULL;
    snprintf(figure->name, sizeof figure->name, "%s", name && *name ? name : "figure");
    for (char *c = figure->name; *c; c++)
        if (!strchr(FILE_NAME_BYTES, *c))
            *c = '-';
    figure->columns = columns > 0 ? columns : 1;
    return figure;
}

void ecf_figure_free(ecf_figure *figure)
{
    if (figure)
        ecf_pool_free(&figure->pool);
    free(figure);
}

const char *ecf_figure_name(const ecf_figure *figure)
{
    return figure ? figure->name : "";
}

static const char *copy_text(ecf_figure *figure, const char *text)
{
    return ecf_pool_printable(&figure->pool, text, "");
}

static const double *copy_numbers(ecf_figure *figure, const double *values, size_t count)
{
    double *const copy = values ? ecf_pool_take(&figure->pool, count, sizeof *copy) : NULL;
    return copy ? memcpy(copy, values, count * sizeof *copy) : NULL;
}

static const double *positions_or_indices(ecf_figure *figure, const double *values, size_t count)
{
    if (values)
        return copy_numbers(figure, values, count);
    double *const indices = ecf_pool_take(&figure->pool, count, sizeof *indices);
    for (size_t i = 0; indices && i < count; i++)
        indices[i] = (double)i;
    return indices;
}

static ecf_axis copy_axis(ecf_figure *figure, const ecf_axis *axis)
{
    ecf_axis copy = *axis;
    copy.label = copy_text(figure, axis->label);
    copy.ticks = positions_or_indices(figure, axis->ticks, axis->tick_count);
    if (axis->tick_names) {
        const char **const names = ecf_pool_take(&figure->pool, axis->tick_count, sizeof *names);
        for (size_t i = 0; names && i < axis->tick_count; i++)
            names[i] = copy_text(figure, axis->tick_names[i]);
        copy.tick_names = names;
    }
    return copy;
}

void ecf_figure_panel(ecf_figure *figure, const ecf_panel_spec *spec)
{
    ecf_panel *const panel = figure ? ecf_pool_take(&figure->pool, 1, sizeof *panel) : NULL;
    if (!panel)
        return;
    panel->spec.title = copy_text(figure, spec->title);
    panel->spec.x = copy_axis(figure, &spec->x);
    panel->spec.y = copy_axis(figure, &spec->y);
    *(figure->current ? &figure->current->next : &figure->panels) = panel;
    figure->current = panel;
    figure->panel_count++;
}

static ecf_panel *current_panel(ecf_figure *figure)
{
    if (figure && !figure->current)
        ecf_figure_panel(figure, &(ecf_panel_spec){0});
    return figure ? figure->current : NULL;
}

/* A name without a style of its own takes a spare one, and keeps it in every panel. */
static const ecf_style *style_for(ecf_figure *figure, const char *name)
{
    if (ecf_flux_style(name))
        return ecf_flux_style(name);
    for (const ecf_panel *panel = figure->panels; name && panel; panel = panel->next)
        for (const ecf_trace *trace = panel->traces; trace; trace = trace->next)
            if (trace->style && trace->series.flux && strcmp(trace->series.flux, name) == 0)
                return trace->style;
    return ecf_spare_style(figure->spare_styles_used++);
}

static ecf_trace *add_trace(ecf_figure *figure, const ecf_series *series)
{
    ecf_panel *const panel = current_panel(figure);
    ecf_trace *const trace = panel ? ecf_pool_take(&figure->pool, 1, sizeof *trace) : NULL;
    if (!trace)
        return NULL;
    const size_t count = series->y ? series->count : 0;
    const bool has_bars = series->low && series->high;
    trace->number = ++figure->trace_count;
    trace->series = (ecf_series){
        .label = copy_text(figure, series->label),
        .flux = copy_text(figure, series->flux ? series->flux : series->label),
        .kind = series->kind,
        .dashed = series->dashed,
        .count = count,
        .x = positions_or_indices(figure, series->x, count),
        .y = copy_numbers(figure, series->y, count),
        .low = has_bars ? copy_numbers(figure, series->low, count) : NULL,
        .high = has_bars ? copy_numbers(figure, series->high, count) : NULL,
    };
    if (series->kind != ECF_GUIDE)
        trace->style = style_for(figure, trace->series.flux);
    ecf_trace **end = &panel->traces;
    while (*end)
        end = &(*end)->next;
    *end = trace;
    return trace;
}

void ecf_figure_series(ecf_figure *figure, const ecf_series *series)
{
    add_trace(figure, series);
}

void ecf_figure_slope(ecf_figure *figure, double slope, double x_first, double x_last,
                      double y_last, const char *text)
{
    const double x[] = {x_first, x_last}, y[] = {y_last * pow(x_first / x_last, slope), y_last};
    ecf_trace *const trace = add_trace(
        figure, &(ecf_series){.label = text, .kind = ECF_GUIDE, .count = 2, .x = x, .y = y});
    if (trace)
        trace->is_slope = true;
}

void ecf_figure_heat_map(ecf_figure *figure, const ecf_heat_map *map)
{
    ecf_panel *const panel = current_panel(figure);
    if (!panel || map->nx == 0 || map->ny == 0)
        return;
    panel->map = *map;
    panel->map.label = copy_text(figure, map->label);
    panel->map.values = copy_numbers(figure, map->values, map->nx * map->ny);
}

static void add_note(ecf_figure *figure, ecf_note_kind kind, double x, double y, const char *text)
{
    ecf_panel *const panel = current_panel(figure);
    ecf_note *const note = panel ? ecf_pool_take(&figure->pool, 1, sizeof *note) : NULL;
    if (!note)
        return;
    *note = (ecf_note){panel->notes, kind, x, y, copy_text(figure, text)};
    panel->notes = note;
}

void ecf_figure_label(ecf_figure *figure, double x, double y, const char *text)
{
    add_note(figure, ECF_NOTE_LABEL, x, y, text);
}

void ecf_figure_level(ecf_figure *figure, double y, const char *text)
{
    add_note(figure, ECF_NOTE_LEVEL, NAN, y, text);
}

void ecf_figure_mark(ecf_figure *figure, double x, const char *text)
{
    add_note(figure, ECF_NOTE_MARK, x, NAN, text);
}
