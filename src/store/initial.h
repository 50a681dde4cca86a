/* An initial state from a user's HDF5 file, or from a snapshot: ρ, velocity, and T or p. */
#ifndef ECF_STORE_INITIAL_H
#define ECF_STORE_INITIAL_H

#include "solver/solver.h"
#include "store/packing.h"

enum {
    ECF_INITIAL_QUANTITIES = 5, /* ρ, three components of velocity, and T or p */
    /* Beside T a file may have these, which are only compared with those of the run's gas. */
    ECF_INITIAL_SPARE_P = ECF_INITIAL_QUANTITIES,
    ECF_INITIAL_SPARE_S,
    ECF_INITIAL_SOURCES
};

/* Where one quantity is in the file. */
typedef struct {
    char name[32]; /* of its dataset; empty for a velocity component that is left out */
    int rank;
    bool uniform; /* a single number, or a single vector, which holds everywhere */
    hsize_t shape[4];
    int component_axis, component; /* the axis is -1 unless the dataset is a vector */
    ecf_packing packing;
    char units[32]; /* its attribute of that name, or empty */
} ecf_initial_source;

typedef struct {
    ecf_h5 file;
    ecf_initial_source sources[ECF_INITIAL_SOURCES];
    bool from_pressure, is_snapshot;

    int rank; /* of a scalar field's array */
    hsize_t shape[3];
    char axes[8]; /* each axis's direction, as in "zyx"; '-' for one of length 1 */

    ecf_grid grid; /* origin and length only if the file gives them */
    bool has_origin, has_length;

    /* After loading: how far the spare fields are from the gas's, as max |δp| / max |p| and as
     * max |δs| / cv. Zero without them. */
    double p_mismatch, s_mismatch;
} ecf_initial;

/* Finds the datasets and the grid. Needs no close after a failure. */
ecf_status ecf_initial_open(ecf_initial *initial, const char *path, ecf_error *error);

/* Collective. Fills an empty solver on a grid of the file's cells, and starts it. */
ecf_status ecf_initial_load(ecf_initial *initial, ecf_solver *solver, ecf_team *team,
                            ecf_error *error);
void ecf_initial_close(ecf_initial *initial);

#endif
