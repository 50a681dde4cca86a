/* What the choice of gas changes: an ideal gas and a cubic, held against the reference equation. */
#include "verify/report/study.h"

#include "thermo/fluid.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    IDEAL,
    CUBIC,
    REFERENCE,
    EQUATIONS
};

enum {
    FLUIDS = 2,
    ROUNDS = 3
};

static const char *const equations[EQUATIONS] = {"ideal", "pr", "reference"};
static const char *const fluids[FLUIDS] = {"N2", "CO2"};
static const char *const fluid_titles[FLUIDS] = {"Nitrogen", "Carbon dioxide"};

/* Over the critical pressure: one near it, which is drawn, and that of the shear layer. */
static const double pressures[] = {1.2, 2};

static const struct {
    const char *key;
    ecf_axis value, error;
} properties[] = {
    {"rho",
     {.label = "Density ρ (kg/m³)"},
     {.label = "Relative error of ρ", .log = true, .floor = 1e-3}},
    {"c",
     {.label = "Speed of sound c (m/s)"},
     {.label = "Relative error of c", .log = true, .floor = 1e-3}},
};

/* ---- Properties ------------------------------------------------------------------------------ */

static ecf_values on_isobar(ecf_report *report, int fluid, int equation, double pressure,
                            const char *key)
{
    const ecf_result *const isobar = ecf_study_ask(
        report, (ecf_request){.measurement = &ecf_measure_isobar},
        "case=shear-layer fluid=%s eos=%s pressure=%.9g", fluids[fluid], equations[equation],
        pressure * ecf_fluid_find(fluids[fluid])->critical_pressure);
    return ecf_result_array(isobar, "isobar", key);
}

static ecf_values error_on_isobar(ecf_report *report, int fluid, int equation, double pressure,
                                  const char *key)
{
    ecf_values error = on_isobar(report, fluid, equation, pressure, key);
    const ecf_values reference = on_isobar(report, fluid, REFERENCE, pressure, key);
    if (error.count != reference.count)
        error.count = 0;
    for (size_t i = 0; i < error.count; i++)
        error.at[i] = fabs(error.at[i] / reference.at[i] - 1);
    return error;
}

/* The temperature at which cp peaks. */
static double pseudo_boiling(ecf_report *report, int fluid, int equation, double pressure)
{
    const ecf_values T = on_isobar(report, fluid, equation, pressure, "T");
    const ecf_values cp = on_isobar(report, fluid, equation, pressure, "cp");
    if (cp.count == 0 || cp.count != T.count)
        return NAN;
    const size_t peak = gsl_stats_max_index(cp.at, 1, cp.count);
    return peak > 0 && peak + 1 < cp.count ? T.at[peak] : NAN;
}

static void plot_property(ecf_report *report, ecf_figure *figure, int fluid, size_t property,
                          bool as_error)
{
    const char *const key = properties[property].key;
    const ecf_values T = on_isobar(report, fluid, REFERENCE, pressures[0], "T");
    ecf_figure_panel(figure, &(ecf_panel_spec){fluid_titles[fluid],
                                               {.label = "Temperature T (K)"},
                                               as_error ? properties[property].error
                                                        : properties[property].value});
    ecf_figure_mark(figure, pseudo_boiling(report, fluid, REFERENCE, pressures[0]), NULL);
    for (int equation = 0; equation < (as_error ? REFERENCE : EQUATIONS); equation++) {
        const ecf_values y =
            (as_error ? error_on_isobar : on_isobar)(report, fluid, equation, pressures[0], key);
        ecf_figure_series(figure, &(ecf_series){.label = equations[equation],
                                                .count = y.count == T.count ? y.count : 0,
                                                .x = T.at,
                                                .y = y.at});
    }
}

