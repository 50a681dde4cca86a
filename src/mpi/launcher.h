/* What mpirun, mpiexec or srun tells a process through its environment. This needs no MPI. */
#ifndef ECF_MPI_LAUNCHER_H
#define ECF_MPI_LAUNCHER_H

#include "ecflux.h"

#include <stdbool.h>

/* Whether a launcher started this process as a rank, or as one of several copies. */
bool ecf_launched(void);

/* For a process that has no team: fails if it is one of several copies, which would each do the
 * whole run. `remedy` goes into the message. */
ecf_status ecf_check_alone(const char *remedy, ecf_error *error);

#endif
