/* Cutting a grid into one box for each rank. This needs no MPI. */
#ifndef ECF_MPI_SPLIT_H
#define ECF_MPI_SPLIT_H

#include "ecflux.h"
#include "solver/team.h"

/* Ranks are numbered with x fastest. */
typedef struct {
    int parts[3];
} ecf_split;

/* The split that `wanted` gives, or the cheapest if that is NULL or all zero. Every part keeps the
 * nodes that its neighbour and any closure need. The spec's order must be filled in. */
ecf_status ecf_split_choose(const ecf_solver_spec *spec, int ranks, const int64_t wanted[3],
                            ecf_split *split, ecf_error *error);

/* Parts differ by at most one node, and the first are the larger. */
ecf_box ecf_split_box(const ecf_split *split, const ecf_grid *grid, int rank);

/* The periodic neighbour along direction d, at `step` −1 or +1. */
int ecf_split_neighbour(const ecf_split *split, int rank, int d, int step);

/* The nodes that the largest box receives from its two neighbours along d. */
int64_t ecf_split_halo_nodes(const ecf_split *split, const ecf_solver_spec *spec, int d);

#endif
