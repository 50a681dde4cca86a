/* The exchange of ghost nodes. Each array gets persistent requests on derived types, so that MPI
 * moves data straight between the solver's arrays. */
#ifndef ECF_MPI_HALO_H
#define ECF_MPI_HALO_H

#include "solver/team.h"

#ifdef ECF_MPI

#include <mpi.h>
#include <stdbool.h>

enum {
    ECF_HALO_DEPTH_MAX = 8,
    /* A send and a receive on each side: one message along x and y, and one a plane along z. */
    ECF_HALO_REQUESTS_MAX = 4 * (2 + ECF_HALO_DEPTH_MAX),
    /* The state and three slopes, two guesses, the marks, and the viscous array along x, y and z.
     */
    ECF_HALO_PLANS_MAX = 10 + ECF_HALO_ARRAYS_MAX
};

typedef struct {
    ecf_halo_array array;
    int slot; /* the array's place in its exchange */
    MPI_Request requests[ECF_HALO_REQUESTS_MAX];
    int count;
    int64_t bytes; /* sent */
    bool open;
} ecf_halo_plan;

typedef struct {
    MPI_Comm communicator;
    int neighbours[3][2]; /* lower and upper */
    ecf_halo_plan plans[ECF_HALO_PLANS_MAX];
    int plan_count;
} ecf_halo;

/* Returns the bytes that this rank sends. */
int64_t ecf_halo_begin(ecf_halo *halo, const ecf_halo_array *arrays, int count);
void ecf_halo_poll(ecf_halo *halo);
void ecf_halo_end(ecf_halo *halo);

/* Frees the plans. */
void ecf_halo_clear(ecf_halo *halo);

#endif
#endif
