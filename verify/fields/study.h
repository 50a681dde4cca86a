/* The errors of files of fields against a case, and the verdict on them. */
#ifndef ECF_VERIFY_FIELDS_STUDY_H
#define ECF_VERIFY_FIELDS_STUDY_H

#include "settings/settings.h"
#include "text/files.h"
#include "verify/convergence.h"
#include "verify/fields/mesh.h"

enum {
    ECF_FIELD_FILES_MAX = 32
};

enum {
    ECF_L1,
    ECF_L2,
    ECF_LINF,
    ECF_NORMS
};

/* The first is ecf_point_state_distance, and the others are in SI units. */
enum {
    ECF_ERROR_OF_STATE,
    ECF_ERROR_OF_RHO,
    ECF_ERROR_OF_VELOCITY,
    ECF_ERROR_OF_P,
    ECF_ERROR_OF_T,
    ECF_ERROR_KINDS
};

extern const char *const ecf_norm_names[ECF_NORMS], *const ecf_error_kind_names[ECF_ERROR_KINDS];

/* The largest error of the state in each bin of the box, seen along z. */
enum {
    ECF_MAP_LINE = 1024,
    ECF_MAP_SIDE = 96
};

typedef struct {
    size_t bins[2];
    double first[2], spacing[2];
    double values[ECF_MAP_SIDE * ECF_MAP_SIDE];
} ecf_error_map;

typedef struct {
    const char *path;
    size_t points;
    ecf_mesh mesh;
    double errors[ECF_ERROR_KINDS][ECF_NORMS]; /* NaN without an exact solution */
    double worst_at[3];
    double change[ECF_TOTALS];
    ecf_error fault;    /* why its values cannot be judged, if so */
    ecf_string warning; /* a sign of another gas, or of another zero of e */
    ecf_error unread;   /* as in ecf_field_file */
    ecf_error_map map;
} ecf_field_result;

typedef struct {
    /* What to do. */
    bool averages;
    double time; /* NaN: the files' own */
    int norm;
    ecf_convergence_spec spec;
    double max_error, max_change; /* zero: not judged */

    /* What was found. The results run from coarse to fine. */
    ecf_gas *gas;
    ecf_flow *flow;
    size_t count;
    ecf_field_result results[ECF_FIELD_FILES_MAX];
    ecf_convergence convergence[ECF_NORMS];
    double orders[ECF_NORMS][ECF_FIELD_FILES_MAX]; /* from the grid before */
    bool passed;
    ecf_string reason; /* a line for each thing judged */
} ecf_field_study;

typedef struct {
    const ecf_settings *settings; /* the case and its gas */
    ecf_column_names names;
} ecf_field_reading;

ecf_status ecf_field_study_add(ecf_field_study *study, const ecf_field_reading *reading,
                               const char *path, ecf_error *error);
ecf_status ecf_field_study_judge(ecf_field_study *study, ecf_error *error);
void ecf_field_study_free(ecf_field_study *study); /* and the study, from malloc */

/* Whether the case has a solution at the study's time to take errors from. */
bool ecf_field_study_has_errors(const ecf_field_study *study);

void ecf_field_study_print(const ecf_field_study *study);
json_t *ecf_field_study_json(const ecf_field_study *study);
ecf_status ecf_field_study_plot(const ecf_field_study *study, const char *folder, ecf_path *picture,
                                ecf_error *error);

#endif
