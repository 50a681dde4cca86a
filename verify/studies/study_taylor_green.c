/* The paper's supercritical Taylor-Green vortex. */
#include "verify/studies/study.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define VORTEX "case=taylor-green cfl=1.5 relaxation=true end-time=2.5"

/* "Near machine zero" is read generously, as within a hundred times the limit of round-off. */
static const double NEAR_ROUND_OFF = 100 * ECF_ROUND_OFF_DRIFT;
static const double STEADY = 0.1;           /* the most that "almost steady" changes in a fifth */
static const double SAME_INFORMATION = 0.9; /* the least correlation of curves that look alike */

static void write_figures(ecf_report *report, const ecf_lineup *runs)
{
    static const struct {
        const char *name;
        const ecf_history_plot *quantity;
        const char *caption;
    } figures[] = {
        {"taylor-green-drift", &ecf_entropy_drift_plot,
         "Entropy drift in the Taylor-Green vortex; t_ref = 0.05 s. " ECF_DRIFT_LEGEND},
        {"taylor-green-temperature", &ecf_temperature_rms_plot,
         "Fluctuations of the temperature: its standard deviation over the nodes."},
        {"taylor-green-density", &ecf_density_rms_plot, "Fluctuations of the density."},
        {"taylor-green-kinetic-energy", &ecf_kinetic_energy_plot,
         "Change of the kinetic energy. With these fluxes only the work of pressure changes it."},
    };
    for (size_t i = 0; i < ECF_COUNT(figures); i++) {
        ecf_figure *const figure = ecf_figure_create(figures[i].name, 2);
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
            ecf_plot_lineup(figure, runs, gas, NULL, figures[i].quantity);
        ecf_page_figure(report->page, figure,
                        ecf_study_command(report, i == 0 ? runs->of[0][ECF_STUDY_EC] : NULL), "%s",
                        figures[i].caption);
    }
}

/* Between the means over the last fifth of a run and over the fifth before it. */
static double late_change(const ecf_result *run, const ecf_history_plot *quantity)
{
    const ecf_curve curve = ecf_history_curve(run, quantity);
    const size_t fifth = curve.count / 5;
    if (fifth == 0 || !ecf_result_finished(run))
        return NAN;
    const double *const last = curve.value + curve.count - fifth;
    return fabs(1 - gsl_stats_mean(last - fifth, 1, fifth) / gsl_stats_mean(last, 1, fifth));
}

static double correlation(const ecf_result *run)
{
    const ecf_curve T = ecf_history_curve(run, &ecf_temperature_rms_plot);
    const ecf_curve rho = ecf_history_curve(run, &ecf_density_rms_plot);
    return T.count > 2 && T.count == rho.count
               ? gsl_stats_correlation(T.value, 1, rho.value, 1, T.count)
               : NAN;
}

static void test_drift_claims(ecf_report *report, const ecf_lineup *runs)
{
    const double ec = ecf_lineup_drift(runs, ECF_STUDY_EC);
    const double switched =
        ecf_larger(ecf_result_final(runs->of[0][ECF_STUDY_EC], "switched_share"),
                   ecf_result_final(runs->of[1][ECF_STUDY_EC], "switched_share"));
    ecf_study_claim(report, "In the Taylor-Green vortex EC keeps the entropy near machine zero.",
                    ecf_holds_if(ec < NEAR_ROUND_OFF),
                    "ec drifts by at most %s, where “near” is taken as under %s; ranocha, aec0 and "
                    "keep by %s or more.",
                    ECF_ROUNDED(ec), ECF_ROUNDED(NEAR_ROUND_OFF),
                    ECF_ROUNDED(ecf_lineup_least_rival_drift(runs)));
    ecf_study_claim(report,
                    "Its slight drift there comes from the Runge-Kutta method; the switch at "
                    "δT < 10⁻³ K does not spoil conservation.",
                    ecf_holds_if(ec < ECF_ROUND_OFF_DRIFT),
                    "Relaxation removes the integrator's share. What is left is %s for ec, which "
                    "switches up to %s%% of its pairs, and %s for ec-dg, which has no switch.",
                    ECF_ROUNDED(ec), ECF_ROUNDED(100 * switched),
                    ECF_ROUNDED(ecf_lineup_drift(runs, ECF_STUDY_EC_DG)));
}

static void test_fluctuation_claims(ecf_report *report, const ecf_lineup *runs)
{
    double fluctuations = 0, drift = 0, alike = 1;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
            const ecf_result *const run = runs->of[gas][flux];
            fluctuations = ecf_larger(fluctuations, late_change(run, &ecf_temperature_rms_plot));
            alike = ecf_smaller(alike, correlation(run));
            if (flux >= ECF_STUDY_FIRST_RIVAL)
                drift = ecf_larger(drift, late_change(run, &ecf_entropy_drift_plot));
        }
    ecf_study_claim(report,
                    "With every flux, the fluctuations and the entropy error settle to an almost "
                    "steady state.",
                    ecf_holds_if(fluctuations < STEADY && drift < STEADY),
                    "From 30–40 to 40–50 t_ref the mean RMS of T changes by up to %s%%, and the "
                    "drift of ranocha, aec0 and keep by up to %s%%. “Almost steady” is taken as "
                    "under %.0f%%. Longer runs were not made.",
                    ECF_ROUNDED(100 * fluctuations), ECF_ROUNDED(100 * drift), 100 * STEADY);
    ecf_study_claim(report, "Fluctuations of density tell the same as those of temperature.",
                    ecf_holds_if(alike > SAME_INFORMATION),
                    "Their histories have a correlation of %s or more, where %.1f is asked.",
                    ECF_ROUNDED(alike), SAME_INFORMATION);
}

static void write_study(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, (const char *const[]){VORTEX, VORTEX});
    ecf_page_paragraph(report->page,
                       "Supercritical nitrogen at 10 MPa and a Mach number near 0.06, on 32³ cells "
                       "at order 6. The paper hides the integrator's error with RK3 at CFL 0.001, "
                       "as cases/taylor-green-paper.ini does. Here RK4 runs at CFL 1.5 with "
                       "relaxation, which makes each step change the entropy by just what the flux "
                       "produced, so the drift that is left belongs to the flux.");
    write_figures(report, &runs);
    ecf_study_drifts(report, &runs, ECF_SCORE_VORTEX_DRIFT);
    test_drift_claims(report, &runs);
    test_fluctuation_claims(report, &runs);
}

const ecf_study ecf_taylor_green_study = {"taylor-green", "The Taylor-Green vortex", write_study};
