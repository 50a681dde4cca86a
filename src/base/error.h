/* Building the message of a failed call. Every function accepts a NULL error. */
#ifndef ECF_BASE_ERROR_H
#define ECF_BASE_ERROR_H

#include "ecflux.h"

#include <stddef.h>

#define ECF_PRINTF(string, first) __attribute__((format(printf, string, first)))

void ecf_error_set(ecf_error *error, const char *format, ...) ECF_PRINTF(2, 3);
void ecf_error_append(ecf_error *error, const char *format, ...) ECF_PRINTF(2, 3);
void ecf_error_prepend(ecf_error *error, const char *format, ...) ECF_PRINTF(2, 3);

/* `return ECF_FAIL(error, ECF_INVALID, "...")`. A macro, so that analysers see the status. */
#define ECF_FAIL(error, status, ...) (ecf_error_set((error), __VA_ARGS__), (status))
#define ECF_FAIL_MEMORY(error) ECF_FAIL(error, ECF_NO_MEMORY, "out of memory")

/* Returns from the calling function unless `call` gives ECF_OK. */
#define ECF_TRY(call)                                                                              \
    do {                                                                                           \
        const ecf_status tried_status = (call);                                                    \
        if (tried_status != ECF_OK)                                                                \
            return tried_status;                                                                   \
    } while (0)

/* Refuses a public spec whose reserved words are in use: a later release may give them a meaning.
 */
#define ECF_CHECK_RESERVED(spec, error)                                                            \
    ecf_check_reserved((spec)->reserved, ECF_COUNT((spec)->reserved), error)
ecf_status ecf_check_reserved(void *const *words, size_t count, ecf_error *error);

#define ECF_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
