/* A solver's memory and lifetime. Everything is allocated here, and nothing while stepping. */
#include "base/memory.h"
#include "base/processors.h"
#include "solver/private.h"

#include <stdlib.h>
#include <string.h>

static const ecf_kernels *const kernel_copies[] = {ECF_SIMD_COPIES(ecf_solver_kernels)};

/* The arrays have equal sizes, often a power of two. A gap of an odd number of cache lines keeps
 * their streams from meeting in the same sets of the cache. */
#define CACHE_LINE 64
#define ARRAY_GAP (17 * CACHE_LINE)

/* Hands out the pieces of a block, or with no block only measures them. */
typedef struct {
    char *block;
    size_t used;
} arena;

static void *take(arena *from, size_t bytes)
{
    void *const piece = from->block ? from->block + from->used : NULL;
    from->used += (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE + (size_t)ARRAY_GAP;
    return piece;
}

/* The solver's own copy of a user's nodes, and the tables of a bounded direction. */
static void place_direction(ecf_solver *solver, int d, arena *from)
{
    ecf_layout *const layout = &solver->layout;
    ecf_direction *const along = &layout->geometry.direction[d];
    const size_t nodes_size = (size_t)along->count * sizeof *along->nodes;
    double *const nodes = along->nodes ? take(from, nodes_size) : NULL;
    if (nodes)
        solver->boundaries.nodes[d] = along->nodes = memcpy(nodes, along->nodes, nodes_size);
    double *const tables = take(from, ecf_metric_size(layout->box.count[d]) * sizeof(double));
    if (tables)
        ecf_metric_tabulate(&layout->metric[d], &layout->geometry, d, layout->box.first[d],
                            layout->box.count[d], tables);
}

static void place_face(ecf_layout *layout, int face, arena *from)
{
    ecf_face_arrays *const arrays = &layout->faces[face];
    const size_t node_size = ECF_VARIABLES * sizeof(double);
    if (ecf_box_nodes(&arrays->nodes) == 0)
        return;
    if (ecf_layout_has_closure_pass(layout, face / 2))
        arrays->rates = take(from, (size_t)ecf_box_nodes(&arrays->closure) * node_size);
    if (ecf_keeps_outside(&layout->geometry, face))
        arrays->outside = take(from, (size_t)ecf_box_nodes(&arrays->nodes) * node_size);
}

static size_t place_arrays(ecf_solver *solver, void *block)
{
    arena from = {.block = block};
    const size_t slots = (size_t)ecf_layout_slots(&solver->layout);
    const size_t state_size = slots * (size_t)solver->layout.fields * sizeof(double);
    solver->per_thread = take(&from, (size_t)solver->threads * sizeof(ecf_thread));
    for (int t = 0; t < solver->threads; t++) {
        ecf_workspace *const work =
            take(&from, solver->kernels->workspace_size(&solver->spec, &solver->layout));
        if (block)
            solver->per_thread[t].work = work;
    }
    solver->state = take(&from, state_size);
    for (int n = 0; n < solver->method->stages - 1; n++)
        solver->slope[n] = take(&from, state_size);
    solver->guess = take(&from, slots * sizeof(float));
    solver->spare_guess =
        solver->method->stages > 3 ? (void *)solver->slope[2] : take(&from, slots * sizeof(float));
    if (solver->spec.dissipation == ECF_DISSIPATION_SHOCK)
        solver->marks = take(&from, slots * sizeof(float));
    ecf_viscous_array *const viscous = &solver->layout.viscous;
    if (solver->spec.transport)
        viscous->values =
            take(&from, (size_t)(viscous->extent[0] * viscous->extent[1] * viscous->extent[2]) *
                            ECF_VISCOUS_FIELDS * sizeof(double));
    for (int d = 0; d < solver->layout.dims; d++)
        if (ecf_geometry_is_bounded(&solver->layout.geometry, d))
            place_direction(solver, d, &from);
    for (int face = 0; face < ECF_FACES; face++)
        place_face(&solver->layout, face, &from);
    return from.used;
}

static ecf_solver plan(const ecf_solver_spec *spec, const ecf_team *team, ecf_isa isa)
{
    ecf_solver solver = {.spec = ecf_spec_with_defaults(spec),
                         .isa = isa,
                         .kernels = kernel_copies[isa],
                         .method = ecf_method_of(spec->integrator)};
    solver.spec.threads = ecf_threads_granted(solver.spec.threads);
    solver.layout = ecf_layout_make(&solver.spec, team, solver.kernels->lanes);
    solver.threads = ecf_useful_threads(&solver.layout, solver.spec.threads);
    solver.block_size = place_arrays(&solver, NULL);
    return solver;
}

double ecf_solver_memory_needed(const ecf_solver_spec *spec, const ecf_team *team)
{
    ecf_isa isa;
    if (ecf_isa_choose(&isa, NULL) != ECF_OK)
        isa = ECF_ISA_BASELINE;
    return (double)plan(spec, team, isa).block_size;
}

/* The caller's spec need not outlive the call that makes the solver. */
static void copy_from_spec(ecf_solver *solver)
{
    ecf_solver_spec *const spec = &solver->spec;
    if (spec->boundaries) {
        solver->boundaries = *spec->boundaries;
        spec->boundaries = &solver->boundaries;
    }
    if (spec->body_force) {
        memcpy(solver->body_force, spec->body_force,
               (size_t)spec->grid.dims * sizeof *spec->body_force);
        spec->body_force = solver->body_force;
    }
}

static ecf_status make_tilings(ecf_solver *solver, ecf_error *error)
{
    for (int face = 0; face < ECF_FACES; face++)
        if (solver->layout.faces[face].rates)
            ECF_TRY(
                ecf_tiling_of_face(&solver->layout, face, &solver->closure_tiling[face], error));
    if (solver->spec.transport) {
        /* Its ghosts arrive before the pass begins, so no tile is carved for them. */
        ecf_layout whole = solver->layout;
        memset(whole.depth, 0, sizeof whole.depth);
        ECF_TRY(ecf_tiling_make(&whole, solver->threads, &solver->viscous_tiling, error));
    }
    return ecf_tiling_make(&solver->layout, solver->threads, &solver->tiling, error);
}

static ecf_status allocate(const ecf_solver_spec *spec, ecf_team *team, ecf_solver **made,
                           ecf_error *error)
{
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    const ecf_solver planned = plan(spec, team, isa);
    ECF_TRY(ecf_memory_check((double)planned.block_size, error));

    ecf_solver *const solver = *made = malloc(sizeof *solver);
    if (!solver)
        return ECF_FAIL_MEMORY(error);
    *solver = planned;
    solver->team = team;
    copy_from_spec(solver);
    solver->block = ecf_block_allocate(solver->block_size);
    if (!solver->block)
        return ECF_FAIL(error, ECF_NO_MEMORY,
                        "the grid needs %.2f GiB of memory, which was refused",
                        (double)solver->block_size / 0x1p30);
    place_arrays(solver, solver->block);
    for (int t = 0; t < solver->threads; t++)
        solver->kernels->prepare(solver->per_thread[t].work, &solver->spec, &solver->layout);
    return make_tilings(solver, error);
}

ecf_status ecf_solver_create_on(const ecf_solver_spec *spec, ecf_team *team, ecf_solver **solver,
                                ecf_error *error)
{
    *solver = NULL;
    ECF_TRY(ecf_solver_check_spec(spec, error));
    ecf_solver *made = NULL;
    ecf_status status = ecf_agree(team, allocate(spec, team, &made, error), 0, error);
    if (status == ECF_OK && spec->initial)
        status = ecf_fill_initial_state(made, error);
    if (status == ECF_OK && spec->initial)
        status = ecf_solver_start(made, error);
    if (status == ECF_OK)
        *solver = made;
    else
        ecf_solver_free(made);
    return status;
}

ecf_status ecf_solver_create(const ecf_solver_spec *spec, ecf_solver **solver, ecf_error *error)
{
    if (!solver)
        return ECF_FAIL(error, ECF_INVALID, "ecf_solver_create has nowhere to put the solver");
    *solver = NULL;
    if (!spec || !spec->initial)
        return ECF_FAIL(error, ECF_INVALID, "a solver needs a function for its initial state");
    return ecf_solver_create_on(spec, NULL, solver, error);
}

void ecf_solver_free(ecf_solver *solver)
{
    if (!solver)
        return;
    ecf_tiling_free(&solver->tiling);
    ecf_tiling_free(&solver->viscous_tiling);
    for (int face = 0; face < ECF_FACES; face++)
        ecf_tiling_free(&solver->closure_tiling[face]);
    ecf_block_free(solver->block, solver->block_size);
    free(solver);
}
