/* What a solver does for its faces outside a stage: it sets the walls' nodes, keeps the states
 * outside open faces, and reports the walls' loads. */
#include "solver/private.h"

#include <string.h>

void ecf_hold_walls(ecf_solver *solver, double *state)
{
    ecf_clear_budget(solver, ECF_BUDGET_OF_STEP);
    ecf_run_pointwise(solver, solver->kernels->hold,
                      &(ecf_pass){.input = ecf_present_state(solver), .out = state});
}

double ecf_solver_wall_adjustment(const ecf_solver *solver)
{
    return solver->wall_adjustment;
}

/* ---- The outside states ---------------------------------------------------------------------- */

bool ecf_solver_keeps_outside(const ecf_solver *solver, int face)
{
    return ecf_keeps_outside(&solver->layout.geometry, face);
}

static double *outside_of(const ecf_solver *solver, int face, int variable,
                          const ecf_segment *segment)
{
    const ecf_face_arrays *const arrays = &solver->layout.faces[face];
    return arrays->outside + ecf_box_offset(&arrays->nodes, variable,
                                            (int64_t[]){segment->i, segment->j, segment->k});
}

void ecf_solver_read_outside(const ecf_solver *solver, int face, int variable, const ecf_box *box,
                             double *values)
{
    ecf_segment s;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += s.count) {
        s = ecf_segment_of(solver, box, done);
        memcpy(values + done, outside_of(solver, face, variable, &s),
               (size_t)s.count * sizeof *values);
    }
}

void ecf_solver_write_outside(ecf_solver *solver, int face, int variable, const ecf_box *box,
                              const double *values)
{
    ecf_segment s;
    for (int64_t done = 0; done < ecf_box_nodes(box); done += s.count) {
        s = ecf_segment_of(solver, box, done);
        memcpy(outside_of(solver, face, variable, &s), values + done,
               (size_t)s.count * sizeof *values);
    }
}

void ecf_keep_outside_states(ecf_solver *solver)
{
    static const ecf_field kept[ECF_VARIABLES] = {ECF_FIELD_RHO, ECF_FIELD_U, ECF_FIELD_V,
                                                  ECF_FIELD_W, ECF_FIELD_P};
    const ecf_input input = ecf_present_state(solver);
    for (int face = 0; face < ECF_FACES; face++) {
        ecf_box box = solver->layout.faces[face].nodes;
        for (int d = 0; d < 3; d++)
            box.first[d] += solver->layout.box.first[d];
        ecf_segment s;
        for (int64_t done = 0; solver->layout.faces[face].outside && done < ecf_box_nodes(&box);
             done += s.count) {
            s = ecf_segment_of(solver, &box, done);
            for (int v = 0; v < ECF_VARIABLES; v++)
                solver->kernels->read(solver->per_thread->work, &input, kept[v], &s,
                                      outside_of(solver, face, v, &s));
        }
    }
}

/* ---- Loads ----------------------------------------------------------------------------------- */

/* The sums are of weights in spacings, so over the wall's area they keep one spacing across it. The
 * gas pushes on a wall as hard as the wall pushes back. */
static ecf_wall_load load_on(const ecf_geometry *geometry, int face, const double *sums)
{
    const int d = face / 2;
    const double per_area = geometry->direction[d].length / ecf_geometry_total_weight(geometry);
    ecf_wall_load load = {.heat = per_area * sums[ecf_budget_load(face, 3)]};
    for (int c = 0; c < geometry->dims; c++)
        if (c != d)
            load.shear[c] = 0 - per_area * sums[ecf_budget_load(face, c)];
    return load;
}

ecf_status ecf_solver_wall_loads(ecf_solver *solver, ecf_wall_load loads[3][2], ecf_error *error)
{
    if (!solver || !loads)
        return ECF_FAIL(error, ECF_INVALID, "ecf_solver_wall_loads was given a NULL argument");
    const ecf_geometry *const geometry = &solver->layout.geometry;
    double sums[ECF_BUDGET_COUNT] = {0};
    if (ecf_geometry_has(geometry, ECF_WALL))
        ECF_TRY(ecf_take_loads(solver, sums, error));
    for (int face = 0; face < ECF_FACES; face++)
        loads[face / 2][face % 2] = geometry->direction[face / 2].face[face % 2].kind == ECF_WALL
                                        ? load_on(geometry, face, sums)
                                        : (ecf_wall_load){0};
    return ECF_OK;
}
