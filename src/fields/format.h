/* A format of fields. Each has a file of its own, and a line in the table of read.c. */
#ifndef ECF_FIELDS_FORMAT_H
#define ECF_FIELDS_FORMAT_H

#include "fields/file.h"

typedef struct {
    /* By its content, since users name their files as they like. `start` is its first few
     * kilobytes from the first that is no blank, without a byte-order mark or zero bytes. */
    bool (*recognises)(const char *path, const char *start);
    /* Fills in a file whose path and request are set, with the values as they are stored. */
    ecf_status (*read)(ecf_field_file *file, ecf_error *error);
} ecf_field_format;

extern const ecf_field_format ecf_fields_hdf5, ecf_fields_vtk_legacy, ecf_fields_vtk_xml,
    ecf_fields_xdmf, ecf_fields_tecplot, ecf_fields_text;

#endif
