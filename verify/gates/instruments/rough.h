/* Rough fields: seeded states that are independent from node to node, so that no term of a scheme
 * is small. The gates and the checks of an outside solver draw theirs here. */
#ifndef ECF_GATES_ROUGH_H
#define ECF_GATES_ROUGH_H

#include "verify/gates/instruments/scales.h"

/* The three spacings differ, so that a mix-up of directions shows. */
ecf_grid ecf_rough_grid(int dims, const int64_t cells[3]);

/* The middle `share` of the box's densities and temperatures, at a share of its speed. */
ecf_rough_box ecf_rough_box_middle(const ecf_rough_box *box, double share, double speed_share);

/* `draws` are from −1 to 1 across the box: ρ, T and then the velocity. */
ecf_node ecf_rough_box_node(const ecf_rough_box *box, int dims, const double draws[5]);

/* The check owns the nodes. Their temperatures are evenly spaced and then shuffled: so no two are
 * close, where a flux such as ec has its pole and its switch. */
ecf_status ecf_rough_nodes(ecf_check *check, const ecf_rough_box *box, int dims, size_t count,
                           ecf_node **nodes, ecf_error *error);

#endif
