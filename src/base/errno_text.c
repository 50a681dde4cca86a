/* With _GNU_SOURCE, glibc has a strerror_r of another type than POSIX's, which musl has. */
#undef _GNU_SOURCE
#undef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "base/errno_text.h"

#include <stdio.h>
#include <string.h>

ecf_errno_words ecf_errno_text(int cause)
{
    ecf_errno_words words;
    const int failed = strerror_r(cause, words.text, sizeof words.text);
    if (failed)
        snprintf(words.text, sizeof words.text, "error %d", cause);
    return words;
}
