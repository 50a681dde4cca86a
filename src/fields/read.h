/* Reading a whole file of fields, in any format. Free the file whatever the status. */
#ifndef ECF_FIELDS_READ_H
#define ECF_FIELDS_READ_H

#include "fields/file.h"

/* Demands ρ, and one of T, p and e. A value may be NaN, but no coordinate. */
ecf_status ecf_field_file_read(const char *path, ecf_column_names names, ecf_field_file *file,
                               ecf_error *error);

/* Takes the coordinates alone, and demands x, or x and y, or all three. */
ecf_status ecf_field_file_read_points(const char *path, ecf_field_file *file, ecf_error *error);

#endif
