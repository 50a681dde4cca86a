/* How the results move with the zero of the energy, which no physics depends on. */
#include "verify/report/study.h"

#include <math.h>

/* J/kg. With none, the energy of the shear layer is negative. */
static const double offsets[] = {8e4, 1e5, 1.4e5, 2e5, 4e5, 1e6, 1e7};
static const double USUAL_OFFSET = 2e5;

static const ecf_result *run_at(ecf_report *report, int gas, int flux, double offset)
{
    return ecf_study_run(report, "%s eos=%s flux=%s energy-offset=%g", ecf_shear_layer_words[gas],
                         ecf_study_gases[gas], ecf_study_fluxes[flux], offset);
}

static double aec0_over_ranocha(ecf_report *report, int gas, double offset)
{
    return ecf_drift_of(run_at(report, gas, ECF_STUDY_AEC0, offset)) /
           ecf_drift_of(run_at(report, gas, ECF_STUDY_RANOCHA, offset));
}

static void test_claim(ecf_report *report)
{
    size_t agreeing = 0;
    const char *where = "";
    for (size_t i = 0; i < ECF_COUNT(offsets); i++) {
        const double vdw = aec0_over_ranocha(report, 0, offsets[i]);
        if (aec0_over_ranocha(report, 1, offsets[i]) < vdw && vdw < 1)
            where =
                ECF_STUDY_TEXT(report, "%s%s %g", where, agreeing++ ? "," : ":", offsets[i] / 1e3);
    }
    const bool mixed = agreeing > 0 && agreeing < ECF_COUNT(offsets);
    ecf_study_claim(report,
                    "In the shear layer AEC⁽⁰⁾ does better than Ranocha's flux, and more so for "
                    "Peng-Robinson.",
                    mixed ? ECF_CLAIM_DEPENDS : ecf_holds_if(agreeing > 0),
                    "Both fluxes depend on the zero of the energy, which the paper does not give. "
                    "It is so at %zu of %zu offsets%s%s. At %g kJ/kg the drift of aec0 is %s times "
                    "that of ranocha with vdw, and %s times with pr-paper.",
                    agreeing, ECF_COUNT(offsets), where, agreeing ? " kJ/kg" : "",
                    USUAL_OFFSET / 1e3, ECF_ROUNDED(aec0_over_ranocha(report, 0, USUAL_OFFSET)),
                    ECF_ROUNDED(aec0_over_ranocha(report, 1, USUAL_OFFSET)));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(
        report->page, "A constant added to e changes no physics, but ranocha and aec0 take ratios "
                      "of e, so it changes them. The shear layer is run again with other offsets.");
    const ecf_axis offset = {.label = "Energy offset (J/kg)", .log = true};
    ecf_figure *const figure = ecf_figure_create("energy-offset", 2);
    ecf_spread spread[ECF_STUDY_FLUXES][ECF_STUDY_GASES];
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_figure_panel(figure, &(ecf_panel_spec){ecf_study_gas_titles[gas], offset,
                                                   ecf_entropy_drift_plot.axis});
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
            double drift[ECF_COUNT(offsets)];
            for (size_t i = 0; i < ECF_COUNT(offsets); i++)
                drift[i] = ecf_drift_of(run_at(report, gas, flux, offsets[i]));
            if (flux >= ECF_STUDY_FIRST_RIVAL)
                ecf_figure_series(figure, &(ecf_series){.label = ecf_study_fluxes[flux],
                                                        .count = ECF_COUNT(offsets),
                                                        .x = offsets,
                                                        .y = drift});
            spread[flux][gas] = ecf_spread_of(drift, ECF_COUNT(drift));
        }
        ecf_figure_mark(figure, USUAL_OFFSET, NULL);
    }
    ecf_page_figure(report->page, figure,
                    ecf_study_command(report, run_at(report, 0, ECF_STUDY_RANOCHA, offsets[0])),
                    "The largest entropy drift of the shear layer against the energy offset. The "
                    "dashed line is the offset used elsewhere on this page.");
    ecf_page_table(report->page,
                   "The range of that drift over the offsets. A larger offset also leaves fewer "
                   "digits for the rest of the energy, which raises the round-off.",
                   "Flux|>Least, vdw|>Most, vdw|>Least, pr-paper|>Most, pr-paper");
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        ecf_page_cell_flux(report->page, ecf_study_fluxes[flux]);
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
            ecf_page_cell_number(report->page, spread[flux][gas].low, 2);
            ecf_page_cell_number(report->page, spread[flux][gas].high, 2);
        }
    }
    test_claim(report);
}

const ecf_study ecf_offset_study = {"energy-offset", "The zero of the energy", write_study};
