/* The paper's transcritical double shear layer. */
#include "verify/report/study.h"

static void write_pictures(ecf_report *report)
{
    static const struct {
        const char *title, *words;
    } pictures[] = {
        {"ec, vdw, 32 × 16", "flux=ec eos=vdw order=4"},
        {"ec, pr-paper, 32 × 16", "flux=ec eos=pr-paper order=2"},
        {"ec-dg, vdw, 64 × 32", "flux=ec-dg eos=vdw order=4 cells=64x32 cfl=1 end-time=0.15"},
    };
    const ecf_request request = {.measurement = &ecf_measure_fields};
    ecf_figure *const figure = ecf_figure_create("shear-layer-fields", 2);
    const ecf_result *run = NULL;
    for (size_t i = 0; i < ECF_COUNT(pictures); i++) {
        run = ecf_study_ask(report, request, "case=shear-layer %s", pictures[i].words);
        const char *const title = ECF_STUDY_TEXT(report, "%s, at %s t_ref", pictures[i].title,
                                                 ECF_ROUNDED(ecf_time_reached(run)));
        ecf_plot_field(figure, title, run, ecf_result_array(run, "fields", "temperature"),
                       (ecf_heat_map){.label = "Temperature (K)"});
        ecf_plot_field(figure, "", run, ecf_result_array(run, "fields", "vorticity"),
                       (ecf_heat_map){.label = "Vorticity (1/s)", .diverging = true});
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, run),
                    "Temperature and vorticity: two of the runs above at their end, and one on a "
                    "finer grid at a later time, when the layer has rolled up. The vorticity is "
                    "taken by central differences of second order.");
}

static void test_claims(ecf_report *report, const ecf_lineup *runs)
{
    const double ec = ecf_lineup_drift(runs, ECF_STUDY_EC);
    ecf_study_claim(report, "In the shear layer EC conserves entropy.",
                    ecf_holds_if(ec < ECF_ROUND_OFF_DRIFT),
                    "ec drifts by at most %s; ranocha, aec0 and keep by %s or more.",
                    ECF_ROUNDED(ec), ECF_ROUNDED(ecf_lineup_least_rival_drift(runs)));
}

static void write_study(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, ecf_shear_layer_words);
    ecf_page_paragraph(report->page,
                       "Nitrogen at twice its critical pressure runs from 110 K on the centre line "
                       "to 151 K outside, across the pseudo-boiling line, on 32 × 16 cells with "
                       "RK4 at the paper's step. The energy is offset by 200 kJ/kg, because "
                       "ranocha and aec0 need e > 0.");
    ecf_figure *const figure = ecf_figure_create("shear-layer-drift", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        ecf_plot_lineup(figure, &runs, gas, NULL, &ecf_entropy_drift_plot);
    ecf_page_figure(report->page, figure, ecf_study_command(report, runs.of[0][ECF_STUDY_EC]),
                    "Entropy drift in the shear layer; t_ref = 1/60 s. " ECF_DRIFT_LEGEND);
    ecf_study_drifts(report, &runs, ECF_SCORE_SHEAR_DRIFT);
    write_pictures(report);
    test_claims(report, &runs);
}

const ecf_study ecf_shear_layer_study = {"shear-layer", "The transcritical shear layer",
                                         write_study};
