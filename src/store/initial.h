/* An initial state from a user's file of fields, or from a snapshot. */
#ifndef ECF_STORE_INITIAL_H
#define ECF_STORE_INITIAL_H

#include "fields/datasets.h"
#include "fields/lattice.h"
#include "solver/solver.h"

typedef struct {
    const char *path;
    const char *thermal; /* what gives the states, as "T" or "p", with ρ if the file has it */
    bool is_snapshot;

    const char *axes; /* as in "zyx" */
    ecf_grid grid;    /* origin and length only if the file states them */
    bool has_origin, has_length;
    const double *nodes[3]; /* the file's coordinates along each direction, or NULL */

    /* HDF5 is read by boxes. Any other format is read whole, by every rank. */
    bool is_hdf5;
    ecf_h5 file;
    ecf_datasets sets;
    ecf_field_file whole;
    ecf_lattice lattice;
    ecf_column_set columns; /* that give the states */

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
