#include "verify/compare/comparison.h"

#include "text/json.h"
#include "verify/studies/profiles.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ecf_contender *at;
    size_t count;
    bool dissipative; /* some run is */
} lineup;

/* The JSON has them all. The page and the printed table leave out one that no run has. */
static const struct {
    const char *key, *heading;
    bool is_error;
} columns[] = {
    {"time", "Time (s)", false},
    {"entropy_drift_max", "Largest entropy drift", false},
    {"entropy_residual_max", "Largest entropy residual", false},
    {"energy_drift", "Energy drift", false},
    {"error_rho_e", "Error of ρe", true},
    {"error_rho_l1", "L1 error of ρ", true},
    {"pressure_error", "Pressure error", true},
    {"error_shear", "Error of wall shear", true},
    {"error_heat", "Error of wall heat", true},
    {"temperature_rms", "RMS of T (K)", false},
    {"ns_per_point_stage", "Cost (ns)", false},
};

enum {
    WIDEST_TABLE = 9 /* columns after the flux that fit the page */
};

/* The loads on a no-slip wall. Their keys end in the wall's name, as in shear_y_low. */
static const struct {
    const char *stem, *label;
} loads[] = {{"shear", "Shear (Pa)"}, {"heat", "Heat flux into the gas (W/m²)"}};

enum {
    FACES = 6
};

static ecf_string load_key(size_t load, int face)
{
    return ecf_format("%s_%c_%s", loads[load].stem, 'x' + face / 2, face % 2 ? "high" : "low");
}

static bool is_wall(const ecf_result *run, int face)
{
    return json_object_get(ecf_result_values(run), load_key(0, face).text) != NULL;
}

static bool has_column(const json_t *rows, size_t column)
{
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (!isnan(ecf_json_get_number(json_array_get(rows, i), columns[column].key)))
            return true;
    return false;
}

static bool has_dissipation(const json_t *rows)
{
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (strcmp(ecf_json_get_text(json_array_get(rows, i), "dissipation"), "none") != 0)
            return true;
    return false;
}

/* ---- The verdict ----------------------------------------------------------------------------- */

/* Among the runs that finished; NULL if none has this key. */
static const ecf_contender *least(const lineup *runs, const char *key)
{
    const ecf_contender *best = NULL;
    for (const ecf_contender *at = runs->at; at < runs->at + runs->count; at++)
        if (ecf_result_final(at->run, key) < (best ? ecf_result_final(best->run, key) : INFINITY))
            best = at;
    return best;
}

static ecf_string name_least(const lineup *runs, const char *key, const char *what)
{
    const ecf_contender *const best = least(runs, key);
    ecf_string text = {""};
    if (best)
        text = ecf_format("%s has the least %s, %s", best->label, what,
                          ECF_ROUNDED(ecf_result_final(best->run, key)));
    return text;
}

static bool is_in_equilibrium(const lineup *runs)
{
    return ecf_result_array(runs->at->run, "history", "pressure_error").count > 0;
}

static bool captures_shocks(const lineup *runs)
{
    for (size_t i = 0; i < runs->count; i++)
        if (runs->at[i].run->settings.dissipation == ECF_DISSIPATION_SHOCK)
            return true;
    return false;
}

/* Dissipation and shocks produce entropy by right, so there the error tells more. Viscosity and
 * faces change it by right too, and then the residual tells what the flux did; but not at a shock,
 * where the integrator's share of it can outweigh the whole drift. */
static ecf_string headline_of(const lineup *runs, bool has_jumps)
{
    if ((runs->dissipative || has_jumps) && least(runs, "error_rho_l1"))
        return name_least(runs, "error_rho_l1", "error of density");
    const bool has_budget = ecf_has_entropy_budget(runs->at->run) && !captures_shocks(runs);
    const char *const key = has_budget ? "entropy_residual_max" : "entropy_drift_max";
    const char *const kept = has_budget ? "budget of entropy" : "entropy";
    const ecf_contender *const best = least(runs, key);
    size_t conserving = 0;
    for (size_t i = 0; i < runs->count; i++)
        conserving += ecf_result_final(runs->at[i].run, key) < ECF_ROUND_OFF_DRIFT;
    ecf_string headline = {"Every run broke down"};
    if (conserving > 1)
        headline = ecf_format("%zu fluxes keep the %s to round-off", conserving, kept);
    else if (best && conserving == 1)
        headline = ecf_format("%s keeps the %s to round-off", best->label, kept);
    else if (best)
        headline = name_least(runs, key, has_budget ? "entropy residual" : "entropy drift");
    return headline;
}

