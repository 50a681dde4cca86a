/* An initial state from a user's file of fields, or from a snapshot: ρ, velocity, and T, p or e. */
#ifndef ECF_STORE_INITIAL_H
#define ECF_STORE_INITIAL_H

#include "fields/datasets.h"
#include "solver/solver.h"

typedef struct {
    ecf_h5 file;
    ecf_datasets sets;
    bool is_snapshot, from_pressure;
    const char *thermal; /* "T", "p" or "e": what gives the states with ρ */

    const char *axes; /* as in "zyx" */
    ecf_grid grid;    /* origin and length only if the file gives them */
    bool has_origin, has_length;

    /* After loading: how far the file's spare p and s are from the gas's, as max |δp| / max |p| and
     * as max |δs| / cv. Zero without them. */
    double p_mismatch, s_mismatch;
} ecf_initial;

/* Finds the fields and the grid. Needs no close after a failure. */
ecf_status ecf_initial_open(ecf_initial *initial, const char *path, ecf_error *error);

/* Collective. Fills an empty solver on a grid of the file's cells, and starts it. */
ecf_status ecf_initial_load(ecf_initial *initial, ecf_solver *solver, ecf_team *team,
                            ecf_error *error);
void ecf_initial_close(ecf_initial *initial);

#endif
