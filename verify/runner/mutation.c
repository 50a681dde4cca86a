#include "verify/runner/mutation.h"

#include "text/json.h"
#include "verify/runner/results.h"

#include <string.h>

/* The statuses of timeout(1) and of the shell. */
enum {
    EXIT_TIMED_OUT = 124,
    EXIT_SIGNAL_BASE = 128
};

/* The end of the match that starts at `text`, or NULL. */
static const char *match(const char *text, const char *pattern)
{
    for (; *pattern; pattern++) {
        const size_t length = *pattern == ' ' ? strspn(text, " \t\n") : *text == *pattern;
        if (length == 0)
            return NULL;
        text += length;
    }
    return text;
}

ecf_status ecf_mutate(const char *source, const char *right, const char *wrong, char **mutated,
                      ecf_error *error)
{
    const char *start = source, *end = source;
    int count = 0;
    for (const char *at = source; *at; at++) {
        const char *const past = at < end ? NULL : match(at, right);
        if (past) {
            start = at;
            end = past;
            count++;
        }
    }
    if (count != 1)
        return ECF_FAIL(error, ECF_INVALID, "the fault no longer applies: '%s' occurs %d times",
                        right, count);
    if (asprintf(mutated, "%.*s%s%s", (int)(start - source), source, wrong, end) < 0)
        return ECF_FAIL_MEMORY(error);
    return ECF_OK;
}

static size_t append_failed_gates(const json_t *checks, json_t *gates)
{
    size_t count = 0;
    for (size_t first = 0, end; first < json_array_size(checks); first = end) {
        end = ecf_results_run_end(checks, first, "gate");
        size_t i = first;
        while (i < end && !ecf_result_is(json_array_get(checks, i), "verdict", "fail"))
            i++;
        if (i < end) {
            json_array_append(gates, json_object_get(json_array_get(checks, i), "gate"));
            count++;
        }
    }
    return count;
}

ecf_status ecf_read_catches(int exit_status, const char *results_path, json_t *gates,
                            ecf_error *error)
{
    if (exit_status == EXIT_TIMED_OUT)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the gates timed out");
    if (exit_status > EXIT_SIGNAL_BASE)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the gates crashed with signal %d",
                        exit_status - EXIT_SIGNAL_BASE);
    if (exit_status != 0 && exit_status != 1)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the gates did not run: exit status %d", exit_status);
    json_t *results;
    ECF_TRY(ecf_json_load(results_path, ECF_RESULTS_FORMAT, ECF_RESULTS_VERSION, &results, error));
    const size_t failed = append_failed_gates(json_object_get(results, "checks"), gates);
    json_decref(results);
    if ((failed > 0) != (exit_status == 1))
        return ECF_FAIL(error, ECF_BREAKDOWN, "%zu gates failed, yet the exit status is %d", failed,
                        exit_status);
    return ECF_OK;
}
