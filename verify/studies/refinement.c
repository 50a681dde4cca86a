#include "verify/studies/refinement.h"

#include <math.h>
#include <stdio.h>

const ecf_axis ecf_error_axis = {.label = "Relative L∞ error of ρe", .log = true};

void ecf_refinement_judge(ecf_refinement *refinement)
{
    for (size_t i = 0; i < refinement->count; i++) {
        refinement->cells[i] = (double)refinement->runs[i]->settings.cells.count[0];
        refinement->grids[i] =
            (ecf_grid_error){.spacing = 1 / refinement->cells[i],
                             .error = ecf_result_final(refinement->runs[i], "error_rho_e")};
    }
    refinement->expected = refinement->runs[0]->design_order;
    const ecf_convergence_spec spec = {.expected = refinement->expected, .allow_floor = true};
    ecf_error error;
    if (ecf_convergence_analyse(refinement->grids, refinement->count, &spec,
                                &refinement->convergence, &error) != ECF_OK) {
        refinement->convergence =
            (ecf_convergence){.verdict = ECF_ORDER_INVALID, .order = NAN, .fitted_order = NAN};
        snprintf(refinement->convergence.reason, sizeof refinement->convergence.reason, "%.250s",
                 error.message);
    }
}

bool ecf_refinement_passes(const ecf_refinement *refinement)
{
    return refinement->convergence.verdict == ECF_ORDER_PASS;
}

/* Just under the lowest curve of its order, between the two finest grids. */
static void plot_slope(ecf_figure *figure, const ecf_refinement *refinements, size_t count,
                       int order)
{
    const size_t last = refinements->count - 1;
    const double *const cells = refinements->cells;
    double lowest = NAN;
    for (size_t i = 0; i < count; i++)
        for (size_t grid = last - 1; refinements[i].expected == order && grid <= last; grid++)
            if (refinements[i].grids[grid].use == ECF_GRID_USABLE)
                lowest = fmin(lowest, refinements[i].grids[grid].error *
                                          pow(cells[grid] / cells[last], order));
    char text[16];
    snprintf(text, sizeof text, "−%d", order);
    if (lowest > 0)
        ecf_figure_slope(figure, -order, cells[last - 1], cells[last], lowest / 2.5, text);
}

void ecf_plot_refinements(ecf_figure *figure, const char *title, const ecf_refinement *refinements,
                          size_t count)
{
    const ecf_axis cells = {.label = "Cells N",
                            .log = true,
                            .tick_count = refinements->count,
                            .ticks = refinements->cells};
    ecf_figure_panel(figure, &(ecf_panel_spec){title, cells, ecf_error_axis});
    bool floor_reached = false;
    unsigned orders = 0;
    for (const ecf_refinement *refinement = refinements; refinement < refinements + count;
         refinement++) {
        double errors[ECF_REFINEMENT_MOST_GRIDS];
        for (size_t i = 0; i < refinement->count; i++)
            errors[i] = refinement->grids[i].error;
        ecf_figure_series(figure, &(ecf_series){.label = refinement->flux,
                                                .count = refinement->count,
                                                .x = refinement->cells,
                                                .y = errors});
        floor_reached |= refinement->convergence.at_floor > 0;
        orders |= refinement->expected <= 8 ? 1U << refinement->expected : 0;
    }
    for (int order = 1; order <= 8 && refinements->count > 1; order++)
        if (orders & 1U << order)
            plot_slope(figure, refinements, count, order);
    if (floor_reached)
        ecf_figure_level(figure, ECF_DEFAULT_FLOOR, "round-off");
}

void ecf_refinement_cell(ecf_page *page, const ecf_refinement *refinement)
{
    const ecf_convergence *const found = &refinement->convergence;
    if (ecf_refinement_passes(refinement))
        ecf_page_cell_number(page, found->order, 3);
    else
        ecf_page_cell_badge(page, ECF_TONE_BAD, ecf_pretty(found->order, 3).text);
}
