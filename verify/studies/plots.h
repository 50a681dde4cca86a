/* Plots of runs in time, and numbers taken from them. */
#ifndef ECF_STUDIES_PLOTS_H
#define ECF_STUDIES_PLOTS_H

#include "reports/page.h"
#include "verify/studies/results.h"

/* A relative drift under this is round-off: about 100 ulp, which 10⁵ steps of rounding errors stay
 * within. The gates use the same limit. */
#define ECF_ROUND_OFF_DRIFT 2e-14
#define ECF_DRIFT_LEGEND "Under the dashed line a drift is round-off; zero is drawn at 10⁻¹⁶."

#define ECF_RESIDUAL_LEGEND                                                                        \
    "The residual is the change of entropy, less what dissipation, viscosity and conduction "      \
    "produced and what crossed the faces."

/* A number to two digits, for a "%s" in a sentence. */
#define ECF_ROUNDED(value) ecf_pretty((value), 2).text

enum {
    ECF_STUDY_DISSIPATIONS = ECF_DISSIPATION_SHOCK + 1
};

extern const char *const ecf_study_dissipations[ECF_STUDY_DISSIPATIONS]; /* by ecf_dissipation */

/* A column of the history. On a log axis its magnitude is drawn. */
typedef struct {
    const char *key;
    ecf_axis axis;
    bool as_change; /* draws value / first value − 1 */
    bool as_peak;   /* draws the largest value so far */
} ecf_history_plot;

extern const ecf_history_plot ecf_entropy_drift_plot, ecf_entropy_residual_plot,
    ecf_temperature_rms_plot, ecf_density_rms_plot, ecf_pressure_rms_plot, ecf_pressure_error_plot,
    ecf_kinetic_energy_plot;

extern const ecf_axis ecf_cost_axis;

/* A history at even intervals of t / t_ref, as a run's own samples are not. On a log axis each
 * point is the largest magnitude in its interval, so that a change of sign leaves no spike. */
typedef struct {
    size_t count;
    double *time, *value;
} ecf_curve;

ecf_curve ecf_history_curve(const ecf_result *result, const ecf_history_plot *quantity);

/* A panel against t / t_ref, and one run in it. `look` gives the label, flux and dashes. */
void ecf_history_panel(ecf_figure *figure, const char *title, const ecf_history_plot *quantity);
void ecf_plot_history(ecf_figure *figure, const ecf_result *result,
                      const ecf_history_plot *quantity, ecf_series look);

/* A panel with one of the fields that ecf_measure_fields kept, on a grid that is not stretched.
 * `look` gives the label and the colours. */
void ecf_plot_field(ecf_figure *figure, const char *title, const ecf_result *result,
                    ecf_values values, ecf_heat_map look);

/* The largest magnitude of an array, or of a column of the history of a run that finished. */
double ecf_largest(ecf_values values);
double ecf_history_peak(const ecf_result *result, const char *key);

/* The largest drift of entropy, and of mass, momentum or energy. NaN after a breakdown. */
double ecf_drift_of(const ecf_result *result);
double ecf_totals_drift(const ecf_result *result);

/* Whether the run has faces or transport, and so a residual of entropy beside its drift. */
bool ecf_has_entropy_budget(const ecf_result *result);

double ecf_time_reached(const ecf_result *result); /* in t_ref */

/* Unlike fmax and fmin these keep a NaN, so that a missing result cannot pass for a good one. */
double ecf_larger(double a, double b);
double ecf_smaller(double a, double b);

typedef struct {
    double low, median, high;
} ecf_spread;

ecf_spread ecf_spread_of(double *values, size_t count); /* sorts them; all NaN if one is */

/* A panel with a bar for each flux, at its median and with its range. */
void ecf_plot_bars(ecf_figure *figure, const char *title, ecf_axis y, const char *const *fluxes,
                   const ecf_spread *values, size_t count);

#endif
