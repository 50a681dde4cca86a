/* Rows of the state to bring in from memory while the arithmetic goes on. A burst of prefetches
 * stalls like the loads that it replaces, so each long loop takes one row, and fetches it as it
 * goes. */
#ifndef ECF_BASE_PREFETCH_H
#define ECF_BASE_PREFETCH_H

#include "base/vec.h"

enum {
    PREFETCH_ROWS_MAX = 5,
    PREFETCH_FIELDS = 5, /* a row with fewer brings in some of the next */
    LINE_BYTES = 64
};

/* Addresses are numbers here, because they may lie past the end of an array. */
typedef struct {
    uintptr_t start, pitch; /* in bytes, from one field to the next */
} prefetch_row;

typedef struct {
    uintptr_t start[PREFETCH_ROWS_MAX], pitch;
    int taken, count;
} prefetch_queue;

/* To the second-level cache. */
VEC_INLINE void prefetch_line(uintptr_t address)
{
    __builtin_prefetch((const void *)address, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
}

VEC_INLINE void prefetch_add(prefetch_queue *queue, const double *array, int64_t offset)
{
    if (array && queue->count < PREFETCH_ROWS_MAX)
        queue->start[queue->count++] = (uintptr_t)(array + offset);
}

/* The row starts at 0, and fetches nothing, when the queue is NULL or empty. */
VEC_INLINE prefetch_row prefetch_take(prefetch_queue *queue)
{
    if (!queue || queue->taken == queue->count)
        return (prefetch_row){0};
    return (prefetch_row){queue->start[queue->taken++], queue->pitch};
}

/* Fetches the next vector of each field. */
VEC_INLINE void prefetch_step(prefetch_row *row)
{
    if (!row->start)
        return;
#pragma GCC unroll 5
    for (uintptr_t f = 0; f < PREFETCH_FIELDS; f++)
        prefetch_line(row->start + f * row->pitch);
    row->start += sizeof(vec);
}

#endif
