/* A user's solver, which runs as a command on the jobs that checks write. */
#ifndef ECF_VERIFY_SOLVER_OUTSIDE_H
#define ECF_VERIFY_SOLVER_OUTSIDE_H

#include "settings/settings.h"
#include "text/files.h"
#include "verify/gates/instruments/subject.h"

#include <stdatomic.h>

/* For the member `claims` of a gate. */
enum {
    ECF_SOLVER_CONSERVES_ENTROPY = 1 << 0,
    ECF_SOLVER_ENTROPY_STABLE = 1 << 1,
    ECF_SOLVER_KINETIC_ENERGY = 1 << 2,
    ECF_SOLVER_PRESSURE_EQUILIBRIUM = 1 << 3,
    ECF_SOLVER_SOURCE = 1 << 4,
    ECF_SOLVER_SHOCKS = 1 << 5,
    ECF_SOLVER_TIME_ORDER = 1 << 6,
    ECF_SOLVER_VISCOUS = 1 << 7,
    ECF_SOLVER_SLIP_WALLS = 1 << 8,
    ECF_SOLVER_WALLS = 1 << 9,
    ECF_SOLVER_OPEN = 1 << 10,
    ECF_SOLVER_STRETCHED = 1 << 11,
    ECF_SOLVER_CARTESIAN = 1 << 12, /* it takes the job's nodes, and has no points of its own */

    ECF_SOLVER_FACES = ECF_SOLVER_SLIP_WALLS | ECF_SOLVER_WALLS | ECF_SOLVER_OPEN
};

typedef struct ecf_outside {
    const ecf_subject *subject;
    char *const *command; /* without the job's folder */
    int command_length;
    int order, time_order, face_order, viscous_order;
    unsigned dims, claims; /* bit d for d directions */
    int64_t min_cells;
    double time_limit;
    bool averages, with_rivals, shows_progress;
    bool at_centres;               /* its first value lies half a cell from a face */
    bool takes_mesh;               /* its jobs list their nodes and faces */
    const ecf_settings *transport; /* the keys of its law, or NULL if it is inviscid */
    double magnification;          /* of a job that is to be inviscid: see viscosity.h */

    ecf_path folder;        /* this run's own, with a folder for each check */
    const atomic_int *stop; /* the signal that is ending the run, or zero */
    atomic_int jobs_started;
    atomic_bool cannot_write; /* a job's files, for the reason below */
    ecf_error write_failure;

    /* Set by the gate of states, which runs alone and before the rest. */
    double zero; /* the solver's e less ours */
} ecf_outside;

static inline bool ecf_outside_is_stopped(const ecf_outside *outside)
{
    return atomic_load(outside->stop) || atomic_load(&outside->cannot_write);
}

static inline bool ecf_outside_has_own_points(const ecf_outside *outside)
{
    return !(outside->claims & ECF_SOLVER_CARTESIAN);
}

static inline int ecf_outside_first_dims(const ecf_outside *outside)
{
    return outside->dims & 1U << 1 ? 1 : outside->dims & 1U << 2 ? 2 : 3;
}

/* A check's variant starts with "1d", "2d" or "3d". A gate runs in those of its variants that the
 * solver has; if its list ends in "first", in the first of them alone. */
#define ECF_EACH_DIMS "1d 2d 3d"
#define ECF_FIRST_DIMS "1d 2d 3d first"

static inline int ecf_check_dims(const ecf_check *check)
{
    return check->variant[0] - '0';
}

#endif
