/* Rows to bring in from memory while a loop that is busy with arithmetic runs. A burst of
 * prefetches would stall like the loads that it replaces, so each loop takes a few rows and fetches
 * them at its own pace. */
#ifndef ECF_BASE_PREFETCH_H
#define ECF_BASE_PREFETCH_H

#include "base/vec.h"

enum {
    PREFETCH_ROWS_PER_LOOP = 3,
    PREFETCH_ROWS_MAX = 32
};

typedef struct {
    const double *row[PREFETCH_ROWS_MAX];
    int taken, count;
} prefetch_queue;

typedef struct {
    const double *row[PREFETCH_ROWS_PER_LOOP];
} prefetch_share;

/* To the second-level cache. */
VEC_INLINE void prefetch_line(const void *address)
{
    __builtin_prefetch(address, 0, 2);
}

VEC_INLINE void prefetch_add(prefetch_queue *queue, const double *row)
{
    if (queue->count < PREFETCH_ROWS_MAX)
        queue->row[queue->count++] = row;
}

/* `idle` stands in for rows when the queue is NULL or empty: name one that is in cache. */
VEC_INLINE prefetch_share prefetch_take(prefetch_queue *queue, const double *idle)
{
    prefetch_share share;
#pragma GCC unroll 4
    for (int n = 0; n < PREFETCH_ROWS_PER_LOOP; n++)
        share.row[n] = queue && queue->taken < queue->count ? queue->row[queue->taken++] : idle;
    return share;
}

VEC_INLINE void prefetch_at(const prefetch_share *share, ptrdiff_t i)
{
#pragma GCC unroll 4
    for (int n = 0; n < PREFETCH_ROWS_PER_LOOP; n++)
        prefetch_line(share->row[n] + i);
}

#endif
