/* Puts the initial state into the solver, from a function or from given nodes. */
#include "solver/private.h"

static ecf_status at_node(const ecf_solver *solver, int64_t number, ecf_status status,
                          ecf_error *error)
{
    ecf_error where = {"the initial state at "};
    ecf_append_node(solver, number, &where);
    ecf_error_prepend(error, "%s: ", where.message);
    return status;
}

/* On failure, *number is the node at fault. */
static ecf_status write_segment(ecf_solver *solver, ecf_workspace *work, const ecf_segment *segment,
                                const ecf_node *nodes, int64_t *number, ecf_error *error)
{
    const ecf_input to = ecf_present_state(solver);
    const int64_t bad = solver->kernels->write(work, &to, segment, nodes);
    if (bad < 0)
        return ECF_OK;
    *number = ecf_layout_number(&solver->layout, segment->i + bad, segment->j, segment->k);
    if (ecf_flux_check_node(solver->spec.flux, solver->spec.gas, &nodes[bad], error) == ECF_OK)
        ecf_error_set(error, "rho = %g kg/m3 and T = %g K with this velocity are not physical",
                      nodes[bad].rho, nodes[bad].T);
    return at_node(solver, *number, ECF_INVALID, error);
}

/* The nodes before one that the function refuses are still checked, so that the first bad node of
 * either kind is the one reported, wherever the segments begin. */
static ecf_status fill_segment(ecf_solver *solver, ecf_workspace *work, ecf_segment segment,
                               int64_t *number, ecf_error *error)
{
    const ecf_solver_spec *const spec = &solver->spec;
    const int64_t first = ecf_layout_number(&solver->layout, segment.i, segment.j, segment.k);
    ecf_node nodes[ECF_TILE_WIDTH] = {0};
    ecf_status status = ECF_OK;
    ecf_error_set(error, "its function failed");
    for (int64_t i = 0; i < segment.count; i++) {
        double x[3];
        ecf_geometry_position(&solver->layout.geometry, first + i, x);
        status = spec->initial(spec->context, x, &nodes[i], error);
        if (status != ECF_OK)
            segment.count = i;
    }
    if (segment.count > 0)
        ECF_TRY(write_segment(solver, work, &segment, nodes, number, error));
    *number = first + segment.count;
    return status == ECF_OK ? ECF_OK : at_node(solver, *number, status, error);
}

static void fill_tile(ecf_solver *solver, ecf_thread *thread, const ecf_box *tile,
                      const void *argument)
{
    (void)argument;
    ecf_segment s = {.i = tile->first[0], .count = tile->count[0]};
    for (s.k = tile->first[2]; s.k < tile->first[2] + tile->count[2]; s.k++)
        for (s.j = tile->first[1]; s.j < tile->first[1] + tile->count[1]; s.j++) {
            if (ecf_layout_number(&solver->layout, s.i, s.j, s.k) > thread->tally.fault.number)
                return;
            int64_t number;
            ecf_error error;
            const ecf_status status = fill_segment(solver, thread->work, s, &number, &error);
            if (status != ECF_OK) {
                thread->tally.fault.number = number;
                thread->status = status;
                thread->error = error;
            }
        }
}

ecf_status ecf_fill_initial_state(ecf_solver *solver, ecf_error *error)
{
    for (int t = 0; t < solver->threads; t++)
        solver->per_thread[t].tally.fault.number = ECF_NO_FAULT;
    ecf_for_tiles(solver, solver->tiling.tiles, solver->tiling.count, fill_tile, NULL);

    const ecf_thread *first = solver->per_thread;
    for (int t = 1; t < solver->threads; t++)
        if (solver->per_thread[t].tally.fault.number < first->tally.fault.number)
            first = &solver->per_thread[t];
    if (first->status != ECF_OK)
        ecf_error_set(error, "%s", first->error.message);
    return ecf_agree(solver->team, first->status, first->tally.fault.number, error);
}

ecf_status ecf_solver_write_nodes(ecf_solver *solver, const ecf_box *box, const ecf_node *nodes,
                                  ecf_error *error)
{
    ecf_segment segment;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += segment.count) {
        segment = ecf_segment_of(solver, box, done);
        int64_t number;
        ECF_TRY(write_segment(solver, solver->per_thread->work, &segment, nodes + done, &number,
                              error));
    }
    return ECF_OK;
}
