/* A study of fields in the terminal, as JSON, and as a figure. */
#ifndef ECF_VERIFY_FIELDS_OUTPUT_H
#define ECF_VERIFY_FIELDS_OUTPUT_H

#include "reports/figure.h"
#include "verify/fields/study.h"

#include <jansson.h>

void ecf_field_study_print(const ecf_field_study *study);
json_t *ecf_field_study_json(const ecf_field_study *study);
ecf_figure *ecf_field_study_figure(const ecf_field_study *study);

#endif
