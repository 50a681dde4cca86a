/* The pole of ec: in the flux, in the choice of threshold, and in convergence. */
#include "verify/report/study.h"

#include "flux/flux.h"

#include <math.h>

#define SMALL_VORTEX "case=taylor-green cells=16 cfl=0.5 end-time=0.5"

static const double thresholds[] = {1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1};
static const int manufactured_cells[ECF_STUDY_GRIDS] = {16, 24, 32, 48};

/* Gives the largest value drawn. */
static double plot_pairs(ecf_report *report, ecf_figure *figure, int gas, const char *words,
                         ecf_series look)
{
    const ecf_result *const sweep =
        ecf_study_ask(report, (ecf_request){.measurement = &ecf_measure_pairs},
                      "case=uniform eos=%s %s", ecf_study_gases[gas], words);
    const ecf_values jump = ecf_result_array(sweep, "pairs", "temperature_jump");
    const ecf_values carried = ecf_result_array(sweep, "pairs", "energy_carried");
    for (size_t i = 0; i < carried.count; i++)
        carried.at[i] = fabs(carried.at[i]);
    look.count = jump.count == carried.count ? jump.count : 0;
    look.x = jump.at;
    look.y = carried.at;
    ecf_figure_series(figure, &look);
    return ecf_largest(carried);
}

static void write_flux(ecf_report *report)
{
    const ecf_axis jump = {.label = "Temperature jump δT (K)", .log = true};
    const ecf_axis carried = {.label = "|F_{ρe} / F_{ρ}| (J/kg)", .markup = true, .log = true};
    ecf_figure *const figure = ecf_figure_create("pole-flux", 2);
    double growth = INFINITY;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_figure_panel(figure, &(ecf_panel_spec){ecf_study_gas_titles[gas], jump, carried});
        ecf_figure_mark(figure, ECF_DEFAULT_SWITCH_THRESHOLD, NULL);
        const double bare =
            plot_pairs(report, figure, gas, "flux=ec " ECF_PAPER_THRESHOLD,
                       (ecf_series){.label = "ec, never switched", .flux = "ec", .dashed = true});
        plot_pairs(report, figure, gas, "flux=ec", (ecf_series){.label = "ec"});
        const double smooth =
            plot_pairs(report, figure, gas, "flux=ec-dg", (ecf_series){.label = "ec-dg"});
        plot_pairs(report, figure, gas, "flux=ec-nodal", (ecf_series){.label = "ec-nodal"});
        growth = ecf_smaller(growth, bare / smooth);
    }
    ecf_page_figure(report->page, figure,
                    ECF_STUDY_TEXT(report,
                                   "%s\necflux flux --eos vdw --flux ec --left 300,20,150 --right "
                                   "330,30,150.01",
                                   ecf_study_command(report, NULL)),
                    "The internal energy that the flux carries with each kilogram, between nodes "
                    "of %g and %g kg/m³ near %g K. The vertical line is the default threshold, and "
                    "a dip is a change of sign. Over this range the unswitched ec reaches %s "
                    "times the value of ec-dg, or more.",
                    ECF_PAIR_LEFT_DENSITY, ECF_PAIR_RIGHT_DENSITY, ECF_PAIR_TEMPERATURE,
                    ECF_ROUNDED(growth));
}

static const ecf_result *run_at(ecf_report *report, const char *words, double threshold)
{
    return ecf_study_run(report, "%s eos=pr-paper flux=ec switch-threshold=%g", words, threshold);
}

/* ec at each threshold, and ec-dg, which has none, as a level line.  */
static void plot_sweep(ecf_report *report, ecf_figure *figure, const char *words, const char *key,
                       int *breakdowns)
{
    double values[ECF_COUNT(thresholds)];
    for (size_t i = 0; i < ECF_COUNT(thresholds); i++) {
        const ecf_result *const run = run_at(report, words, thresholds[i]);
        values[i] = ecf_result_final(run, key);
        *breakdowns += !ecf_result_finished(run);
    }
    ecf_figure_series(figure,
                      &(ecf_series){.label = "ec", .count = ECF_COUNT(values), thresholds, values});
    const double level =
        ecf_result_final(ecf_study_run(report, "%s eos=pr-paper flux=ec-dg", words), key);
    const double ends[] = {thresholds[0], thresholds[ECF_COUNT(thresholds) - 1]};
    ecf_figure_series(figure,
                      &(ecf_series){.label = "ec-dg", .count = 2, ends, (double[]){level, level}});
    ecf_figure_mark(figure, ECF_DEFAULT_SWITCH_THRESHOLD, NULL);
}

