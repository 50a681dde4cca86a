#include "verify/studies/ladder.h"

#include <math.h>
#include <stdio.h>

const ecf_axis ecf_error_axis = {.label = "Relative L∞ error of ρe", .log = true};

void ecf_ladder_judge(ecf_ladder *ladder)
{
    for (size_t i = 0; i < ladder->count; i++) {
        ladder->cells[i] = (double)ladder->runs[i]->settings.cells.count[0];
        ladder->grids[i] =
            (ecf_grid_error){.spacing = 1 / ladder->cells[i],
                             .error = ecf_result_final(ladder->runs[i], "error_rho_e")};
    }
    ladder->expected = ladder->runs[0]->design_order;
    const ecf_convergence_spec spec = {.expected = ladder->expected, .allow_floor = true};
    ecf_error error;
    if (ecf_convergence_analyse(ladder->grids, ladder->count, &spec, &ladder->convergence,
                                &error) != ECF_OK) {
        ladder->convergence =
            (ecf_convergence){.verdict = ECF_ORDER_INVALID, .order = NAN, .fitted_order = NAN};
        snprintf(ladder->convergence.reason, sizeof ladder->convergence.reason, "%.250s",
                 error.message);
    }
}

bool ecf_ladder_passes(const ecf_ladder *ladder)
{
    return ladder->convergence.verdict == ECF_ORDER_PASS;
}

/* Just under the lowest curve of its order, between the two finest grids. */
static void plot_slope(ecf_figure *figure, const ecf_ladder *ladders, size_t count, int order)
{
    const size_t last = ladders->count - 1;
    const double *const cells = ladders->cells;
    double lowest = NAN;
    for (size_t i = 0; i < count; i++)
        for (size_t grid = last - 1; ladders[i].expected == order && grid <= last; grid++)
            if (ladders[i].grids[grid].use == ECF_GRID_USABLE)
                lowest = fmin(lowest,
                              ladders[i].grids[grid].error * pow(cells[grid] / cells[last], order));
    char text[16];
    snprintf(text, sizeof text, "−%d", order);
    if (lowest > 0)
        ecf_figure_slope(figure, -order, cells[last - 1], cells[last], lowest / 2.5, text);
}

void ecf_plot_ladders(ecf_figure *figure, const char *title, const ecf_ladder *ladders,
                      size_t count)
{
    const ecf_axis cells = {
        .label = "Cells N", .log = true, .tick_count = ladders->count, .ticks = ladders->cells};
    ecf_figure_panel(figure, &(ecf_panel_spec){title, cells, ecf_error_axis});
    bool floor_reached = false;
    unsigned orders = 0;
    for (const ecf_ladder *ladder = ladders; ladder < ladders + count; ladder++) {
        double errors[ECF_LADDER_MOST_GRIDS];
        for (size_t i = 0; i < ladder->count; i++)
            errors[i] = ladder->grids[i].error;
        ecf_figure_series(figure, &(ecf_series){.label = ladder->flux,
                                                .count = ladder->count,
                                                .x = ladder->cells,
                                                .y = errors});
        floor_reached |= ladder->convergence.at_floor > 0;
        orders |= ladder->expected <= 8 ? 1U << ladder->expected : 0;
    }
    for (int order = 1; order <= 8 && ladders->count > 1; order++)
        if (orders & 1U << order)
            plot_slope(figure, ladders, count, order);
    if (floor_reached)
        ecf_figure_level(figure, ECF_DEFAULT_FLOOR, "round-off");
}

void ecf_ladder_cell(ecf_page *page, const ecf_ladder *ladder)
{
    const ecf_convergence *const found = &ladder->convergence;
    if (ecf_ladder_passes(ladder))
        ecf_page_cell_number(page, found->order, 3);
    else
        ecf_page_cell_badge(page, ECF_TONE_BAD, ecf_pretty(found->order, 3).text);
}
