#include "verify/report/study.h"

#include "settings/case_file.h"
#include "verify/report/case_files.h"

#include <math.h>
#include <string.h>

extern const ecf_study ecf_convergence_study, ecf_density_wave_study, ecf_shear_layer_study,
    ecf_taylor_green_study, ecf_family_study, ecf_pole_study, ecf_offset_study, ecf_pressure_study,
    ecf_equilibrium_study, ecf_breakdown_study, ecf_survival_study, ecf_tubes_study, ecf_gas_study,
    ecf_cost_study, ecf_strong_tubes_study, ecf_blast_study, ecf_walls_study, ecf_channel_study,
    ecf_transition_study;

static const ecf_study *const studies[] = {
    &ecf_convergence_study,  &ecf_density_wave_study, &ecf_shear_layer_study,
    &ecf_taylor_green_study, &ecf_family_study,       &ecf_pole_study,
    &ecf_offset_study,       &ecf_pressure_study,     &ecf_equilibrium_study,
    &ecf_breakdown_study,    &ecf_survival_study,     &ecf_tubes_study,
    &ecf_strong_tubes_study, &ecf_blast_study,        &ecf_walls_study,
    &ecf_channel_study,      &ecf_transition_study,   &ecf_gas_study,
    &ecf_cost_study,
};

const char *const ecf_study_fluxes[] = {"ec", "ec-dg", "ec-nodal", "ranocha", "aec0", "keep"};
const char *const ecf_study_gases[] = {"vdw", "pr-paper"};
const char *const ecf_study_gas_titles[] = {"van der Waals", "Peng-Robinson"};

const char *const ecf_long_wave_words[] = {"case=density-wave order=2 dt=1.25e-5",
                                           "case=density-wave order=4 dt=5e-6"};
const char *const ecf_shear_layer_words[] = {"case=shear-layer order=4",
                                             "case=shear-layer order=2"};

const ecf_study *ecf_study_at(size_t index)
{
    return index < ECF_COUNT(studies) ? studies[index] : NULL;
}

static ecf_status read_case_file(const char *path, ecf_settings *settings, ecf_error *error)
{
    for (const ecf_case_file *file = ecf_case_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return ecf_case_file_parse(file->text, path, settings, error);
    return ECF_FAIL(error, ECF_INVALID, "'%s' was not built into this program", path);
}

/* `path` is NULL if the words say it all. */
static const ecf_result *ask(ecf_report *report, ecf_request request, const char *path,
                             const char *format, va_list arguments)
{
    const char *const words = ecf_pool_vformat(&report->results->pool, format, arguments);
    ecf_settings settings = {0};
    ecf_error error;
    ecf_status status = path ? read_case_file(path, &settings, &error) : ECF_OK;
    if (status == ECF_OK)
        status = ecf_settings_set_all(&settings, &error, "%s", words);
    ecf_results_note_status(report->results, status, &error);
    return ecf_results_get(report->results, &settings, request);
}

const ecf_result *ecf_study_run(ecf_report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const ecf_result *const result = ask(report, (ecf_request){0}, NULL, format, arguments);
    va_end(arguments);
    return result;
}

const ecf_result *ecf_study_ask(ecf_report *report, ecf_request request, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const ecf_result *const result = ask(report, request, NULL, format, arguments);
    va_end(arguments);
    return result;
}

const ecf_result *ecf_study_file(ecf_report *report, ecf_request request, const char *path,
                                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const ecf_result *const result = ask(report, request, path, format, arguments);
    va_end(arguments);
    return result;
}

ecf_spread ecf_study_timing(ecf_report *report, const char *words, const char *key, int rounds)
{
    double values[ECF_MOST_ROUNDS];
    for (int round = 0; round < rounds; round++)
        values[round] = ecf_result_final(
            ecf_study_ask(report, (ecf_request){.round = round + 1}, "%s", words), key);
    return ecf_spread_of(values, (size_t)rounds);
}

ecf_refinement ecf_study_ladder(ecf_report *report, const char *words,
                                const int cells[ECF_STUDY_GRIDS], int gas, int flux, int order)
{
    ecf_refinement refinement = {
        .flux = ecf_study_fluxes[flux], .order = order, .count = ECF_STUDY_GRIDS};
    for (size_t i = 0; i < refinement.count; i++)
        refinement.runs[i] = ecf_study_run(report, "%s eos=%s flux=%s order=%d cells=%d", words,
                                           ecf_study_gases[gas], refinement.flux, order, cells[i]);
    ecf_refinement_judge(&refinement);
    return refinement;
}

ecf_refinements ecf_study_ladders(ecf_report *report, const char *words,
                                  const int cells[ECF_STUDY_GRIDS])
{
    ecf_refinements refinements;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int step = 0; step < ECF_STUDY_ORDERS; step++)
            for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
                refinements.of[gas][step][flux] =
                    ecf_study_ladder(report, words, cells, gas, flux, 2 * step + 2);
    return refinements;
}

