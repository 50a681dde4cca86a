/* The transcritical channel between a cold wall and a hot one, over its exact solution. */
#include "verify/report/study.h"

#include "verify/studies/profiles.h"

#include <math.h>

#define CASE_FILE "cases/channel-transcritical.ini"

/* The exact solution is not quite the scheme's, so the start sets off sound. The second half of the
 * run must span many of its periods, for the mean of a wall's load to be free of it. */
#define END_TIME "0.1"

/* ranocha and aec0 need e > 0. */
#define DISTURBED                                                                                  \
    "disturbance=0.3 cells=16x33 order=4 relaxation=true energy-offset=200000 end-time=0.02"

static const int cells[ECF_STUDY_GRIDS] = {25, 33, 49, 65};
static const ecf_request profile = {.measurement = &ecf_measure_profile};

enum {
    FIELD,
    SHEAR,
    HEAT,
    ERRORS,
    DRAWN_STEP = 2, /* order 6 */
    DRAWN_GRID = 1
};

static const ecf_error_norm loads[ERRORS] = {
    [SHEAR] = {"error_shear", "Error of wall shear"},
    [HEAT] = {"error_heat", "Error of wall heat flux"},
};

/* Nothing varies along x, so the width of the stencil is enough there. */
static const ecf_result *steady_run(ecf_report *report, int order, int count)
{
    return ecf_study_file(report, profile, CASE_FILE, "order=%d cells=%dx%d end-time=" END_TIME,
                          order, order + 1, count);
}

static void write_profiles(ecf_report *report)
{
    static const ecf_profile_quantity shown[] = {ECF_PROFILE_U, ECF_PROFILE_T, ECF_PROFILE_RHO};
    const int order = 2 * DRAWN_STEP + 2, count = cells[DRAWN_GRID];
    const ecf_result *const run = steady_run(report, order, count);
    ecf_figure *const figure = ecf_figure_create("channel-profiles", 3);
    for (size_t i = 0; i < ECF_COUNT(shown); i++) {
        ecf_profile_panel(figure, NULL, run, shown[i]);
        ecf_plot_profile(figure, run, shown[i], (ecf_series){.label = "ec-dg", .kind = ECF_POINTS});
    }
    ecf_page_figure(report->page, figure,
                    ECF_STUDY_TEXT(report,
                                   "%s\necflux-verify compare " CASE_FILE " --flux ec-dg --cells "
                                   "%dx%d --end-time " END_TIME " --out channel",
                                   ecf_study_command(report, NULL), order + 1, count),
                    "The profiles on %d nodes at order %d, over the exact solution.", count, order);
}

static ecf_refinement refine(ecf_report *report, int order, int error)
{
    static const char *const labels[] = {"order 2", "order 4", "order 6", "order 8"};
    ecf_refinement refinement = {.flux = labels[order / 2 - 1],
                                 .order = order,
                                 .expected = order,
                                 .norm = error == FIELD ? NULL : &loads[error],
                                 .count = ECF_STUDY_GRIDS};
    for (size_t i = 0; i < refinement.count; i++)
        refinement.runs[i] = steady_run(report, order, cells[i]);
    ecf_refinement_judge(&refinement);
    return refinement;
}

static void write_orders(ecf_report *report)
{
    ecf_refinement all[ERRORS][ECF_STUDY_ORDERS];
    ecf_figure *const figure = ecf_figure_create("channel-convergence", 3);
    for (int error = 0; error < ERRORS; error++) {
        for (int step = 0; step < ECF_STUDY_ORDERS; step++)
            all[error][step] = refine(report, 2 * step + 2, error);
        ecf_plot_refinements(figure, NULL, all[error], ECF_STUDY_ORDERS);
    }
    ecf_page_figure(
        report->page, figure, ecf_study_command(report, NULL),
        "Relative errors with ec-dg. Dashed lines have the design slopes: L + 1 in the field, "
        "and the interior's 2L in the loads on the walls.");
    ecf_page_table(report->page,
                   "The order observed between the two finest grids, and the error on the finest. "
                   "Red misses the design order.",
                   ">Order|>Density: order|>Error|>Shear: order|>Error|>Heat flux: order|>Error");
    int passed[ERRORS] = {0};
    for (int step = 0; step < ECF_STUDY_ORDERS; step++) {
        ecf_page_cell(report->page, "%d", 2 * step + 2);
        for (int error = 0; error < ERRORS; error++) {
            ecf_refinement_cell(report->page, &all[error][step]);
            ecf_page_cell_number(report->page, all[error][step].errors[ECF_STUDY_GRIDS - 1], 2);
            passed[error] += ecf_refinement_passes(&all[error][step]);
        }
    }
    ecf_study_check(report,
                    "The transcritical channel converges at order L + 1 in the field, and at 2L in "
                    "the walls' shear and heat flux.",
                    passed[FIELD] + passed[SHEAR] + passed[HEAT] == ERRORS * ECF_STUDY_ORDERS,
                    "Of %d orders, the density reaches %d, the shear %d and the heat flux %d.",
                    ECF_STUDY_ORDERS, passed[FIELD], passed[SHEAR], passed[HEAT]);
}

