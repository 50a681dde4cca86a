/* The folder of a run of the gates: its document of results, and what is made from that. */
#ifndef ECF_RUNNER_FILES_H
#define ECF_RUNNER_FILES_H

#include "ecflux.h"

#include <jansson.h>

#define ECF_RESULTS_FILE "verify.json"

/* Makes the folder and removes the verdicts of an earlier run, so that a run that is killed, or
 * that a plug-in crashes, leaves no stale pass behind. */
ecf_status ecf_results_clear(const char *folder, ecf_error *error);

/* Writes verify.json into the folder, reads it back, and from it writes verify.xml, verify.csv,
 * the figures and index.html. If gnuplot fails, all else is still written. */
ecf_status ecf_results_save(const json_t *results, const char *folder, ecf_error *error);

#endif