ecf_figure *ecf_conservative_ladders_figure(const char *name, const ecf_refinements *refinements)
{
    ecf_figure *const figure = ecf_figure_create(name, 2);
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        ecf_refinement chosen[ECF_STUDY_ORDERS * ECF_STUDY_FIRST_RIVAL];
        for (size_t i = 0; i < ECF_COUNT(chosen); i++)
            chosen[i] = refinements->of[gas][i / ECF_STUDY_FIRST_RIVAL][i % ECF_STUDY_FIRST_RIVAL];
        ecf_plot_refinements(figure, ecf_study_gas_titles[gas], chosen, ECF_COUNT(chosen));
    }
    return figure;
}

void ecf_study_order_table(ecf_report *report, const ecf_refinements *refinements,
                           const char *caption, int passed[ECF_STUDY_FLUXES])
{
    ecf_page_table(report->page, caption, "Flux|>vdw, 2|>4|>6|>8|>pr-paper, 2|>4|>6|>8");
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        passed[flux] = 0;
        ecf_page_cell_flux(report->page, ecf_study_fluxes[flux]);
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
            for (int step = 0; step < ECF_STUDY_ORDERS; step++) {
                ecf_refinement_cell(report->page, &refinements->of[gas][step][flux]);
                passed[flux] += ecf_refinement_passes(&refinements->of[gas][step][flux]);
            }
    }
}

void ecf_study_orders(ecf_report *report, const ecf_refinements *refinements, ecf_score score)
{
    int passed[ECF_STUDY_FLUXES];
    ecf_study_order_table(
        report, refinements,
        "The order observed between the two finest grids above round-off. It "
        "passes within 0.25 of the design order, or 0.6 at order 8; red misses it.",
        passed);
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        report->findings.scores[flux][score] = passed[flux];
}

ecf_lineup ecf_study_lineup(ecf_report *report, const char *const words[ECF_STUDY_GASES])
{
    ecf_lineup runs;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
            runs.of[gas][flux] = ecf_study_run(report, "%s eos=%s flux=%s", words[gas],
                                               ecf_study_gases[gas], ecf_study_fluxes[flux]);
    return runs;
}

void ecf_plot_lineup(ecf_figure *figure, const ecf_lineup *runs, int gas, const char *title,
                     const ecf_history_plot *quantity)
{
    char usual[64];
    snprintf(usual, sizeof usual, "%s, order %d", ecf_study_gas_titles[gas],
             (int)runs->of[gas][0]->settings.order);
    ecf_history_panel(figure, title ? title : usual, quantity);
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        ecf_plot_history(figure, runs->of[gas][flux], quantity,
                         (ecf_series){.label = ecf_study_fluxes[flux]});
}

