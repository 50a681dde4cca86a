/* The grids of a convergence study, from --cells or from the case. */
#ifndef ECF_CONVERGE_GRIDS_H
#define ECF_CONVERGE_GRIDS_H

#include "cli/options.h"
#include "verify/studies/refinement.h"

typedef struct {
    ecf_grid_axis axis;
    bool bounded[3];
    size_t count;
    struct ecf_listed_grid {
        int64_t along_axis;
        ecf_shape shape;
        bool derived;                /* from a single count */
    } at[ECF_REFINEMENT_MOST_GRIDS]; /* from coarse to fine */
} ecf_grids;

/* `list` is empty for the case's own grids. A single count keeps the dimensions and proportions of
 * `given`, the cells of a case file; or with faces those of the setup, which may be the case's. */
ecf_status ecf_grids_read(const ecf_option_list *list, const ecf_shape *given,
                          const ecf_setup *setup, ecf_grids *grids, ecf_error *error);

/* One grid as the key "cells" takes it, for a scheme of this order. */
ecf_string ecf_grids_cells(const ecf_grids *grids, size_t index, int order);

#endif
