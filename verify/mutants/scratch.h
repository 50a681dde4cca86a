/* Scratch copies of the source: a control, which is built once, and a mutant made anew from it for
 * each fault. The checkout is the working folder, and is only read. */
#ifndef ECF_MUTANTS_SCRATCH_H
#define ECF_MUTANTS_SCRATCH_H

#include "text/files.h"
#include "verify/mutants/faults.h"

#include <jansson.h>

typedef struct {
    ecf_path folder;
    bool interrupted; /* by the user, during a command */
} ecf_scratch;

/* Makes a new folder inside `parent`, and builds the control in it. Remove it whatever the status.
 */
ecf_status ecf_scratch_create(ecf_scratch *scratch, const char *parent, ecf_error *error);
void ecf_scratch_remove(ecf_scratch *scratch);

/* Only tells whether the fault applies to the checkout. */
ecf_status ecf_fault_applies(const ecf_seeded_fault *fault, ecf_error *error);

ecf_status ecf_scratch_build_mutant(ecf_scratch *scratch, const ecf_seeded_fault *fault,
                                    ecf_error *error);

/* Appends the name of every gate. */
ecf_status ecf_scratch_list_gates(ecf_scratch *scratch, json_t *gates, ecf_error *error);

/* Runs the gates that match `patterns` in the copy "control" or "mutant", and appends those that
 * fail to `gates`. */
ecf_status ecf_scratch_verify(ecf_scratch *scratch, const char *copy, const char *patterns,
                              json_t *gates, ecf_error *error);

#endif