double ecf_lineup_drift(const ecf_lineup *runs, int flux)
{
    return ecf_larger(ecf_drift_of(runs->of[0][flux]), ecf_drift_of(runs->of[1][flux]));
}

double ecf_lineup_least_rival_drift(const ecf_lineup *runs)
{
    double least = INFINITY;
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++)
        for (int flux = ECF_STUDY_FIRST_RIVAL; flux < ECF_STUDY_FLUXES; flux++)
            least = ecf_smaller(least, ecf_drift_of(runs->of[gas][flux]));
    return least;
}

void ecf_study_drift_table(ecf_report *report, const ecf_lineup *runs)
{
    ecf_page *const page = report->page;
    ecf_page_table(page, "Entropy drift, at its largest and with its sign at the end.",
                   "Flux|>Largest, vdw|>At the end, vdw|>Largest, pr-paper|>At the end, pr-paper");
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        ecf_page_cell_flux(page, ecf_study_fluxes[flux]);
        for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
            const ecf_result *const run = runs->of[gas][flux];
            ecf_page_cell_number(page, ecf_result_number(run, "entropy_drift_max"), 2);
            if (ecf_result_finished(run))
                ecf_page_cell_number(page, ecf_result_number(run, "entropy_drift"), 2);
            else
                ecf_page_cell_badge(page, ECF_TONE_BAD,
                                    ECF_STUDY_TEXT(report, "broke down at %s",
                                                   ecf_pretty(ecf_time_reached(run), 3).text));
        }
    }
}

void ecf_study_drifts(ecf_report *report, const ecf_lineup *runs, ecf_score score)
{
    ecf_study_drift_table(report, runs);
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        report->findings.scores[flux][score] = ecf_lineup_drift(runs, flux);
}

void ecf_study_claim(ecf_report *report, const char *claim, ecf_claim_verdict verdict,
                     const char *format, ...)
{
    ecf_findings *const findings = &report->findings;
    if (findings->claim_count == ECF_MOST_CLAIMS) {
        ecf_results_note_status(report->results, ECF_INVALID,
                                &(ecf_error){"the studies note more than ECF_MOST_CLAIMS claims"});
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    findings->claims[findings->claim_count++] =
        (ecf_claim){claim, ecf_pool_vformat(&report->results->pool, format, arguments), verdict};
    va_end(arguments);
}

void ecf_study_check(ecf_report *report, const char *statement, bool passes, const char *format,
                     ...)
{
    ecf_findings *const findings = &report->findings;
    if (findings->check_count == ECF_MOST_CHECKS) {
        ecf_results_note_status(report->results, ECF_INVALID,
                                &(ecf_error){"the studies note more than ECF_MOST_CHECKS checks"});
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *const measured = ecf_pool_vformat(&report->results->pool, format, arguments);
    va_end(arguments);
    findings->checks[findings->check_count++] =
        (ecf_study_outcome){report->study->name, statement, measured, passes};
    ecf_page_verdict(report->page, passes ? ECF_TONE_GOOD : ECF_TONE_BAD,
                     passes ? "Passed" : "Failed", "%s %s", statement, measured);
}

void ecf_study_offer(ecf_report *report, ecf_use use, ecf_candidate candidate, const char *format,
                     ...)
{
    size_t *const count = &report->findings.candidate_counts[use];
    if (*count == ECF_MOST_CANDIDATES) {
        ecf_results_note_status(
            report->results, ECF_INVALID,
            &(ecf_error){"a row of the guide has more than ECF_MOST_CANDIDATES candidates"});
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    candidate.measured = ecf_pool_vformat(&report->results->pool, format, arguments);
    va_end(arguments);
    report->findings.candidates[use][(*count)++] = candidate;
}

const char *ecf_study_command(ecf_report *report, const ecf_result *example)
{
    return ECF_STUDY_TEXT(report, "ecflux-verify report --only %s%s%s", report->study->name,
                          example ? "\n" : "", example ? example->command : "");
}
