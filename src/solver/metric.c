#include "solver/metric.h"

/* RK4 is stable to 2.83 on the imaginary axis and to 2.785 on the real one, and on the line between
 * the two. RK3 has more room on the real axis than on the other. */
#define IMAGINARY_OVER_REAL_LIMIT 1.02

static void fill(const ecf_geometry *geometry, double weight, double per_spacing, bool in_closure,
                 double values[ECF_METRIC_COUNT])
{
    const ecf_operator *const sbp = ecf_operator_of(geometry->reach);
    const double sound = in_closure ? sbp->sound.closure : sbp->sound.interior;
    const double diffusion = in_closure ? sbp->diffusion.closure : sbp->diffusion.interior;
    values[ECF_METRIC_WEIGHT] = weight;
    values[ECF_METRIC_PER_WEIGHT] = 1 / weight;
    values[ECF_METRIC_INTERIOR_FACTOR] = in_closure ? 0 : 1 / weight;
    values[ECF_METRIC_PER_SPACING] = per_spacing;
    values[ECF_METRIC_SOUND] = sound / sbp->sound.interior * per_spacing;
    values[ECF_METRIC_DIFFUSION] =
        IMAGINARY_OVER_REAL_LIMIT * diffusion / sbp->sound.interior * per_spacing * per_spacing;
}

ecf_metric ecf_metric_uniform(const ecf_geometry *geometry, int d)
{
    ecf_metric metric = {0};
    fill(geometry, 1, d < geometry->dims ? ecf_geometry_per_spacing(geometry, d) : 0, false,
         metric.uniform);
    return metric;
}

static int64_t pitch_of(int64_t count)
{
    return count + 2 * (int64_t)ECF_METRIC_PAD;
}

size_t ecf_metric_size(int64_t count)
{
    return (size_t)(ECF_METRIC_COUNT * pitch_of(count));
}

/* Past a face the tables repeat its node. */
void ecf_metric_tabulate(ecf_metric *metric, const ecf_geometry *geometry, int d, int64_t first,
                         int64_t count, double *storage)
{
    const int64_t last = geometry->direction[d].count - 1,
                  closure = ecf_geometry_closure(geometry, d);
    double *const tables = storage + ECF_METRIC_PAD;
    for (int64_t i = -ECF_METRIC_PAD; i < count + ECF_METRIC_PAD; i++) {
        const int64_t node = first + i < 0 ? 0 : first + i > last ? last : first + i;
        double values[ECF_METRIC_COUNT];
        fill(geometry, ecf_geometry_weight(geometry, d, node),
             ecf_geometry_per_spacing(geometry, d) / ecf_geometry_local_spacing(geometry, d, node),
             node < closure || last - node < closure, values);
        for (int q = 0; q < ECF_METRIC_COUNT; q++)
            tables[q * pitch_of(count) + i] = values[q];
    }
    for (int q = 0; q < ECF_METRIC_COUNT; q++)
        metric->table[q] = tables + q * pitch_of(count);
}
