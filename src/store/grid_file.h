/* Writing an HDF5 file of fields on the grid, from all ranks, whole or not at all. */
#ifndef ECF_STORE_GRID_FILE_H
#define ECF_STORE_GRID_FILE_H

#include "hdf5/h5.h"
#include "solver/solver.h"

typedef struct {
    const char *name;
    int first, components; /* the numbers of its components, for `read` */
} ecf_grid_dataset;

typedef struct {
    /* Writes the attributes and small datasets, on rank 0. The grid's are already there.
     * May be NULL. */
    void (*describe)(ecf_h5 *file, const void *context);
    const void *context;

    const ecf_grid_dataset *datasets;
    size_t dataset_count;
    void (*read)(ecf_solver *solver, int component, const ecf_box *box, double *values);
} ecf_grid_file;

/* Collective. Only one run at a time may write to a path. */
ecf_status ecf_grid_file_write(const char *path, const ecf_grid_file *content, ecf_solver *solver,
                               ecf_team *team, ecf_error *error);

/* Collective. Takes the route of that write, and leaves no file: it reserves the whole space, and
 * the ranks write the first and the last slab of each dataset. */
ecf_status ecf_grid_file_rehearse(const char *path, const ecf_grid_file *content,
                                  ecf_solver *solver, ecf_team *team, ecf_error *error);

/* All nodes of a grid. */
ecf_box ecf_grid_box(const ecf_grid *grid);

#endif
