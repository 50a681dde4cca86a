/* Runs a pass over the threads and ranks, and combines what they found. Sums are exact and faults
 * are ordered by node, so the outcome does not depend on who did which tile. */
#include "solver/private.h"

#include <math.h>
#include <omp.h>
#include <string.h>

/* A 1-D tile is one short row, too little work to hand out alone. */
static int tiles_a_turn(const ecf_solver *solver)
{
    return solver->layout.dims > 1 ? 1 : ECF_THREAD_NODES / ECF_TILE_WIDTH / 4;
}

void ecf_for_tiles(ecf_solver *solver, const ecf_box *tiles, int64_t count, ecf_tile_task *task,
                   const void *argument)
{
    if (solver->threads == 1 || count <= 1) {
        for (int64_t t = 0; t < count; t++)
            task(solver, solver->per_thread, &tiles[t], argument);
        return;
    }
#pragma omp parallel for schedule(dynamic, tiles_a_turn(solver)) num_threads(solver->threads)
    for (int64_t t = 0; t < count; t++)
        task(solver, &solver->per_thread[omp_get_thread_num()], &tiles[t], argument);
}

static void clear_tally(ecf_tally *tally, int sums)
{
    tally->fault = (ecf_fault){.number = ECF_NO_FAULT};
    tally->speed = tally->adjustment = tally->T_max = 0;
    tally->T_min = INFINITY;
    memset(tally->count, 0, sizeof tally->count);
    memset(tally->sum, 0, (size_t)sums * sizeof *tally->sum);
}

static void clear_threads(ecf_solver *solver, int sums)
{
    for (int t = 0; t < solver->threads; t++)
        clear_tally(&solver->per_thread[t].tally, sums);
}

static void combine_threads(ecf_solver *solver, int sums)
{
    ecf_tally *const total = &solver->tally;
    clear_tally(total, sums);
    for (int t = 0; t < solver->threads; t++) {
        const ecf_tally *const tally = &solver->per_thread[t].tally;
        if (tally->fault.number < total->fault.number)
            total->fault = tally->fault;
        total->speed = fmax(total->speed, tally->speed);
        total->adjustment = fmax(total->adjustment, tally->adjustment);
        total->T_max = fmax(total->T_max, tally->T_max);
        total->T_min = fmin(total->T_min, tally->T_min);
        for (int n = 0; n < ECF_COUNTS; n++)
            total->count[n] += tally->count[n];
        for (int n = 0; n < sums; n++)
            ecf_exact_sum_merge(&total->sum[n], &tally->sum[n]);
    }
}

/* Sends the bytes of the lowest rank that is `chosen` to all. */
static void share(ecf_team *team, bool chosen, void *bytes, size_t size)
{
    double root = chosen ? -(double)team->rank : -INFINITY;
    team->max(team, &root, 1);
    team->broadcast(team, bytes, size, (int)-root);
}

static void combine_ranks(ecf_team *team, ecf_tally *tally, int sums)
{
    const double own_fault = -(double)tally->fault.number;
    int64_t counted = 0;
    for (int n = 0; n < ECF_COUNTS; n++)
        counted += tally->count[n];
    double largest[] = {own_fault,     tally->speed,    tally->T_max,
                        -tally->T_min, (double)counted, tally->adjustment};
    team->max(team, largest, (int)ECF_COUNT(largest));
    tally->speed = largest[1];
    tally->T_max = largest[2];
    tally->T_min = -largest[3];
    tally->adjustment = largest[5];
    if (largest[0] > -(double)ECF_NO_FAULT)
        share(team, own_fault == largest[0], &tally->fault, sizeof tally->fault);
    if (largest[4] > 0)
        team->sum(team, tally->count, ECF_COUNTS);
    if (sums > 0)
        team->sum(team, (int64_t *)tally->sum, sums * ECF_SUM_WORDS);
}

static bool combine(ecf_solver *solver, int sums)
{
    combine_threads(solver, sums);
    if (solver->team)
        combine_ranks(solver->team, &solver->tally, sums);
    return solver->tally.fault.number == ECF_NO_FAULT;
}

void ecf_clear_budget(ecf_solver *solver, int count)
{
    for (int t = 0; t < solver->threads; t++)
        memset(solver->per_thread[t].tally.budget, 0, (size_t)count * sizeof(ecf_exact_sum));
}

