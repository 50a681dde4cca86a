/* join.h and ranks.h in a build without MPI, where the team is always NULL. */
#include "mpi/join.h"

#ifndef ECF_MPI

#include "base/error.h"
#include "mpi/ranks.h"
#include "mpi/split.h"

#include <stdlib.h>

ecf_status ecf_mpi_join(ecf_team **team, ecf_error *error)
{
    *team = NULL;
    const char *const launched = getenv("OMPI_COMM_WORLD_SIZE");
    if (launched && strtol(launched, NULL, 10) > 1)
        return ECF_FAIL(error, ECF_INVALID,
                        "mpirun started %s copies of a build without MPI, which would each do the "
                        "whole run. Build with 'make MPI=1'",
                        launched);
    return ECF_OK;
}

void ecf_mpi_leave(ecf_team *team)
{
    (void)team;
}

ecf_status ecf_ranks_divide(ecf_team *team, const ecf_grid *grid, int order,
                            const int64_t wanted[3], ecf_error *error)
{
    (void)team;
    ecf_split split;
    return ecf_split_choose(grid, order, 1, wanted, &split, error);
}

double ecf_ranks_sum_on_node(ecf_team *team, double value)
{
    (void)team;
    return value;
}

#endif
