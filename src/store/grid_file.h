/* Writing an HDF5 file of fields on the grid, from all ranks, whole or not at all. */
#ifndef ECF_STORE_GRID_FILE_H
#define ECF_STORE_GRID_FILE_H

#include "hdf5/h5.h"
#include "solver/solver.h"
#include "store/slabs.h"

typedef struct {
    char name[32];
    int first, components; /* the numbers of its components, for `read` */
    bool on_face;          /* it has only the nodes of `face`, and not the whole grid */
    int face;              /* 2·direction + side */
} ecf_grid_dataset;

/* The nodes that a dataset holds, and this rank's share of them in slabs, of which there may be
 * none.
 */
typedef struct {
    ecf_box whole;
    ecf_slabs slabs;
} ecf_dataset_extent;

ecf_dataset_extent ecf_grid_dataset_extent(const ecf_grid_dataset *dataset,
                                           const ecf_solver *solver);

size_t ecf_grid_largest_slab(const ecf_grid_dataset *datasets, size_t count,
                             const ecf_solver *solver);

/* Where a slab of that share lies in the dataset. */
ecf_h5_selection ecf_grid_dataset_select(const ecf_grid_dataset *dataset, const ecf_solver *solver,
                                         const ecf_box *slab);

typedef struct {
    /* Writes the attributes and small datasets, on rank 0. The grid's are already there: with
     * faces, these include its coordinates x, y and z. May be NULL. */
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

/* The box of a solver's nodes, whichever way they were given. */
ecf_grid ecf_grid_of(const ecf_geometry *geometry);

/* All nodes of a grid. */
ecf_box ecf_grid_box(const ecf_grid *grid);

#endif
