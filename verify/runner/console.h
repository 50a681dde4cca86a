/* What a plan prints in the terminal. */
#ifndef ECF_RUNNER_CONSOLE_H
#define ECF_RUNNER_CONSOLE_H

#include "verify/runner/plan.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    const ecf_plan *plan;
    FILE *stream;
    const char *command; /* starts this program with the same subject */
    int name_width, group_width, title_width;
} ecf_console;

ecf_console ecf_console_for(const ecf_plan *plan, FILE *stream, const char *command);

/* Each gate with its quantity and reason, and under it each check with its limit. */
void ecf_console_list(const ecf_console *console);

/* For ecf_plan_run, with the console as the context: a line for each check, or for each group. */
ecf_finished_fn ecf_console_check, ecf_console_group;

/* Every failure, what the run covered, and the last line. `results` is the plan's document. */
void ecf_console_verdict(const ecf_console *console, const json_t *results);

#endif
