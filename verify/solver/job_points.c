#include "verify/solver/job_points.h"

#include "base/exact_sum.h"
#include "text/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the points along a direction, about those asked for. It leaves room for whole elements of a
 * high degree, and for the six tetrahedra of a cube. */
static const double count_factor = 4;

/* A step shorter than this share of the grid's would make a job run for hours. */
static const double least_step = 1e-3;

static bool is_coordinate(const char *heading)
{
    return strcmp(heading, "x") == 0;
}

static ecf_status find_column(const ecf_table *table, const char *name, double *values,
                              ecf_error *error)
{
    size_t column;
    if (ecf_table_find(table, name, &column, NULL) != ECF_OK)
        return ECF_FAIL(error, ECF_INVALID,
                        "points.csv has no column %s: its header must be x,y,z,weight", name);
    return ecf_table_numbers(table, column, values, error);
}

static ecf_status check_count(const ecf_job *job, const ecf_table *table, ecf_error *error)
{
    const int64_t asked = ecf_geometry_nodes(&job->geometry);
    const int line = table->first_footer ? table->first_footer : table->first_commented;
    if (line)
        return ECF_TABLE_FAIL(table, line, error, "this is not a point");
    if (fabs(log((double)table->count / (double)asked)) <= job->grid.dims * log(count_factor))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "points.csv has %zu points, and the job's cells ask for about %lld",
                    table->count, (long long)asked);
}

/* A periodic direction's cells may be those about the nodes, which start half a cell lower. */
static ecf_status take_coordinates(const ecf_table *table, int d, double size, double *values,
                                   ecf_job *job, ecf_error *error)
{
    const double low = job->grid.origin[d], length = job->grid.length[d];
    const double margin =
        length * (ecf_job_is_bounded(job, d) ? 1e-6 : 1 / (double)job->grid.cells[d]);
    ECF_TRY(find_column(table, (const char[]){(char)('x' + d), '\0'}, values, error));
    for (size_t i = 0; i < table->count; i++) {
        const double x = values[i] / size;
        if (!(x >= low - margin && x <= low + length + margin))
            return ECF_TABLE_FAIL(table, ecf_table_line(table, i, 0), error,
                                  "%c = %g is not in the job's box, which reaches from %g to %g",
                                  'x' + d, values[i], size * low, size * (low + length));
        job->x[i][d] = ecf_job_is_bounded(job, d) ? fmin(fmax(x, low), low + length) : x;
    }
    return ECF_OK;
}

static ecf_status take_weights(const ecf_table *table, ecf_job *job, ecf_error *error)
{
    ecf_exact_sum sum = {0};
    ECF_TRY(find_column(table, "weight", job->weights, error));
    for (size_t i = 0; i < table->count; i++) {
        if (!(job->weights[i] > 0 && isfinite(job->weights[i])))
            return ECF_TABLE_FAIL(table, ecf_table_line(table, i, 0), error,
                                  "the weight is %g, and must be positive", job->weights[i]);
        ecf_exact_sum_add(&sum, job->weights[i]);
    }
    const double total = ecf_exact_sum_value(&sum);
    for (size_t i = 0; i < table->count; i++)
        job->weights[i] /= total;
    return ECF_OK;
}

static ecf_status take_table(ecf_check *check, const ecf_table *table, ecf_job *job,
                             ecf_error *error)
{
    ECF_TRY(check_count(job, table, error));
    job->count = table->count;
    job->x = ecf_check_allocate(check, job->count, sizeof *job->x);
    job->weights = ecf_check_allocate(check, job->count, sizeof *job->weights);
    if (!job->x || !job->weights)
        return ECF_FAIL_MEMORY(error);
    for (int d = 0; d < 3 && d < job->grid.dims; d++) /* the weights' room is still free */
        ECF_TRY(take_coordinates(table, d, ecf_job_magnification(check, job), job->weights, job,
                                 error));
    return take_weights(table, job, error);
}

static ecf_status read_points(ecf_check *check, ecf_job *job, const ecf_path *folder,
                              ecf_error *error)
{
    static const ecf_table_spec spec = {
        .max_bytes = 1 << 30, .max_rows = 1 << 24, .is_key = is_coordinate};
    ecf_path path;
    ecf_table table;
    ECF_TRY(ecf_path_join(&path, folder->text, "points.csv", error));
    if (!ecf_path_exists(path.text))
        return ECF_FAIL(error, ECF_BREAKDOWN,
                        "the command left no points.csv, which --own-points asks of it when the "
                        "job's task is 'points'");
    ecf_status status = ecf_table_read(path.text, &spec, &table, error);
    table.path = "points.csv";
    if (status == ECF_OK)
        status = take_table(check, &table, job, error);
    ecf_table_free(&table);
    return status;
}

/* Points may coincide or lie anyhow, so their spacing is taken from the least weight. For
 * Lobatto's points of degree 3 that is a third of the mean spacing. */
ecf_status ecf_job_take_points(ecf_check *check, ecf_job *job, const ecf_path *folder,
                               ecf_error *error)
{
    ECF_TRY(read_points(check, job, folder, error));
    size_t lightest = 0;
    for (size_t i = 0; i < job->count; i++)
        lightest = job->weights[i] < job->weights[lightest] ? i : lightest;
    const double share = job->weights[lightest] * (double)ecf_geometry_nodes(&job->geometry);
    const double closeness = pow(share, 1.0 / job->grid.dims);
    if (!(closeness >= least_step))
        return ECF_FAIL(error, ECF_INVALID,
                        "row %zu of points.csv weighs %.2g of a cell, which would make the step "
                        "over %g times shorter",
                        lightest + 1, share, 1 / least_step);
    for (int d = 0; d < 3; d++)
        job->axes[d].per_spacing = fmax(
            job->axes[d].per_spacing, (double)job->grid.cells[d] / job->grid.length[d] / closeness);
    return ECF_OK;
}

ecf_status ecf_job_confirm_points(ecf_check *check, const ecf_job *job, const ecf_path *folder,
                                  ecf_error *error)
{
    const double rounding = fmax(1e-12, 10 * check->declared.accuracy);
    ecf_job again = *job;
    ECF_TRY(read_points(check, &again, folder, error));
    bool same = again.count == job->count;
    for (size_t i = 0; same && i < job->count; i++)
        for (int d = 0; d < 3; d++)
            same &= fabs(again.x[i][d] - job->x[i][d]) <= rounding * job->grid.length[d];
    return same ? ECF_OK
                : ECF_FAIL(error, ECF_BREAKDOWN,
                           "points.csv differs from that of an earlier job with the same cells. "
                           "The points may depend only on the cells and the shape of the box: "
                           "seed whatever is random, and write 17 digits");
}
