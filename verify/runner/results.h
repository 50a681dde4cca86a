/* The results of a plan as one JSON document. */
#ifndef ECF_RUNNER_RESULTS_H
#define ECF_RUNNER_RESULTS_H

#include "verify/runner/plan.h"

#include <jansson.h>

#define ECF_RESULTS_FORMAT "ecflux-verify"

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

/* Who stated an entry of "coverage": "12 checks of flux/symmetry", or "80 checks of 9 gates". */
ecf_string ecf_coverage_source(const json_t *entry);

/* Goes before the document's "need_own_gas". */
#define ECF_NEED_OWN_GAS                                                                           \
    "Left out, for they need a perfect gas (run them without --eos and --fluid):"

/* Whether the flux claims to conserve the entropy of no other gas, and what to say then. */
bool ecf_claims_perfect_gas_alone(const json_t *results);
#define ECF_PERFECT_GAS_ALONE                                                                      \
    "The flux claims to conserve entropy in a perfect gas alone, and is held to that."

/* True if the member `key` of an object is this text. */
bool ecf_result_is(const json_t *object, const char *key, const char *text);

/* The index past the checks from `first` on that share its "group" or "gate". */
size_t ecf_results_run_end(const json_t *checks, size_t first, const char *key);

#endif
