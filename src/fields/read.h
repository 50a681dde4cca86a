/* Reading a whole file of fields, in any format. Free the file whatever the status. */
#ifndef ECF_FIELDS_READ_H
#define ECF_FIELDS_READ_H

#include "fields/format.h"

const ecf_field_format *ecf_field_format_of(const char *path);

/* Gives primitive variables in SI. A value may be NaN, but no coordinate. For points it demands x,
 * or x and y, or all three; otherwise the columns of a state, which may be p and T without ρ. */
ecf_status ecf_field_file_read_as(const char *path, const ecf_field_request *request,
                                  ecf_field_file *file, ecf_error *error);

/* All of a file, which must have ρ. */
ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error);

#endif
