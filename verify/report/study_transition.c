/* The Taylor-Green vortex at Re 1600, over the spectral run of reference/taylor-green-1600.csv. */
#include "verify/report/study.h"

#include "reference/tables.h"

#include <gsl/gsl_interp.h>
#include <math.h>

#define CASE_FILE "cases/taylor-green-1600.ini"

static const int cells[] = {32, 64};

enum {
    GRIDS = ECF_COUNT(cells),
    TIMES = 41 /* the table's rows, up to END_TIME */
};

static const double END_TIME = 10, ROW_INTERVAL = 0.25;

/* Viscosity has taken 5.3% of the energy by then, so the limit is 3% of that loss. It leaves room
 * for Mach 0.1, which moves the energy by 0.04% from that of an incompressible flow. */
static const double CHECKED_TIME = 5, ENERGY_TOLERANCE = 0.0015;

typedef enum {
    ENERGY,
    LOSS,
    ENSTROPHY,
    QUANTITIES
} quantity;

static const char *const labels[QUANTITIES] = {"Kinetic energy E", "Rate of loss −dE/dt",
                                               "Enstrophy"};

typedef struct {
    double of[QUANTITIES][TIMES];
} series;

static size_t row_at(double time)
{
    return (size_t)lround(time / ROW_INTERVAL);
}

static series spectral_series(void)
{
    series found;
    for (size_t i = 0; i < TIMES; i++) {
        const ecf_taylor_green_1600_row *const row = &ecf_taylor_green_1600_table[i];
        found.of[ENERGY][i] = row->kinetic_energy;
        found.of[LOSS][i] = row->dissipation;
        found.of[ENSTROPHY][i] = row->enstrophy;
    }
    return found;
}

/* NaN outside the history. */
static double value_at(ecf_values times, ecf_values values, double time)
{
    if (times.count < 2 || values.count != times.count || time < times.at[0] ||
        time > times.at[times.count - 1])
        return NAN;
    const size_t i = gsl_interp_bsearch(times.at, time, 0, times.count - 1);
    const double share = (time - times.at[i]) / (times.at[i + 1] - times.at[i]);
    return values.at[i] + share * (values.at[i + 1] - values.at[i]);
}

/* At the table's times. The rate is the mean over one of its intervals. */
static series series_of(const ecf_result *run)
{
    const ecf_values times = ecf_result_array(run, "history", "time");
    const ecf_values energy = ecf_result_array(run, "history", "kinetic_energy");
    const ecf_values enstrophy = ecf_result_array(run, "history", "enstrophy");
    series found;
    for (size_t i = 0; i < TIMES; i++) {
        const double time = ecf_taylor_green_1600_table[i].t;
        found.of[ENERGY][i] = value_at(times, energy, time);
        found.of[LOSS][i] = (value_at(times, energy, time - ROW_INTERVAL / 2) -
                             value_at(times, energy, time + ROW_INTERVAL / 2)) /
                            ROW_INTERVAL;
        found.of[ENSTROPHY][i] = value_at(times, enstrophy, time);
    }
    return found;
}

