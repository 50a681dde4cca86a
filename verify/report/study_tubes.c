/* The shock tubes of reference/shock-tubes.csv, over their exact solutions. */
#include "verify/report/study.h"

#include "verify/gates/instruments/tubes.h"
#include "verify/studies/profiles.h"

#include <math.h>
#include <string.h>

enum {
    CELLS = 200,
    GRIDS = 3 /* half, once and twice those cells */
};

typedef struct {
    const char *flux;
    ecf_dissipation dissipation;
} scheme;

/* The first DRAWN are in the figures, and so is the very first on each grid. */
static const scheme schemes[] = {
    {"ec-dg", ECF_DISSIPATION_SHOCK}, {"ec-dg", ECF_DISSIPATION_UPWIND},
    {"ec-dg", ECF_DISSIPATION_NONE},  {"ec-nodal", ECF_DISSIPATION_SHOCK},
    {"keep", ECF_DISSIPATION_SHOCK},
};

enum {
    DRAWN = 2
};

typedef const ecf_shock_tubes_row *tube;

static const ecf_result *run_of(ecf_report *report, tube row, scheme chosen, int cells)
{
    ecf_settings settings = {0};
    ecf_error error;
    ecf_status status = ecf_settings_set_all(
        &settings, &error,
        "case=shock-tube eos=%s flux=%s dissipation=%s order=6 cfl=0.4 cells=%d end-time=%.15g "
        "left-density=%.15g left-speed=%.15g left-pressure=%.15g "
        "right-density=%.15g right-speed=%.15g right-pressure=%.15g",
        row->eos, chosen.flux, ecf_study_dissipations[chosen.dissipation], cells, row->end_time,
        row->left_density, row->left_speed, row->left_pressure, row->right_density,
        row->right_speed, row->right_pressure);
    ecf_fluid fluid;
    if (ecf_tube_fluid(row->fluid, &fluid))
        ecf_settings_set_fluid(&settings, &fluid,
                               ECF_STUDY_TEXT(report, "fluids/%s.ini", row->fluid));
    else if (status == ECF_OK)
        status = ecf_settings_set(&settings, "fluid", row->fluid, &error);
    ecf_results_note_status(report->results, status, &error);
    return ecf_results_get(report->results, &settings,
                           (ecf_request){.measurement = &ecf_measure_profile});
}

static double error_of(ecf_report *report, tube row, scheme chosen, int cells)
{
    return ecf_result_final(run_of(report, row, chosen, cells), "error_rho_l1");
}

/* ---- Pictures -------------------------------------------------------------------------------- */

static void plot_tube(ecf_report *report, ecf_figure *figure, tube row,
                      ecf_profile_quantity quantity)
{
    const char *const title =
        ECF_STUDY_TEXT(report, "%s: %s, %s", row->name, row->left_wave, row->right_wave);
    const ecf_result *const first = run_of(report, row, schemes[0], CELLS);
    ecf_profile_panel(figure, quantity == ECF_PROFILE_RHO ? title : "",
                      ecf_result_finished(first) ? first : run_of(report, row, schemes[1], CELLS),
                      quantity);
    for (size_t i = DRAWN; i-- > 0;) {
        const ecf_result *const run = run_of(report, row, schemes[i], CELLS);
        if (ecf_result_finished(run))
            ecf_plot_profile(figure, run, quantity,
                             (ecf_series){.label = ecf_study_dissipations[schemes[i].dissipation],
                                          .kind = ECF_LINES});
    }
}

static void write_profiles(ecf_report *report, const char *name, bool dense, const char *caption)
{
    ecf_figure *const figure = ecf_figure_create(name, 2);
    const char *example = NULL;
    for (tube row = ecf_shock_tubes_table; row->name; row++)
        if ((strcmp(row->fluid, "dense-vapour") == 0) == dense) {
            plot_tube(report, figure, row, ECF_PROFILE_RHO);
            plot_tube(report, figure, row, ECF_PROFILE_P);
            example = example ? example : row->name;
        }
    ecf_page_figure(report->page, figure,
                    ECF_STUDY_TEXT(report,
                                   "%s\necflux-verify compare cases/tube-%s.ini --dissipation "
                                   "upwind,shock --out compare",
                                   ecf_study_command(report, NULL), example),
                    "%s A title names the left wave and the right one, each from its undisturbed "
                    "side. A run that broke down is not drawn.",
                    caption);
}

