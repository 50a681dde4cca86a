/* The checks that a table of gates makes for a subject, and running them. */
#ifndef ECF_RUNNER_PLAN_H
#define ECF_RUNNER_PLAN_H

#include "verify/gates/instruments/subject.h"

typedef struct {
    const ecf_subject *subject;
    ecf_gate *gates;   /* the whole rows, to which the checks point */
    ecf_check *checks; /* in the order of the table */
    size_t count, not_selected;
    char need_own_gas[1024];  /* names of the flux's gates that the user's gas rules out */
    char not_covered[4096];   /* a line for each other thing that the verdict says nothing of */
    const char *command_tail; /* words that end the command of a rerun, or NULL */
    double seconds;           /* of wall time, once it has run */
} ecf_plan;

/* `groups` ends with NULL. Plans the gates that take the user's gas, or else the user's flux or
 * transport law. The subject must have been inspected, and outlive the plan. Free the plan whatever
 * the status. */
ecf_status ecf_plan_create(const ecf_gate_group *const *groups, const ecf_subject *subject,
                           ecf_plan *plan, ecf_error *error);
void ecf_plan_free(ecf_plan *plan);

/* Keeps the checks that match any of the patterns, and refuses a pattern that matches none. A
 * pattern is a shell pattern for whole parts of a name; failing that, any piece of a name. */
ecf_status ecf_plan_select(ecf_plan *plan, const char *const *patterns, size_t count,
                           ecf_error *error);

/* Each text is PATTERN[,...]=REASON, with patterns as above, and must outlive the plan. Refuses a
 * pattern that matches no check, or one that cannot be waived. Call it before ecf_plan_select, so
 * that a rerun of one check takes the same waivers. */
ecf_status ecf_plan_waive(ecf_plan *plan, const char *const *texts, size_t count, ecf_error *error);

/* Runs `jobs` checks at a time, or the pool's default for 0. Calls `finished`, unless NULL, once
 * for each, in the plan's order and never twice at once. */
typedef void ecf_finished_fn(void *context, const ecf_check *check);
void ecf_plan_run(ecf_plan *plan, int jobs, ecf_finished_fn *finished, void *context);

size_t ecf_plan_count(const ecf_plan *plan, ecf_verdict verdict);

#endif