static void write_thresholds(ecf_report *report)
{
    static const struct {
        const char *title, *words;
        bool shows_drift;
    } sweeps[] = {
        {"Density wave, order 8, N = 68", "case=density-wave order=8 cells=68 end-time=1e-3",
         false},
        {"Manufactured wave, order 8, N = 32", "case=manufactured order=8 cells=32", false},
        {"Taylor-Green 16³, RK4", SMALL_VORTEX, true},
        {"Taylor-Green 16³, RK4 with relaxation", SMALL_VORTEX " relaxation=true", true},
    };
    const ecf_axis threshold = {.label = "Switch threshold (K)", .log = true};
    ecf_figure *const figure = ecf_figure_create("pole-thresholds", 2);
    const ecf_result *const usual = run_at(report, SMALL_VORTEX, ECF_DEFAULT_SWITCH_THRESHOLD);
    int breakdowns = 0;
    for (size_t i = 0; i < ECF_COUNT(sweeps); i++) {
        const bool drift = sweeps[i].shows_drift;
        ecf_figure_panel(figure,
                         &(ecf_panel_spec){sweeps[i].title, threshold,
                                           drift ? ecf_entropy_drift_plot.axis : ecf_error_axis});
        plot_sweep(report, figure, sweeps[i].words, drift ? "entropy_drift_max" : "error_rho_e",
                   &breakdowns);
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, usual),
                    "The threshold of ec with pr-paper: the error of two smooth waves, and the "
                    "largest entropy drift of the vortex to 10 t_ref at CFL 0.5. The dashed line "
                    "is the default. A low threshold "
                    "lets pairs near the pole, and a high one hands more of them to aec2. Runs "
                    "that broke down (%d) have no point.",
                    breakdowns);

    const double lowest = ecf_drift_of(run_at(report, SMALL_VORTEX, thresholds[0]));
    ecf_study_claim(report, "Too small a threshold loses precision, and the entropy error grows.",
                    ecf_holds_if(lowest > 10 * ecf_drift_of(usual)),
                    "On the Taylor-Green vortex at 16³, ec drifts by %s at 10⁻¹⁴ K and by %s at "
                    "10⁻³ K.",
                    ECF_ROUNDED(lowest), ECF_ROUNDED(ecf_drift_of(usual)));
}

static void write_convergence(ecf_report *report)
{
    const ecf_refinements all = ecf_study_ladders(report, "case=manufactured", manufactured_cells);
    ecf_figure *const figure = ecf_conservative_ladders_figure("pole-convergence", &all);
    const ecf_refinement *const highest = all.of[1][ECF_STUDY_ORDERS - 1];
    ecf_page_figure(report->page, figure, ecf_study_command(report, highest[ECF_STUDY_EC].runs[0]),
                    "Error of a manufactured wave at orders 2, 4, 6 and 8. Its density and "
                    "temperature peak apart, so some pairs have δT near zero and δρ far from it.");
    ecf_study_orders(report, &all, ECF_SCORE_MANUFACTURED_ORDERS);

    const double passed = report->findings.scores[ECF_STUDY_EC][ECF_SCORE_MANUFACTURED_ORDERS];
    ecf_study_claim(
        report,
        "The method extends to any order, and a switch where the temperature is nearly "
        "uniform mends its singularity.",
        ecf_holds_if(passed == ECF_STUDY_GASES * ECF_STUDY_ORDERS),
        "On a smooth wave whose density and temperature peak apart, which the paper "
        "does not run, ec reaches its design order in %.0f of 8 tests. With pr-paper at "
        "order 8 and N = 48 its error is %s; that of ec-dg is %s.",
        passed, ECF_ROUNDED(highest[ECF_STUDY_EC].grids[ECF_STUDY_GRIDS - 1].error),
        ECF_ROUNDED(highest[ECF_STUDY_EC_DG].grids[ECF_STUDY_GRIDS - 1].error));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "The paper's flux divides by the jump in 1/T. Where that jump vanishes and "
                       "the jump in density does not, the quotient grows as δρ³/δT. So ec hands "
                       "pairs with |δT| under a threshold to aec2. ec-dg is the member of the same "
                       "family whose mass flux cancels the pole (Klein et al., arXiv:2603.15112). "
                       "ec-nodal has none either, and needs the gas at the two nodes alone.");
    write_flux(report);
    write_thresholds(report);
    write_convergence(report);
}

const ecf_study ecf_pole_study = {"pole", "The pole of ec", write_study};
