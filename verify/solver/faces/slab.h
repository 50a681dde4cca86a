/* A slab: a flow that varies along one direction, between faces at 0 and 1, on a grid that is thin
 * along the others. A check's variant names that direction, as in "3d/y".
 *
 * A slab's own velocities have two components: across the faces, and along them. */
#ifndef ECF_VERIFY_SOLVER_FACES_SLAB_H
#define ECF_VERIFY_SOLVER_FACES_SLAB_H

#include "verify/solver/problem.h"

#define ECF_EACH_DIRECTION "1d/x 2d/x 2d/y 3d/x 3d/y 3d/z"

enum {
    ECF_ACROSS,
    ECF_ALONG
};

/* The state at the start, or the exact one at the end. */
typedef ecf_status ecf_slab_profile(const void *context, double x, bool at_end, ecf_node *node,
                                    ecf_error *error);

typedef struct {
    const char *name;
    ecf_job_face faces[2];
    bool stretched;
    double magnification; /* zero for an inviscid flow */
    double time;
    ecf_slab_profile *profile;
    const void *context;
} ecf_slab;

/* What a gate's `data` points to. */
typedef struct {
    ecf_face_kind kind; /* ECF_PERIODIC stands for whichever the solver claims */
    bool stretched;
    bool slides;    /* its no-slip walls do */
    bool of_energy; /* a leak's total, if not the mass */
    bool adiabatic; /* a channel's low wall */
} ecf_face_trial;

int ecf_check_direction(const ecf_check *check);

/* Whether the solver claims faces of this kind. */
bool ecf_outside_takes(const ecf_outside *outside, ecf_face_kind kind);

/* "the low wall in y" */
ecf_string ecf_face_name(ecf_face_kind kind, int side, int d);

/* The magnification at which a box of 1 m has about this Reynolds number, by the speed of sound and
 * the fastest diffusion. It is 1 for an inviscid solver. */
ecf_status ecf_magnification_at(ecf_check *check, const ecf_state *state, double reynolds,
                                double *magnification, ecf_error *error);

/* Gives the points that lie on a wall the values that it fixes, for a solver that holds them. */
ecf_status ecf_job_meet_walls(const ecf_check *check, ecf_job *job, ecf_error *error);

/* With so many cells between the faces, or the solver's fewest, at a CFL number of 0.4. */
ecf_status ecf_slab_pose(ecf_check *check, const ecf_slab *slab, int64_t cells,
                         ecf_exercise *exercise, ecf_error *error);

/* The number of spacings between the faces. */
double ecf_slab_resolution(const ecf_check *check, const ecf_job *job);

/* The component of a job's velocity that lies along the faces, in the sense of the slab's. */
double ecf_slab_along(const ecf_check *check, const double u[3]);

/* Where the largest gap lies: "beside the low wall in y, in p". */
ecf_string ecf_slab_locate(const ecf_check *check, const ecf_job *job, ecf_gap *gaps);

/* Whether the page has the profiles of a check whose measure is done: if it fails, and if its
 * direction is the solver's last. */
bool ecf_slab_is_drawn(const ecf_check *check);

/* Draws the velocity's `component` and T over the exact ones, and then the error. */
ecf_status ecf_slab_draw(ecf_check *check, const ecf_exercise *exercise,
                         const ecf_point_state *final, int component, ecf_error *error);

#endif
