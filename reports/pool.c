#include "reports/pool.h"

#include "text/json.h"

#include <stdlib.h>
#include <string.h>

struct ecf_pool_block {
    struct ecf_pool_block *next;
    max_align_t bytes[];
};

void *ecf_pool_take(ecf_pool *pool, size_t count, size_t size)
{
    struct ecf_pool_block *block = NULL;
    if (size == 0 || count <= (SIZE_MAX - sizeof *block) / size)
        block = calloc(1, sizeof *block + count * size);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return block->bytes;
}

void ecf_pool_free(ecf_pool *pool)
{
    while (pool->blocks) {
        struct ecf_pool_block *const next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
}

static char *copy_text(ecf_pool *pool, const char *text)
{
    char *const copy = text ? ecf_pool_take(pool, strlen(text) + 1, 1) : NULL;
    if (copy)
        memcpy(copy, text, strlen(text) + 1);
    else
        pool->failed = true;
    return copy;
}

const char *ecf_pool_vformat(ecf_pool *pool, const char *format, va_list arguments)
{
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    const char *const copy = copy_text(pool, text);
    free(text);
    return copy ? copy : "";
}

const char *ecf_pool_format(ecf_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *const text = ecf_pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

char *ecf_pool_printable(ecf_pool *pool, const char *text, const char *keep)
{
    if (!text)
        return NULL;
    json_t *const valid = ecf_json_text(text);
    char *const copy = copy_text(pool, json_string_value(valid));
    json_decref(valid);
    for (char *c = copy; c && *c; c++) {
        if (((unsigned char)*c < ' ' || *c == '\x7f') && !strchr(keep, *c))
            *c = ' ';
        if (strncmp(c, "\xef\xbf\xbe", 3) == 0 || strncmp(c, "\xef\xbf\xbf", 3) == 0)
            c[2] = '\xbd'; /* U+FFFE and U+FFFF become U+FFFD */
    }
    return copy;
}
