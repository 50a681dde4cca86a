/* A DataArray of VTK's XML formats: in ASCII, base64 or raw bytes, with or without zlib. */
#ifndef ECF_FIELDS_VTK_ARRAY_H
#define ECF_FIELDS_VTK_ARRAY_H

#include "fields/xml.h"

/* What the file says of all its arrays. */
typedef struct {
    ecf_field_input *input;
    ecf_number_type header; /* of the sizes before binary data; with the byte order of all */
    const char *compressor; /* "" for none */
    ecf_cursor appended;    /* from after its underscore; NULL if there is no such section */
    bool appended_is_base64;
} ecf_vtk_encoding;

/* The tree must have been parsed up to AppendedData. */
ecf_status ecf_vtk_encoding_read(ecf_field_input *input, const ecf_element *root,
                                 ecf_vtk_encoding *encoding);

/* Refuses an array that has more or fewer than `count` values. */
ecf_status ecf_vtk_array_read(const ecf_vtk_encoding *encoding, const ecf_element *array,
                              size_t count, double **values);

#endif
