/* ecflux-verify compare: several fluxes on a user's own case, gas and settings. */
#include "verify/compare/command.h"

#include "text/json.h"
#include "verify/studies/document.h"

#include <math.h>
#include <string.h>

typedef struct {
    ecf_settings settings;
    ecf_option_list fluxes;
} choices;

/* The columns of the table, the JSON and the printed summary. */
static const char *const columns[] = {"time",        "entropy_drift_max", "energy_drift",
                                      "error_rho_e", "temperature_rms",   "ns_per_point_stage"};
static const char headings[] =
    "Flux|>Time (s)|>Largest entropy drift|>Energy drift|>Error of ρe|>RMS of T (K)|>Cost (ns)";

/* Each runs alone, because its cost is shown. */
static const ecf_result *run_of(const choices *chosen, ecf_results *results, size_t flux)
{
    ecf_settings settings = chosen->settings;
    ecf_error error;
    ecf_results_note_status(
        results, ecf_document_set_flux(&settings, chosen->fluxes.items[flux], &error), &error);
    return ecf_results_get(results, &settings, (ecf_request){.round = 1});
}

static void write_verdict(const choices *chosen, const ecf_result *const *runs, size_t finished,
                          ecf_page *page)
{
    size_t best = 0, conserving = 0;
    for (size_t i = 0; i < chosen->fluxes.count; i++) {
        if (ecf_drift_of(runs[i]) < ecf_drift_of(runs[best]) || !ecf_result_finished(runs[best]))
            best = i;
        conserving += ecf_drift_of(runs[i]) < ECF_ROUND_OFF_DRIFT;
    }
    const ecf_case *definition = NULL;
    const bool has_source =
        ecf_case_find(chosen->settings.case_name, &definition, NULL) == ECF_OK &&
        definition->source;
    char headline[256] = "Every run broke down";
    if (conserving > 1)
        snprintf(headline, sizeof headline, "%zu fluxes keep the entropy to round-off", conserving);
    else if (conserving == 1)
        snprintf(headline, sizeof headline, "%s keeps the entropy to round-off",
                 chosen->fluxes.items[best]);
    else if (finished > 0)
        snprintf(headline, sizeof headline, "%s has the least entropy drift, %s",
                 chosen->fluxes.items[best], ECF_ROUNDED(ecf_drift_of(runs[best])));
    ecf_page_verdict(
        page, finished == chosen->fluxes.count ? ECF_TONE_PLAIN : ECF_TONE_BAD, headline,
        "%zu of %zu runs reached the end.%s%s", finished, chosen->fluxes.count,
        runs[0]->settings.relaxation
            ? ""
            : " Each drift includes the integrator's share, which --relaxation removes.",
        has_source ? " The case's source changes entropy too." : "");
}

static json_t *write_table(const choices *chosen, const ecf_result *const *runs, ecf_page *page)
{
    ecf_page_table(page,
                   "Each run at its end, or at its last physical step. The cost is that of a point "
                   "and stage in this one run.",
                   headings);
    json_t *const rows = json_array();
    for (size_t i = 0; i < chosen->fluxes.count; i++) {
        const bool finished = ecf_result_finished(runs[i]);
        json_t *const row =
            json_pack("{so sb so so}", "flux", ecf_json_text(chosen->fluxes.items[i]), "finished",
                      finished, "cause", ecf_json_text(finished ? NULL : ecf_result_cause(runs[i])),
                      "command", ecf_json_text(runs[i]->command));
        ecf_page_cell_flux(page, chosen->fluxes.items[i]);
        for (size_t column = 0; column < ECF_COUNT(columns); column++) {
            const double value = ecf_result_number(runs[i], columns[column]);
            ecf_page_cell_number(page, value, 3);
            ecf_json_set_number(row, columns[column], value);
        }
        json_array_append_new(rows, row);
    }
    for (size_t i = 0; i < chosen->fluxes.count; i++)
        if (!ecf_result_finished(runs[i]))
            ecf_page_paragraph(page, "%s: %s.", chosen->fluxes.items[i], ecf_result_cause(runs[i]));
    return rows;
}

static void plot_all(ecf_figure *figure, const choices *chosen, const ecf_result *const *runs,
                     const ecf_history_plot *quantity)
{
    ecf_history_panel(figure, NULL, quantity);
    for (size_t i = 0; i < chosen->fluxes.count; i++)
        ecf_plot_history(figure, runs[i], quantity, (ecf_series){.label = chosen->fluxes.items[i]});
}

