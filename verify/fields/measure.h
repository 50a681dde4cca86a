/* One file of fields against the exact solution of a case. */
#ifndef ECF_VERIFY_FIELDS_MEASURE_H
#define ECF_VERIFY_FIELDS_MEASURE_H

#include "settings/setup.h"
#include "verify/fields/mesh.h"
#include "verify/fields/point_state.h"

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

/* The largest error of the state in each bin of the box: along the one direction in which the
 * solution varies, or else over x and y. */
enum {
    ECF_MAP_LINE = 1024,
    ECF_MAP_SIDE = 96
};

typedef struct {
    int directions[2];
    size_t bins[2]; /* the second is 1 for a line */
    double first[2], spacing[2];
    double values[ECF_MAP_SIDE * ECF_MAP_SIDE];
} ecf_error_map;

typedef struct {
    const char *path;
    size_t points;
    ecf_mesh mesh;
    double errors[ECF_ERROR_KINDS][ECF_NORMS]; /* NaN without an exact solution */
    double worst_at[3];
    double change[ECF_TOTALS]; /* NaN for a total whose balance is not known */
    double twin_gap;           /* the largest distance between the states of periodic twins */
    double rounding_of_points; /* which sets no floor, since round coordinates may be exact */
    double rounding;           /* these three are as in ecf_field_file */
    ecf_string unread, notes;
    ecf_string advice; /* for a failure, if the points lie well out of the box */
    ecf_error fault;   /* why its values cannot be judged, if so */
    ecf_error_map map;
} ecf_field_result;

/* What the files are held against. The first file settles the flow's directions, and the time. */
typedef struct {
    const ecf_settings *settings; /* the case and its gas */
    ecf_column_names names, renames;
    ecf_field_scales scales;
    double shift[3]; /* added to the coordinates, in metres */
    bool averages;
    double time;   /* NaN until the user or the first file gives it */
    bool has_time; /* which every file must be of, as those of a steady solution need not */
    ecf_field_box box;
    ecf_setup *setup; /* which owns the next two */
    const ecf_gas *gas;
    const ecf_flow *flow;
} ecf_field_case;

ecf_status ecf_field_measure(ecf_field_case *against, const char *path, ecf_field_result *result,
                             ecf_error *error);

/* Whether the case has a solution at that time to take errors from. */
bool ecf_field_case_has_errors(const ecf_field_case *against);

#endif
