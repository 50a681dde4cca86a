/* The paper's supercritical Taylor-Green vortex. */
#include "verify/report/study.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define VORTEX "case=taylor-green cfl=2 relaxation=true end-time=2.5"

/* "Near machine zero" is read generously, as within a hundred times the limit of round-off. */
static const double NEAR_ROUND_OFF = 100 * ECF_ROUND_OFF_DRIFT;
static const double STEADY = 0.1; /* the most that "almost steady" changes in a fifth */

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

/* How far the mean over the last fifth of a run is from that over the fifth before, as a share of
 * the largest value in those two. The most of any gas, and any flux from `first_flux` on. */
static double late_change(const ecf_lineup *runs, int first_flux, const ecf_history_plot *quantity)
{
    double most = 0;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int flux = first_flux; flux < ECF_STUDY_FLUXES; flux++) {
            const ecf_curve curve = ecf_history_curve(runs->of[gas][flux], quantity);
            const size_t fifth = curve.count / 5;
            if (fifth == 0 || !ecf_result_finished(runs->of[gas][flux]))
                return NAN;
            double *const late = curve.value + curve.count - 2 * fifth;
            const double change =
                gsl_stats_mean(late + fifth, 1, fifth) - gsl_stats_mean(late, 1, fifth);
            most = ecf_larger(most, fabs(change) / ecf_largest((ecf_values){2 * fifth, late}));
        }
    return most;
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

static void test_settling_claims(ecf_report *report, const ecf_lineup *runs)
{
    const double T = late_change(runs, 0, &ecf_temperature_rms_plot);
    const double rho = late_change(runs, 0, &ecf_density_rms_plot);
    const double drift = late_change(runs, ECF_STUDY_FIRST_RIVAL, &ecf_entropy_drift_plot);
    ecf_study_claim(report,
                    "With every flux the fluctuations of temperature, and likewise of density, "
                    "settle to an almost steady state.",
                    ecf_holds_if(T < STEADY && rho < STEADY),
                    "From 30–40 to 40–50 t_ref their means change by up to %s%% and %s%%. “Almost "
                    "steady” is taken as under %.0f%%.",
                    ECF_ROUNDED(100 * T), ECF_ROUNDED(100 * rho), 100 * STEADY);
    ecf_study_claim(report, "So does the entropy error.", ecf_holds_if(drift < STEADY),
                    "Over the same times the mean drift of ranocha, aec0 and keep changes by up to "
                    "%s%% of its peak. It may yet settle later than these runs go.",
                    ECF_ROUNDED(100 * drift));
}

static void write_study(ecf_report *report)
{
    const ecf_lineup runs = ecf_study_lineup(report, (const char *const[]){VORTEX, VORTEX});
    ecf_page_paragraph(report->page,
                       "Supercritical nitrogen at 10 MPa and a Mach number under 0.1, on 32³ cells "
                       "at order 6. The paper hides the integrator's error with RK3 at CFL 0.001, "
                       "as cases/taylor-green-paper.ini does. Here RK4 runs at CFL 2 with "
                       "relaxation, which makes each step change the entropy by just what the flux "
                       "produced, so the drift that is left belongs to the flux. At this step RK4 "
                       "damps the shortest sound waves, which the paper's step would keep.");
    write_figures(report, &runs);
    ecf_study_drifts(report, &runs, ECF_SCORE_VORTEX_DRIFT);
    test_drift_claims(report, &runs);
    test_settling_claims(report, &runs);
}

const ecf_study ecf_taylor_green_study = {"taylor-green", "The Taylor-Green vortex", write_study};
