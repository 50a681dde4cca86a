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
    bool asks_order;              /* by an option, where a limit alone would not */
    bool has_floor;               /* of the user's; otherwise the files' digits may raise it */
    double max_error, max_change; /* zero: not judged */

    /* What was found. Judging sorts the results from coarse to fine. */
    size_t count;
    ecf_field_result results[ECF_FIELD_FILES_MAX];
    ecf_convergence convergence[ECF_NORMS];
    double orders[ECF_NORMS][ECF_FIELD_FILES_MAX]; /* from the grid before */
    double rounding;                               /* the coarsest of the files' */
    bool passed;
    ecf_string reason; /* a line for each thing judged */
} ecf_field_study;

ecf_status ecf_field_study_judge(ecf_field_study *study, ecf_error *error);

/* Whether a total is other than the momentum along a direction that the case lacks. */
bool ecf_field_study_shows(const ecf_field_study *study, int total);

/* As "single precision" or "7 digits"; empty if the files have a double's. */
ecf_string ecf_field_study_precision(const ecf_field_study *study);

void ecf_field_study_free(ecf_field_study *study); /* and the study, from malloc */

#endif