void ecf_collect_budget(ecf_solver *solver, int count, double *sums)
{
    ecf_exact_sum *const total = solver->per_thread->tally.budget;
    for (int n = 0; n < count; n++)
        for (int t = 1; t < solver->threads; t++)
            ecf_exact_sum_merge(&total[n], &solver->per_thread[t].tally.budget[n]);
    if (solver->team && count > 0) {
        for (int n = 0; n < count; n++)
            ecf_exact_sum_carry(&total[n]);
        solver->team->sum(solver->team, (int64_t *)total, count * ECF_SUM_WORDS);
    }
    for (int n = 0; n < count; n++)
        sums[n] = ecf_exact_sum_value(&total[n]);
}

typedef struct {
    ecf_tile_kernel *kernel;
    const ecf_pass *pass;
    bool polls;
} kernel_call;

static void call_kernel(ecf_solver *solver, ecf_thread *thread, const ecf_box *tile,
                        const void *argument)
{
    const kernel_call *const call = argument;
    call->kernel(thread->work, call->pass, tile, &thread->tally);
    if (call->polls && thread == solver->per_thread)
        solver->team->poll(solver->team);
}

bool ecf_run_pointwise(ecf_solver *solver, ecf_tile_kernel *kernel, const ecf_pass *pass)
{
    clear_threads(solver, pass->sums);
    ecf_for_tiles(solver, solver->tiling.tiles, solver->tiling.count, call_kernel,
                  &(kernel_call){kernel, pass, false});
    return combine(solver, pass->sums);
}

/* The ghosts of the base state are still there from the first stage when a slope is added to it. */
static void begin_exchange(ecf_solver *solver, const ecf_input *input)
{
    const ecf_layout *const layout = &solver->layout;
    const ecf_halo_array arrays[ECF_HALO_ARRAYS_MAX] = {
        ecf_layout_halo(layout, input->slope ? input->slope : input->base, sizeof(double),
                        layout->fields),
        ecf_layout_halo(layout, input->guess, sizeof(float), 1)};
    solver->team->begin_exchange(solver->team, arrays, ECF_HALO_ARRAYS_MAX);
}

/* A rank owns every node that its closures read, so they need no ghosts. */
static void run_closures(ecf_solver *solver, ecf_pass pass, bool polls)
{
    for (pass.face = 0; pass.face < ECF_FACES; pass.face++) {
        const ecf_tiling *const tiling = &solver->closure_tiling[pass.face];
        ecf_for_tiles(solver, tiling->tiles, tiling->count, call_kernel,
                      &(kernel_call){solver->kernels->closure, &pass, polls});
    }
}

void ecf_exchange(ecf_solver *solver, ecf_halo_array array)
{
    solver->team->begin_exchange(solver->team, &array, 1);
    solver->team->end_exchange(solver->team);
}

static void run_viscous(ecf_solver *solver, const ecf_pass *pass)
{
    for (int d = 0; solver->team && d < 3; d++)
        if (solver->layout.depth[d] > 0)
            ecf_exchange(solver, ecf_layout_viscous_halo(&solver->layout, d));
    ecf_for_tiles(solver, solver->viscous_tiling.tiles, solver->viscous_tiling.count, call_kernel,
                  &(kernel_call){solver->kernels->viscous, pass, false});
}

bool ecf_run_stage(ecf_solver *solver, const ecf_pass *pass)
{
    const ecf_tiling *const tiling = &solver->tiling;
    kernel_call call = {solver->kernels->stage, pass, solver->team && solver->team->poll};
    clear_threads(solver, pass->sums);
    if (solver->team)
        begin_exchange(solver, &pass->input);
    if (solver->spec.boundaries)
        run_closures(solver, *pass, call.polls);
    ecf_for_tiles(solver, tiling->tiles, tiling->inner, call_kernel, &call);
    if (solver->team)
        solver->team->end_exchange(solver->team);
    call.polls = false;
    ecf_for_tiles(solver, tiling->tiles + tiling->inner, tiling->count - tiling->inner, call_kernel,
                  &call);
    if (solver->spec.transport)
        run_viscous(solver, pass);
    return combine(solver, pass->sums);
}

ecf_status ecf_agree(ecf_team *team, ecf_status status, int64_t order, ecf_error *error)
{
    if (!team)
        return status;
    const double own = status == ECF_OK ? -INFINITY : -(double)order;
    double first = own;
    team->max(team, &first, 1);
    if (isinf(first))
        return status;
    struct {
        ecf_status status;
        ecf_error error;
    } failure = {.status = status};
    if (error && status != ECF_OK)
        failure.error = *error;
    share(team, own == first, &failure, sizeof failure);
    return ECF_FAIL(error, failure.status, "%s", failure.error.message);
}
