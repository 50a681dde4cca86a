/* XDMF's references, and its DataItems: numbers in the XML itself, in HDF5, or in raw binary. */
#ifndef ECF_FIELDS_XDMF_ITEM_H
#define ECF_FIELDS_XDMF_ITEM_H

#include "fields/xml.h"
#include "hdf5/h5.h"

typedef struct {
    ecf_field_input *input;
    const ecf_element *root;
} ecf_xdmf;

/* Replaces an element that has a Reference by the one that it refers to. */
ecf_status ecf_xdmf_resolve(const ecf_xdmf *xdmf, const ecf_element **element);

/* An attribute of counts, the slowest first. Their product is within the limits. */
ecf_status ecf_xdmf_shape(ecf_field_input *input, const char *what, const char *text,
                          ecf_h5_selection *shape);

typedef struct {
    ecf_h5_selection shape;
    size_t count;
    double *values;
} ecf_xdmf_item;

ecf_status ecf_xdmf_item_read(const ecf_xdmf *xdmf, const ecf_element *element,
                              ecf_xdmf_item *item);

#endif
