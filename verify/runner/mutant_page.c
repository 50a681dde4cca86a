#include "verify/runner/mutant_page.h"

#include "text/files.h"
#include "text/json.h"
#include "verify/gates/groups.h"
#include "verify/runner/mutation.h"
#include "verify/runner/results.h"

#include <string.h>

static size_t catches_in(const json_t *gates, const char *group)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(gates); i++) {
        const char *const gate = json_string_value(json_array_get(gates, i));
        count += gate && strncmp(gate, group, strlen(group)) == 0 && gate[strlen(group)] == '/';
    }
    return count;
}

static void add_summary(ecf_page *page, const json_t *matrix)
{
    const double tried = (double)json_array_size(json_object_get(matrix, "faults"));
    const double caught = ecf_json_get_number(matrix, "caught");
    const json_t *const provenance = json_object_get(matrix, "provenance");
    const bool all_caught = tried > 0 && caught == tried;
    ecf_page_verdict(page, all_caught ? ECF_TONE_GOOD : ECF_TONE_BAD,
                     all_caught ? "Every fault tried was caught" : "Not every fault was caught",
                     "The gates caught %g of the %g faults tried, out of %g, at commit %.12s%s.",
                     caught, tried, ecf_json_get_number(matrix, "known_faults"),
                     ecf_json_get_text(provenance, "commit"),
                     json_is_true(json_object_get(provenance, "dirty")) ? " with changes" : "");
    ecf_page_paragraph(
        page,
        "Each fault is applied alone to a copy of the source. A gate counts only if it passes "
        "without the fault. %s",
        json_is_true(json_object_get(matrix, "all_gates"))
            ? "Every gate was run on each."
            : "The gates stop once the fault is caught, so others may catch it too; ALL_GATES=1 "
              "runs them all.");
    ecf_page_code(page, "make mutants");
}

static void add_matrix(ecf_page *page, const json_t *faults)
{
    ecf_string columns = {"Fault|Outcome"};
    for (const ecf_gate_group *const *group = ecf_gate_groups; *group; group++)
        ecf_append(&columns, "|>%s", (*group)->name);
    ecf_page_table(page, "The number of gates in each group that catch the fault.", columns.text);
    for (size_t i = 0; i < json_array_size(faults); i++) {
        const json_t *const fault = json_array_get(faults, i);
        ecf_page_cell(page, "%s", ecf_json_get_text(fault, "summary"));
        ecf_page_cell_badge(
            page, ecf_result_is(fault, "outcome", "caught") ? ECF_TONE_GOOD : ECF_TONE_BAD,
            ecf_json_get_text(fault, "outcome"));
        for (const ecf_gate_group *const *group = ecf_gate_groups; *group; group++) {
            const size_t count = catches_in(json_object_get(fault, "gates"), (*group)->name);
            ecf_page_cell(page, count ? "%zu" : "·", count);
        }
    }
}

static void add_gate_names(ecf_page *page, const json_t *faults)
{
    ecf_page_fold(page, "The gates that catch each fault");
    ecf_page_table(page, NULL, "Fault|File|Gates");
    for (size_t i = 0; i < json_array_size(faults); i++) {
        const json_t *const fault = json_array_get(faults, i);
        const json_t *const gates = json_object_get(fault, "gates");
        char names[8192];
        size_t length =
            (size_t)snprintf(names, sizeof names, "%s", ecf_json_get_text(fault, "error"));
        for (size_t k = 0; k < json_array_size(gates) && length < sizeof names; k++) {
            const char *const gate = json_string_value(json_array_get(gates, k));
            length += (size_t)snprintf(names + length, sizeof names - length, "%s%s", k ? ", " : "",
                                       gate ? gate : "");
        }
        ecf_page_cell(page, "%s", ecf_json_get_text(fault, "name"));
        ecf_page_cell(page, "%s", ecf_json_get_text(fault, "file"));
        ecf_page_cell(page, "%s", names);
    }
    ecf_page_end_fold(page);
}

bool ecf_page_add_mutants(ecf_page *page, const char *json_path)
{
    if (!ecf_path_exists(json_path))
        return false;
    ecf_page_section(page, "Seeded faults");
    json_t *matrix;
    ecf_error error;
    if (ecf_json_load(json_path, ECF_MUTANTS_FORMAT, ECF_MUTANTS_VERSION, &matrix, &error) !=
        ECF_OK) {
        ecf_page_verdict(page, ECF_TONE_BAD, "The matrix cannot be read", "%s", error.message);
        return true;
    }
    add_summary(page, matrix);
    add_matrix(page, json_object_get(matrix, "faults"));
    add_gate_names(page, json_object_get(matrix, "faults"));
    json_decref(matrix);
    return true;
}
