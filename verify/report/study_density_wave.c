/* The paper's long density wave. */
#include "verify/report/study.h"

#include <math.h>

/* "Essentially identical": curves that differ by under a hundredth cannot be told apart in print.
 */
static const double SAME_CURVE = 0.01;

static const ecf_result *run_with(ecf_report *report, int gas, const char *words)
{
    return ecf_study_run(report, "%s eos=%s %s", ecf_long_wave_words[gas], ecf_study_gases[gas],
                         words);
}

/* The largest gap between two histories of the drift, over the largest drift. */
static double gap_between(const ecf_result *run, const ecf_result *reference)
{
    const ecf_values gap = ecf_result_array(run, "history", "entropy_drift");
    const ecf_values other = ecf_result_array(reference, "history", "entropy_drift");
    if (gap.count != other.count)
        return NAN;
    for (size_t i = 0; i < gap.count; i++)
        gap.at[i] -= other.at[i];
    return ecf_largest(gap) / ecf_drift_of(reference);
}

static void test_claims(ecf_report *report, const ecf_lineup *runs)
{
    const double ec = ecf_lineup_drift(runs, ECF_STUDY_EC);
    double gap = 0, least = INFINITY, ratio[ECF_STUDY_GASES], unswitched[ECF_STUDY_GASES];
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        const double ranocha = ecf_drift_of(runs->of[gas][ECF_STUDY_RANOCHA]);
        const double aec0 = ecf_drift_of(runs->of[gas][ECF_STUDY_AEC0]);
        unswitched[gas] = ecf_drift_of(run_with(report, gas, "flux=ec " ECF_PAPER_THRESHOLD));
        gap = ecf_larger(
            gap, gap_between(run_with(report, gas, "flux=aec2"), runs->of[gas][ECF_STUDY_RANOCHA]));
        least = ecf_smaller(least, ecf_smaller(ranocha, aec0));
        ratio[gas] = aec0 / ranocha;
    }
    ecf_study_claim(report,
                    "In the long density wave EC stays at machine precision, while Ranocha's flux "
                    "and AEC⁽⁰⁾ produce entropy.",
                    ecf_holds_if(ec < ECF_ROUND_OFF_DRIFT && least > ECF_ROUND_OFF_DRIFT),
                    "At the default threshold ec drifts by at most %s; ranocha and aec0 by %s or "
                    "more.",
                    ECF_ROUNDED(ec), ECF_ROUNDED(least));
    ecf_study_claim(report, "A threshold of 10⁻¹⁴ K is enough for that wave.",
                    ecf_holds_if(ecf_larger(unswitched[0], unswitched[1]) < ECF_ROUND_OFF_DRIFT),
                    "With it ec drifts by %s with vdw and %s with pr-paper. It is finer than the "
                    "spacing of doubles near 140 K, so rounding decides whether a pair that "
                    "straddles the crest is switched, and another program may fare otherwise.",
                    ECF_ROUNDED(unswitched[0]), ECF_ROUNDED(unswitched[1]));
    ecf_study_claim(report, "There Ranocha's flux does better than AEC⁽⁰⁾.",
                    ecf_holds_if(ratio[0] > 1 && ratio[1] > 1),
                    "The drift of aec0 is %s times that of ranocha with vdw, and %s times with "
                    "pr-paper.",
                    ECF_ROUNDED(ratio[0]), ECF_ROUNDED(ratio[1]));
    ecf_study_claim(report, "AEC with two more terms behaves as Ranocha's flux does.",
                    ecf_holds_if(gap < SAME_CURVE),
                    "The drifts of aec2 and ranocha never differ by more than %s of the largest.",
                    ECF_ROUNDED(gap));
}

static void write_study(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, ecf_long_wave_words);
    ecf_page_paragraph(report->page,
                       "The same wave crosses 40 cells six times, with RK4 at the paper's steps: "
                       "1.25 × 10⁻⁵ s at order 2 and 5 × 10⁻⁶ s at order 4.");
    ecf_figure *const figure = ecf_figure_create("density-wave-drift", 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_plot_lineup(figure, &runs, gas, NULL, &ecf_entropy_drift_plot);
        ecf_plot_history(figure, run_with(report, gas, "flux=aec2"), &ecf_entropy_drift_plot,
                         (ecf_series){.label = "aec2", .dashed = true});
    }
    ecf_page_figure(report->page, figure, ecf_study_command(report, runs.of[0][ECF_STUDY_EC]),
                    "Entropy drift in the long density wave, with aec2 drawn over ranocha; "
                    "t_ref = 0.1 s. " ECF_DRIFT_LEGEND);
    ecf_study_drifts(report, &runs, ECF_SCORE_WAVE_DRIFT);
    test_claims(report, &runs);
}

const ecf_study ecf_density_wave_study = {"density-wave", "The long density wave", write_study};
