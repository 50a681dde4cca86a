/* Taking many measurements side by side, with progress and the time that is left. */
#ifndef ECF_STUDIES_SCHEDULE_H
#define ECF_STUDIES_SCHEDULE_H

#include "verify/studies/results.h"

/* Writes the file of every result that has not been read. */
ecf_status ecf_measure_missing(const ecf_results *results, const atomic_int *stop,
                               ecf_error *error);

#endif
