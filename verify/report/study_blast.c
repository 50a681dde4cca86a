/* A strong blast between the four walls of a square. */
#include "verify/report/study.h"

#include <math.h>

#define CASE_FILE "cases/blast-box.ini"

enum {
    CELLS = 160 /* the file's 256 would take four times as long */
};

static const double times[] = {0.06, 0.15, 0.25};

static ecf_values logarithms(const ecf_result *run, const char *key)
{
    const ecf_values values = ecf_result_array(run, "fields", key);
    for (size_t i = 0; i < values.count; i++)
        values.at[i] = log10(values.at[i]);
    return values;
}

static void plot_fields(ecf_report *report, ecf_figure *figure, const ecf_result *run)
{
    ecf_plot_field(figure, ECF_STUDY_TEXT(report, "t = %.3g s", ecf_result_number(run, "time")),
                   run, logarithms(run, "density"),
                   (ecf_heat_map){.label = "log₁₀ of density (kg/m³)"});
    ecf_plot_field(figure, "", run, logarithms(run, "pressure"),
                   (ecf_heat_map){.label = "log₁₀ of pressure (Pa)"});
}

/* Between any two samples; NaN unless the run finished. */
static double least_entropy_rise(const ecf_result *run)
{
    const ecf_values drift = ecf_result_array(run, "history", "entropy_drift");
    double least = ecf_result_finished(run) && drift.count > 1 ? INFINITY : NAN;
    for (size_t i = 1; i < drift.count; i++)
        least = ecf_smaller(least, drift.at[i] - drift.at[i - 1]);
    return least;
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "A disc at 1,000 times the pressure around it bursts off the centre of a "
                       "square, in air. Its shock reflects from each slip wall at another time, "
                       "and the reflections cross the hot core. It runs with ec-dg and shock at "
                       "order 6, on %d × %d nodes.",
                       CELLS, CELLS);
    ecf_figure *const figure = ecf_figure_create("blast", 2);
    const ecf_result *run = NULL;
    for (size_t i = 0; i < ECF_COUNT(times); i++) {
        run = ecf_study_file(report, (ecf_request){.measurement = &ecf_measure_fields}, CASE_FILE,
                             "cells=%d end-time=%g", CELLS, times[i]);
        plot_fields(report, figure, run);
    }
    ecf_page_figure(report->page, figure,
                    ECF_STUDY_TEXT(report,
                                   "%s\necflux run " CASE_FILE
                                   " --cells %d --end-time %g --snapshot-interval 0.01 --out blast",
                                   ecf_study_command(report, NULL), CELLS, run->settings.end_time),
                    "Density and pressure at three times.");
    const double drift = ecf_totals_drift(run), rise = least_entropy_rise(run);
    ecf_study_check(report, "The blast between walls conserves, and its entropy never falls.",
                    drift < ECF_ROUND_OFF_DRIFT && rise > -ECF_ROUND_OFF_DRIFT,
                    "Mass, momentum and energy drift by at most %s, net of the walls' force. The "
                    "least rise of entropy between samples is %s. %.0f of %.0f steps were taken "
                    "again.",
                    ECF_ROUNDED(drift), ECF_ROUNDED(rise), ecf_result_number(run, "retaken_steps"),
                    ecf_result_number(run, "steps"));
}

const ecf_study ecf_blast_study = {"blast", "A blast between walls", write_study};