static void write_verdict(const lineup *runs, size_t finished, ecf_page *page)
{
    const ecf_settings *const settings = &runs->at->run->settings;
    const ecf_case *definition = NULL;
    const bool from_case =
        !*settings->initial && ecf_case_find(settings->case_name, &definition, NULL) == ECF_OK;
    ecf_string notes = {""};
    if (is_in_equilibrium(runs) && finished > 0)
        ecf_append(&notes, " %s.", name_least(runs, "pressure_error", "pressure error").text);
    if (ecf_has_entropy_budget(runs->at->run))
        ecf_append(&notes, " " ECF_RESIDUAL_LEGEND);
    if (!settings->relaxation)
        ecf_append(&notes,
                   " Each drift includes the integrator's share, which --relaxation removes.");
    if (runs->dissipative)
        ecf_append(&notes, " Dissipation is meant to produce entropy.");
    if (from_case && definition->source)
        ecf_append(&notes, " The case's source changes entropy too.");
    ecf_page_verdict(page, finished == runs->count ? ECF_TONE_PLAIN : ECF_TONE_BAD,
                     headline_of(runs, from_case && definition->jumps).text,
                     "%zu of %zu runs reached the end.%s", finished, runs->count, notes.text);
}

/* ---- The table ------------------------------------------------------------------------------- */

static json_t *row_of(const ecf_contender *contender)
{
    const ecf_result *const run = contender->run;
    const bool finished = ecf_result_finished(run);
    json_t *const row =
        json_pack("{so so sb so so}", "flux", ecf_json_text(contender->flux), "dissipation",
                  ecf_json_text(contender->dissipation), "finished", finished, "cause",
                  ecf_json_text(finished ? NULL : ecf_result_cause(run)), "command",
                  ecf_json_text(run->command));
    for (size_t column = 0; column < ECF_COUNT(columns); column++)
        ecf_json_set_number(row, columns[column].key, ecf_result_number(run, columns[column].key));
    ecf_json_set_number(row, "entropy_residual", ecf_result_number(run, "entropy_residual"));
    for (int face = 0; face < FACES; face++)
        for (size_t load = 0; load < ECF_COUNT(loads) && is_wall(run, face); load++) {
            const ecf_string key = load_key(load, face);
            ecf_json_set_number(row, key.text, ecf_result_number(run, key.text));
        }
    return row;
}

static void write_table(const lineup *runs, const bool *shown, const char *caption, ecf_page *page)
{
    ecf_string headings = ecf_format("Flux%s", runs->dissipative ? "|Dissipation" : "");
    for (size_t column = 0; column < ECF_COUNT(columns); column++)
        if (shown[column])
            ecf_append(&headings, "|>%s", columns[column].heading);
    ecf_page_table(page, caption, headings.text);
    for (const ecf_contender *at = runs->at; at < runs->at + runs->count; at++) {
        ecf_page_cell_flux(page, at->flux);
        if (runs->dissipative)
            ecf_page_cell_code(page, at->dissipation);
        for (size_t column = 0; column < ECF_COUNT(columns); column++)
            if (shown[column])
                ecf_page_cell_number(page, ecf_result_number(at->run, columns[column].key), 3);
    }
}

/* The errors get a table of their own if one would be too wide. */
static void write_tables(const lineup *runs, const json_t *rows, ecf_page *page)
{
    size_t width = runs->dissipative;
    for (size_t column = 0; column < ECF_COUNT(columns); column++)
        width += has_column(rows, column);
    bool first[ECF_COUNT(columns)], second[ECF_COUNT(columns)];
    for (size_t column = 0; column < ECF_COUNT(columns); column++) {
        second[column] =
            has_column(rows, column) && columns[column].is_error && width > WIDEST_TABLE;
        first[column] = has_column(rows, column) && !second[column];
    }
    write_table(runs, first,
                "Each run at its end, or at its last physical step. The cost is that of a point "
                "and stage in this one run.",
                page);
    if (width > WIDEST_TABLE)
        write_table(runs, second,
                    "The relative errors against the exact solution. A wall's load is its mean "
                    "over the second half of the run.",
                    page);
    for (const ecf_contender *at = runs->at; at < runs->at + runs->count; at++)
        if (!ecf_result_finished(at->run))
            ecf_page_paragraph(page, "%s: %s.", at->label, ecf_result_cause(at->run));
}

static void print_numbers(const json_t *rows, const json_t *row)
{
    for (size_t column = 0; column < ECF_COUNT(columns); column++) {
        if (!has_column(rows, column))
            continue;
        const int room = (int)fmax(10, (double)strlen(columns[column].key));
        const double value = ecf_json_get_number(row, columns[column].key);
        if (!row || isnan(value))
            printf("  %*s", room, row ? "-" : columns[column].key);
        else
            printf("  %*.4g", room, value);
    }
    putchar('\n');
}

void ecf_print_comparison(const json_t *json)
{
    const json_t *const rows = json_object_get(json, "fluxes");
    int width = 4;
    for (size_t i = 0; i < json_array_size(rows); i++)
        width =
            (int)fmax(width, (double)strlen(ecf_json_get_text(json_array_get(rows, i), "flux")));
    printf("%-*s%s", width, "flux", has_dissipation(rows) ? "  dissipation" : "");
    print_numbers(rows, NULL);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        printf("%-*s", width, ecf_json_get_text(row, "flux"));
        if (has_dissipation(rows))
            printf("  %-11s", ecf_json_get_text(row, "dissipation"));
        print_numbers(rows, row);
        if (*ecf_json_get_text(row, "cause"))
            printf("  %s\n", ecf_json_get_text(row, "cause"));
    }
}

