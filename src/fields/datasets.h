/* Fields as datasets at the top of an HDF5 file: how the user laid them out, and reading any box of
 * them, so that a rank of a large run holds no more than its own part. */
#ifndef ECF_FIELDS_DATASETS_H
#define ECF_FIELDS_DATASETS_H

#include "fields/columns.h"
#include "hdf5/packing.h"

/* Where one column is in the file. */
typedef struct {
    char name[64];  /* empty if the file lacks it */
    char units[64]; /* its attribute of that name, or empty */
    int rank;
    hsize_t shape[ECF_H5_RANK_MAX];
    bool uniform;                  /* a single number, or a single vector, holds everywhere */
    int component_axis, component; /* the axis is -1 unless the dataset is a vector */
    int line_axis;                 /* -1, or the grid's axis that a list of coordinates follows */
    ecf_packing packing;
} ecf_dataset;

typedef struct {
    ecf_h5 *file;
    ecf_field_purpose purpose;
    ecf_column_names renames;
    ecf_dataset of[ECF_FIELD_COLUMNS]; /* with those that are not needed, if they are usable */
    ecf_column_set needed;             /* for a state, without the coordinates */
    ecf_dataset vector;                /* the velocity or the momentum, if it is one dataset */
    ecf_field_column motion;           /* which of the two is read */
    ecf_string unread;                 /* the names of the other datasets */

    ecf_h5_selection whole;         /* of a scalar field's array */
    char axes[ECF_H5_RANK_MAX + 1]; /* each axis's direction, as in "zyx"; '-' for none */
    ecf_grid grid;                  /* origin and length only if the file gives them */
    bool has_origin, has_length;
} ecf_datasets;

ecf_status ecf_datasets_find(ecf_h5 *file, ecf_field_purpose purpose, ecf_column_names renames,
                             ecf_datasets *sets, ecf_error *error);

/* One more scalar field, by its exact name. Its name is left empty if it is unusable. */
ecf_dataset ecf_datasets_find_other(const ecf_datasets *sets, const char *name);

/* "has no dataset WHAT", and those that it has. */
ecf_status ecf_datasets_fail_missing(const ecf_datasets *sets, const char *what, ecf_error *error);

/* The first value of a box that the file marks as absent. */
typedef struct {
    size_t index;
    const char *reason; /* NULL if there is none */
} ecf_dataset_gap;

/* Reads a part of `whole` into dense values, unpacked, with NaN for those that are absent. */
ecf_status ecf_dataset_read(const ecf_h5 *file, const ecf_dataset *set, const ecf_h5_selection *box,
                            double *values, ecf_dataset_gap *gap, ecf_error *error);

#endif
