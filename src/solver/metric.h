/* What the kernels ask of the geometry at every node, tabulated along one direction of a rank. */
#ifndef ECF_SOLVER_METRIC_H
#define ECF_SOLVER_METRIC_H

#include "grid/geometry.h"

#include <stddef.h>

typedef enum {
    ECF_METRIC_WEIGHT,          /* H/h */
    ECF_METRIC_PER_WEIGHT,      /* h/H */
    ECF_METRIC_INTERIOR_FACTOR, /* h/H, but 0 in a closure */
    ECF_METRIC_PER_SPACING,     /* 1 over the local spacing */

    /* The step is the CFL number over the largest sum of these two, times |u| + c and times ν. They
     * are scaled so that the CFL numbers which are stable for sound in a periodic box stay so. */
    ECF_METRIC_SOUND,
    ECF_METRIC_DIFFUSION,
    ECF_METRIC_COUNT
} ecf_metric_quantity;

enum {
    ECF_METRIC_PAD = 24 /* a table reaches this far past both ends: two stencils and a vector */
};

typedef struct {
    double uniform[ECF_METRIC_COUNT]; /* of a periodic direction; 0 or 1 past the last one */
    const double
        *table[ECF_METRIC_COUNT]; /* of a bounded one, from the rank's first node; or NULL */
} ecf_metric;

/* The constants alone. */
ecf_metric ecf_metric_uniform(const ecf_geometry *geometry, int d);

/* The doubles that the tables take, for `count` nodes of a bounded direction. */
size_t ecf_metric_size(int64_t count);
void ecf_metric_tabulate(ecf_metric *metric, const ecf_geometry *geometry, int d, int64_t first,
                         int64_t count, double *storage);

static inline double ecf_metric_at(const ecf_metric *metric, ecf_metric_quantity quantity,
                                   int64_t i)
{
    return metric->table[quantity] ? metric->table[quantity][i] : metric->uniform[quantity];
}

#endif
