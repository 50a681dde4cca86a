#include "base/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ecf_string ecf_format(const char *format, ...)
{
    ecf_string string;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(string.text, sizeof string.text, format, arguments);
    va_end(arguments);
    return string;
}

void ecf_append(ecf_string *string, const char *format, ...)
{
    const size_t used = strlen(string->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(string->text + used, sizeof string->text - used, format, arguments);
    va_end(arguments);
}
