/* Memory that is freed all at once, and that remembers a failed allocation. */
#ifndef ECF_REPORTS_POOL_H
#define ECF_REPORTS_POOL_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    struct ecf_pool_block *blocks;
    bool failed;
} ecf_pool;

void *ecf_pool_take(ecf_pool *pool, size_t count, size_t size); /* zeroed, or NULL */
void ecf_pool_free(ecf_pool *pool);

/* These give "" when memory runs out. */
const char *ecf_pool_format(ecf_pool *pool, const char *format, ...) ECF_PRINTF(2, 3);
const char *ecf_pool_vformat(ecf_pool *pool, const char *format, va_list arguments)
    ECF_PRINTF(2, 0);

/* A copy that is valid UTF-8 and that XML can hold, with a space for each control character not in
 * `keep`. NULL stays. */
char *ecf_pool_printable(ecf_pool *pool, const char *text, const char *keep);

#endif