/* ---- Tables ---------------------------------------------------------------------------------- */

static void error_cell(ecf_report *report, tube row, scheme chosen, int cells)
{
    if (ecf_result_finished(run_of(report, row, chosen, cells)))
        ecf_page_cell_number(report->page, error_of(report, row, chosen, cells), 2);
    else
        ecf_page_cell_badge(report->page, ECF_TONE_BAD, "broke down");
}

static void write_errors(ecf_report *report)
{
    const char *headings = "Tube";
    for (size_t i = 0; i < ECF_COUNT(schemes); i++)
        headings = ECF_STUDY_TEXT(report, "%s|>%s, %s", headings, schemes[i].flux,
                                  ecf_study_dissipations[schemes[i].dissipation]);
    ecf_page_table(report->page, "The error of the density, Σ|ρ − exact| / Σ exact, on 200 cells.",
                   headings);
    for (tube row = ecf_shock_tubes_table; row->name; row++) {
        ecf_page_cell_code(report->page, row->name);
        for (size_t i = 0; i < ECF_COUNT(schemes); i++)
            error_cell(report, row, schemes[i], CELLS);
    }
}

static void write_convergence(ecf_report *report)
{
    ecf_page_table(
        report->page,
        "The same error with ec-dg and shock on three grids, and its order from the first "
        "to the last; a jump allows 1 at most. Ringing is the total variation of p on 200 "
        "cells, less the exact one and over it.",
        "Tube|>100 cells|>200|>400|>Order|>Ringing, shock|>Ringing, upwind");
    for (tube row = ecf_shock_tubes_table; row->name; row++) {
        ecf_page_cell_code(report->page, row->name);
        for (int grid = 0; grid < GRIDS; grid++)
            error_cell(report, row, schemes[0], CELLS / 2 << grid);
        const double fall = error_of(report, row, schemes[0], CELLS / 2) /
                            error_of(report, row, schemes[0], CELLS * 2);
        ecf_page_cell_number(report->page, log2(fall) / (GRIDS - 1), 2);
        for (size_t i = 0; i < DRAWN; i++)
            ecf_page_cell_number(report->page,
                                 ecf_profile_ringing(run_of(report, row, schemes[i], CELLS)), 2);
    }
}

static void offer(ecf_report *report, scheme chosen)
{
    int tubes = 0, finished = 0;
    double logarithms = 0;
    for (tube row = ecf_shock_tubes_table; row->name; row++, tubes++) {
        const double error = error_of(report, row, chosen, CELLS);
        finished += !isnan(error);
        logarithms += isnan(error) ? 0 : log(error);
    }
    const double mean = finished > 0 ? exp(logarithms / finished) : NAN;
    ecf_study_offer(report, ECF_USE_SHOCKS,
                    (ecf_candidate){.flux = chosen.flux,
                                    .dissipation = chosen.dissipation,
                                    .failures = tubes - finished,
                                    .measure = mean},
                    "runs %d of %d tubes, with a geometric mean error of %s", finished, tubes,
                    ECF_ROUNDED(mean));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(
        report->page,
        "Riemann problems on %d cells at order 6 and CFL 0.4, with the same settings "
        "in every tube. A shock must produce entropy, so with no dissipation a flux that conserves "
        "it rings or breaks down. The pictures are of ec-dg.",
        CELLS);
    write_profiles(report, "tubes", false,
                   "Three tubes in an ideal gas, and one in transcritical pr nitrogen.");
    write_profiles(report, "tubes-dense", true,
                   "A heavy van der Waals vapour that is not convex, where a shock may rarefy and "
                   "a fan compress.");
    write_errors(report);
    write_convergence(report);
    for (size_t i = 0; i < ECF_COUNT(schemes); i++)
        offer(report, schemes[i]);
}

const ecf_study ecf_tubes_study = {"tubes", "Shock tubes", write_study};
