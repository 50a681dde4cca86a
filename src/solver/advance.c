/* Step after step, and what is done about one that fails.
 *
 * Without `shock` it ends the run. With it the step is taken again, with the nodes that failed
 * marked for the fallback of simd/fallback.h. If that marks no new node, the step is halved. So it
 * is if relaxation finds no γ, as when the sensor of shocks switches between the stages; but if no
 * short step has one either, the whole step goes unrelaxed. */
#include "solver/private.h"

#include <string.h>

/* These bound the work on a step that cannot be saved. Each marking reaches a stencil farther. */
enum {
    MARKINGS_MAX = 30,
    HALVINGS_MAX = 10,
    RELAXED_HALVINGS_MAX = 6
};

typedef struct {
    ecf_advance_spec spec; /* with the step as it has been halved */
    ecf_fallback fallback;
    int markings, halvings;
} retake;

/* The state that a step leaves is checked by the first stage of the next, or else by this. */
static bool check_present_state(ecf_solver *solver, ecf_step *step)
{
    step->failed = ecf_present_state(solver);
    step->failed_at_start = true;
    return ecf_survey(solver, 0, false, NULL) == ECF_OK;
}

static bool is_in_state(const ecf_fault *fault)
{
    return fault->cause == ECF_FAULT_STATE || fault->cause == ECF_FAULT_TRANSPORT;
}

/* A fault in the present state was made by the step before, which is then taken back. */
static ecf_status break_down(ecf_solver *solver, double dt, int halvings, ecf_error *error)
{
    if (solver->has_previous && is_in_state(&solver->tally.fault)) {
        dt = solver->progress.dt;
        ecf_undo_step(solver);
    }
    solver->has_previous = false;
    ecf_describe_breakdown(solver, dt, halvings, error);
    return ECF_BREAKDOWN;
}

/* Returns whether any node was not marked before. */
static bool mark_failed_nodes(ecf_solver *solver, const ecf_input *failed, retake *again)
{
    if (again->markings == MARKINGS_MAX)
        return false;
    if (again->markings++ == 0)
        memset(solver->marks, 0, (size_t)ecf_layout_slots(&solver->layout) * sizeof *solver->marks);
    again->fallback.marks = solver->marks;
    const ecf_fault fault = solver->tally.fault;
    ecf_run_pointwise(solver, solver->kernels->survey,
                      &(ecf_pass){.input = *failed, .marks_out = solver->marks});
    solver->tally.fault = fault;
    if (solver->team)
        ecf_exchange(solver,
                     ecf_layout_halo(&solver->layout, solver->marks, sizeof *solver->marks, 1));
    return solver->tally.count[ECF_NEWLY_MARKED] > 0;
}

/* False if another try has nothing new to offer. */
static bool prepare_retake(ecf_solver *solver, const ecf_advance_spec *spec, const ecf_step *step,
                           retake *again)
{
    if (solver->spec.dissipation != ECF_DISSIPATION_SHOCK ||
        solver->tally.fault.cause != ECF_FAULT_STATE ||
        (step->failed_at_start && !solver->has_previous))
        return false;
    const bool lacks_gamma = solver->tally.fault.number == ECF_NO_FAULT;
    if (lacks_gamma && again->halvings == RELAXED_HALVINGS_MAX) {
        *again = (retake){.spec = *spec, .fallback.unrelaxed = true};
    } else if (lacks_gamma || !mark_failed_nodes(solver, &step->failed, again)) {
        if (again->halvings == HALVINGS_MAX)
            return false;
        again->halvings++;
        again->spec.dt /= 2;
        again->spec.cfl /= 2;
    }
    if (step->failed_at_start)
        ecf_undo_step(solver);
    return true;
}

/* The marks last for one step, so its result is checked while they are still there to add to. */
static ecf_status take_again(ecf_solver *solver, const ecf_advance_spec *spec, ecf_step *step,
                             ecf_error *error)
{
    retake again = {.spec = *spec};
    do {
        if (!prepare_retake(solver, spec, step, &again))
            return break_down(solver, step->dt, again.halvings, error);
    } while (!ecf_take_step(solver, &again.spec, again.fallback, step) ||
             !check_present_state(solver, step));
    solver->progress.retaken_steps++;
    return ECF_OK;
}

ecf_status ecf_solver_advance_while(ecf_solver *solver, const ecf_advance_spec *spec,
                                    bool (*go_on)(void *context), void *context, ecf_error *error)
{
    if (!solver)
        return ECF_FAIL(error, ECF_INVALID, "there is no solver to advance");
    ECF_TRY(ecf_solver_check_advance(spec, error));
    const ecf_progress *const progress = &solver->progress;
    const int64_t first = progress->steps;
    for (bool wanted = true;; wanted = !go_on || go_on(context)) {
        const bool ends = !wanted || (spec->steps > 0 && progress->steps - first >= spec->steps) ||
                          (spec->end_time > 0 && progress->time >= spec->end_time);
        ecf_step step = {.dt = progress->dt};
        if (ends && check_present_state(solver, &step))
            return ECF_OK;
        if (ends || !ecf_take_step(solver, spec, (ecf_fallback){0}, &step))
            ECF_TRY(take_again(solver, spec, &step, error));
    }
}

ecf_status ecf_solver_advance(ecf_solver *solver, const ecf_advance_spec *spec, ecf_error *error)
{
    return ecf_solver_advance_while(solver, spec, NULL, NULL, error);
}
