/* Keeping the ranks of a team in step. Every function takes a NULL team as a single process. */
#ifndef ECF_MPI_COLLECTIVE_H
#define ECF_MPI_COLLECTIVE_H

#include "ecflux.h"
#include "solver/team.h"

/* Whether this is the rank that writes the small files and speaks. */
static inline bool ecf_team_leads(const ecf_team *team)
{
    return !team || team->rank == 0;
}

static inline double ecf_team_largest(ecf_team *team, double value)
{
    if (team)
        team->max(team, &value, 1);
    return value;
}

/* Gives every rank the status and message of the lowest rank that failed. */
static inline ecf_status ecf_team_agree(ecf_team *team, ecf_status status, ecf_error *error)
{
    const ecf_status agreed = ecf_agree(team, status, 0, error);
    return agreed == ECF_OK ? status : agreed; /* the same, but plain to an analyser */
}

#endif
