/* Taking many measurements side by side, with progress and the time that is left. */
#ifndef ECF_STUDIES_SCHEDULE_H
#define ECF_STUDIES_SCHEDULE_H

#include "verify/studies/results.h"

/* Measures the results that have no current file, and reads every file. When *stop turns non-zero
 * it fails, and keeps the file of every run that had ended. */
ecf_status ecf_results_complete(ecf_results *results, const atomic_int *stop, ecf_error *error);

#endif
