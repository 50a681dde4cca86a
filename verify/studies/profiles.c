#include "verify/studies/profiles.h"

#include <math.h>

static const struct {
    const char *key, *label;
} quantities[] = {
    [ECF_PROFILE_RHO] = {"rho", "Density ρ (kg/m³)"},
    [ECF_PROFILE_U] = {"u", "Velocity u (m/s)"},
    [ECF_PROFILE_P] = {"p", "Pressure p (Pa)"},
    [ECF_PROFILE_T] = {"T", "Temperature T (K)"},
    [ECF_PROFILE_LOG_RHO] = {"rho", "Density ρ (kg/m³)"},
};

static void plot(ecf_figure *figure, const ecf_result *result, const char *group,
                 ecf_profile_quantity quantity, ecf_series look)
{
    const ecf_values x = ecf_result_array(result, group, "x");
    const ecf_values y = ecf_result_array(result, group, quantities[quantity].key);
    look.count = x.count == y.count ? x.count : 0;
    look.x = x.at;
    look.y = y.at;
    if (look.count > 0)
        ecf_figure_series(figure, &look);
}

void ecf_profile_panel(ecf_figure *figure, const char *title, const ecf_result *result,
                       ecf_profile_quantity quantity)
{
    const double d = ecf_result_number(result, "profile_direction");
    const char *const along = d == 1 ? "y (m)" : d == 2 ? "z (m)" : "x (m)";
    const ecf_axis y = {.label = quantities[quantity].label,
                        .log = quantity == ECF_PROFILE_LOG_RHO};
    ecf_figure_panel(figure, &(ecf_panel_spec){title, {.label = along}, y});
    plot(figure, result, "exact", quantity, (ecf_series){.label = "exact", .kind = ECF_LINES});
}

void ecf_plot_profile(ecf_figure *figure, const ecf_result *result, ecf_profile_quantity quantity,
                      ecf_series look)
{
    plot(figure, result, "profile", quantity, look);
}

static double total_variation(ecf_values values)
{
    double sum = values.count > 0 ? 0 : NAN;
    for (size_t i = 1; i < values.count; i++)
        sum += fabs(values.at[i] - values.at[i - 1]);
    return sum;
}

double ecf_profile_ringing(const ecf_result *result)
{
    if (!ecf_result_finished(result))
        return NAN;
    return total_variation(ecf_result_array(result, "profile", "p")) /
               total_variation(ecf_result_array(result, "exact", "p")) -
           1;
}
