/* An open HDF5 file that prints nothing and remembers its first failure. After one, later calls
 * do no harm, so a caller makes a run of them and then asks once. */
#ifndef ECF_HDF5_H5_H
#define ECF_HDF5_H5_H

#include "ecflux.h"
#include "solver/team.h"
#include "text/record.h"

#include <hdf5.h>

typedef struct {
    hid_t id;
    const char *path; /* borrowed, for messages */
    bool writing, failed;
    bool lacks_filter; /* the failure is this HDF5's, and the file may be whole */
    hid_t kind;        /* the minor code of HDF5's innermost error, or 0 */
    char cause[256];
    H5E_auto2_t handler; /* HDF5's own, put back at the close */
    void *handler_data;
} ecf_h5;

/* Starts without a file: the caller opens `id`. Either way, ecf_h5_close must follow. */
void ecf_h5_begin(ecf_h5 *file, const char *path, bool writing);

/* For reading, by this process alone. Needs no close after a failure. */
ecf_status ecf_h5_open(ecf_h5 *file, const char *path, ecf_error *error);

/* Closes the file. Then, like the second, gives the first failure: ECF_IO in writing, and
 * ECF_INVALID in reading. */
ecf_status ecf_h5_close(ecf_h5 *file, ecf_error *error);
ecf_status ecf_h5_status(const ecf_h5 *file, ecf_error *error);

/* Passes on the result of an HDF5 call, and notes the cause if it is negative. */
hid_t ecf_h5_check(ecf_h5 *file, hid_t result);
void ecf_h5_release(ecf_h5 *file, hid_t id); /* of any kind; ignores a negative one */
hid_t ecf_h5_access_list(ecf_h5 *file);

/* Attributes of the object `id`. Reading expects exactly `count` numbers, or one string. */
bool ecf_h5_has_attribute(ecf_h5 *file, const char *name);
hssize_t ecf_h5_attribute_size(ecf_h5 *file, const char *name); /* how many values */
H5T_class_t ecf_h5_attribute_class(ecf_h5 *file, const char *name);
void ecf_h5_put_integers(ecf_h5 *file, const char *name, const int64_t *values, int count);
void ecf_h5_put_numbers(ecf_h5 *file, const char *name, const double *values, int count);
void ecf_h5_put_word(ecf_h5 *file, const char *name, const char *word);
void ecf_h5_get_integers(ecf_h5 *file, const char *name, int64_t *values, int count);
void ecf_h5_get_numbers(ecf_h5 *file, const char *name, double *values, int count);
void ecf_h5_get_word(ecf_h5 *file, const char *name, char *word, size_t size);

/* The attributes format and format_version. */
void ecf_h5_put_format(ecf_h5 *file, const char *format, int version);
bool ecf_h5_has_format(ecf_h5 *file, const char *format);
ecf_status ecf_h5_check_version(ecf_h5 *file, int known, ecf_error *error);

/* Small datasets. Free what the readers return, which is NULL after a failure. */
void ecf_h5_put_text(ecf_h5 *file, const char *name, const char *text);
void ecf_h5_put_records(ecf_h5 *file, const char *name, const ecf_record_layout *layout,
                        const void *records, size_t count);
char *ecf_h5_get_text(ecf_h5 *file, const char *name);
void *ecf_h5_get_records(ecf_h5 *file, const char *name, const ecf_record_layout *layout,
                         size_t *count);

enum {
    ECF_H5_RANK_MAX = 7 /* elements, the nodes of each, and a vector's components */
};

/* A dataset on the grid has the axes [z][y][x], less those past `dims`, and one more for the
 * components of a vector. */
typedef struct {
    int rank;
    hsize_t first[ECF_H5_RANK_MAX], count[ECF_H5_RANK_MAX];
} ecf_h5_selection;

ecf_h5_selection ecf_h5_select_box(const ecf_box *box, int dims, int components);

/* The product of its counts from an axis on. */
size_t ecf_h5_selection_size(const ecf_h5_selection *selection, int first_axis);

/* Reads a selection into dense doubles. */
void ecf_h5_read(ecf_h5 *file, const char *name, const ecf_h5_selection *selection, double *values);

#endif
