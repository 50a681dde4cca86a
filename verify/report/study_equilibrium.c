/* The pressure error of a density wave that crosses the pseudo-boiling line. */
#include "verify/report/study.h"

#include "verify/studies/profiles.h"

/* cases/transcritical-wave.ini. The error rings at the period of sound, so every step is sampled.
 */
#define WAVE                                                                                       \
    "case=density-wave eos=pr cells=64 cfl=0.5 end-time=0.01 density=425 "                         \
    "amplitude=0.8661176470588235 speed=100 pressure=5e6 sample-every=1"

static const char *const fluxes[] = {"ec-dg", "ec-nodal", "keep", "keep-pe", "apec"};
static const int orders[] = {2, 4, 6};

static const ecf_result *wave(ecf_report *report, size_t flux, size_t order)
{
    return ecf_study_ask(report, (ecf_request){.measurement = &ecf_measure_profile},
                         WAVE " flux=%s order=%d", fluxes[flux], orders[order]);
}

static void write_figure(ecf_report *report)
{
    ecf_figure *const figure = ecf_figure_create("transcritical-wave", 2);
    ecf_profile_panel(figure, "After one period, order 2", wave(report, 0, 0), ECF_PROFILE_P);
    for (size_t flux = 0; flux < ECF_COUNT(fluxes); flux++)
        ecf_plot_profile(figure, wave(report, flux, 0), ECF_PROFILE_P,
                         (ecf_series){.label = fluxes[flux]});
    for (size_t order = 0; order < ECF_COUNT(orders); order++) {
        ecf_history_panel(figure, ECF_STUDY_TEXT(report, "Order %d", orders[order]),
                          &ecf_pressure_error_plot);
        for (size_t flux = 0; flux < ECF_COUNT(fluxes); flux++)
            ecf_plot_history(figure, wave(report, flux, order), &ecf_pressure_error_plot,
                             (ecf_series){.label = fluxes[flux]});
    }
    ecf_page_figure(report->page, figure,
                    ECF_STUDY_TEXT(report,
                                   "%s\necflux-verify compare cases/transcritical-wave.ini --flux "
                                   "ec-dg,ec-nodal,keep,keep-pe,apec --out compare",
                                   ecf_study_command(report, NULL)),
                    "The pressure of the transcritical wave, and its largest error so far; "
                    "t_ref = 0.01 s.");
}

static void write_row(ecf_report *report, size_t flux)
{
    double errors[ECF_COUNT(orders)];
    ecf_page_cell_flux(report->page, fluxes[flux]);
    for (size_t order = 0; order < ECF_COUNT(orders); order++) {
        errors[order] = ecf_result_final(wave(report, flux, order), "pressure_error");
        ecf_page_cell_number(report->page, errors[order], 2);
    }
    ecf_page_cell_number(report->page, ecf_drift_of(wave(report, flux, 1)), 2);
    ecf_study_offer(report, ECF_USE_PRESSURE,
                    (ecf_candidate){.flux = fluxes[flux], .measure = errors[1]},
                    "pressure error %s at order %d", ECF_ROUNDED(errors[1]), orders[1]);
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(
        report->page,
        "Nitrogen (pr) at 5 MPa, with a density from 57 to 793 kg/m³, is carried once "
        "round 64 cells at 100 m/s and CFL 0.5. The exact pressure is uniform. apec "
        "(Terashima, Ly and Ihme 2025) is built to keep it nearly so with any gas, "
        "and gives up the conservation of entropy for that.");
    write_figure(report);
    ecf_page_table(report->page,
                   "The largest |p/p₀ − 1| over the nodes and steps. The drift includes the "
                   "integrator's share.",
                   "Flux|>Order 2|>Order 4|>Order 6|>Entropy drift, order 4");
    for (size_t flux = 0; flux < ECF_COUNT(fluxes); flux++)
        write_row(report, flux);
}

const ecf_study ecf_equilibrium_study = {"transcritical-wave", "The transcritical wave",
                                         write_study};
