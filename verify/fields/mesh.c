#include "verify/fields/mesh.h"

#include "base/error.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* Of a spacing. Six digits place a node this well on up to 10,000 cells. */
static const double misplaced = 0.01;

typedef struct {
    double first, spacing;
    size_t count; /* of distinct coordinates; zero unless they are evenly spaced */
} axis;

int ecf_mesh_dims(const ecf_field_file *file)
{
    int dims = 3;
    for (; dims > 1; dims--) {
        const double *const x = file->of[dims - 1];
        if (x && gsl_stats_min(x, 1, file->count) < gsl_stats_max(x, 1, file->count))
            break;
    }
    return dims;
}

double ecf_mesh_side(const ecf_flow *flow, int direction)
{
    return ecf_flow_geometry(flow, (const int64_t[]){1, 1, 1}).direction[direction].length;
}

static size_t index_on(const axis *line, double x)
{
    return line->count > 1 ? (size_t)llround((x - line->first) / line->spacing) : 0;
}

static axis axis_of(const double *x, size_t count)
{
    axis line = {.count = 1};
    double last, second = INFINITY;
    if (!x)
        return line;
    gsl_stats_minmax(&line.first, &last, x, 1, count);
    const double span = last - line.first;
    if (span == 0)
        return line;
    for (size_t i = 0; i < count; i++)
        if (x[i] - line.first > misplaced * span / (double)count)
            second = fmin(second, x[i]);

    /* The first spacing may have too few digits to count the nodes by. */
    const long long estimate = llround(span / (second - line.first));
    for (long long turn = 0; turn <= estimate / 500; turn++) {
        const long long gaps = estimate + (turn % 2 ? (turn + 1) / 2 : -turn / 2);
        line = (axis){line.first, span / (double)gaps, (size_t)gaps + 1};
        size_t i = 0;
        while (i < count && fabs(remainder((x[i] - line.first) / line.spacing, 1)) <= misplaced)
            i++;
        if (i == count && line.count <= count)
            return line;
    }
    return (axis){0};
}

static ecf_status check_each_node_once(const ecf_field_file *file, const axis axes[3],
                                       ecf_error *error)
{
    const double nodes = (double)axes[0].count * (double)axes[1].count * (double)axes[2].count;
    if (nodes == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "the points of %s are not evenly spaced: give each a weight", file->path);
    if (nodes != (double)file->count)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has %zu points, and the grid that they span has %.0f nodes: some are "
                        "missing or repeated. Other points than a grid's need weights",
                        file->path, file->count, nodes);
    bool *const seen = calloc(file->count, sizeof *seen);
    if (!seen)
        return ECF_FAIL_MEMORY(error);
    size_t i = 0;
    for (; i < file->count; i++) {
        size_t node = 0;
        for (int d = 2; d >= 0; d--)
            node = node * axes[d].count + (file->of[d] ? index_on(&axes[d], file->of[d][i]) : 0);
        if (seen[node])
            break;
        seen[node] = true;
    }
    free(seen);
    return i == file->count ? ECF_OK
                            : ECF_FAIL(error, ECF_INVALID, "%s has the point at x = %g twice",
                                       file->path, file->of[0][i]);
}

/* The nodes may stand anywhere in their cells, and the last may repeat the first. */
static ecf_status fit_box(const ecf_field_file *file, const ecf_flow *flow, const axis axes[3],
                          ecf_mesh *mesh, ecf_error *error)
{
    ECF_TRY(check_each_node_once(file, axes, error));
    double cells = 1;
    for (int d = 0; d < 3 && d < flow->dims; d++) {
        const double fitting = ecf_mesh_side(flow, d) / axes[d].spacing,
                     count = (double)axes[d].count;
        if (!(fabs(fitting - count) < 0.1 || fabs(fitting - count + 1) < 0.1))
            return ECF_FAIL(error, ECF_INVALID,
                            "%s has %zu points %g m apart along %c, and the box of %s is %g m long",
                            file->path, axes[d].count, axes[d].spacing, 'x' + d,
                            flow->definition->name, ecf_mesh_side(flow, d));
        mesh->cells[d] = llround(fitting);
        cells *= round(fitting);
    }
    const ecf_geometry geometry = ecf_flow_geometry(flow, mesh->cells);
    for (int d = 0; d < flow->dims; d++)
        mesh->spacing[d] = ecf_geometry_spacing(&geometry, d);
    mesh->is_uniform = true;
    mesh->size = flow->dims == 3 ? cbrt(cells) : flow->dims == 2 ? sqrt(cells) : cells;
    return ECF_OK;
}

static ecf_status give_weights(ecf_field_file *file, const ecf_flow *flow, const axis axes[3],
                               const ecf_mesh *mesh, ecf_error *error)
{
    ECF_TRY(ecf_field_file_add(file, ECF_COLUMN_OF_WEIGHT, error));
    for (size_t i = 0; i < file->count; i++) {
        double weight = 1;
        for (int d = 0; d < 3 && d < flow->dims; d++)
            if (axes[d].count > (size_t)mesh->cells[d] &&
                index_on(&axes[d], file->of[d][i]) % (size_t)mesh->cells[d] == 0)
                weight /= 2;
        file->of[ECF_COLUMN_OF_WEIGHT][i] = weight;
    }
    return ECF_OK;
}

/* The sum shows a row that is gone, down to what weights of six digits can. */
static ecf_status check_weights(const ecf_field_file *file, const ecf_flow *flow, ecf_error *error)
{
    const double *const weights = file->of[ECF_COLUMN_OF_WEIGHT];
    double volume = 1;
    for (int d = 0; d < flow->dims; d++)
        volume *= ecf_mesh_side(flow, d);
    const double sum = gsl_stats_mean(weights, 1, file->count) * (double)file->count;
    if (!(gsl_stats_min(weights, 1, file->count) > 0))
        return ECF_FAIL(error, ECF_INVALID, "%s has a weight that is not positive", file->path);
    if (ecf_mesh_dims(file) > flow->dims)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s is %d-D, so the points of %s must be on a uniform grid or have no "
                        "further coordinates",
                        flow->definition->name, flow->dims, file->path);
    if (!(fabs(sum / volume - 1) <= 1e-5))
        return ECF_FAIL(error, ECF_INVALID,
                        "the weights of %s sum to %.7g, and the box of %s has the volume %.7g",
                        file->path, sum, flow->definition->name, volume);
    return ECF_OK;
}

ecf_status ecf_mesh_find(ecf_field_file *file, const ecf_flow *flow, ecf_mesh *mesh,
                         ecf_error *error)
{
    axis axes[3];
    for (int d = 0; d < 3; d++)
        axes[d] = axis_of(file->of[d], file->count);
    *mesh = (ecf_mesh){0};
    const double *const weights = file->of[ECF_COLUMN_OF_WEIGHT];
    const ecf_status fitted = fit_box(file, flow, axes, mesh, error);
    if (!weights)
        return fitted == ECF_OK ? give_weights(file, flow, axes, mesh, error) : fitted;
    if (fitted == ECF_OK && gsl_stats_min(weights, 1, file->count) > 0)
        return ECF_OK;
    *mesh = (ecf_mesh){.size = pow((double)file->count, 1.0 / flow->dims)};
    return check_weights(file, flow, error);
}
