/* Which flux to choose for which use, from the candidates that the studies measured. */
#ifndef ECF_REPORT_GUIDE_H
#define ECF_REPORT_GUIDE_H

#include "verify/report/study.h"

/* Adds the key "guide" to `json`. It needs the findings of every study. */
void ecf_write_guide(ecf_page *page, const ecf_findings *findings, json_t *json);

#endif
