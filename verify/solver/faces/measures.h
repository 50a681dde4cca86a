/* The measures of the gates in groups.c. Each takes an ecf_face_trial as its gate's data. */
#ifndef ECF_VERIFY_SOLVER_FACES_MEASURES_H
#define ECF_VERIFY_SOLVER_FACES_MEASURES_H

#include "verify/solver/faces/slab.h"

ecf_measure_fn ecf_measure_face_uniform;                        /* uniform.c */
ecf_measure_fn ecf_measure_wall_leak, ecf_measure_corner_leak;  /* leaks.c */
ecf_measure_fn ecf_measure_face_sound;                          /* sound.c */
ecf_measure_fn ecf_measure_outside_channel;                     /* channel.c */
ecf_measure_fn ecf_measure_open_pulse, ecf_measure_open_inflow; /* open.c */

/* Of the box, where the faces are tried with the viscous terms. Those are then about as large as
 * the others on the scale of a cell. */
#define ECF_FACE_REYNOLDS 100.0

/* Of an order: the exact solutions are themselves integrated, to about 1e-13. */
#define ECF_FACE_FLOOR 1e-12

#endif