/* ---- Figures --------------------------------------------------------------------------------- */

static void plot_all(ecf_figure *figure, const lineup *runs, const char *title,
                     const ecf_history_plot *quantity)
{
    ecf_history_panel(figure, title, quantity);
    for (const ecf_contender *at = runs->at; at < runs->at + runs->count; at++)
        ecf_plot_history(figure, at->run, quantity, (ecf_series){.label = at->label});
}

/* A run that broke down is at another time, so it is drawn only if all did. */
static void write_profiles(const lineup *runs, ecf_page *page)
{
    const ecf_contender *const finisher = least(runs, "time");
    const ecf_contender *const first = finisher ? finisher : runs->at;
    if (ecf_result_array(first->run, "profile", "x").count == 0)
        return;
    ecf_figure *const figure = ecf_figure_create("profiles", 2);
    for (ecf_profile_quantity quantity = 0; quantity < ECF_PROFILE_COUNT; quantity++) {
        ecf_profile_panel(figure, NULL, first->run, quantity);
        for (const ecf_contender *at = runs->at; at < runs->at + runs->count; at++)
            if (!finisher || ecf_result_finished(at->run))
                ecf_plot_profile(figure, at->run, quantity, (ecf_series){.label = at->label});
    }
    const bool has_exact = ecf_result_array(first->run, "exact", "x").count > 0;
    ecf_page_figure(
        page, figure, ecf_document_command(), "%s%s%s. %s ends at t = %g s.",
        finisher ? "The last profile of each run that finished"
                 : "The last physical profile of each run",
        first->run->settings.cells.dims > 1 ? ", from face to face through the first node" : "",
        has_exact ? ", over the exact solution" : "", first->label,
        ecf_result_number(first->run, "time"));
}

static void write_loads(const lineup *runs, ecf_page *page)
{
    ecf_figure *figure = NULL;
    for (int face = 0; face < FACES; face++)
        for (size_t load = 0; load < ECF_COUNT(loads) && is_wall(runs->at->run, face); load++) {
            const ecf_string key = load_key(load, face);
            figure = figure ? figure : ecf_figure_create("wall-loads", 2);
            plot_all(figure, runs, key.text,
                     &(ecf_history_plot){.key = key.text, .axis = {.label = loads[load].label}});
        }
    if (figure)
        ecf_page_figure(page, figure, ecf_document_command(),
                        "The mean shear and heat flux of each no-slip wall.");
}

static void write_histories(const lineup *runs, ecf_page *page)
{
    ecf_figure *figure;
    if (is_in_equilibrium(runs)) {
        figure = ecf_figure_create("pressure-error", 1);
        plot_all(figure, runs, NULL, &ecf_pressure_error_plot);
        ecf_page_figure(
            page, figure, ecf_document_command(),
            "The flow starts with uniform pressure and velocity, so its pressure should "
            "stay at p₀. This is the largest error of any node so far.");
    }

    figure = ecf_figure_create("entropy-drift", 1);
    plot_all(figure, runs, NULL, &ecf_entropy_drift_plot);
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Entropy drift; t_ref = %g s. " ECF_DRIFT_LEGEND,
                    ecf_result_number(runs->at->run, "t_ref"));

    if (ecf_has_entropy_budget(runs->at->run)) {
        figure = ecf_figure_create("entropy-residual", 1);
        plot_all(figure, runs, NULL, &ecf_entropy_residual_plot);
        ecf_page_figure(page, figure, ecf_document_command(),
                        ECF_RESIDUAL_LEGEND
                        " So it is the share of the flux, of the integrator and of any source.");
    }

    figure = ecf_figure_create("fluctuations", 2);
    plot_all(figure, runs, NULL, &ecf_temperature_rms_plot);
    plot_all(figure, runs, NULL, &ecf_density_rms_plot);
    plot_all(figure, runs, NULL, &ecf_pressure_rms_plot);
    plot_all(figure, runs, NULL, &ecf_kinetic_energy_plot);
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Standard deviations over the nodes of temperature, density and pressure (its "
                    "largest so far), and the change of kinetic energy.");
}

int ecf_write_comparison(const ecf_contender *contenders, size_t count, ecf_page *page,
                         json_t *json)
{
    json_t *const rows = json_array();
    size_t finished = 0;
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(rows, row_of(&contenders[i]));
        finished += ecf_result_finished(contenders[i].run);
    }
    const lineup runs = {contenders, count, has_dissipation(rows)};
    write_verdict(&runs, finished, page);
    write_tables(&runs, rows, page);
    json_object_set_new(json, "fluxes", rows);
    write_profiles(&runs, page);
    write_histories(&runs, page);
    write_loads(&runs, page);
    ecf_document_settings(page, json, contenders->run);
    return finished == count ? ECF_EXIT_SUCCESS : ECF_EXIT_BROKEN;
}
