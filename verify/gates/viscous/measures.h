/* The measures that only the group "viscous" has. */
#ifndef ECF_GATES_VISCOUS_MEASURES_H
#define ECF_GATES_VISCOUS_MEASURES_H

#include "verify/gates/faces/measures.h"

/* production.c */
ecf_field_measure_fn ecf_least_heating, ecf_least_conduction;

/* waves.c; the gate's data is the name of a law */
ecf_measure_fn ecf_measure_decay, ecf_measure_shortest_wave;

/* channel.c */
ecf_measure_fn ecf_measure_wall_order;

#endif
