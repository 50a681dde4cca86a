#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ECF_PRINTF(3, 0)
static void write_at(ecf_error *error, size_t offset, const char *format, va_list arguments)
{
    vsnprintf(error->message + offset, sizeof error->message - offset, format, arguments);
}

void ecf_error_set(ecf_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    write_at(error, 0, format, arguments);
    va_end(arguments);
}

void ecf_error_append(ecf_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    write_at(error, strlen(error->message), format, arguments);
    va_end(arguments);
}

void ecf_error_prepend(ecf_error *error, const char *format, ...)
{
    if (!error)
        return;
    const ecf_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    write_at(error, 0, format, arguments);
    va_end(arguments);
    ecf_error_append(error, "%s", cause.message);
}

ecf_status ecf_check_reserved(void *const *words, size_t count, ecf_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (words[i])
            return ECF_FAIL(error, ECF_INVALID,
                            "the spec's reserved[%zu] is not zero. Start the spec from zero, or "
                            "link a release later than " ECF_VERSION " if it uses a member of one",
                            i);
    return ECF_OK;
}
