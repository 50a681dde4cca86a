/* How long the inviscid, under-resolved shear layer stays physical. */
#include "verify/report/study.h"

#include <math.h>

/* The flow turns chaotic, so one run would be luck. These perturbations are in m/s. */
static const double perturbations[] = {0.1, 0.09, 0.11};

static const ecf_result *run_with(ecf_report *report, int gas, int flux, double perturbation)
{
    return ecf_study_run(report, "%s eos=%s flux=%s cfl=1 end-time=%.4g perturbation=%g",
                         ecf_shear_layer_words[gas], ecf_study_gases[gas], ecf_study_fluxes[flux],
                         ECF_SURVIVAL_LIMIT * ECF_SHEAR_LAYER_T_REF, perturbation);
}

double ecf_survival_of(const ecf_result *run)
{
    return ecf_result_finished(run) ? ECF_SURVIVAL_LIMIT : ecf_time_reached(run);
}

ecf_pretty_number ecf_survival_text(double time)
{
    ecf_pretty_number number = ecf_pretty(time, 3);
    if (time >= ECF_SURVIVAL_LIMIT)
        snprintf(number.text, sizeof number.text, "over %g", ECF_SURVIVAL_LIMIT);
    return number;
}

typedef struct {
    ecf_spread time;
    int survivors;
} survival;

static survival survival_of(ecf_report *report, int gas, int flux)
{
    double times[ECF_COUNT(perturbations)];
    int survivors = 0;
    for (size_t i = 0; i < ECF_COUNT(perturbations); i++) {
        const ecf_result *const run = run_with(report, gas, flux, perturbations[i]);
        times[i] = ecf_survival_of(run);
        survivors += ecf_result_finished(run);
    }
    return (survival){ecf_spread_of(times, ECF_COUNT(times)), survivors};
}

static void write_figure(ecf_report *report)
{
    const ecf_axis time = {
        .label = "Time of breakdown / t_{ref}", .markup = true, .max = 1.15 * ECF_SURVIVAL_LIMIT};
    ecf_figure *const figure = ecf_figure_create("breakdown", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_spread times[ECF_STUDY_FLUXES];
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
            times[flux] = survival_of(report, gas, flux).time;
        ecf_plot_bars(figure, ecf_study_gas_titles[gas], time, ecf_study_fluxes, times,
                      ECF_STUDY_FLUXES);
        ecf_figure_level(figure, ECF_SURVIVAL_LIMIT, "end of the runs");
    }
    ecf_page_figure(
        report->page, figure,
        ecf_study_command(report, run_with(report, 1, ECF_STUDY_EC_DG, perturbations[0])),
        "When the shear layer turns non-physical: the median and range of %zu runs "
        "whose first perturbations differ by up to 10%%. A run that lasts %g t_ref "
        "counts as that.",
        ECF_COUNT(perturbations), ECF_SURVIVAL_LIMIT);
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "Nothing damps the smallest scales of the shear layer, and conserving "
                       "entropy does not keep a state physical. Each flux runs on, at the paper's "
                       "grid and orders and CFL 1, until it breaks down.");
    write_figure(report);
    ecf_page_table(report->page, "The median time of breakdown in t_ref, and the runs that lasted.",
                   "Flux|>Time, vdw|>Lasted, vdw|>Time, pr-paper|>Lasted, pr-paper");
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {

        ecf_page_cell_flux(report->page, ecf_study_fluxes[flux]);
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
            const survival found = survival_of(report, gas, flux);
            ecf_page_cell(report->page, "%s", ecf_survival_text(found.time.median).text);
            ecf_page_cell(report->page, "%d of %zu", found.survivors, ECF_COUNT(perturbations));
            report->findings.scores[flux][ECF_SCORE_SURVIVAL_VDW + gas] = found.time.median;
        }
    }
    ecf_page_fold(report->page, "What stopped each flux, with pr-paper");
    ecf_page_table(report->page, NULL, "Flux|Cause");
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        ecf_page_cell_flux(report->page, ecf_study_fluxes[flux]);
        ecf_page_cell(report->page, "%s",
                      ecf_result_cause(run_with(report, 1, flux, perturbations[0])));
    }
    ecf_page_end_fold(report->page);
}

const ecf_study ecf_breakdown_study = {"breakdown", "Time to breakdown", write_study};
