/* The results as JUnit XML: a suite for each group. A known limit or a waived check is a skipped
 * test, so that a CI server counts it neither as a pass nor as a failure. Jenkins's junit-10.xsd
 * allows properties only in a suite, so a check's settings are lines of its output. */
#include "verify/runner/junit.h"

#include "reports/pool.h"
#include "text/files.h"
#include "text/json.h"
#include "verify/runner/results.h"

#include <stdlib.h>
#include <string.h>

static void write_escaped(FILE *xml, const char *text)
{
    ecf_pool pool = {0};
    for (const char *c = ecf_pool_printable(&pool, text, "\n"); c && *c; c++)
        if (strchr("&<>\"\n", *c))
            fprintf(xml, "&#%d;", *c);
        else
            fputc(*c, xml);
    ecf_pool_free(&pool);
}

static void write_attribute(FILE *xml, const char *name, const char *text)
{
    fprintf(xml, " %s=\"", name);
    write_escaped(xml, text);
    fputc('"', xml);
}

static void write_value(FILE *xml, const json_t *value)
{
    char *const text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    write_escaped(xml, json_is_string(value) ? json_string_value(value) : text);
    free(text);
}

static void write_properties(FILE *xml, json_t *object)
{
    const char *key;
    const json_t *value;
    fputs("<properties>", xml);
    json_object_foreach (object, key, value) {
        fputs("<property", xml);
        write_attribute(xml, "name", key);
        fputs(" value=\"", xml);
        write_value(xml, value);
        fputs("\"/>", xml);
    }
    fputs("</properties>\n", xml);
}

static void write_output(FILE *xml, const json_t *check, const char *measured)
{
    const char *key;
    const json_t *value;
    fputs("<system-out>", xml);
    write_escaped(xml, measured);
    json_object_foreach (json_object_get(check, "settings"), key, value) {
        fprintf(xml, "\n%s = ", key);
        write_value(xml, value);
    }
    if (json_object_get(check, "covered")) {
        fputc('\n', xml);
        write_escaped(xml, ecf_json_get_text(check, "covered"));
    }
    fputs("</system-out>\n", xml);
}

static void write_case(FILE *xml, const json_t *check)
{
    ecf_string measured = ecf_format("measured %g, limit %s", ecf_json_get_number(check, "value"),
                                     ecf_json_get_text(check, "limit_text"));
    if (json_is_true(json_object_get(check, "exact")))
        measured = ecf_format("exact: the scheme solves this case to round-off");
    fputs("<testcase", xml);
    write_attribute(xml, "classname", ecf_json_get_text(check, "gate"));
    write_attribute(xml, "name", ecf_json_get_text(check, "name"));
    fprintf(xml, " time=\"%.3f\">\n", ecf_json_get_number(check, "seconds"));
    if (ecf_result_is(check, "verdict", "known limit")) {
        measured = ecf_format("known limit: %s", measured.text);
        fputs("<skipped", xml);
        write_attribute(xml, "message", measured.text);
        fputs("/>\n", xml);
    } else if (ecf_result_is(check, "verdict", "waived")) {
        fputs("<skipped message=\"waived: ", xml);
        write_escaped(xml, ecf_json_get_text(check, "waiver"));
        fputs("\"/>\n", xml);
        ecf_append(&measured, "; without the waiver: %s",
                   ecf_json_get_text(check, "unwaived_verdict"));
    } else if (!ecf_result_is(check, "verdict", "pass")) {
        fputs("<failure", xml);
        write_attribute(xml, "message", measured.text);
        fputc('>', xml);
        write_escaped(xml, ecf_json_get_text(check, "detail"));
        fputs("\nrerun: ", xml);
        write_escaped(xml, ecf_json_get_text(check, "rerun"));
        fputs("</failure>\n", xml);
    }
    write_output(xml, check, measured.text);
    fputs("</testcase>\n", xml);
}

static void write_suite(FILE *xml, const json_t *results, size_t first, size_t end)
{
    const json_t *const checks = json_object_get(results, "checks");
    size_t passed = 0, skipped = 0;
    double seconds = 0;
    for (size_t i = first; i < end; i++) {
        passed += ecf_result_is(json_array_get(checks, i), "verdict", "pass");
        skipped += ecf_result_is(json_array_get(checks, i), "verdict", "known limit");
        skipped += ecf_result_is(json_array_get(checks, i), "verdict", "waived");
        seconds += ecf_json_get_number(json_array_get(checks, i), "seconds");
    }
    fputs("<testsuite", xml);
    write_attribute(xml, "name", ecf_json_get_text(json_array_get(checks, first), "group"));
    fprintf(xml, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\" time=\"%.3f\">\n",
            end - first, end - first - passed - skipped, skipped, seconds);
    write_properties(xml, json_object_get(results, "provenance"));
    for (size_t i = first; i < end; i++)
        write_case(xml, json_array_get(checks, i));
    fputs("</testsuite>\n", xml);
}

ecf_status ecf_results_save_junit(const json_t *results, const char *path, ecf_error *error)
{
    const json_t *const checks = json_object_get(results, "checks");
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    fprintf(draft.stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- format: %s, format_version: %d -->\n"
            "<testsuites name=\"ecflux-verify\">\n",
            ECF_RESULTS_FORMAT, ECF_RESULTS_VERSION);
    for (size_t first = 0, end; first < json_array_size(checks); first = end) {
        end = ecf_results_run_end(checks, first, "group");
        write_suite(draft.stream, results, first, end);
    }
    fputs("</testsuites>\n", draft.stream);
    return ecf_draft_commit(&draft, error);
}
