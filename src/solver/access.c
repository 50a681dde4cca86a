/* Reads and writes a solver's arrays by boxes, and answers questions about it. */
#include "solver/private.h"

#include <string.h>

ecf_segment ecf_segment_of(const ecf_solver *solver, const ecf_box *box, int64_t done)
{
    const int64_t *const own = solver->layout.box.first;
    const int64_t i = done % box->count[0], row = done / box->count[0], left = box->count[0] - i;
    return (ecf_segment){.i = box->first[0] - own[0] + i,
                         .j = box->first[1] - own[1] + row % box->count[1],
                         .k = box->first[2] - own[2] + row / box->count[1],
                         .count = left < ECF_TILE_WIDTH ? left : ECF_TILE_WIDTH};
}

/* The offset of a segment in an array of `fields` fields. */
static int64_t offset_of(const ecf_layout *layout, const ecf_segment *s, int fields, int field)
{
    return ecf_layout_row(layout, s->j, s->k) * fields + field * layout->extent[0] +
           layout->first[0] + s->i;
}

static void read_variable(const ecf_solver *solver, const double *array, int variable,
                          const ecf_box *box, double *values)
{
    const ecf_layout *const layout = &solver->layout;
    const int field = ecf_layout_field(layout, variable);
    ecf_segment s;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += s.count) {
        s = ecf_segment_of(solver, box, done);
        for (int64_t i = 0; i < s.count; i++)
            values[done + i] =
                variable == ECF_STORED_GUESS ? solver->guess[offset_of(layout, &s, 1, 0) + i]
                : field < 0                  ? 0
                            : array[offset_of(layout, &s, layout->fields, field) + i];
    }
}

void ecf_solver_read_stored(const ecf_solver *solver, int variable, const ecf_box *box,
                            double *values)
{
    read_variable(solver, solver->state, variable, box, values);
}

void ecf_solver_write_stored(ecf_solver *solver, int variable, const ecf_box *box,
                             const double *values)
{
    const ecf_layout *const layout = &solver->layout;
    const int field = ecf_layout_field(layout, variable);
    ecf_segment s;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += s.count) {
        s = ecf_segment_of(solver, box, done);
        if (variable == ECF_STORED_GUESS)
            for (int64_t i = 0; i < s.count; i++)
                solver->guess[offset_of(layout, &s, 1, 0) + i] = (float)values[done + i];
        else if (field >= 0)
            memcpy(solver->state + offset_of(layout, &s, layout->fields, field), values + done,
                   (size_t)s.count * sizeof *values);
    }
}

void ecf_solver_read_box(ecf_solver *solver, ecf_field field, const ecf_box *box, double *values)
{
    const ecf_input input = ecf_present_state(solver);
    ecf_segment segment;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += segment.count) {
        segment = ecf_segment_of(solver, box, done);
        solver->kernels->read(solver->per_thread->work, &input, field, &segment, values + done);
    }
}

ecf_status ecf_solver_read(ecf_solver *solver, ecf_field field, double *values, ecf_error *error)
{
    if (!solver || !values)
        return ECF_FAIL(error, ECF_INVALID, "ecf_solver_read was given a NULL argument");
    if ((unsigned)field > ECF_FIELD_S)
        return ECF_FAIL(error, ECF_INVALID, "there is no field number %d", (int)field);
    ecf_solver_read_box(solver, field, &solver->layout.box, values);
    return ECF_OK;
}

/* Leaves R(U) of the present state in slope[0]. */
static ecf_status take_rate(ecf_solver *solver, bool wants_loads, ecf_error *error)
{
    const ecf_pass pass = {.input = ecf_present_state(solver),
                           .time = solver->progress.time,
                           .own = 1,
                           .out = solver->slope[0],
                           .wants_loads = wants_loads};
    if (ecf_run_stage(solver, &pass))
        return ECF_OK;
    ecf_describe_fault(solver, &solver->tally.fault, error);
    return ECF_BREAKDOWN;
}

ecf_status ecf_take_loads(ecf_solver *solver, double sums[ECF_BUDGET_COUNT], ecf_error *error)
{
    ecf_clear_budget(solver, ECF_BUDGET_COUNT);
    ECF_TRY(take_rate(solver, true, error));
    ecf_collect_budget(solver, ECF_BUDGET_COUNT, sums);
    return ECF_OK;
}

ecf_status ecf_solver_rate(ecf_solver *solver, double *const rate[ECF_VARIABLES],
                           int64_t *switched_pairs, ecf_error *error)
{
    ECF_TRY(take_rate(solver, false, error));
    for (int v = 0; v < ECF_VARIABLES; v++)
        read_variable(solver, solver->slope[0], v, &solver->layout.box, rate[v]);
    if (switched_pairs)
        *switched_pairs = solver->tally.count[ECF_SWITCHED];
    return ECF_OK;
}

const ecf_solver_spec *ecf_solver_spec_of(const ecf_solver *solver)
{
    return &solver->spec;
}

const ecf_geometry *ecf_solver_geometry(const ecf_solver *solver)
{
    return &solver->layout.geometry;
}

const ecf_progress *ecf_solver_progress(const ecf_solver *solver)
{
    return &solver->progress;
}

ecf_box ecf_solver_box(const ecf_solver *solver)
{
    return solver->layout.box;
}

int ecf_solver_stages(const ecf_solver *solver)
{
    return solver->method->stages;
}

int ecf_solver_threads(const ecf_solver *solver)
{
    return solver->threads;
}

const char *ecf_solver_isa(const ecf_solver *solver)
{
    return ecf_isa_name(solver->isa);
}
