/* What dissipation does for the under-resolved shear layer, and what it takes from it. */
#include "verify/report/study.h"

#include <math.h>

static const char *const fluxes[] = {"ec-dg", "ec-nodal"};
static const int orders[] = {4, 6};

static const ecf_result *layer(ecf_report *report, size_t flux, int dissipation, size_t order)
{
    return ecf_study_run(
        report, "case=shear-layer eos=pr cfl=1 end-time=%.4g flux=%s dissipation=%s order=%d",
        ECF_SURVIVAL_LIMIT * ECF_SHEAR_LAYER_T_REF, fluxes[flux],
        ecf_study_dissipations[dissipation], orders[order]);
}

static void plot_survival(ecf_report *report, ecf_figure *figure, size_t order)
{
    const ecf_axis names = {.tick_count = ECF_COUNT(fluxes), .tick_names = fluxes};
    const ecf_axis time = {
        .label = "Time reached / t_{ref}", .markup = true, .max = 1.15 * ECF_SURVIVAL_LIMIT};
    ecf_figure_panel(
        figure, &(ecf_panel_spec){ECF_STUDY_TEXT(report, "Order %d", orders[order]), names, time});
    ecf_figure_level(figure, ECF_SURVIVAL_LIMIT, "end of the runs");
    for (int dissipation = 0; dissipation < ECF_STUDY_DISSIPATIONS; dissipation++) {
        double times[ECF_COUNT(fluxes)];
        for (size_t flux = 0; flux < ECF_COUNT(fluxes); flux++)
            times[flux] = ecf_survival_of(layer(report, flux, dissipation, order));
        ecf_figure_series(figure, &(ecf_series){.label = ecf_study_dissipations[dissipation],
                                                .kind = ECF_BARS,
                                                .count = ECF_COUNT(times),
                                                .y = times});
    }
}

static void write_figures(ecf_report *report)
{
    static const ecf_history_plot *const quantities[] = {&ecf_density_rms_plot,
                                                         &ecf_kinetic_energy_plot};
    ecf_figure *figure = ecf_figure_create("survival", 2);
    for (size_t order = 0; order < ECF_COUNT(orders); order++)
        plot_survival(report, figure, order);
    ecf_page_figure(
        report->page, figure,
        ecf_study_command(report, layer(report, 0, ECF_DISSIPATION_UPWIND, 0)),
        "How long the shear layer stays physical with each dissipation. Each bar is one "
        "run of a chaotic flow.");

    figure = ecf_figure_create("survival-histories", 2);
    for (size_t i = 0; i < ECF_COUNT(quantities); i++)
        for (size_t order = 0; order < ECF_COUNT(orders); order++) {
            ecf_history_panel(figure, ECF_STUDY_TEXT(report, "Order %d", orders[order]),
                              quantities[i]);
            for (int dissipation = 0; dissipation < ECF_STUDY_DISSIPATIONS; dissipation++)
                ecf_plot_history(figure, layer(report, 0, dissipation, order), quantities[i],
                                 (ecf_series){.label = ecf_study_dissipations[dissipation]});
        }
    ecf_page_figure(
        report->page, figure, ecf_study_command(report, NULL),
        "The price, with %s. The dissipation scales with the speed of sound, so on this grid it "
        "also mixes the layer: the standard deviation of the density shows how much of it is left.",
        fluxes[0]);
}

static double layer_left(const ecf_result *run)
{
    const ecf_values spread = ecf_result_array(run, "history", "density_rms");
    return spread.count > 0 ? spread.at[spread.count - 1] / spread.at[0] : NAN;
}

static void write_row(ecf_report *report, size_t flux, int dissipation)
{
    ecf_page_cell_flux(report->page, fluxes[flux]);
    ecf_page_cell_code(report->page, ecf_study_dissipations[dissipation]);
    double shortest = INFINITY, left[ECF_COUNT(orders)];
    int failures = 0;
    for (size_t order = 0; order < ECF_COUNT(orders); order++) {
        const ecf_result *const run = layer(report, flux, dissipation, order);
        shortest = ecf_smaller(shortest, ecf_survival_of(run));
        left[order] = layer_left(run);
        failures += !ecf_result_finished(run);
        ecf_page_cell_badge(report->page, ecf_result_finished(run) ? ECF_TONE_GOOD : ECF_TONE_BAD,
                            ecf_survival_text(ecf_survival_of(run)).text);
        ecf_page_cell_number(report->page, left[order], 2);
    }
    ecf_study_offer(report, ECF_USE_UNRESOLVED,
                    (ecf_candidate){.flux = fluxes[flux],
                                    .dissipation = (ecf_dissipation)dissipation,
                                    .failures = failures,
                                    .measure = 1 / shortest},
                    "the shear layer lasts %s t_ref, and keeps %s of its spread of density at "
                    "order %d and %s at order %d",
                    ecf_survival_text(shortest).text, ECF_ROUNDED(left[1]), orders[1],
                    ECF_ROUNDED(left[0]), orders[0]);
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "The same shear layer with pr nitrogen, at CFL 1. upwind adds a dissipation "
                       "of one order less than the flux's, which produces entropy at every face, "
                       "and shock falls to first order where it senses a shock.");
    write_figures(report);
    ecf_page_table(report->page,
                   "The time reached in t_ref, and at that time the standard deviation of the "
                   "density over its first value.",
                   "Flux|Dissipation|>Time, order 4|>Layer left|>Time, order 6|>Layer left");
    for (size_t flux = 0; flux < ECF_COUNT(fluxes); flux++)
        for (int dissipation = 0; dissipation < ECF_STUDY_DISSIPATIONS; dissipation++)
            write_row(report, flux, dissipation);
}

const ecf_study ecf_survival_study = {"survival", "Survival against dissipation", write_study};
