#include "mpi/split.h"

#include "base/error.h"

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

int64_t ecf_split_halo_nodes(const ecf_split *split, const ecf_grid *grid, int order, int d)
{
    const ecf_box box = ecf_split_box(split, grid, 0);
    return split->parts[d] > 1 ? order * box.count[(d + 1) % 3] * box.count[(d + 2) % 3] : 0;
}

static int64_t most_parts(const ecf_grid *grid, int order, int d)
{
    return d < grid->dims ? grid->cells[d] / (order / 2) : 1;
}

static double cost_of(const ecf_split *split, const ecf_grid *grid, int order)
{
    const ecf_box box = ecf_split_box(split, grid, 0);
    double cost = (double)(box.count[0] * box.count[1] * box.count[2]);
    for (int d = 0; d < 3; ++d) {
        if (split->parts[d] > most_parts(grid, order, d))
            return INFINITY;
        cost += halo_cost[d] * (double)ecf_split_halo_nodes(split, grid, order, d);
    }
    return cost;
}

static ecf_status choose_cheapest(const ecf_grid *grid, int order, int ranks, ecf_split *split,
                                  ecf_error *error)
{
    double lowest = INFINITY;
    for (int x = 1; x <= ranks; ++x) {
        for (int y = 1; ranks % x == 0 && y <= ranks / x; ++y) {
            const ecf_split trial = {{x, y, ranks / x / y}};
            const double cost = ranks / x % y == 0 ? cost_of(&trial, grid, order) : INFINITY;
            if (cost < lowest) {
                lowest = cost;
                *split = trial;
            }
        }
    }
    if (isinf(lowest))
        return ECF_FAIL(error, ECF_INVALID,
                        "the grid cannot be split among %d ranks: at order %d each needs %d cells "
                        "along every direction that is cut. Use fewer ranks, or more cells",
                        ranks, order, order / 2);
    return ECF_OK;
}

ecf_status ecf_split_choose(const ecf_grid *grid, int order, int ranks, const int64_t wanted[3],
                            ecf_split *split, ecf_error *error)
{
    if (!wanted || wanted[0] == 0)
        return choose_cheapest(grid, order, ranks, split, error);

    double product = 1;
    for (int d = 0; d < 3; ++d) {
        if ((wanted[d] > 0) != (d < grid->dims))
            return ECF_FAIL(error, ECF_INVALID,
                            "--ranks needs one count for each of the grid's %d directions",
                            grid->dims);
        if (wanted[d] > most_parts(grid, order, d))
            return ECF_FAIL(error, ECF_INVALID,
                            "--ranks cuts %c into %lld parts, and %lld is the most at order %d",
                            'x' + d, (long long)wanted[d], (long long)most_parts(grid, order, d),
                            order);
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
