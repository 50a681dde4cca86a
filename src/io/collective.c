#include "io/collective.h"

double ecf_team_largest(ecf_team *team, double value)
{
    if (team)
        team->max(team, &value, 1);
    return value;
}

ecf_status ecf_team_agree(ecf_team *team, ecf_status status, ecf_error *error)
{
    if (!team)
        return status;
    const int first = -(int)ecf_team_largest(team, status == ECF_OK ? -team->size : -team->rank);
    if (first == team->size)
        return ECF_OK;

    struct {
        ecf_status status;
        ecf_error error;
    } failure = {.status = status};
    if (error && team->rank == first)
        failure.error = *error;
    team->broadcast(team, &failure, sizeof failure, first);
    if (error)
        *error = failure.error;
    return failure.status;
}