static void write_isobars(ecf_report *report)
{
    ecf_figure *const values = ecf_figure_create("gas-isobars", 2);
    ecf_figure *const errors = ecf_figure_create("gas-errors", 2);
    for (size_t property = 0; property < ECF_COUNT(properties); property++)
        for (int fluid = 0; fluid < FLUIDS; fluid++) {
            plot_property(report, values, fluid, property, false);
            plot_property(report, errors, fluid, property, true);
        }
    ecf_page_figure(
        report->page, values,
        ECF_STUDY_TEXT(report, "%s\necflux state --fluid CO2 --eos reference --p 8852760 --T 312",
                       ecf_study_command(report, NULL)),
        "Density and speed of sound at %g times the critical pressure. The dashed line "
        "is the pseudo-boiling temperature, where the reference equation's cp peaks.",
        pressures[0]);
    ecf_page_figure(report->page, errors, ecf_study_command(report, NULL),
                    "Their errors against the reference equation at the same p and T. A dip is a "
                    "change of sign, and what is under 10⁻³ is drawn there.");
}

static void write_largest_errors(ecf_report *report)
{
    ecf_page_table(report->page,
                   "The largest errors from 0.8 to 1.4 times the critical temperature, and the "
                   "temperature at which cp peaks.",
                   "Fluid|>p / pc|>ρ, ideal (%)|>ρ, pr (%)|>c, ideal (%)|>c, pr (%)|>Peak, pr (K)|"
                   ">Peak, reference (K)");
    for (int fluid = 0; fluid < FLUIDS; fluid++)
        for (const double *p = pressures; p < pressures + ECF_COUNT(pressures); p++) {
            ecf_page_cell(report->page, "%s", fluid_titles[fluid]);
            ecf_page_cell(report->page, "%g", *p);
            for (size_t property = 0; property < ECF_COUNT(properties); property++)
                for (int equation = 0; equation < REFERENCE; equation++) {
                    const ecf_values error =
                        error_on_isobar(report, fluid, equation, *p, properties[property].key);
                    ecf_page_cell_number(report->page, 100 * ecf_largest(error), 2);
                }
            for (int equation = CUBIC; equation <= REFERENCE; equation++)
                ecf_page_cell_number(report->page, pseudo_boiling(report, fluid, equation, *p), 4);
        }
}

/* ---- The shear layer ------------------------------------------------------------------------- */

#define LAYER "case=shear-layer cfl=1 relaxation=true"

static const ecf_result *layer_of(ecf_report *report, int fluid, int equation, const char *flux)
{
    return ecf_study_run(report, LAYER " fluid=%s eos=%s flux=%s", fluids[fluid],
                         equations[equation], flux);
}

static void plot_layers(ecf_report *report, ecf_figure *figure, const ecf_history_plot *quantity)
{
    for (int fluid = 0; fluid < FLUIDS; fluid++) {
        ecf_history_panel(figure, fluid_titles[fluid], quantity);
        for (int equation = 0; equation < EQUATIONS; equation++)
            ecf_plot_history(figure, layer_of(report, fluid, equation, "ec-nodal"), quantity,
                             (ecf_series){.label = equations[equation]});
        for (int equation = 0; quantity == &ecf_entropy_drift_plot && equation < EQUATIONS;
             equation++)
            ecf_plot_history(
                figure, layer_of(report, fluid, equation, "keep"), quantity,
                (ecf_series){.label = ECF_STUDY_TEXT(report, "%s, keep", equations[equation]),
                             .flux = equations[equation],
                             .dashed = true});
    }
}

static void write_layers(ecf_report *report)
{
    ecf_figure *figure = ecf_figure_create("gas-shear-layer", 2);
    plot_layers(report, figure, &ecf_pressure_rms_plot);
    plot_layers(report, figure, &ecf_kinetic_energy_plot);
    ecf_page_figure(report->page, figure,
                    ecf_study_command(report, layer_of(report, 0, REFERENCE, "ec-nodal")),
                    "The shear layer with ec-nodal, from the same pressure, temperature and "
                    "velocity with each equation. For carbon dioxide, p and T are scaled by the "
                    "critical point.");
    figure = ecf_figure_create("gas-drift", 2);
    plot_layers(report, figure, &ecf_entropy_drift_plot);
    ecf_page_figure(report->page, figure, ecf_study_command(report, NULL),
                    "Entropy drift of those runs, and with open markers of the same with keep. "
                    "Relaxation removes the integrator's share. " ECF_DRIFT_LEGEND);
}

