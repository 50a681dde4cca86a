/* The solver's own state, and the calls between its files. */
#ifndef ECF_SOLVER_PRIVATE_H
#define ECF_SOLVER_PRIVATE_H

#include "base/error.h"
#include "flux/flux.h"
#include "solver/integrator.h"

typedef struct {
    _Alignas(64) ecf_tally tally; /* on cache lines of its own */
    ecf_workspace *work;
    ecf_status status; /* of the initial state at tally.fault.number */
    ecf_error error;
} ecf_thread;

struct ecf_solver {
    ecf_solver_spec spec; /* which points to the next two, where it has them */
    ecf_boundaries boundaries;
    double body_force[3];
    ecf_team *team;
    ecf_isa isa;
    const ecf_kernels *kernels;
    const ecf_method *method;
    ecf_layout layout;
    ecf_tiling tiling, viscous_tiling, closure_tiling[ECF_FACES];
    int threads;
    ecf_thread *per_thread;

    void *block; /* holds the per_thread and all the arrays */
    size_t block_size;

    /* From the end of a step until the second stage of the next, slope[1] keeps the state before
     * that step, and `previous` its progress. */
    double *state, *slope[ECF_EARLIER_MAX];
    bool has_previous;
    ecf_progress progress, previous;

    /* Neighbours read a guess while it is renewed, so it passes from `guess` to `spare_guess` in
     * the first stage and back in the second. RK4 lends its third slope, idle then, as the spare.
     */
    float *guess, *spare_guess;
    float *marks; /* with `shock`: 1 at the nodes that failed in a step that is being taken again */

    ecf_tally tally; /* of the last pass, over all threads and ranks */
    double wall_adjustment;
};

/* spec.c */
ecf_solver_spec ecf_spec_with_defaults(const ecf_solver_spec *spec);

/* parallel.c: all threading and all talk between ranks. A pass returns whether it met no fault. */
bool ecf_run_stage(ecf_solver *solver, const ecf_pass *pass);
bool ecf_run_pointwise(ecf_solver *solver, ecf_tile_kernel *kernel, const ecf_pass *pass);
typedef void ecf_tile_task(ecf_solver *solver, ecf_thread *thread, const ecf_box *tile,
                           const void *argument);
void ecf_for_tiles(ecf_solver *solver, const ecf_box *tiles, int64_t count, ecf_tile_task *task,
                   const void *argument);

void ecf_exchange(ecf_solver *solver, ecf_halo_array array);

/* The first `count` sums of the budget. Collecting gives what the passes since the clearing added.
 */
void ecf_clear_budget(ecf_solver *solver, int count);
void ecf_collect_budget(ecf_solver *solver, int count, double *sums);

/* access.c: the segment of a box of global nodes that follows its first `done` nodes. */
ecf_segment ecf_segment_of(const ecf_solver *solver, const ecf_box *box, int64_t done);

/* The sums of the budget for the present state, with the walls' loads and the enstrophy. */
ecf_status ecf_take_loads(ecf_solver *solver, double sums[ECF_BUDGET_COUNT], ecf_error *error);

/* faces.c: the first leaves the largest adjustment in the tally, and its changes in the budget. */
void ecf_hold_walls(ecf_solver *solver, double *state);
void ecf_keep_outside_states(ecf_solver *solver);

/* initial.c */
ecf_status ecf_fill_initial_state(ecf_solver *solver, ecf_error *error);

/* diagnostics.c: a survey of the present state, whose fault is bad input. */
ecf_status ecf_survey(ecf_solver *solver, int sums, bool wants_speed, ecf_error *error);

/* step.c */
typedef struct {
    const float *marks; /* or NULL */
    bool unrelaxed;
} ecf_fallback;

typedef struct {
    double dt, gamma;
    bool last;           /* it lands on the end time */
    double entropy_rate; /* Σ b_i w·R_i */
    double written_off;  /* of the entropy: what relaxation leaves unbalanced, and must not chase */
    int64_t switched, mixtures;
    double given[ECF_BUDGET_OF_STEP];     /* Σ b_i times each rate of the budget */
    double rewritten[ECF_BUDGET_OF_STEP]; /* what setting the walls then added */

    ecf_input failed;     /* if it failed, the state that did */
    bool failed_at_start; /* that is the present one */
} ecf_step;

/* A step that fails changes no state, and leaves its fault in the tally, or
 * none if relaxation found no root. Undoing needs `has_previous`. */
bool ecf_take_step(ecf_solver *solver, const ecf_advance_spec *spec, ecf_fallback fallback,
                   ecf_step *step);
void ecf_undo_step(ecf_solver *solver);

/* fault.c */
void ecf_describe_fault(const ecf_solver *solver, const ecf_fault *fault, ecf_error *error);
/* Of the fault in the tally, in a step of this size that had been halved so often. */
void ecf_describe_breakdown(ecf_solver *solver, double dt, int halvings, ecf_error *error);
void ecf_append_node(const ecf_solver *solver, int64_t number, ecf_error *error);

/* relaxation.c: sets the γ of a step whose whole increment is `whole`. Fails with a fault in the
 * tally, or without one if there is no root. Forgoing leaves γ = 1, and writes off the rest. */
bool ecf_relax(ecf_solver *solver, const ecf_input *whole, ecf_step *step);
bool ecf_forgo_relaxation(ecf_solver *solver, const ecf_input *whole, ecf_step *step);

static inline ecf_input ecf_present_state(const ecf_solver *solver)
{
    return (ecf_input){.base = solver->state, .guess = solver->guess};
}

#endif