static void write_figures(const choices *chosen, const ecf_result *const *runs, ecf_page *page)
{
    ecf_figure *figure = ecf_figure_create("entropy-drift", 1);
    plot_all(figure, chosen, runs, &ecf_entropy_drift_plot);
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Entropy drift; t_ref = %g s. " ECF_DRIFT_LEGEND,
                    ecf_result_number(runs[0], "t_ref"));

    figure = ecf_figure_create("fluctuations", 2);
    plot_all(figure, chosen, runs, &ecf_temperature_rms_plot);
    plot_all(figure, chosen, runs, &ecf_density_rms_plot);
    plot_all(figure, chosen, runs, &ecf_pressure_rms_plot);
    plot_all(figure, chosen, runs, &ecf_kinetic_energy_plot);
    ecf_page_figure(page, figure, ecf_document_command(),
                    "Standard deviations over the nodes of temperature, density and pressure (its "
                    "largest so far), and the change of kinetic energy.");
}

static int write_comparison(const void *context, ecf_results *results, ecf_page *page, json_t *json)
{
    const choices *const chosen = context;
    const ecf_result *runs[ECF_COUNT(chosen->fluxes.items)] = {run_of(chosen, results, 0)};
    size_t finished = 0;
    for (size_t i = 0; i < chosen->fluxes.count; i++) {
        runs[i] = run_of(chosen, results, i);
        finished += ecf_result_finished(runs[i]);
    }
    write_verdict(chosen, runs, finished, page);
    json_object_set_new(json, "fluxes", write_table(chosen, runs, page));
    write_figures(chosen, runs, page);
    ecf_document_settings(page, json, runs[0]);
    return finished == chosen->fluxes.count ? ECF_EXIT_SUCCESS : ECF_EXIT_BROKEN;
}

static void print_comparison(const json_t *json)
{
    const json_t *const rows = json_object_get(json, "fluxes");
    int width = 4;
    for (size_t i = 0; i < json_array_size(rows); i++)
        width =
            (int)fmax(width, (double)strlen(ecf_json_get_text(json_array_get(rows, i), "flux")));
    printf("%-*s", width, "flux");
    for (size_t column = 0; column < ECF_COUNT(columns); column++)
        printf("  %10s", columns[column]);
    putchar('\n');
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        printf("%-*s", width, ecf_json_get_text(row, "flux"));
        for (size_t column = 0; column < ECF_COUNT(columns); column++) {
            const int room = (int)fmax(10, (double)strlen(columns[column]));
            const double value = ecf_json_get_number(row, columns[column]);
            if (isnan(value))
                printf("  %*s", room, "-");
            else
                printf("  %*.4g", room, value);
        }
        putchar('\n');
        if (*ecf_json_get_text(row, "cause"))
            printf("  %s\n", ecf_json_get_text(row, "cause"));
    }
}

static int run(const ecf_arguments *arguments)
{
    static const char *const usual[] = {"ec", "ec-dg", "ranocha", "aec0", "keep", NULL};
    choices chosen;
    ecf_error error;
    ecf_status status = ecf_document_case(arguments, &chosen.settings, &error);
    if (status == ECF_OK)
        status = ecf_document_fluxes(arguments, usual, &chosen.fluxes, &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    const ecf_document document = {
        .name = "compare",
        .title = "Comparison of fluxes",
        .subtitle = arguments->operands[0],
        .folder = ecf_option_text(arguments, "out"),
        .write = write_comparison,
        .context = &chosen,
        .print = print_comparison,
    };
    return ecf_document_make(arguments, &document);
}

int ecf_compare_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"flux", "NAME[,...]",
         "The fluxes or plug-ins. The default is ec,ec-dg,ranocha,aec0,keep. --mass-flux and "
         "--switch-threshold apply to ec alone."},
        {"out", "DIR", "Write index.html, compare.json, figures/ and runs/ into DIR."},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-verify compare",
        .operands = "CASE|FILE.ini",
        .summary = "Run one case with several fluxes, and plot them together.",
        .description =
            "It compares the drift of entropy and energy, the error where there is an exact "
            "solution, the fluctuations and the cost. The runs go one at a time.\n"
            "A run that breaks down is drawn as far as it got, and the exit status is then 3.",
        .examples = "ecflux-verify compare shear-layer --eos vdw --end-time 0.01 --out compare\n"
                    "ecflux-verify compare taylor-green --cells 16 --steps 50 --relaxation "
                    "--flux ec-dg,keep --json\n",
        .min_operands = 1,
        .max_operands = 1,
        .options = options,
        .settings = ECF_KEYS_PHYSICS,
        .run = run,
    };
    return ecf_document_main(&command, argc, argv);
}
