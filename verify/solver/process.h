/* One run of the user's command. */
#ifndef ECF_VERIFY_SOLVER_PROCESS_H
#define ECF_VERIFY_SOLVER_PROCESS_H

#include "verify/solver/outside.h"

/* Runs the command on a folder, with its output in output.txt there. Fails unless it exits with 0
 * within the time limit, and with ECF_IO only if output.txt cannot be written. No process of its
 * group is left. */
ecf_status ecf_outside_run(const ecf_outside *outside, const char *folder, ecf_error *error);

/* " WORD WORD...": the command for a POSIX shell. */
void ecf_outside_print_command(const ecf_outside *outside, FILE *stream);

#endif
