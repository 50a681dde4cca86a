/* What the report leads with: the verdict, the ranking and the paper's claims. */
#ifndef ECF_REPORT_SUMMARY_H
#define ECF_REPORT_SUMMARY_H

#include "verify/report/study.h"

/* No claims, and every score NaN. */
ecf_findings ecf_findings_blank(void);

/* Of one flux's scores. The drift is NaN if a flow broke down. */
double ecf_worst_drift(const double *scores);
bool ecf_reaches_every_order(const double *scores);

/* The fluxes from best to worst: by their largest entropy drift, where round-off is a tie and a
 * breakdown the worst, then by the design orders that they reach, and then by cost. */
void ecf_rank_fluxes(const ecf_findings *findings, int ranking[ECF_STUDY_FLUXES]);

/* Both add their keys to `json`. The first needs the findings of every study. */
void ecf_write_verdict(ecf_page *page, const ecf_findings *findings, json_t *json);
void ecf_write_claims(ecf_page *page, const ecf_findings *findings, json_t *json);

/* The table of the studies' own checks. False if one failed. */
bool ecf_write_checks(ecf_page *page, const ecf_findings *findings, json_t *json);

#endif
