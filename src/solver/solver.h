/* What the rest of the project may ask of a solver beyond the public header.
 *
 * With a team, creating, advancing, diagnosing and taking rates are collective, and give the same
 * status and message on every rank. Reading and writing a box are local. Values of a box are
 * dense with x fastest, and the box must lie inside this rank's nodes. */
#ifndef ECF_SOLVER_SOLVER_H
#define ECF_SOLVER_SOLVER_H

#include "grid/geometry.h"
#include "solver/team.h"

/* A stored state: ρ, ρu, ρv, ρw, and ρE or ρs. Velocities past `dims` read as zero. */
enum {
    ECF_VARIABLES = 5,
    ECF_STORED_GUESS = ECF_VARIABLES, /* the warm start of the temperature iteration, √T */
    ECF_STORED_COUNT
};

/* Weighted sums over the nodes of the initial state, and its means, from which drifts are taken. */
typedef struct {
    double mass, momentum[3], energy, entropy;
    double momentum_scale, energy_scale, entropy_scale;
    double mean_T, mean_p;
} ecf_baseline;

/* What has changed the totals so far, in the baseline's units. */
typedef struct {
    double entropy_made;                       /* by dissipation, viscosity and conduction */
    double mass, momentum[3], energy, entropy; /* given by the faces and the body force */
} ecf_budget;

/* With the stored state and any outside states, all that decides the later steps and diagnostics.
 */
typedef struct {
    int64_t steps;
    double time, time_carry;       /* a compensated sum of the steps */
    double dt, gamma;              /* of the last step */
    double entropy_produced;       /* relaxation's target: what the spatial scheme has produced */
    int64_t pairs, switched_pairs; /* counted on the first stage of each step */
    ecf_baseline baseline;
    ecf_budget budget;
    int64_t retaken_steps, mixture_nodes; /* as in ecf_diagnostics */
} ecf_progress;

/* Refuses an impossible size, order or combination. Allocates nothing. */
ecf_status ecf_solver_check_spec(const ecf_solver_spec *spec, ecf_error *error);
ecf_status ecf_solver_check_advance(const ecf_advance_spec *spec, ecf_error *error);

/* The bytes that a solver of a valid spec allocates on this rank. */
double ecf_solver_memory_needed(const ecf_solver_spec *spec, const ecf_team *team);

/* As ecf_solver_create. Here spec->initial may be NULL: the caller then fills every node with
 * ecf_solver_write_nodes and calls ecf_solver_start, or with ecf_solver_write_stored and calls
 * ecf_solver_resume. Both of those check the state. */
ecf_status ecf_solver_create_on(const ecf_solver_spec *spec, ecf_team *team, ecf_solver **solver,
                                ecf_error *error);
ecf_status ecf_solver_write_nodes(ecf_solver *solver, const ecf_box *box, const ecf_node *nodes,
                                  ecf_error *error);
ecf_status ecf_solver_start(ecf_solver *solver, ecf_error *error);
void ecf_solver_write_stored(ecf_solver *solver, int variable, const ecf_box *box,
                             const double *values);
ecf_status ecf_solver_resume(ecf_solver *solver, const ecf_progress *progress, ecf_error *error);

void ecf_solver_read_stored(const ecf_solver *solver, int variable, const ecf_box *box,
                            double *values);
void ecf_solver_read_box(ecf_solver *solver, ecf_field field, const ecf_box *box, double *values);

/* An open face with no function keeps the initial state of its nodes: ρ, u, v, w and p. A
 * checkpoint must hold those. The box lies on face 2·direction + side. Write them before resuming.
 */
bool ecf_solver_keeps_outside(const ecf_solver *solver, int face);
void ecf_solver_read_outside(const ecf_solver *solver, int face, int variable, const ecf_box *box,
                             double *values);
void ecf_solver_write_outside(ecf_solver *solver, int face, int variable, const ecf_box *box,
                              const double *values);

/* Starting sets the nodes on walls to the walls' values, at the same density. This is the largest
 * change that made to a velocity, over √(RT), or to a temperature, over itself. */
double ecf_solver_wall_adjustment(const ecf_solver *solver);

/* As ecf_solver_advance, but also stops after a step for which `go_on` returns false, as it must
 * on all ranks or none. Either call ends by checking the state, which costs a third of a stage. */
ecf_status ecf_solver_advance_while(ecf_solver *solver, const ecf_advance_spec *spec,
                                    bool (*go_on)(void *context), void *context, ecf_error *error);

const ecf_solver_spec *ecf_solver_spec_of(const ecf_solver *solver); /* with defaults filled in */
const ecf_geometry *ecf_solver_geometry(const ecf_solver *solver);
const ecf_progress *ecf_solver_progress(const ecf_solver *solver);
ecf_box ecf_solver_box(const ecf_solver *solver); /* this rank's nodes */
int ecf_solver_stages(const ecf_solver *solver);
double ecf_solver_stable_cfl(const ecf_solver *solver); /* up to which no linear mode grows */
int ecf_solver_threads(const ecf_solver *solver);       /* those in use: small grids take fewer */
const char *ecf_solver_isa(const ecf_solver *solver);   /* "baseline", "avx2" or "avx512" */

/* The lowest and highest temperature of the present state. */
ecf_status ecf_solver_temperature_range(ecf_solver *solver, double range[2], ecf_error *error);

/* The right-hand side R(U) of the present state, source included, by the production sweeps.
 * rate[v] takes variable v on this rank's nodes. *switched_pairs may be NULL. */
ecf_status ecf_solver_rate(ecf_solver *solver, double *const rate[ECF_VARIABLES],
                           int64_t *switched_pairs, ecf_error *error);

#endif
