/* The processes that share one grid. The solver knows them only through this interface, so it has
 * no MPI in it. A NULL team is a single process. Operations are collective, and are called only
 * from the thread that called the solver. */
#ifndef ECF_SOLVER_TEAM_H
#define ECF_SOLVER_TEAM_H

#include "ecflux.h"

#include <stddef.h>
#include <stdint.h>

/* The global nodes first[d] <= i < first[d] + count[d]. Unused directions have count 1. */
typedef struct {
    int64_t first[3], count[3];
} ecf_box;

/* An array with ghost nodes, indexed [z][y][field][x] and dense over `extent`. Along a direction
 * with depth[d] > 0, the `depth` indices from low_ghost[d] take the last owned nodes of the lower
 * neighbour, and those from high_ghost[d] the first of the upper one. Corners are not filled. */
typedef struct {
    void *data;
    size_t item_size; /* of a double or a float */
    int64_t fields, extent[3];
    int64_t owned_first[3], owned_count[3];
    int64_t low_ghost[3], high_ghost[3], depth[3];
} ecf_halo_array;

enum {
    ECF_HALO_ARRAYS_MAX = 2
};

typedef struct ecf_team ecf_team;

struct ecf_team {
    int rank, size;
    ecf_box box; /* this rank's nodes: as many as ecf_split_choose leaves it */

    /* Between the two calls the solver reads owned nodes, and writes only other arrays. */
    void (*begin_exchange)(ecf_team *team, const ecf_halo_array *arrays, int count);
    void (*poll)(ecf_team *team); /* not collective: moves an open exchange along. May be NULL. */
    void (*end_exchange)(ecf_team *team);

    /* In place. */
    void (*sum)(ecf_team *team, int64_t *values, int count);
    void (*max)(ecf_team *team, double *values, int count);
    void (*broadcast)(ecf_team *team, void *bytes, size_t size, int root);
};

/* Gives every rank the status and message of the failure with the lowest `order`, and among those
 * of the lowest rank, or ECF_OK if no rank failed. */
ecf_status ecf_agree(ecf_team *team, ecf_status status, int64_t order, ecf_error *error);

#endif
