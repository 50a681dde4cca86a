/* A file of fields in memory, whatever its format: one value a point of each quantity. */
#ifndef ECF_FIELDS_FILE_H
#define ECF_FIELDS_FILE_H

#include "fields/columns.h"

/* What is larger is refused before memory is taken for it. */
enum {
    ECF_FIELD_BYTES_MAX = 1 << 30,   /* of one file of text, VTK, Tecplot or XDMF */
    ECF_FIELD_POINTS_MAX = 1 << 27,  /* 512³ points, or cells, in all pieces together */
    ECF_FIELD_COMPONENTS_MAX = 1024, /* of one array, or the variables of a zone */
};
#define ECF_FIELD_WORK_MAX 0x1p35 /* bytes that are read and decoded for a file and its parts */

/* What one of a file's units is in SI. Zero where the user has not said. */
typedef struct {
    double length, rho, u, T;
    double p, e, time; /* by default ρu², u² and length/u */
} ecf_field_scales;

/* All may be zero. */
typedef struct {
    ecf_field_purpose purpose;
    ecf_column_names names;   /* of a text file's columns, from the left */
    ecf_column_names renames; /* each as OLD=NEW, for any format */
    ecf_field_scales scales;
    bool has_time; /* of a series the nearest to `time` is read, and otherwise the last */
    double time;
} ecf_field_request;

/* The cells of a file that has a mesh. Otherwise all is zero. */
typedef struct {
    size_t pieces, count;
    int dims;
    bool hold_values;       /* so the file's points are their centroids */
    bool give_weights;      /* the file has none of its own */
    double low[3], high[3]; /* the bounds of them all */
    double widths[3];       /* the sum of their own extents */
} ecf_mesh_summary;

typedef struct {
    const char *path;
    ecf_field_request request;

    size_t count;
    double *of[ECF_FIELD_COLUMNS]; /* NULL for a quantity that the file lacks */
    int *lines;                    /* of a text file's rows */
    ecf_mesh_summary cells;
    double time;         /* NaN unless the file gives it */
    double rounding;     /* relative, if the values have fewer digits than a double; or zero */
    ecf_string unread;   /* the names of its other columns, and lines left out */
    ecf_string notes;    /* a line for each choice that the user should hear of */
    bool lacks_names;    /* it was refused for want of a name for each column */
    bool lacks_quantity; /* or for want of a quantity, which may have another name */

    size_t room;        /* for points in each column */
    double bytes_spent; /* towards ECF_FIELD_WORK_MAX */
} ecf_field_file;

void ecf_field_file_free(ecf_field_file *file);

ecf_column_set ecf_field_file_columns(const ecf_field_file *file);

/* With zero for what the file lacks. */
void ecf_field_file_values(const ecf_field_file *file, size_t point,
                           double values[ECF_FIELD_COLUMNS]);

void ecf_field_file_shift(ecf_field_file *file, const double shift[3]);

/* Puts the file, and the line or number of a point, before the message. */
void ecf_field_file_locate(const ecf_field_file *file, size_t point, ecf_error *error);

/* ---- For the formats ------------------------------------------------------------------------- */

/* The columns to read, of those that it has. Refuses one of them that it has twice. */
ecf_status ecf_field_file_choose(const ecf_field_file *file, const ecf_column_tally *tally,
                                 ecf_column_set *columns, ecf_error *error);

/* Refuses columns that give no state, unless only the points are wanted. */
ecf_status ecf_field_file_check_state(ecf_field_file *file, ecf_column_set columns,
                                      ecf_error *error);

/* "has no WHAT", and the names that were not known. */
ecf_status ecf_field_file_fail_lacking(ecf_field_file *file, const char *what, ecf_error *error);

/* Room for `count` points in each of these columns, whose values are kept. */
ecf_status ecf_field_file_reserve(ecf_field_file *file, ecf_column_set columns, size_t count,
                                  ecf_error *error);

/* The factor that takes a column to SI, or zero for none. ECF_FIELD_COLUMNS is the time. */
double ecf_field_file_scale(const ecf_field_file *file, ecf_field_column column);

/* Refuses a unit other than SI where no scale was given, and a scale on what says that it is SI. */
ecf_status ecf_field_file_check_unit(const ecf_field_file *file, ecf_field_column column,
                                     const char *unit, ecf_error *error);

/* Offered each time of a series, it keeps the one to read. NaN is passed over. */
void ecf_field_file_offer_time(ecf_field_file *file, double time);

/* Neither repeats itself. */
void ecf_field_file_pass_over(ecf_field_file *file, const char *name);
void ecf_field_file_note(ecf_field_file *file, const char *note);

#endif
