/* Short text that is built up piece by piece, and passed by value. What does not fit is cut off. */
#ifndef ECF_BASE_FORMAT_H
#define ECF_BASE_FORMAT_H

#include "base/error.h"

typedef struct {
    char text[1024];
} ecf_string;

ecf_string ecf_format(const char *format, ...) ECF_PRINTF(1, 2);
void ecf_append(ecf_string *string, const char *format, ...) ECF_PRINTF(2, 3);

#endif
