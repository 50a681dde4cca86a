/* Rough fields in boxes with faces, and the sweep of a measure over such boxes. The groups "faces",
 * "viscous" and "shocks" share them. */
#ifndef ECF_GATES_BOUNDED_H
#define ECF_GATES_BOUNDED_H

#include "verify/gates/solver/measures.h"

/* A count of zero stands for the fewest nodes that the order allows. */
typedef struct {
    int dims;
    int64_t cells[3];
    const char *bounded; /* the directions that have faces, such as "xz" */
} ecf_bounded_shape;

/* Each ends with {0}. */
extern const ecf_bounded_shape ecf_small_boxes[];  /* down to closures that touch */
extern const ecf_bounded_shape ecf_plane_boxes[];  /* one and two dimensions: cheap */
extern const ecf_bounded_shape ecf_corner_boxes[]; /* one of each dimension, with all its faces */
extern const ecf_bounded_shape ecf_long_boxes[]; /* longer than a tile, in each direction in turn */
extern const ecf_bounded_shape ecf_threaded_boxes[]; /* enough nodes for three threads */

/* The faces that a sweep takes in turn, a letter for each:
 *
 *     s  slip        o  open, to the initial state        d  open, and driven by a function
 *     a  a sliding adiabatic wall        i  a sliding isothermal wall
 *
 * Each turn moves every face on by a letter, and the spacing on from even to tanh to the sweep's
 * own nodes. So as many turns as letters put every kind on every face. */
typedef struct {
    ecf_field_measure_fn *measure;
    const ecf_bounded_shape *shapes;
    const char *faces;
    int first_order, last_order; /* default 2 and 8 */
    bool every_turn;             /* otherwise each shape and order takes just the next turn */
    const char *law;             /* NULL for an inviscid field; see ecf_check_scaled_law */
    bool forced;                 /* by a body force */
} ecf_bounded_sweep;

#define ECF_SWEEP(function, boxes, ...)                                                            \
    &(const ecf_bounded_sweep)                                                                     \
    {                                                                                              \
        .measure = (function), .shapes = (boxes), .faces = __VA_ARGS__                             \
    }

/* For a gate whose data is a sweep. */
ecf_measure_fn ecf_measure_bounded;

/* What the spec of a sweep's trial points to. A measure may change it before it starts a solver. */
typedef struct {
    ecf_plain_grid grid; /* the gate's own, so that a fault in the solver's weights shows */
    ecf_boundaries boundaries;
    double body_force[3];
    ecf_rough_box box;
    const ecf_node *nodes;
} ecf_bounded_field;

static inline ecf_bounded_field *ecf_bounded_field_of(const ecf_trial *trial)
{
    return trial->spec.context;
}

/* A grid that the check owns, of a spec whose order is filled in. */
ecf_status ecf_check_make_grid(ecf_check *check, const ecf_solver_spec *spec, ecf_plain_grid *grid,
                               ecf_error *error);

/* Starts the trial's solver, surveys it and takes its right-hand side. */
ecf_status ecf_trial_rate(ecf_check *check, ecf_trial *trial, ecf_arrays *rate, ecf_error *error);

/* The integrals that the plain solver finds in the same right-hand side. */
ecf_status ecf_trial_plain_sums(ecf_check *check, const ecf_trial *trial, ecf_plain_sums *sums,
                                ecf_error *error);

/* The state in the middle of a rough field's range. */
ecf_status ecf_trial_middle(const ecf_trial *trial, ecf_state *state, ecf_error *error);

#endif
