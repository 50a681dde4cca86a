/* Refuses a grid that no solver could use. */
#ifndef ECF_GRID_CHECK_H
#define ECF_GRID_CHECK_H

#include "grid/geometry.h"

/* `boundaries` may be NULL. The order is 2, 4, 6 or 8. */
ecf_status ecf_grid_check(const ecf_grid *grid, const ecf_boundaries *boundaries, int order,
                          ecf_error *error);

/* The fewest nodes of a direction: the width of the stencil, or two closures. */
int ecf_grid_least_nodes(int order, bool bounded);

/* The part of that check which concerns where the nodes of a bounded direction lie, for a caller
 * that can name the line they came from. On failure *node is the first at fault. The direction must
 * have enough nodes. */
ecf_status ecf_grid_check_nodes(const ecf_geometry *geometry, int d, int64_t *node,
                                ecf_error *error);

#endif
