/* The quantities that a file of fields may hold, with the names and units that programs give them.
 * Whatever the format, a quantity is read into a column: one value for each point. */
#ifndef ECF_FIELDS_COLUMNS_H
#define ECF_FIELDS_COLUMNS_H

#include "base/format.h"

/* A vector takes three columns in a row. */
typedef enum {
    ECF_COLUMN_OF_X,
    ECF_COLUMN_OF_RHO = ECF_COLUMN_OF_X + 3,
    ECF_COLUMN_OF_U,
    ECF_COLUMN_OF_T = ECF_COLUMN_OF_U + 3,
    ECF_COLUMN_OF_P,
    ECF_COLUMN_OF_E,
    ECF_COLUMN_OF_WEIGHT,
    ECF_COLUMN_OF_RHO_U,
    ECF_COLUMN_OF_RHO_E = ECF_COLUMN_OF_RHO_U + 3, /* the total energy of a unit volume */
    ECF_COLUMN_OF_ENERGY, /* "E" and the like, which mean that only beside a momentum */
    ECF_FIELD_COLUMNS
} ecf_field_column;

const char *ecf_field_column_name(ecf_field_column column);
const char *ecf_field_column_unit(ecf_field_column column);

/* Whether a unit is a spelling of the column's in SI. */
bool ecf_field_unit_is_si(ecf_field_column column, const char *unit);

/* ---- Names ----------------------------------------------------------------------------------- */

typedef struct {
    ecf_field_column column; /* ECF_FIELD_COLUMNS for a name that is none of ours */
    bool is_loose;           /* it may mean something else, as u_x does beside u */
} ecf_field_name;

/* Names that the user gives. "-" skips a column. */
typedef struct {
    const char *const *names;
    size_t count;
} ecf_column_names;

/* The NEW of the first OLD=NEW whose OLD is this very name; otherwise the name itself. */
const char *ecf_field_renamed(ecf_column_names renames, const char *name);

/* "t" is a time, and not T. */
ecf_field_name ecf_field_named(const char *name);

/* The first column of a vector that is given whole. */
ecf_field_name ecf_field_vector_named(const char *name);

/* A name with its unit, as in "p [Pa]", "p (Pa)" or "x/m". What follows a stroke or a blank may
 * make it another quantity, as in "p/p0". So that counts only if it is SI, or with `any_unit`. */
ecf_field_name ecf_field_heading(const char *text, bool any_unit, ecf_string *unit);

/* ---- Sets of columns ------------------------------------------------------------------------- */

typedef unsigned ecf_column_set;
#define ECF_COLUMN(column) (1U << (column))
#define ECF_VECTOR(column) (7U << (column))

/* The names that a file has shown so far. */
typedef struct {
    ecf_column_set present, loose, repeated;
} ecf_column_tally;

/* True if the name now stands for its column. A loose name gives way to any other. */
bool ecf_column_tally_add(ecf_column_tally *tally, ecf_field_name name);

/* What a caller reads a file for. A fault in a quantity that it does not need is no fault. */
typedef enum {
    ECF_READ_ALL,
    ECF_READ_POINTS, /* the coordinates alone */
    ECF_READ_STATE   /* those and the fewest that give the state: see below */
} ecf_field_purpose;

/* Which of a file's columns to read. The velocity comes from u or else from ρu. The state comes
 * from ρ with the first of T, p, e and ρE, or without ρ from p and T. */
ecf_column_set ecf_columns_needed(ecf_column_set present, ecf_field_purpose purpose);

/* Whether they give the state, and whether they give that and a velocity. */
bool ecf_columns_give_state(ecf_column_set present);
bool ecf_columns_give_flow(ecf_column_set present);

#endif
