/* The results of a plan as one JSON document, and the files that are made from that document. */
#ifndef ECF_RUNNER_RESULTS_H
#define ECF_RUNNER_RESULTS_H

#include "verify/runner/plan.h"

#include <jansson.h>

#define ECF_RESULTS_FORMAT "ecflux-verify"
#define ECF_RESULTS_FILE "verify.json"

enum {
    ECF_RESULTS_VERSION = 1
};

/* A new document, or NULL. `command` starts this program with the same subject; a check's name
 * after --only makes it that check's rerun. Checks that have not run are listed without results. */
json_t *ecf_results_json(const ecf_plan *plan, const char *command);

/* Such as "<= 1e-14" or "4 +- 0.25". */
typedef struct {
    char text[48];
} ecf_limit_text;

ecf_limit_text ecf_check_limit_text(const ecf_check *check);

/* Makes the folder and removes the verdicts of an earlier run, so that a run that is killed, or
 * that a plug-in crashes, leaves no stale pass behind. */
ecf_status ecf_results_clear(const char *folder, ecf_error *error);

/* Writes verify.json into the folder, reads it back, and from it writes verify.xml, verify.csv,
 * the figures and index.html. If gnuplot fails, all else is still written. */
ecf_status ecf_results_save(const json_t *results, const char *folder, ecf_error *error);

ecf_status ecf_results_save_junit(const json_t *results, const char *path, ecf_error *error);
ecf_status ecf_results_save_page(const json_t *results, const char *folder, ecf_error *error);

/* True if the member `key` of an object is this text. */
bool ecf_result_is(const json_t *object, const char *key, const char *text);

/* The index past the checks from `first` on that share its "group" or "gate". */
size_t ecf_results_run_end(const json_t *checks, size_t first, const char *key);

#endif
