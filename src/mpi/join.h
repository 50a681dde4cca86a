/* Joining the processes that mpirun or srun started. This header needs no MPI. */
#ifndef ECF_MPI_JOIN_H
#define ECF_MPI_JOIN_H

#include "ecflux.h"
#include "solver/team.h"

/* Call once in a process. *team is NULL unless a launcher started several processes. It refuses
 * to be one of several that MPI does not join, as in a build without it. */
ecf_status ecf_mpi_join(ecf_team **team, ecf_error *error);

/* Call before exit, with a NULL team too. Waits for all ranks, so print before it. */
void ecf_mpi_leave(ecf_team *team);

#endif
