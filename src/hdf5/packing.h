/* netCDF's conventions for a dataset: how its stored numbers give values, and which mark a gap. */
#ifndef ECF_HDF5_PACKING_H
#define ECF_HDF5_PACKING_H

#include "hdf5/h5.h"

enum {
    ECF_GAP_MARKS_MAX = 16
};

typedef struct {
    double wrap;          /* added to a negative number: 2^bits under _Unsigned, else 0 */
    double scale, offset; /* value = scale × stored + offset */
    double marks[ECF_GAP_MARKS_MAX]; /* _FillValue and missing_value, as stored */
    int mark_count;
    double valid[2];     /* the least and the greatest */
    bool valid_unpacked; /* they bound the value, and not the stored number */
} ecf_packing;

ecf_status ecf_packing_read(const ecf_h5 *file, hid_t set, const char *name, ecf_packing *packing,
                            ecf_error *error);

double ecf_unpack(const ecf_packing *packing, double stored);

/* NULL, or the words for why this stored number is no value. */
const char *ecf_packing_gap(const ecf_packing *packing, double stored);

#endif