static void write_figure(ecf_report *report, const series *spectral, const series runs[GRIDS])
{
    double times[TIMES], gaps[GRIDS][TIMES];
    for (size_t i = 0; i < TIMES; i++) {
        times[i] = ecf_taylor_green_1600_table[i].t;
        for (size_t grid = 0; grid < GRIDS; grid++)
            gaps[grid][i] = 100 * (runs[grid].of[ENERGY][i] / spectral->of[ENERGY][i] - 1);
    }
    const ecf_axis time = {.label = "Time t", .min = 0, .max = END_TIME};
    const ecf_axis gap = {.label = "E over the spectral E, less 1 (%)", .min = -1, .max = 1};
    ecf_figure *const figure = ecf_figure_create("transition", 2);
    for (quantity shown = 0; shown <= QUANTITIES; shown++) {
        const bool is_gap = shown == QUANTITIES;
        ecf_figure_panel(
            figure,
            &(ecf_panel_spec){.x = time, .y = is_gap ? gap : (ecf_axis){.label = labels[shown]}});
        if (is_gap) {
            ecf_figure_level(figure, 100 * ENERGY_TOLERANCE, "±0.15%");
            ecf_figure_level(figure, -100 * ENERGY_TOLERANCE, NULL);
        } else {
            ecf_figure_series(figure, &(ecf_series){.label = "spectral, 512³",
                                                    .flux = "exact",
                                                    .kind = ECF_LINES,
                                                    .count = TIMES,
                                                    .x = times,
                                                    .y = spectral->of[shown]});
        }
        for (size_t grid = 0; grid < GRIDS; grid++)
            ecf_figure_series(figure,
                              &(ecf_series){.label = ECF_STUDY_TEXT(report, "%d³", cells[grid]),
                                            .count = TIMES,
                                            .x = times,
                                            .y = is_gap ? gaps[grid] : runs[grid].of[shown]});
    }
    ecf_page_figure(
        report->page, figure,
        ECF_STUDY_TEXT(report, "%s\necflux run " CASE_FILE " --end-time %g --out vortex",
                       ecf_study_command(report, NULL), END_TIME),
        "The means of ρ|u|²/2 and of ρ|curl u|²/2, and the energy's rate of loss over each quarter "
        "of a unit of time. That rate includes the work of pressure, which an incompressible flow "
        "lacks. The spectral data are those of the International Workshop on High-Order CFD "
        "Methods, case C3.3, as distributed with PeleC (BSD licence).");
}

static void write_row(ecf_page *page, const char *name, const series *found)
{
    static const double times[] = {3, 5, 9};
    const double *const energy = found->of[ENERGY];
    ecf_page_cell(page, "%s", name);
    for (size_t i = 0; i < ECF_COUNT(times); i++)
        ecf_page_cell_number(page, energy[row_at(times[i])], 5);
    ecf_page_cell_number(page, (energy[row_at(8.5)] - energy[row_at(9)]) / 0.5, 4);
    ecf_page_cell_number(page, found->of[ENSTROPHY][row_at(9)], 3);
}

static void write_study(ecf_report *report)
{
    const series spectral = spectral_series();
    series runs[GRIDS];
    for (size_t grid = 0; grid < GRIDS; grid++)
        runs[grid] = series_of(ecf_study_file(report, (ecf_request){0}, CASE_FILE,
                                              "cells=%d end-time=%g", cells[grid], END_TIME));
    ecf_page_paragraph(report->page,
                       "The vortex turns turbulent at Re 1600 and Mach 0.1, in a perfect gas whose "
                       "density, speed and length are 1. It runs with ec-dg at order 6, with no "
                       "dissipation but the viscosity's. Neither grid resolves the turbulence, so "
                       "each follows the spectral run only until its eddies reach the grid's "
                       "spacing. Later on the energy of a coarse grid may lie near the spectral "
                       "one by chance, as its enstrophy shows.");
    write_figure(report, &spectral, runs);
    ecf_page_table(report->page, "The kinetic energy, and the peak of its loss.",
                   "Run|>E at t = 3|>5|>9|>−dE/dt from 8.5 to 9|>Enstrophy at 9");
    write_row(report->page, "spectral, 512³", &spectral);
    for (size_t grid = 0; grid < GRIDS; grid++)
        write_row(report->page, ECF_STUDY_TEXT(report, "%d³", cells[grid]), &runs[grid]);

    const double wanted = spectral.of[ENERGY][row_at(CHECKED_TIME)];
    const double found = runs[GRIDS - 1].of[ENERGY][row_at(CHECKED_TIME)];
    ecf_study_check(report,
                    "At Re 1600 on 64³, the kinetic energy at t = 5 is within 0.15% of the "
                    "spectral run's.",
                    fabs(found / wanted - 1) < ENERGY_TOLERANCE,
                    "It is %s against %s, which is %s%% off.", ecf_pretty(found, 6).text,
                    ecf_pretty(wanted, 6).text, ECF_ROUNDED(100 * fabs(found / wanted - 1)));
}

const ecf_study ecf_transition_study = {"taylor-green-1600", "The Taylor-Green vortex at Re 1600",
                                        write_study};
