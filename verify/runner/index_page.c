/* index.html: the verdict, then what failed, then each group with its gates and figures. */
#include "verify/runner/index_page.h"

#include "text/json.h"
#include "verify/runner/figures.h"
#include "verify/runner/results.h"

#include <float.h>
#include <math.h>
#include <string.h>

static ecf_tone tone_of(const json_t *check)
{
    if (ecf_result_is(check, "verdict", "pass"))
        return ECF_TONE_GOOD;
    if (ecf_result_is(check, "verdict", "known limit") || ecf_result_is(check, "verdict", "waived"))
        return ECF_TONE_CAUTION;
    return ECF_TONE_BAD;
}

static void add_verdict(ecf_page *page, const json_t *results)
{
    const double failed = ecf_json_get_number(results, "failed");
    const double not_selected = ecf_json_get_number(results, "not_selected");
    const double waived = ecf_json_get_number(results, "waived");
    ecf_tone tone = ECF_TONE_GOOD;
    ecf_string headline =
        ecf_format(not_selected > 0 ? "The selected checks pass" : "Every gate passes");
    if (failed != 0) {
        tone = ECF_TONE_BAD;
        headline = ecf_format("Verification failed");
    } else if (waived > 0) {
        tone = ECF_TONE_CAUTION;
        headline = ecf_format("No check fails, with %g waived", waived);
    }
    const ecf_string waivers = ecf_format(" %g were waived,", waived);
    ecf_page_verdict(
        page, tone, headline.text,
        "Checks: %g passed, %g failed,%s and %g reproduced a known limit of the method.",
        ecf_json_get_number(results, "passed"), failed, waived > 0 ? waivers.text : "",
        ecf_json_get_number(results, "known_limits"));
    if (ecf_json_get_number(results, "exact") > 0)
        ecf_page_paragraph(page,
                           "Of the passes, %g are exact: the scheme solves the case to round-off, "
                           "so it shows no order.",
                           ecf_json_get_number(results, "exact"));
    if (json_object_get(results, "need_own_gas"))
        ecf_page_paragraph(page, ECF_NEED_OWN_GAS " %s.",
                           ecf_json_get_text(results, "need_own_gas"));
    for (const char *line = ecf_json_get_text(results, "not_covered"); *line;) {
        const int length = (int)strcspn(line, "\n");
        ecf_page_paragraph(page, "Not covered: %.*s", length, line);
        line += length + (line[length] == '\n');
    }
    if (not_selected > 0)
        ecf_page_paragraph(page, "--only left out %g other checks.", not_selected);

    const char *name;
    const json_t *claimed;
    json_object_foreach (json_object_get(json_object_get(results, "subject"), "claims"), name,
                         claimed) {
        const bool said_below =
            strcmp(name, "entropy conservation") == 0 && ecf_claims_perfect_gas_alone(results);
        if (!json_is_true(claimed) && !said_below)
            ecf_page_paragraph(page, "The flux does not claim %s, so no gate demands it.", name);
    }
    if (ecf_claims_perfect_gas_alone(results))
        ecf_page_paragraph(page, ECF_PERFECT_GAS_ALONE);
}

static void add_coverage(ecf_page *page, const json_t *coverage)
{
    ecf_page_section(page, "What was covered");
    ecf_page_table(page, NULL, "Covered|By");
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        const json_t *const entry = json_array_get(coverage, i);
        ecf_page_cell(page, "%s", ecf_json_get_text(entry, "text"));
        ecf_page_cell(page, "%s", ecf_coverage_source(entry).text);
    }
}

static bool is_exact(const json_t *check)
{
    return json_is_true(json_object_get(check, "exact"));
}

static void add_measurement(ecf_page *page, const json_t *check)
{
    const double limit = ecf_json_get_number(check, "limit");
    ecf_page_cell_number(page, ecf_json_get_number(check, "value"), 3);
    if (json_object_get(check, "or_higher"))
        ecf_page_cell(page, "≥\u00a0%g", limit - ecf_json_get_number(check, "tolerance"));
    else if (ecf_result_is(check, "bound", "order"))
        ecf_page_cell(page, "%g\u00a0±\u00a0%g", limit, ecf_json_get_number(check, "tolerance"));
    else
        ecf_page_cell(page, "%s\u00a0%s", ecf_result_is(check, "bound", "at most") ? "≤" : "≥",
                      ecf_pretty(limit, limit > 0.1 && limit < 1 ? 2 : 1).text);
    ecf_page_cell_badge(page, tone_of(check),
                        is_exact(check) ? "exact" : ecf_json_get_text(check, "verdict"));
}

static void add_failures(ecf_page *page, const json_t *checks)
{
    ecf_page_section(page, "Failures");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *const check = json_array_get(checks, i);
        if (tone_of(check) != ECF_TONE_BAD)
            continue;
        ecf_page_subsection(page, ecf_json_get_text(check, "name"));
        ecf_page_paragraph(page, "Measured %s against a limit of %s: %s.",
                           ecf_pretty(ecf_json_get_number(check, "value"), 3).text,
                           ecf_json_get_text(check, "limit_text"),
                           ecf_json_get_text(check, "quantity"));
        ecf_page_code(page, ecf_json_get_text(check, "detail"));
        ecf_page_code(page, ecf_json_get_text(check, "rerun"));
    }
}

