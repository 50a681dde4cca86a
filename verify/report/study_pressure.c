/* Spurious pressure oscillations in the density wave, whose exact pressure is uniform. */
#include "verify/report/study.h"

#include <math.h>

static const ecf_result *keep_pe_run(ecf_report *report, int gas)
{
    return ecf_study_run(report, "%s eos=%s flux=keep-pe", ecf_long_wave_words[gas],
                         ecf_study_gases[gas]);
}

static void write_study(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, ecf_long_wave_words);
    ecf_page_paragraph(
        report->page,
        "The exact pressure of the density wave is uniform, at 6.79 MPa, so any "
        "variation is an error. ec-dg, ec-nodal, ranocha, aec0 and keep-pe keep it uniform for a "
        "calorically perfect gas; none of these fluxes is built to do so for a real "
        "one.");
    ecf_figure *const figure = ecf_figure_create("pressure-oscillations", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_plot_lineup(figure, &runs, gas, NULL, &ecf_pressure_rms_plot);
        ecf_plot_history(figure, keep_pe_run(report, gas), &ecf_pressure_rms_plot,
                         (ecf_series){.label = "keep-pe"});
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, keep_pe_run(report, 0)),
                    "The standard deviation of the pressure in the long density wave: its largest "
                    "value so far, since it rings at the period of sound.");
    ecf_page_table(report->page, "The largest standard deviation of the pressure.",
                   "Flux|>vdw, order 2 (Pa)|>pr-paper, order 4 (Pa)");
    for (int flux = 0; flux <= ECF_STUDY_FLUXES; flux++) {
        const bool is_ranked = flux < ECF_STUDY_FLUXES;
        ecf_page_cell_flux(report->page, is_ranked ? ecf_study_fluxes[flux] : "keep-pe");
        double largest = 0;
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
            const double peak = ecf_history_peak(
                is_ranked ? runs.of[gas][flux] : keep_pe_run(report, gas), "pressure_rms");
            ecf_page_cell_number(report->page, peak, 3);
            largest = ecf_larger(largest, peak);
        }
        if (is_ranked)
            report->findings.scores[flux][ECF_SCORE_PRESSURE] = largest;
    }
}

const ecf_study ecf_pressure_study = {"pressure", "Pressure oscillations", write_study};
