/* What each flux costs, and what error and drift that buys. */
#include "verify/report/summary.h"

#include <math.h>

enum {
    ROUNDS = ECF_MOST_ROUNDS, /* of the cost of a point */
    CURVE_ROUNDS = 3,         /* of a point on a curve */
    POINTS = 4
};

static const int cells[POINTS] = {32, 48, 68, 96};
static const double cfls[POINTS] = {1, 0.5, 0.25, 0.125};
static const ecf_axis seconds = {.label = "Wall time on one core (s)", .log = true};

static const ecf_result *timed(ecf_report *report, const char *words, int round)
{
    return ecf_study_ask(report, (ecf_request){.round = round}, "%s", words);
}

static void write_cost_of_a_point(ecf_report *report)
{
    ecf_figure *const figure = ecf_figure_create("cost", 2);
    const char *words = "";
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        report->findings.scores[flux][ECF_SCORE_COST] = 0;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_spread costs[ECF_STUDY_FLUXES];
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
            words = ECF_STUDY_TEXT(report, "case=taylor-green eos=%s flux=%s steps=40 threads=1",
                                   ecf_study_gases[gas], ecf_study_fluxes[flux]);
            costs[flux] = ecf_study_timing(report, words, "ns_per_point_stage", ROUNDS);
            double *const score = &report->findings.scores[flux][ECF_SCORE_COST];
            *score = ecf_larger(*score, costs[flux].median);
        }
        ecf_plot_bars(figure, ecf_study_gas_titles[gas], ecf_cost_axis, ecf_study_fluxes, costs,
                      ECF_STUDY_FLUXES);
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, timed(report, words, 1)),
                    "The cost of the Taylor-Green vortex at 32³ and order 6: the median and range "
                    "of %d interleaved rounds.",
                    ROUNDS);
}

/* `words` has the settings of each point. Gives the run of the last. */
static const ecf_result *plot_curve(ecf_report *report, ecf_figure *figure, int flux,
                                    const char *const words[POINTS], const char *key)
{
    const ecf_result *run = NULL;
    double time[POINTS], value[POINTS];
    for (int i = 0; i < POINTS; i++) {
        const char *const all = ECF_STUDY_TEXT(report, "%s eos=pr-paper flux=%s threads=1",
                                               words[i], ecf_study_fluxes[flux]);
        time[i] = ecf_study_timing(report, all, "stepping_seconds", CURVE_ROUNDS).median;
        run = timed(report, all, 1);
        value[i] = ecf_result_final(run, key);
    }
    ecf_figure_series(
        figure,
        &(ecf_series){.label = ecf_study_fluxes[flux], .count = POINTS, .x = time, .y = value});
    return run;
}

static void write_error_against_cost(ecf_report *report)
{
    ecf_figure *const figure = ecf_figure_create("error-against-cost", 2);
    const ecf_result *example = NULL;
    for (int order = 2; order <= 8; order += 2) {
        const char *words[POINTS];
        for (int i = 0; i < POINTS; i++)
            words[i] = ECF_STUDY_TEXT(report, "case=vortex order=%d cells=%d end-time=2.5e-4",
                                      order, cells[i]);
        ecf_figure_panel(figure, &(ecf_panel_spec){ECF_STUDY_TEXT(report, "Order %d", order),
                                                   seconds, ecf_error_axis});
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
            example = plot_curve(report, figure, flux, words, "error_rho_e");
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, example),
                    "Error against cost for the convected vortex with pr-paper, on grids of 32² to "
                    "96². Times are medians of %d rounds.",
                    CURVE_ROUNDS);
}

static void write_drift_against_cost(ecf_report *report)
{
    ecf_figure *const figure = ecf_figure_create("drift-against-cost", 2);
    const ecf_result *example = NULL;
    for (int relaxed = 0; relaxed <= 1; relaxed++) {
        const char *words[POINTS];
        for (int i = 0; i < POINTS; i++)
            words[i] = ECF_STUDY_TEXT(report,
                                      "case=shear-layer order=4 end-time=0.01 cfl=%g relaxation=%s",
                                      cfls[i], relaxed ? "true" : "false");
        ecf_figure_panel(figure, &(ecf_panel_spec){relaxed ? "RK4 with relaxation" : "RK4", seconds,
                                                   ecf_entropy_drift_plot.axis});
        ecf_figure_level(figure, ECF_ROUND_OFF_DRIFT, NULL);
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
            example = plot_curve(report, figure, flux, words, "entropy_drift_max");
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, example),
                    "The largest entropy drift against cost for the shear layer with pr-paper, at "
                    "CFL 1, ½, ¼ and ⅛ from the left. A smaller step removes only the integrator's "
                    "share of the drift. " ECF_DRIFT_LEGEND);
}

/* This study is the last, so the others have scored the drifts. */
static void offer_fluxes(ecf_report *report)
{
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        const double *const scores = report->findings.scores[flux];
        const double drift = ecf_worst_drift(scores), cost = scores[ECF_SCORE_COST];
        ecf_candidate candidate = {.flux = ecf_study_fluxes[flux], .measure = cost};
        const char *const measured =
            ECF_STUDY_TEXT(report, "drift up to %s in three flows, at %s ns a point and stage",
                           ECF_ROUNDED(drift), ECF_ROUNDED(cost));
        ecf_study_offer(report, ECF_USE_SPEED, candidate, "%s", measured);
        candidate.failures = !(drift < ECF_ROUND_OFF_DRIFT);
        ecf_study_offer(report, ECF_USE_CUBIC, candidate, "%s", measured);
    }
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "These runs are timed on one core, one at a time, after all the others. "
                       "Other work on the machine would still disturb them.");
    write_cost_of_a_point(report);
    write_error_against_cost(report);
    write_drift_against_cost(report);
    offer_fluxes(report);
}

const ecf_study ecf_cost_study = {"cost", "Cost", write_study};
