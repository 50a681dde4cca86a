/* What a run asks of a team from ecf_mpi_join, beyond the solver's needs. */
#ifndef ECF_MPI_RANKS_H
#define ECF_MPI_RANKS_H

#include "ecflux.h"
#include "solver/team.h"

/* Sets the team's box, as ecf_split_choose decides. The team may be NULL. */
ecf_status ecf_ranks_divide(ecf_team *team, const ecf_solver_spec *spec, const int64_t wanted[3],
                            ecf_error *error);

/* Collective: over the ranks that share this one's memory. */
double ecf_ranks_sum_on_node(ecf_team *team, double value);

#ifdef ECF_MPI
#include <mpi.h>

MPI_Comm ecf_ranks_communicator(const ecf_team *team);

/* Collective: whether any rank has a `failure` (a message; otherwise NULL) from a parallel write.
 * Some MPI-IO libraries leave the other ranks stuck inside such a write. If they do not come, the
 * only way out is taken: this prints the message and ends the whole job with exit status 3. */
bool ecf_ranks_any_write_failed(ecf_team *team, const char *failure);

/* Since the grid was divided: the bytes that this rank has sent, and its time in exchanges. */
typedef struct {
    int64_t exchanges, bytes;
    double seconds;
} ecf_traffic;

ecf_traffic ecf_ranks_traffic(const ecf_team *team);
#endif

#endif
