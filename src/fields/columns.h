/* The quantities that a file of fields may hold, with the names and units that programs give them.
 * Whatever the format, a quantity is read into a column: one value for each point. */
#ifndef ECF_FIELDS_COLUMNS_H
#define ECF_FIELDS_COLUMNS_H

#include "ecflux.h"

/* A vector takes three columns in a row. */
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

/* What a caller reads a file for. A fault in a quantity that it does not need is no fault. */
typedef enum {
    ECF_READ_ALL,
    ECF_READ_POINTS, /* the coordinates alone */
    ECF_READ_STATE   /* ρ, the velocity, and the first of T, p and e */
} ecf_field_purpose;

const char *ecf_field_column_name(ecf_field_column column);
const char *ecf_field_column_unit(ecf_field_column column);

/* ECF_FIELD_COLUMNS for a name that is none of ours. "t" and "E" are not T and e. */
ecf_field_column ecf_field_column_named(const char *name);

/* Refuses a unit that is neither empty nor a spelling of the column's in SI. */
ecf_status ecf_field_column_check_unit(ecf_field_column column, const char *unit, const char *path,
                                       ecf_error *error);

#endif
