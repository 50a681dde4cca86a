/* A document of results as JUnit XML. */
#ifndef ECF_RUNNER_JUNIT_H
#define ECF_RUNNER_JUNIT_H

#include "ecflux.h"

#include <jansson.h>

ecf_status ecf_results_save_junit(const json_t *results, const char *path, ecf_error *error);

#endif
