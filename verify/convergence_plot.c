#include "verify/convergence_plot.h"

#include "base/format.h"
#include "verify/convergence.h"

#include <math.h>

/* The finer end of the finest pair of errors above the floor, or zero if there is none. */
static size_t finest_pair(const ecf_error_curve *curve, double floor)
{
    for (size_t fine = curve->count; fine-- > 1;)
        if (curve->errors[fine] > floor && curve->errors[fine - 1] > floor &&
            isfinite(curve->errors[fine] + curve->errors[fine - 1]))
            return fine;
    return 0;
}

/* Across the finest pair of the lowest curve that has this order, a little below it. */
static void add_slope(ecf_figure *figure, const ecf_error_curve *curves, size_t count, double order,
                      double slope, double floor)
{
    double lowest = INFINITY;
    const double *ends = NULL;
    for (const ecf_error_curve *curve = curves; curve < curves + count; curve++) {
        const size_t fine = finest_pair(curve, floor);
        if (curve->order != order || fine == 0)
            continue;
        const double *const sizes = &curve->sizes[fine - 1];
        const double predicted = curve->errors[fine - 1] * pow(sizes[1] / sizes[0], slope);
        if (fmin(curve->errors[fine], predicted) < lowest) {
            lowest = fmin(curve->errors[fine], predicted);
            ends = sizes;
        }
    }
    if (ends)
        ecf_figure_slope(figure, slope, ends[0], ends[1], lowest / 2.5,
                         ecf_format("%.3g", order).text);
}

void ecf_plot_convergence(ecf_figure *figure, const ecf_convergence_panel *panel,
                          const ecf_error_curve *curves, size_t count)
{
    const double floor = panel->floor == 0 ? ECF_DEFAULT_FLOOR : fmax(panel->floor, 0);
    const double power = panel->spacing_power == 0 ? -1 : panel->spacing_power;
    ecf_panel_spec spec = {.title = panel->title,
                           .x = {.label = panel->x_label, .log = true},
                           .y = {.label = panel->y_label, .log = true}};
    if (count > 0 && curves->count <= 8) {
        spec.x.tick_count = curves->count;
        spec.x.ticks = curves->sizes;
    }
    ecf_figure_panel(figure, &spec);

    bool reaches_floor = false;
    for (const ecf_error_curve *curve = curves; curve < curves + count; curve++) {
        ecf_figure_series(figure, &(ecf_series){.label = curve->label,
                                                .flux = curve->flux,
                                                .dashed = curve->dashed,
                                                .count = curve->count,
                                                .x = curve->sizes,
                                                .y = curve->errors});
        for (size_t i = 0; i < curve->count; i++)
            reaches_floor |= curve->errors[i] <= floor;
    }
    for (size_t i = 0; i < count; i++) {
        const double order = curves[i].order;
        bool is_new = order > 0;
        for (size_t earlier = 0; earlier < i; earlier++)
            is_new &= curves[earlier].order != order;
        if (is_new)
            add_slope(figure, curves, count, order, order * power, floor);
    }
    if (reaches_floor && floor > 0)
        ecf_figure_level(figure, floor, "round-off");
}
