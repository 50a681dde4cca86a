/* The paper's first test: orders 2 to 8 on the density wave, and the entropy drift at each. */
#include "verify/report/study.h"

#include <math.h>

static const int cells[ECF_STUDY_GRIDS] = {16, 24, 34, 48};

enum {
    DRIFT_GRID = 2 /* N = 34, as in the paper */
};

#define SHORT_WAVE "case=density-wave end-time=1e-3"

static void write_orders(ecf_report *report, const ecf_refinements *all)
{
    ecf_page_figure(report->page, ecf_conservative_ladders_figure("convergence", all),
                    ecf_study_command(report, all->of[0][1][ECF_STUDY_EC].runs[0]),
                    "Error of the density wave at t = 0.01 t_ref with the entropy-conservative "
                    "fluxes, at orders 2, 4, 6 and 8 from the top down. Dashed lines have the "
                    "design slopes.");
    ecf_figure *const figure = ecf_figure_create("convergence-by-order", 2);
    for (int step = 0; step < ECF_STUDY_ORDERS; step++)
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
            ecf_plot_refinements(
                figure,
                ECF_STUDY_TEXT(report, "%s, order %d", ecf_study_gas_titles[gas], 2 * step + 2),
                all->of[gas][step], ECF_STUDY_FLUXES);
    ecf_page_figure(report->page, figure, ecf_study_command(report, NULL),
                    "The same for every flux, order by order.");
    ecf_study_orders(report, all, ECF_SCORE_WAVE_ORDERS);
}

static void write_drift_by_order(ecf_report *report, const ecf_refinements *all)
{
    static const double orders[ECF_STUDY_ORDERS] = {2, 4, 6, 8};
    const ecf_axis order = {.label = "Order", .tick_count = ECF_STUDY_ORDERS, .ticks = orders};
    ecf_figure *const figure = ecf_figure_create("drift-by-order", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_figure_panel(figure, &(ecf_panel_spec){ecf_study_gas_titles[gas], order,
                                                   ecf_entropy_drift_plot.axis});
        ecf_figure_level(figure, ECF_ROUND_OFF_DRIFT, NULL);
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
            double drift[ECF_STUDY_ORDERS];
            for (int step = 0; step < ECF_STUDY_ORDERS; step++)
                drift[step] = ecf_drift_of(all->of[gas][step][flux].runs[DRIFT_GRID]);
            ecf_figure_series(figure, &(ecf_series){.label = ecf_study_fluxes[flux],
                                                    .count = ECF_STUDY_ORDERS,
                                                    .x = orders,
                                                    .y = drift});
        }
    }
    ecf_page_figure(report->page, figure,
                    ecf_study_command(report, all->of[0][0][0].runs[DRIFT_GRID]),
                    "The largest entropy drift of those runs at N = 34. " ECF_DRIFT_LEGEND);
}

static void write_histories(ecf_report *report, const ecf_refinements *all)
{
    ecf_figure *const figure = ecf_figure_create("drift-by-order-in-time", 2);
    for (int step = 0; step < ECF_STUDY_ORDERS; step++) {
        ecf_lineup runs;
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
            for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
                runs.of[gas][flux] = all->of[gas][step][flux].runs[DRIFT_GRID];
            ecf_plot_lineup(figure, &runs, gas, NULL, &ecf_entropy_drift_plot);
        }
    }
    ecf_page_fold(report->page, "The same drifts in time, as the paper shows them");
    ecf_page_figure(report->page, figure, ecf_study_command(report, NULL),
                    "Entropy drift at N = 34, for each order.");
    ecf_page_end_fold(report->page);
}

static void test_claims(ecf_report *report, const ecf_refinements *all)
{
    int passed = 0;
    double drift = 0, coarse_factor = 0, fine_factor = 0;
    const char *orders[ECF_STUDY_GASES] = {"", ""};
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int step = 0; step < ECF_STUDY_ORDERS; step++) {
            const ecf_refinement *const usual = &all->of[gas][step][ECF_STUDY_EC];
            const ecf_refinement paper = ecf_study_ladder(
                report, SHORT_WAVE " " ECF_PAPER_THRESHOLD, cells, gas, ECF_STUDY_EC, usual->order);
            passed += ecf_refinement_passes(usual);
            orders[gas] = ECF_STUDY_TEXT(report, "%s%s%s", orders[gas], step ? ", " : "",
                                         ecf_pretty(usual->convergence.order, 3).text);
            drift = ecf_larger(drift, ecf_drift_of(paper.runs[DRIFT_GRID]));
            for (int grid = 0; grid < ECF_STUDY_GRIDS; grid++) {
                double *const factor = grid <= DRIFT_GRID ? &coarse_factor : &fine_factor;
                *factor = ecf_larger(*factor, paper.grids[grid].error / usual->grids[grid].error);
            }
        }
    ecf_study_claim(report, "On the density wave, EC converges at orders 2, 4, 6 and 8.",
                    ecf_holds_if(passed == ECF_STUDY_GASES * ECF_STUDY_ORDERS),
                    "%s with vdw, and %s with pr-paper, at the default threshold of 10⁻³ K. With "
                    "the paper's 10⁻¹⁴ K the error is up to %s times as large on its three grids, "
                    "and %s times at N = 48.",
                    orders[0], orders[1], ECF_ROUNDED(coarse_factor), ECF_ROUNDED(fine_factor));
    ecf_study_claim(report, "At N = 34, EC conserves entropy to machine precision at every order.",
                    ecf_holds_if(drift < ECF_ROUND_OFF_DRIFT),
                    "With the paper's threshold the drift is at most %s.", ECF_ROUNDED(drift));
}

static void write_study(ecf_report *report)
{
    const ecf_refinements all = ecf_study_ladders(report, SHORT_WAVE, cells);
    ecf_page_paragraph(report->page,
                       "A density wave, ρ = ρc (1 + ¼ sin 2πx), is carried at 10 m/s and twice the "
                       "critical pressure, with RK4 and dt = 2 × 10⁻⁴ s / N. The paper prints "
                       "sin πx, which has a kink at the periodic boundary. N = 48 is added to its "
                       "three grids.");
    write_orders(report, &all);
    write_drift_by_order(report, &all);
    write_histories(report, &all);
    test_claims(report, &all);
}

const ecf_study ecf_convergence_study = {"convergence", "Convergence", write_study};
