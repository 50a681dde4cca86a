/* The parts of seeded faults that need no compiler: changing a source, reading what the gates made
 * of it, and showing the matrix. verify/mutants/ has the faults and the program. */
#ifndef ECF_RUNNER_MUTATION_H
#define ECF_RUNNER_MUTATION_H

#include "ecflux.h"

#include <jansson.h>

#define ECF_MUTANTS_FORMAT "ecflux-mutants"

enum {
    ECF_MUTANTS_VERSION = 1
};

/* A new text with the one occurrence of `right` replaced. A space in `right` matches any white
 * space, so that a fault outlives reformatting. No occurrence, or several, is an error. */
ecf_status ecf_mutate(const char *source, const char *right, const char *wrong, char **mutated,
                      ecf_error *error);

/* Appends to `gates` the name of each gate that failed, given the exit status of ecflux-verify and
 * the file that holds its JSON. A crash, a time-out or results at odds with the status are errors,
 * for no gate caught anything. */
ecf_status ecf_read_catches(int exit_status, const char *results_path, json_t *gates,
                            ecf_error *error);

#endif
