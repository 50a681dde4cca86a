/* The fields that another solver wrote, as text or HDF5: one value a point of each quantity. */
#ifndef ECF_VERIFY_FIELDS_FILE_H
#define ECF_VERIFY_FIELDS_FILE_H

#include "verify/fields/point_state.h"

typedef enum {
    ECF_COLUMN_OF_X,
    ECF_COLUMN_OF_RHO = ECF_COLUMN_OF_X + 3,
    ECF_COLUMN_OF_U,
    ECF_COLUMN_OF_T = ECF_COLUMN_OF_U + 3,
    ECF_COLUMN_OF_P,
    ECF_COLUMN_OF_E,
    ECF_COLUMN_OF_WEIGHT,
    ECF_FIELD_COLUMNS
} ecf_field_column;

typedef struct {
    const char *path;
    size_t count;
    double *of[ECF_FIELD_COLUMNS]; /* NULL for a quantity that the file lacks */
    int *lines;                    /* of a text file's rows */
    double time;                   /* NaN unless the file gives it */
    ecf_error unread;              /* the names of its other columns, and lines left out */
} ecf_field_file;

/* The user's names for the columns of a text file, from the left; "-" skips one. */
typedef struct {
    const char *const *names;
    size_t count;
} ecf_column_names;

/* Demands ρ, and one of T, p and e. A value may be NaN. Free the file whatever the status. */
ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error);
void ecf_field_file_free(ecf_field_file *file);

/* The quantity that fixes the states with ρ: T if the file has it, or else p, or else e. */
ecf_field_column ecf_field_file_thermal(const ecf_field_file *file);

ecf_status ecf_field_file_check_finite(const ecf_field_file *file, ecf_error *error);

/* Fills states[count]. `zero` is the file's e less the gas's. NaN, or a state that the gas does
 * not have, gives ECF_BREAKDOWN with its place. */
ecf_status ecf_field_file_states(const ecf_field_file *file, const ecf_gas *gas, double zero,
                                 ecf_point_state *states, ecf_error *error);

/* How far the file's T, p or e is from that of the states: the largest |δT|/T, |δp|/(ρc²) or
 * |δe|/c². For e the mean difference is taken out, and given in `zero`. */
double ecf_field_file_gap(const ecf_field_file *file, ecf_field_column column,
                          const ecf_point_state *states, double *zero);

/* ---- For the readers ------------------------------------------------------------------------- */

const char *ecf_field_column_name(ecf_field_column column);

/* ECF_FIELD_COLUMNS for a name that is none of ours. "t" and "E" are not T and e. */
ecf_field_column ecf_field_column_named(const char *name);

/* Refuses a unit other than the column's in SI. */
ecf_status ecf_field_column_check_unit(ecf_field_column column, const char *unit, ecf_error *error);

/* Room for file->count values of a column. Refuses one that the file has given already. */
ecf_status ecf_field_file_add(ecf_field_file *file, ecf_field_column column, ecf_error *error);
void ecf_field_file_pass_over(ecf_field_file *file, const char *name);

ecf_status ecf_field_file_read_text(ecf_field_file *file, ecf_column_names names, ecf_error *error);
ecf_status ecf_field_file_read_hdf5(ecf_field_file *file, ecf_error *error);

#endif
