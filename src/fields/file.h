/* A file of fields in memory, whatever its format: one value a point of each quantity. */
#ifndef ECF_FIELDS_FILE_H
#define ECF_FIELDS_FILE_H

#include "base/format.h"
#include "fields/columns.h"

/* The user's names for the columns of a text file, from the left; "-" skips one. */
typedef struct {
    const char *const *names;
    size_t count;
} ecf_column_names;

typedef struct {
    const char *path;
    ecf_field_purpose purpose;
    ecf_column_names names;

    size_t count;
    double *of[ECF_FIELD_COLUMNS]; /* NULL for a quantity that the file lacks */
    int *lines;                    /* of a text file's rows */
    double time;                   /* NaN unless the file gives it */
    ecf_string unread;             /* the names of its other columns, and lines left out */
    bool lacks_names;              /* it was refused for want of a name for each column */
} ecf_field_file;

void ecf_field_file_free(ecf_field_file *file);

/* Room for file->count values of a column. Refuses one that the file has given already. */
ecf_status ecf_field_file_add(ecf_field_file *file, ecf_field_column column, ecf_error *error);
void ecf_field_file_pass_over(ecf_field_file *file, const char *name);

/* The quantity that fixes the states with ρ: T if the file has it, or else p, or else e. */
ecf_field_column ecf_field_file_thermal(const ecf_field_file *file);

/* The state from ρ and such a quantity. */
ecf_status ecf_field_state(const ecf_gas *gas, double rho, ecf_field_column thermal, double value,
                           ecf_state *state, ecf_error *error);

/* Puts the file, and the line or number of a point, before the message. */
void ecf_field_file_locate(const ecf_field_file *file, size_t point, ecf_error *error);

#endif