/* ---- Cost ------------------------------------------------------------------------------------ */

static double vortex_cost(ecf_report *report, int fluid, int equation)
{
    const char *const words =
        ECF_STUDY_TEXT(report, "case=taylor-green flux=ec-nodal steps=10 threads=1 fluid=%s eos=%s",
                       fluids[fluid], equations[equation]);
    return ecf_study_timing(report, words, "ns_per_point_stage", ROUNDS).median;
}

static void write_summary(ecf_report *report)
{
    ecf_page_table(
        report->page,
        "The shear layer at its end, where the steps follow the speed of sound, and its "
        "largest entropy drifts. The cost is that of a point and stage of the "
        "Taylor-Green vortex at 32³ with ec-nodal, the median of three rounds.",
        "Fluid|Equation|>RMS of ρ (kg/m³)|>Steps|>Drift, ec-nodal|>Drift, keep|>Cost (ns)|"
        ">Over pr");
    for (int fluid = 0; fluid < FLUIDS; fluid++)
        for (int equation = 0; equation < EQUATIONS; equation++) {
            const ecf_result *const run = layer_of(report, fluid, equation, "ec-nodal");
            const double cost = vortex_cost(report, fluid, equation);
            ecf_page_cell(report->page, "%s", fluid_titles[fluid]);
            ecf_page_cell_code(report->page, equations[equation]);
            ecf_page_cell_number(report->page, ecf_result_final(run, "density_rms"), 3);
            ecf_page_cell(report->page, "%.0f", ecf_result_number(run, "steps"));
            ecf_page_cell_number(report->page, ecf_drift_of(run), 2);
            ecf_page_cell_number(report->page,
                                 ecf_drift_of(layer_of(report, fluid, equation, "keep")), 2);
            ecf_page_cell_number(report->page, cost, 3);
            ecf_page_cell_number(report->page, cost / vortex_cost(report, fluid, CUBIC), 2);
        }
}

/* Few steps, because ec-dg takes microseconds a point here. */
static void write_fluxes(ecf_report *report)
{
    static const int compared[] = {ECF_STUDY_EC, ECF_STUDY_EC_DG, ECF_STUDY_EC_NODAL,
                                   ECF_STUDY_KEEP};
    ecf_page_table(report->page,
                   "The first 30 steps of the shear layer with nitrogen's reference equation. The "
                   "cost includes relaxation.",
                   "Flux|>Largest entropy drift|>Cost (ns)");
    for (size_t i = 0; i < ECF_COUNT(compared); i++) {
        const char *const flux = ecf_study_fluxes[compared[i]];
        const char *const words =
            ECF_STUDY_TEXT(report, LAYER " eos=reference flux=%s steps=30 threads=1", flux);
        const double drift = ecf_study_timing(report, words, "entropy_drift_max", 1).median;
        const double cost = ecf_study_timing(report, words, "ns_per_point_stage", ROUNDS).median;
        ecf_page_cell_flux(report->page, flux);
        ecf_page_cell_number(report->page, drift, 2);
        ecf_page_cell_number(report->page, cost, 3);
        ecf_study_offer(
            report, ECF_USE_REFERENCE,
            (ecf_candidate){
                .flux = flux, .failures = !(drift < ECF_ROUND_OFF_DRIFT), .measure = cost},
            "drift %s, at %s ns a point and stage", ECF_ROUNDED(drift), ECF_ROUNDED(cost));
    }
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(
        report->page, "A flux conserves the entropy of the gas that it is given, however far that "
                      "is from the fluid. Here the ideal gas and Peng-Robinson's (pr) stand beside "
                      "the reference equations of nitrogen (Span et al. 2000) and carbon dioxide "
                      "(Span and Wagner 1996).");
    write_isobars(report);
    write_largest_errors(report);
    write_layers(report);
    write_summary(report);
    write_fluxes(report);
}

const ecf_study ecf_gas_study = {"gas", "The choice of gas", write_study};
