/* A study of a table as text, as JSON and as a figure. */
#ifndef ECF_VERIFY_ORDER_OUTPUT_H
#define ECF_VERIFY_ORDER_OUTPUT_H

#include "reports/figure.h"
#include "verify/order/study.h"

#include <jansson.h>

void ecf_order_study_print(const ecf_order_study *study);
json_t *ecf_order_study_json(const ecf_order_study *study);
ecf_figure *ecf_order_study_figure(const ecf_order_study *study);

#endif
