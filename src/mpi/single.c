/* join.h and ranks.h in a build without MPI, where the team is always NULL. */
#include "mpi/join.h"

#ifndef ECF_MPI

#include "mpi/launcher.h"
#include "mpi/ranks.h"
#include "mpi/split.h"

ecf_status ecf_mpi_join(ecf_team **team, ecf_error *error)
{
    *team = NULL;
    return ecf_check_alone("This is a build without MPI: build with 'make MPI=1'", error);
}

void ecf_mpi_leave(ecf_team *team)
{
    (void)team;
}

ecf_status ecf_ranks_divide(ecf_team *team, const ecf_solver_spec *spec, const int64_t wanted[3],
                            ecf_error *error)
{
    (void)team;
    ecf_split split;
    return ecf_split_choose(spec, 1, wanted, &split, error);
}

double ecf_ranks_sum_on_node(ecf_team *team, double value)
{
    (void)team;
    return value;
}

#endif
