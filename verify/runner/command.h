/* The command line of a table of gates. */
#ifndef ECF_RUNNER_COMMAND_H
#define ECF_RUNNER_COMMAND_H

#include "cli/options.h"
#include "verify/runner/console.h"

/* --only, --list, --out, --quiet, --jobs, and the gas and flux to check. */
extern const ecf_option ecf_gate_options[];

/* The `run` of a command with those options, for `groups`, which ends with NULL. `program` is the
 * word that starts it again. Returns the exit status. */
int ecf_run_gates(const ecf_gate_group *const *groups, const char *program,
                  const ecf_arguments *arguments);

/* Prints the verdict of a plan that has run, and writes its files into `out` unless that is NULL.
 */
ecf_status ecf_results_publish(const ecf_console *console, const char *out, bool as_json,
                               ecf_error *error);

#endif
