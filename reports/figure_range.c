/* The ranges of a panel's axes. They are fixed here because gnuplot's own scaling gives up on an
 * empty series, a single point or a zero on a log axis, and a failed gate has just such data. */
#include "reports/figure_parts.h"

#include <float.h>
#include <math.h>

static const double MARGIN = 0.05;     /* of the span, so that no marker touches the frame */
static const double LABEL_ROOM = 0.13; /* beside the end of a reference slope */
static const double LARGEST = 1e100;   /* so that margins and tick steps cannot overflow */

static double floored(const ecf_axis *axis, double value)
{
    return axis->floor > 0 && value < axis->floor ? axis->floor : value;
}

bool ecf_axis_can_show(const ecf_axis *axis, double value)
{
    return fabs(value) < LARGEST && (!axis->log || floored(axis, value) > 1 / LARGEST);
}

bool ecf_panel_is_empty(const ecf_panel *panel)
{
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next)
        for (size_t i = 0; trace->series.kind != ECF_GUIDE && i < trace->series.count; i++)
            if (ecf_axis_can_show(&panel->spec.x, trace->series.x[i]) &&
                ecf_axis_can_show(&panel->spec.y, trace->series.y[i]))
                return false;
    return !panel->map.values;
}

/* Until the end, ranges are in the coordinate that is linear on the page. */
static void include(ecf_range *range, const ecf_axis *axis, double value)
{
    if (!ecf_axis_can_show(axis, value))
        return;
    const double position = axis->log ? log10(floored(axis, value)) : floored(axis, value);
    range->min = fmin(range->min, position);
    range->max = fmax(range->max, position);
}

static void include_series(ecf_range *range, const ecf_axis *axis, const ecf_series *series,
                           bool vertical)
{
    for (size_t i = 0; i < series->count; i++) {
        include(range, axis, vertical ? series->y[i] : series->x[i]);
        if (vertical && series->low) {
            include(range, axis, series->low[i]);
            include(range, axis, series->high[i]);
        }
    }
}

static ecf_range widened(ecf_range range, bool log)
{
    if (!(range.min <= range.max))
        return (ecf_range){0, 1};
    const double size = fmax(fabs(range.min), fabs(range.max));
    if (range.max - range.min > 1e3 * DBL_EPSILON * size)
        return range;
    const double half = log || size == 0 ? 0.5 : 0.1 * size;
    return (ecf_range){range.min - half, range.max + half};
}

static ecf_range fitted(const ecf_panel *panel, const ecf_axis *axis, bool vertical)
{
    ecf_range data = {INFINITY, -INFINITY};
    bool bars = false, slopes = false;
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next) {
        include_series(&data, axis, &trace->series, vertical);
        bars |= trace->series.kind == ECF_BARS;
        slopes |= trace->is_slope && trace->series.label;
    }
    for (const ecf_note *note = panel->notes; note; note = note->next)
        include(&data, axis, vertical ? note->y : note->x);
    for (size_t i = 0; i < axis->tick_count; i++)
        include(&data, axis, axis->ticks[i]);
    if (bars && !vertical && !axis->log && data.min <= data.max)
        return (ecf_range){data.min - 0.6, data.max + 0.6};
    if (bars && vertical)
        include(&data, axis, 0);

    data = widened(data, axis->log);
    const double span = data.max - data.min;
    const bool from_zero = !axis->log && data.min == 0 && (bars || !axis->tick_count);
    const double below = from_zero ? 0 : bars ? 3 * MARGIN : MARGIN;
    const double above = slopes && !vertical ? LABEL_ROOM : vertical ? 1.5 * MARGIN : MARGIN;
    return (ecf_range){data.min - below * span, data.max + above * span};
}

ecf_range ecf_panel_range(const ecf_panel *panel, bool vertical)
{
    const ecf_heat_map *const map = &panel->map;
    if (map->values) {
        const double first = map->origin[vertical] - map->spacing[vertical] / 2;
        return (ecf_range){first,
                           first + map->spacing[vertical] * (double)(vertical ? map->ny : map->nx)};
    }
    const ecf_axis *const axis = vertical ? &panel->spec.y : &panel->spec.x;
    ecf_range range = fitted(panel, axis, vertical);
    if (axis->log)
        range = (ecf_range){pow(10, range.min), pow(10, range.max)};
    const ecf_range given = {ecf_axis_can_show(axis, axis->min) ? axis->min : range.min,
                             ecf_axis_can_show(axis, axis->max) ? axis->max : range.max};
    const bool is_given = axis->min != 0 || axis->max != 0;
    return is_given && given.min < given.max && (given.min > 0 || !axis->log) ? given : range;
}

ecf_range ecf_heat_map_range(const ecf_heat_map *map)
{
    if (map->min < map->max)
        return (ecf_range){map->min, map->max};
    ecf_range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < map->nx * map->ny; i++) {
        include(&range, &(ecf_axis){0}, map->values[i]);
        if (map->diverging)
            include(&range, &(ecf_axis){0}, -map->values[i]);
    }
    return widened(range, false);
}
