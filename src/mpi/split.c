#include "mpi/split.h"

#include "base/error.h"
#include "grid/geometry.h"

#include <math.h>

/* A halo node's rough cost beside an owned node's. Planes of z are contiguous, and a cut across x
 * shortens the vector loops. */
static const double halo_cost[3] = {1.0, 0.3, 0.2};

static int64_t cells_along(const ecf_grid *grid, int d)
{
    return d < grid->dims ? grid->cells[d] : 1;
}

static int stride_along(const ecf_split *split, int d)
{
    return (d > 0 ? split->parts[0] : 1) * (d > 1 ? split->parts[1] : 1);
}

static int place_along(const ecf_split *split, int rank, int d)
{
    return rank / stride_along(split, d) % split->parts[d];
}

ecf_box ecf_split_box(const ecf_split *split, const ecf_grid *grid, int rank)
{
    ecf_box box;
    for (int d = 0; d < 3; ++d) {
        const int64_t place = place_along(split, rank, d);
        const int64_t each = cells_along(grid, d) / split->parts[d];
        const int64_t spare = cells_along(grid, d) % split->parts[d];
        box.first[d] = place * each + (place < spare ? place : spare);
        box.count[d] = each + (place < spare);
    }
    return box;
}

int ecf_split_neighbour(const ecf_split *split, int rank, int d, int step)
{
    const int place = place_along(split, rank, d), parts = split->parts[d];
    return rank + ((place + step + parts) % parts - place) * stride_along(split, d);
}

int64_t ecf_split_halo_nodes(const ecf_split *split, const ecf_solver_spec *spec, int d)
{
    const ecf_box box = ecf_split_box(split, &spec->grid, 0);
    return split->parts[d] > 1 ? spec->order * box.count[(d + 1) % 3] * box.count[(d + 2) % 3] : 0;
}

/* A part holds the ghosts of its neighbour, and one at a face also every partner of the closure. */
static int least_cells(const ecf_solver_spec *spec, int d)
{
    const ecf_geometry geometry = ecf_geometry_of(spec);
    const int ghosts = spec->transport ? 2 * geometry.reach : geometry.reach;
    return ecf_geometry_is_bounded(&geometry, d)
               ? ecf_geometry_closure(&geometry, d) + geometry.reach
               : ghosts;
}

static int64_t most_parts(const ecf_solver_spec *spec, int d)
{
    const int64_t parts = d < spec->grid.dims ? spec->grid.cells[d] / least_cells(spec, d) : 1;
    return parts > 1 ? parts : 1;
}

static void append_need(const ecf_solver_spec *spec, int d, ecf_error *error)
{
    const ecf_geometry geometry = ecf_geometry_of(spec);
    ecf_error_append(error, "%d cells along %c%s", least_cells(spec, d), 'x' + d,
                     ecf_geometry_is_bounded(&geometry, d) ? " (for the closure at a face)"
                     : spec->transport                     ? " (for the viscous terms)"
                                                           : "");
}

static double cost_of(const ecf_split *split, const ecf_solver_spec *spec)
{
    const ecf_box box = ecf_split_box(split, &spec->grid, 0);
    double cost = (double)(box.count[0] * box.count[1] * box.count[2]);
    for (int d = 0; d < 3; ++d) {
        if (split->parts[d] > most_parts(spec, d))
            return INFINITY;
        cost += halo_cost[d] * (double)ecf_split_halo_nodes(split, spec, d);
    }
    return cost;
}

static ecf_status choose_cheapest(const ecf_solver_spec *spec, int ranks, ecf_split *split,
                                  ecf_error *error)
{
    double lowest = INFINITY;
    for (int x = 1; x <= ranks; ++x) {
        for (int y = 1; ranks % x == 0 && y <= ranks / x; ++y) {
            const ecf_split trial = {{x, y, ranks / x / y}};
            const double cost = ranks / x % y == 0 ? cost_of(&trial, spec) : INFINITY;
            if (cost < lowest) {
                lowest = cost;
                *split = trial;
            }
        }
    }
    if (isfinite(lowest))
        return ECF_OK;
    ecf_error_set(
        error, "the grid cannot be split among %d ranks: where it is cut, at order %d each needs ",
        ranks, spec->order);
    for (int d = 0; d < spec->grid.dims; ++d) {
        append_need(spec, d, error);
        ecf_error_append(error, "%s",
                         d + 1 < spec->grid.dims ? ", " : ". Use fewer ranks, or more cells");
    }
    return ECF_INVALID;
}

ecf_status ecf_split_choose(const ecf_solver_spec *spec, int ranks, const int64_t wanted[3],
                            ecf_split *split, ecf_error *error)
{
    const ecf_grid *const grid = &spec->grid;
    if (!wanted || wanted[0] == 0)
        return choose_cheapest(spec, ranks, split, error);

    double product = 1;
    for (int d = 0; d < 3; ++d) {
        if ((wanted[d] > 0) != (d < grid->dims))
            return ECF_FAIL(error, ECF_INVALID,
                            "--ranks needs one count for each of the grid's %d directions",
                            grid->dims);
        if (wanted[d] > most_parts(spec, d)) {
            ecf_error_set(
                error,
                "--ranks cuts %c into %lld parts, and %lld is the most at order %d: each needs ",
                'x' + d, (long long)wanted[d], (long long)most_parts(spec, d), spec->order);
            append_need(spec, d, error);
            return ECF_INVALID;
        }
        product *= d < grid->dims ? (double)wanted[d] : 1;
    }
    if (product != ranks)
        return ECF_FAIL(error, ECF_INVALID,
                        "--ranks makes %.0f parts, but this run has %d rank%s: mpirun -n sets that",
                        product, ranks, ranks == 1 ? "" : "s");
    for (int d = 0; d < 3; ++d)
        split->parts[d] = d < grid->dims ? (int)wanted[d] : 1;
    return ECF_OK;
}
