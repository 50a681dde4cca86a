/* The verdict on the files together. */
#ifndef ECF_VERIFY_FIELDS_STUDY_H
#define ECF_VERIFY_FIELDS_STUDY_H

#include "verify/convergence.h"
#include "verify/fields/measure.h"

enum {
    ECF_FIELD_FILES_MAX = 32
};

typedef struct {
    /* What to do. */
    ecf_field_case against;
    int norm;
    ecf_convergence_spec spec;
    double max_error, max_change; /* zero: not judged */

    /* What was found. Judging sorts the results from coarse to fine. */
    size_t count;
    ecf_field_result results[ECF_FIELD_FILES_MAX];
    ecf_convergence convergence[ECF_NORMS];
    double orders[ECF_NORMS][ECF_FIELD_FILES_MAX]; /* from the grid before */
    bool passed;
    ecf_string reason; /* a line for each thing judged */
} ecf_field_study;

ecf_status ecf_field_study_judge(ecf_field_study *study, ecf_error *error);
void ecf_field_study_free(ecf_field_study *study); /* and the study, from malloc */

#endif
