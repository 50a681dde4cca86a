#include "verify/studies/refinement.h"

#include "verify/convergence_plot.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LARGEST_ERROR_LABEL "Relative L∞ error of ρe"

const ecf_axis ecf_error_axis = {.label = LARGEST_ERROR_LABEL, .log = true};

/* With faces the largest error lies on one node of a closure and passes through zero in time, so
 * its order swings by more than 1 from grid to grid. That of the mean error does not. */
static const ecf_error_norm largest_error = {"error_rho_e", LARGEST_ERROR_LABEL},
                            mean_error = {"error_rho_l1", "Relative L1 error of ρ"};

void ecf_refinement_judge(ecf_refinement *refinement)
{
    const ecf_grid_axis axis = refinement->runs[0]->axis;
    refinement->bounded = axis.bounded;
    if (!refinement->norm) {
        refinement->norm = axis.bounded ? &mean_error : &largest_error;
        refinement->expected = refinement->runs[0]->design_order;
    }
    for (size_t i = 0; i < refinement->count; i++) {
        refinement->cells[i] = (double)refinement->runs[i]->settings.cells.count[axis.direction];
        refinement->intervals[i] = refinement->cells[i] - axis.bounded;
        refinement->errors[i] = ecf_result_final(refinement->runs[i], refinement->norm->key);
        refinement->grids[i] = (ecf_grid_error){.spacing = 1 / refinement->intervals[i],
                                                .error = refinement->errors[i]};
    }
    /* While the interior's error still outweighs the closure's, the order is the higher. */
    const ecf_convergence_spec spec = {
        .expected = refinement->expected, .allow_floor = true, .or_higher = axis.bounded};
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

void ecf_plot_refinements(ecf_figure *figure, const char *title, const ecf_refinement *refinements,
                          size_t count)
{
    ecf_error_curve *const curves = calloc(count, sizeof *curves);
    for (size_t i = 0; curves && i < count; i++)
        curves[i] = (ecf_error_curve){.label = refinements[i].flux,
                                      .count = refinements[i].count,
                                      .sizes = refinements[i].intervals,
                                      .errors = refinements[i].errors,
                                      .order = refinements[i].expected};
    const ecf_convergence_panel panel = {.title = title,
                                         .x_label =
                                             refinements->bounded ? "Intervals N − 1" : "Cells N",
                                         .y_label = refinements->norm->label};
    ecf_plot_convergence(figure, &panel, curves, curves ? count : 0);
    free(curves);
}

void ecf_refinement_cell(ecf_page *page, const ecf_refinement *refinement)
{
    const ecf_convergence *const found = &refinement->convergence;
    if (ecf_refinement_passes(refinement))
        ecf_page_cell_number(page, found->order, 3);
    else
        ecf_page_cell_badge(page, ECF_TONE_BAD, ecf_pretty(found->order, 3).text);
}
