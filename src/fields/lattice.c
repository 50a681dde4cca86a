#include "fields/lattice.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of a spacing. Six digits place a node this well on up to 10,000 cells. */
static const double misplaced = 0.01;

/* Coordinates nearer than this are one: a few roundings of a float as large as any of them. */
static double resolution(const ecf_field_file *file, int direction)
{
    double size = 0;
    for (int d = 0; d < 3; d++) {
        double low, high;
        if (!file->of[d])
            continue;
        gsl_stats_minmax(&low, &high, file->of[d], 1, file->count);
        size = fmax(size, d == direction ? fmax(high - low, fmax(-low, high)) : high - low);
    }
    return 2.5e-7 * size;
}

static bool varies(const ecf_field_file *file, int d)
{
    double low = 0, high = 0;
    if (file->of[d])
        gsl_stats_minmax(&low, &high, file->of[d], 1, file->count);
    return high - low > resolution(file, d);
}

int ecf_field_file_dims(const ecf_field_file *file)
{
    return varies(file, 2) ? 3 : varies(file, 1) ? 2 : 1;
}

/* ---- One axis -------------------------------------------------------------------------------- */

static int rising(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* The spacing, if the steps above `apart` divide the sorted coordinates evenly; otherwise zero. */
static double even_spacing(const double *x, size_t count, double apart)
{
    size_t steps = 0;
    for (size_t i = 1; i < count; i++)
        steps += x[i] - x[i - 1] > apart;
    const double spacing = (x[count - 1] - x[0]) / (double)steps;
    for (size_t i = 1, node = 0; i < count; i++) {
        node += x[i] - x[i - 1] > apart;
        if (!(fabs((x[i] - x[0]) / spacing - (double)node) <= misplaced))
            return 0;
    }
    return spacing;
}

static ecf_status find_axis(const ecf_field_file *file, int d, ecf_lattice_axis *axis,
                            ecf_error *error)
{
    const size_t count = varies(file, d) ? file->count : 1;
    double *const x = axis->nodes = calloc(count, sizeof *x);
    if (!x)
        return ECF_FAIL_MEMORY(error);
    if (file->of[d])
        memcpy(x, file->of[d], count * sizeof *x);
    qsort(x, count, sizeof *x, rising);
    double widest = 0;
    for (size_t i = 1; i < count; i++)
        widest = fmax(widest, x[i] - x[i - 1]);
    axis->spacing = count > 1 ? even_spacing(x, count, widest / 2) : 0;
    const double apart =
        axis->spacing > 0 ? widest / 2 : fmin(resolution(file, d), misplaced * widest);
    double before = x[0];
    axis->count = 1;
    for (size_t i = 1; i < count; i++) {
        const double own = x[i];
        if (own - before > apart)
            x[axis->count++] = own;
        before = own;
    }
    return ECF_OK;
}

/* Each node is the least of the coordinates that stand for it. */
static size_t index_on(const ecf_lattice_axis *axis, double x)
{
    size_t low = 0;
    for (size_t high = axis->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(axis->nodes[middle] <= x ? &low : &high) = middle;
    }
    return low;
}

/* ---- The lattice ----------------------------------------------------------------------------- */

static ecf_status fail_unfilled(const ecf_field_file *file, const ecf_lattice *lattice,
                                ecf_error *error)
{
    const ecf_lattice_axis *const axes = lattice->axes;
    return ECF_FAIL(
        error, ECF_INVALID,
        "%s has %zu points, and the grid that they span has %zu x %zu x %zu nodes: some "
        "are missing, or they are on no such grid",
        file->path, file->count, axes[0].count, axes[1].count, axes[2].count);
}

ecf_status ecf_lattice_find(const ecf_field_file *file, ecf_lattice *lattice, ecf_error *error)
{
    *lattice = (ecf_lattice){0};
    double nodes = 1;
    for (int d = 0; d < 3; d++) {
        ECF_TRY(find_axis(file, d, &lattice->axes[d], error));
        nodes *= (double)lattice->axes[d].count;
    }
    if (nodes > (double)file->count)
        return fail_unfilled(file, lattice, error);
    lattice->node_of = calloc(file->count, sizeof *lattice->node_of);
    lattice->copies = calloc((size_t)nodes, sizeof *lattice->copies);
    if (!lattice->node_of || !lattice->copies)
        return ECF_FAIL_MEMORY(error);
    size_t filled = 0, shared = 0;
    for (size_t i = 0; i < file->count; i++) {
        size_t node = 0;
        for (int d = 2; d >= 0; d--)
            node = node * lattice->axes[d].count +
                   (file->of[d] ? index_on(&lattice->axes[d], file->of[d][i]) : 0);
        lattice->node_of[i] = (uint32_t)node;
        filled += lattice->copies[node]++ == 0;
        shared += lattice->copies[node] == 2;
        if (lattice->copies[node] > 1 && file->cells.pieces < 2) {
            ecf_error_set(error, "this point is there twice");
            ecf_field_file_locate(file, i, error);
            return ECF_INVALID;
        }
    }
    if (shared == filled)
        return ECF_FAIL(error, ECF_INVALID,
                        "the %zu zones or pieces of %s lie on top of each other. If they are of "
                        "several times, each must state its own",
                        file->cells.pieces, file->path);
    return filled == (size_t)nodes ? ECF_OK : fail_unfilled(file, lattice, error);
}

void ecf_lattice_free(ecf_lattice *lattice)
{
    for (int d = 0; d < 3; d++)
        free(lattice->axes[d].nodes);
    free(lattice->node_of);
    free(lattice->copies);
    *lattice = (ecf_lattice){0};
}
