#include "verify/studies/plots.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    INTERVALS = 125
};

const char *const ecf_study_dissipations[] = {"none", "upwind", "shock"};

const ecf_history_plot ecf_entropy_drift_plot = {
    .key = "entropy_drift",
    .axis = {.label = "Entropy drift |ΔS| / |S₀|", .log = true, .floor = 1e-16}};
const ecf_history_plot ecf_entropy_residual_plot = {
    .key = "entropy_residual",
    .axis = {.label = "Entropy residual / |S₀|", .log = true, .floor = 1e-16}};
const ecf_history_plot ecf_temperature_rms_plot = {.key = "temperature_rms",
                                                   .axis = {.label = "RMS of T (K)"}};
const ecf_history_plot ecf_density_rms_plot = {.key = "density_rms",
                                               .axis = {.label = "RMS of ρ (kg/m³)"}};
const ecf_history_plot ecf_pressure_rms_plot = {
    .key = "pressure_rms", .axis = {.label = "Peak RMS of p (Pa)", .log = true}, .as_peak = true};
const ecf_history_plot ecf_pressure_error_plot = {
    .key = "pressure_error",
    .axis = {.label = "Peak of |p / p₀ − 1|", .log = true, .floor = 1e-16},
    .as_peak = true};
const ecf_history_plot ecf_kinetic_energy_plot = {
    .key = "kinetic_energy", .axis = {.label = "Kinetic energy K / K₀ − 1"}, .as_change = true};

const ecf_axis ecf_cost_axis = {.label = "Time a point and stage (ns)"};

void ecf_history_panel(ecf_figure *figure, const char *title, const ecf_history_plot *quantity)
{
    const ecf_axis time = {.label = "Time t / t_{ref}", .markup = true, .min = 0, .max = NAN};
    ecf_figure_panel(figure, &(ecf_panel_spec){title, time, quantity->axis});
    if (quantity == &ecf_entropy_drift_plot || quantity == &ecf_entropy_residual_plot)
        ecf_figure_level(figure, ECF_ROUND_OFF_DRIFT, NULL);
}

ecf_curve ecf_history_curve(const ecf_result *result, const ecf_history_plot *quantity)
{
    const ecf_values time = ecf_result_array(result, "history", "time");
    const ecf_values value = ecf_result_array(result, "history", quantity->key);
    ecf_curve curve = {0, time.at, value.at};
    if (time.count == 0 || time.count != value.count)
        return curve;
    const double t_ref = ecf_result_number(result, "t_ref"), first = value.at[0];
    const double interval = time.at[time.count - 1] / INTERVALS;
    double peak = 0;
    /* What starts from zero has no first point on a log axis. */
    for (size_t i = quantity->axis.log; i < time.count; i++) {
        const double now = quantity->as_change ? value.at[i] / first - 1 : value.at[i];
        peak = ecf_larger(peak, fabs(now));
        if (i + 1 < time.count && ceil(time.at[i] / interval) == ceil(time.at[i + 1] / interval))
            continue;
        curve.time[curve.count] = time.at[i] / t_ref;
        curve.value[curve.count++] = quantity->axis.log ? peak : now;
        peak = quantity->as_peak ? peak : 0;
    }
    return curve;
}

void ecf_plot_history(ecf_figure *figure, const ecf_result *result,
                      const ecf_history_plot *quantity, ecf_series look)
{
    const ecf_curve curve = ecf_history_curve(result, quantity);
    look.count = curve.count;
    look.x = curve.time;
    look.y = curve.value;
    ecf_figure_series(figure, &look);
}

void ecf_plot_field(ecf_figure *figure, const char *title, const ecf_result *result,
                    ecf_values values, ecf_heat_map look)
{
    const ecf_values origin = ecf_result_array(result, "fields", "origin");
    const ecf_values spacing = ecf_result_array(result, "fields", "spacing");
    const ecf_values length = ecf_result_array(result, "fields", "length"); /* of an older file */
    look.nx = (size_t)result->settings.cells.count[0];
    look.ny = (size_t)result->settings.cells.count[1];
    look.values = values.at;
    ecf_figure_panel(figure, &(ecf_panel_spec){title, {.label = "x (m)"}, {.label = "y (m)"}});
    if (values.count != look.nx * look.ny || origin.count != 2 || spacing.count + length.count != 2)
        return;
    for (int d = 0; d < 2; d++) {
        look.origin[d] = origin.at[d];
        look.spacing[d] = spacing.count > 0
                              ? spacing.at[d]
                              : length.at[d] / (double)result->settings.cells.count[d];
    }
    ecf_figure_heat_map(figure, &look);
}

double ecf_larger(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

double ecf_smaller(double a, double b)
{
    return isnan(a) || a < b ? a : b;
}

double ecf_largest(ecf_values values)
{
    double largest = values.count > 0 ? 0 : NAN;
    for (size_t i = 0; i < values.count; i++)
        largest = ecf_larger(largest, fabs(values.at[i]));
    return largest;
}

double ecf_history_peak(const ecf_result *result, const char *key)
{
    return ecf_result_finished(result) ? ecf_largest(ecf_result_array(result, "history", key))
                                       : NAN;
}

double ecf_totals_drift(const ecf_result *result)
{
    return ecf_larger(ecf_history_peak(result, "energy_drift"),
                      ecf_larger(ecf_history_peak(result, "mass_drift"),
                                 ecf_history_peak(result, "momentum_drift")));
}

double ecf_drift_of(const ecf_result *result)
{
    return ecf_result_final(result, "entropy_drift_max");
}

bool ecf_has_entropy_budget(const ecf_result *result)
{
    return json_object_get(ecf_result_values(result), "entropy_residual_max") != NULL;
}

double ecf_time_reached(const ecf_result *result)
{
    return ecf_result_number(result, "time") / ecf_result_number(result, "t_ref");
}

ecf_spread ecf_spread_of(double *values, size_t count)
{
    if (isnan(ecf_largest((ecf_values){count, values})))
        return (ecf_spread){NAN, NAN, NAN};
    gsl_sort(values, 1, count);
    return (ecf_spread){values[0], gsl_stats_median_from_sorted_data(values, 1, count),
                        values[count - 1]};
}

void ecf_plot_bars(ecf_figure *figure, const char *title, ecf_axis y, const char *const *fluxes,
                   const ecf_spread *values, size_t count)
{
    ecf_figure_panel(figure,
                     &(ecf_panel_spec){title, {.tick_count = count, .tick_names = fluxes}, y});
    for (size_t i = 0; i < count; i++)
        ecf_figure_series(figure, &(ecf_series){.flux = fluxes[i],
                                                .kind = ECF_BARS,
                                                .count = 1,
                                                .x = &(double){(double)i},
                                                .y = &values[i].median,
                                                .low = &values[i].low,
                                                .high = &values[i].high});
}