static void add_waivers(ecf_page *page, const json_t *checks)
{
    ecf_page_section(page, "Waived");
    ecf_page_table(page, "These checks ran, and --waive keeps them out of the verdict.",
                   "Check|>Measured|>Limit|Verdict|Without the waiver|Reason given");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *const check = json_array_get(checks, i);
        if (!ecf_result_is(check, "verdict", "waived"))
            continue;
        ecf_page_cell(page, "%s", ecf_json_get_text(check, "name"));
        add_measurement(page, check);
        ecf_page_cell(page, "%s", ecf_json_get_text(check, "unwaived_verdict"));
        ecf_page_cell(page, "%s", ecf_json_get_text(check, "waiver"));
    }
}

static void add_known_limits(ecf_page *page, const json_t *checks)
{
    ecf_page_section(page, "Known limits");
    ecf_page_paragraph(page, "These checks miss their limit because of the method, not the code. "
                             "In the gates' own gases, each fails if its limit stops reproducing.");
    const json_t *previous = NULL;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *const check = json_array_get(checks, i);
        if (!ecf_result_is(check, "verdict", "known limit"))
            continue;
        const char *const cause = ecf_json_get_text(check, "known_limit");
        if (!ecf_result_is(previous, "known_limit", cause))
            ecf_page_table(page, cause, "Check|>Measured|>Limit|Verdict|Numbers");
        ecf_page_cell(page, "%s", ecf_json_get_text(check, "name"));
        add_measurement(page, check);
        ecf_page_cell(page, "%s", ecf_json_get_text(check, "detail"));
        previous = check;
    }
}

/* Ranks the checks of one gate: 1 is at the limit, and a failure and then a waiver come first. */
static double share_of_limit(const json_t *check)
{
    const double value = ecf_json_get_number(check, "value");
    const double limit = ecf_json_get_number(check, "limit");
    if (tone_of(check) == ECF_TONE_BAD)
        return INFINITY;
    if (ecf_result_is(check, "verdict", "waived"))
        return DBL_MAX;
    if (is_exact(check) || json_is_true(json_object_get(check, "within_accuracy")))
        return -1;
    if (json_object_get(check, "or_higher"))
        return limit / value;
    if (ecf_result_is(check, "bound", "order"))
        return fabs(value - limit) / ecf_json_get_number(check, "tolerance");
    return ecf_result_is(check, "bound", "at most") ? value / limit : limit / value;
}

static void add_gate(ecf_page *page, const json_t *checks, size_t first, size_t end)
{
    const json_t *worst = json_array_get(checks, first);
    for (size_t i = first + 1; i < end; i++)
        if (share_of_limit(json_array_get(checks, i)) > share_of_limit(worst))
            worst = json_array_get(checks, i);
    ecf_page_cell(page, "%s", ecf_json_get_text(worst, "gate"));
    ecf_page_cell(page, "%s", ecf_json_get_text(worst, "quantity"));
    ecf_page_cell(page, "%zu", end - first);
    add_measurement(page, worst);
    ecf_page_cell(page, "%s", ecf_json_get_text(worst, "reason"));
}

static void add_group(ecf_page *page, const json_t *results, size_t first, size_t end)
{
    const json_t *const checks = json_object_get(results, "checks");
    ecf_page_section(page, ecf_json_get_text(json_array_get(checks, first), "group_title"));
    ecf_page_table(page, NULL, "Gate|Quantity|>Checks|>Worst|>Limit|Verdict|Reason for the limit");
    for (size_t i = first, gate_end; i < end; i = gate_end) {
        gate_end = ecf_results_run_end(checks, i, "gate");
        add_gate(page, checks, i, gate_end);
    }
    ecf_page_fold(page, "Every check");
    ecf_page_table(page, NULL, "Check|>Measured|>Limit|Verdict");
    for (size_t i = first; i < end; i++) {
        ecf_page_cell_code(page, ecf_json_get_text(json_array_get(checks, i), "name"));
        add_measurement(page, json_array_get(checks, i));
    }
    ecf_page_end_fold(page);
    ecf_page_add_curves(page, results, first, end);
}

ecf_status ecf_results_save_page(const json_t *results, const char *folder, ecf_error *error)
{
    const json_t *const checks = json_object_get(results, "checks");
    const ecf_string command = ecf_format("%s%s", ecf_json_get_text(results, "command"),
                                          ecf_json_get_text(results, "command_tail"));
    ecf_page *const page = ecf_page_create(folder, "ecflux verification", command.text);
    add_verdict(page, results);
    if (ecf_json_get_number(results, "failed") > 0)
        add_failures(page, checks);
    if (ecf_json_get_number(results, "waived") > 0)
        add_waivers(page, checks);
    if (json_array_size(json_object_get(results, "coverage")) > 0)
        add_coverage(page, json_object_get(results, "coverage"));
    if (ecf_json_get_number(results, "known_limits") > 0)
        add_known_limits(page, checks);
    for (size_t first = 0, end; first < json_array_size(checks); first = end) {
        end = ecf_results_run_end(checks, first, "group");
        add_group(page, results, first, end);
    }
    ecf_page_section(page, "Provenance");
    ecf_page_facts(page, json_object_get(results, "provenance"));
    ecf_page_paragraph(page,
                       "Each check's settings are in verify.json, verify.csv and verify.xml.");
    const ecf_status status = ecf_page_save(page, "index.html", error);
    ecf_page_free(page);
    return status;
}
