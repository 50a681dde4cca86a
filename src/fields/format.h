/* A format of fields. Each has a file of its own, and a line in the table of read.c. */
#ifndef ECF_FIELDS_FORMAT_H
#define ECF_FIELDS_FORMAT_H

#include "fields/file.h"

typedef struct {
    /* By its content where that tells, since users name their files as they like. */
    bool (*recognises)(const char *path);
    /* Fills in a file whose path, purpose and names are set. */
    ecf_status (*read)(ecf_field_file *file, ecf_error *error);
} ecf_field_format;

extern const ecf_field_format ecf_fields_hdf5, ecf_fields_text;

#endif