static void write_entropy_figure(ecf_report *report, const ecf_result *const *runs)
{
    static const ecf_history_plot produced = {.key = "entropy_produced", .axis = {.log = true}};
    ecf_history_plot shared = ecf_entropy_residual_plot;
    shared.axis.label = "Entropy made / |S₀|";
    ecf_figure *const figure = ecf_figure_create("channel-entropy", 1);
    ecf_history_panel(figure, NULL, &shared);
    ecf_figure_level(figure, ECF_ROUND_OFF_DRIFT, NULL);
    ecf_plot_history(figure, runs[ECF_STUDY_EC_DG], &produced,
                     (ecf_series){.label = "physics", .flux = "exact", .kind = ECF_LINES});
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        ecf_plot_history(figure, runs[flux], &shared,
                         (ecf_series){.label = ecf_study_fluxes[flux]});
    ecf_page_figure(report->page, figure, ecf_study_command(report, runs[ECF_STUDY_EC_DG]),
                    "The entropy that viscosity and conduction make, and the magnitude of what "
                    "each flux makes; t_ref = %s s. ec switches %s%% of its pairs, among them all "
                    "that lie along an isothermal wall. " ECF_DRIFT_LEGEND,
                    ECF_ROUNDED(ecf_result_number(runs[ECF_STUDY_EC_DG], "t_ref")),
                    ECF_ROUNDED(100 * ecf_result_final(runs[ECF_STUDY_EC], "switched_share")));
}

static void write_entropy(ecf_report *report)
{
    const ecf_result *runs[ECF_STUDY_FLUXES];
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        runs[flux] = ecf_study_file(report, (ecf_request){0}, CASE_FILE, DISTURBED " flux=%s",
                                    ecf_study_fluxes[flux]);
    ecf_page_paragraph(report->page,
                       "In the steady channel no gas crosses the isotherms, so no flux has "
                       "anything to get wrong. Here random eddies of 30%% of the highest speed "
                       "stir it, on 16 × 33 nodes at order 4. " ECF_RESIDUAL_LEGEND
                       " Under relaxation that is what the flux made.");
    write_entropy_figure(report, runs);
    ecf_page_table(report->page, "The budget of entropy at the end, over |S₀|.",
                   "Flux|>Made by the physics|>Crossed the walls|>Made by the flux|>Flux over "
                   "physics");
    double residuals[ECF_STUDY_FLUXES], least_rival = INFINITY;
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        const double physics = ecf_result_final(runs[flux], "entropy_produced");
        const double own = ecf_result_final(runs[flux], "entropy_residual");
        ecf_page_cell_flux(report->page, ecf_study_fluxes[flux]);
        ecf_page_cell_number(report->page, physics, 4);
        ecf_page_cell_number(report->page, ecf_result_final(runs[flux], "entropy_crossed"), 4);
        ecf_page_cell_number(report->page, own, 2);
        ecf_page_cell_number(report->page, own / physics, 2);
        residuals[flux] = ecf_result_final(runs[flux], "entropy_residual_max");
        if (flux >= ECF_STUDY_FIRST_RIVAL)
            least_rival = ecf_smaller(least_rival, residuals[flux]);
    }
    const double residual = ecf_larger(residuals[ECF_STUDY_EC_DG], residuals[ECF_STUDY_EC_NODAL]);
    ecf_study_check(report, "In a stirred channel ec-dg and ec-nodal make no entropy of their own.",
                    residual < ECF_ROUND_OFF_DRIFT,
                    "Their residual is at most %s, where the physics makes %s. That of ranocha, "
                    "aec0 and keep is %s or more.",
                    ECF_ROUNDED(residual),
                    ECF_ROUNDED(ecf_result_final(runs[ECF_STUDY_EC_DG], "entropy_produced")),
                    ECF_ROUNDED(least_rival));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "Nitrogen (pr-paper) at twice its critical pressure is liquid-like on a "
                       "wall at 120 K, and gas-like on one at 180 K that slides at 40 m/s. A body "
                       "force drives it too. Chung's viscosity and conductivity are scaled up, so "
                       "that it is laminar. Each run starts from the exact solution, on a grid "
                       "that is drawn towards the walls, and lasts 0.1 s. The start sets off "
                       "sound, so the walls' loads are means over the second half of that time.");
    write_profiles(report);
    write_orders(report);
    write_entropy(report);
}

const ecf_study ecf_channel_study = {"channel", "The transcritical channel", write_study};
