/* One Runge-Kutta stage on one tile:
 *
 *     R_i = −Σ_d (2/h_d) Σ_k a_k (F(i, i+k) − F(i−k, i))
 *
 * The tile is streamed along the grid's last direction, one plane of rows at a time. A row is made
 * from the stored state when the stencil first reaches it, swept with the rows ahead of it along
 * each axis, and turned into its part of the stage's result. A pair's flux waits in a ring until
 * its right-hand node comes up, so no flux or rate is ever stored for the whole grid. A 2-D grid is
 * the case of one row a plane, and a 1-D grid that of one plane. The workspace holds:
 *
 *     nodes        this plane and those ahead
 *     flow_behind  velocity and pressure of the planes behind
 *     beside       the rows below and above the tile in y, in this plane
 */
#include "solver/simd/workspace.h"

/* The slots of a ring of pairs that the row or plane in hand writes and reads, by distance − 1. */
typedef struct {
    int64_t out[REACH_MAX], in[REACH_MAX];
} ring_slots;

/* Rows and planes count from the tile's first. */
typedef struct {
    ecf_workspace *work;
    const ecf_pass *pass;
    const ecf_box *tile;
    ecf_tally *tally;
    int dims, reach;
    bool entropy_form;
    int lead; /* how many planes ahead a row is made */
    int64_t rows, planes, plane;
    int64_t stored;                                      /* the values in an array of the state */
    int64_t ahead[REACH_MAX + 1], behind[REACH_MAX + 1]; /* the first rows of planes, by distance */
    ring_slots plane_slots;
} stream;

/* In a ring of k + 1, slot index − k is slot index + 1. Adding 60, which every ring's size divides,
 * makes the index positive. */
static ring_slots slots_at(int64_t index)
{
    ring_slots slots;
#pragma GCC unroll 4
    for (int k = 1; k <= REACH_MAX; k++) {
        const int64_t slot = (int64_t)((uint64_t)(index + 60) % (uint64_t)(k + 1));
        slots.out[k - 1] = ring_start(k) + slot;
        slots.in[k - 1] = ring_start(k) + (slot == k ? 0 : slot + 1);
    }
    return slots;
}

static row_load row_at(const stream *s, int64_t row, int64_t plane)
{
    return (row_load){.columns = &s->work->narrow,
                      .j = s->tile->first[1] + (s->dims == 3 ? row : plane),
                      .k = s->tile->first[2] + (s->dims == 3 ? plane : 0),
                      .needs = s->work->flux.needs};
}

/* A row of this plane, in the tile or beside it. */
VEC_INLINE double *nodes_at(const stream *s, int64_t row)
{
    if (row >= 0 && row < s->rows)
        return row_in(s->work->nodes, s->ahead[0] + row);
    return row_in(s->work->beside, s->reach + (row < 0 ? row : row - s->rows));
}

static int64_t guess_offset(const stream *s, const row_load *at)
{
    const ecf_layout *const layout = s->work->layout;
    return ecf_layout_row(layout, at->j, at->k) + layout->first[0] + s->tile->first[0];
}

static void save_guess(const stream *s, const row_load *load)
{
    float *const to = s->pass->guess_out + guess_offset(s, load);
    for (ptrdiff_t i = 0; i < s->work->narrow.end; i += ECF_LANES)
        vstore_floats(to + i, vload(ROW_OF(s->work->root_T.values) + i));
}

/* A prefetch stalls until its page is found. So the fields of the row after this one are touched
 * now, all at once, and their lookups overlap. */
static void queue_state(const stream *s, const double *array, const row_load *at,
                        prefetch_queue *queue)
{
    const ecf_layout *const layout = s->work->layout;
    const int64_t offset = state_offset(s->work, at->j, at->k), pitch = layout->extent[0];
    const int64_t after = offset + layout->fields * pitch;
    if (!array)
        return;
    for (int f = 0; f < layout->fields; f++)
        prefetch_add(queue, array + offset + f * pitch);
    for (int f = 0; after < s->stored && f < layout->fields; f += 2)
        prefetch_line(array + after + f * pitch);
}

static void prefetch_guess(const stream *s, const float *guess, const row_load *at)
{
    if (!guess)
        return;
    const float *const row = guess + guess_offset(s, at);
    for (ptrdiff_t i = 0; i < s->work->narrow.end; i += 16)
        prefetch_line(row + i);
}

/* What the stream will want from memory after it has made this row: the input of the next row, and
 * the arrays of the stage update if a row of the tile is about to be finished. */
static void queue_upcoming(const stream *s, int64_t row, int64_t plane, prefetch_queue *queue)
{
    const ecf_pass *const pass = s->pass;
    queue->taken = queue->count = 0;
    if (s->dims == 3 ? row + 1 < s->rows + s->reach : plane + 1 < s->planes + s->lead) {
        const row_load next = s->dims == 3 ? row_at(s, row + 1, plane) : row_at(s, 0, plane + 1);
        prefetch_guess(s, pass->input.guess, &next);
        prefetch_guess(s, pass->guess_out, &next);
        queue_state(s, pass->input.base, &next, queue);
        queue_state(s, pass->input.slope, &next, queue);
    }
    if (plane > s->plane && s->plane >= 0) {
        const row_load finished = row_at(s, row, s->plane);
        queue_state(s, pass->out, &finished, queue);
        for (int n = 1; n < pass->earlier_count; n++)
            queue_state(s, pass->earlier[n], &finished, queue);
    }
}

static void load(const stream *s, int64_t row, int64_t plane, double *nodes)
{
    prefetch_queue upcoming;
    queue_upcoming(s, row, plane, &upcoming);
    row_load load = row_at(s, row, plane);
    load.upcoming = &upcoming;
    if (row < 0 || row >= s->rows || plane < 0 || plane >= s->planes) {
        ECF_SIMD(ecf_load_row)(s->work, &s->pass->input, &load, nodes);
        return;
    }
    load.columns = &s->work->wide;
    load.wants_speed = s->pass->wants_speed;
    if (s->pass->sums > 0)
        load.needs |= ROW_NEEDS_GIBBS;
    ECF_SIMD(ecf_load_own_row)(s->work, &s->pass->input, &load, nodes, s->tally);
    if (s->pass->guess_out)
        save_guess(s, &load);
}

static void note_bad_flux(const stream *s, int64_t row, ptrdiff_t i)
{
    const row_load at = row_at(s, row, s->plane);
    const int64_t number = ecf_layout_number(s->work->layout, s->tile->first[0] + i, at.j, at.k);
    ECF_SIMD(ecf_note_fault)(s->work, nodes_at(s, row), i, number, true, s->tally);
}

/* Sweeps a row with the one k ahead along an axis, and links the two for the row's rate. */
VEC_INLINE void sweep(const stream *s, int64_t row, int axis, int k, const double *right,
                      int64_t slot)
{
    ecf_workspace *const work = s->work;
    stencil_link *const link = &work->link[axis][k - 1];
    const sweep_job job = {.left = nodes_at(s, row),
                           .right = right,
                           .out = row_in(work->pairs[axis], slot),
                           .begin = axis == 0 ? -vround_up(k) : 0,
                           .end = work->narrow.end,
                           .owned = row < 0 || s->plane < 0 ? 0 : work->narrow.count,
                           .half_weight = link->half_weight,
                           .axis = axis,
                           .entropy_form = s->entropy_form};
    const sweep_notes notes = work->flux.sweep(&work->context, &job);
    s->tally->switched += notes.switched;
    if (notes.not_finite)
        note_bad_flux(s, row, notes.not_finite - 1);
    link->ahead = right;
    link->outflow = job.out;
}

/* A row or plane before the tile needs only the pairs that reach into it. */
static int nearest_needed(int64_t index)
{
    return index < 0 ? (int)-index : 1;
}

static void sweep_planes(const stream *s, int64_t row)
{
    const int axis = s->dims - 1;
    const row_array pairs = s->work->pairs[axis];
    for (int k = s->reach; k >= nearest_needed(s->plane); k--) {
        stencil_link *const link = &s->work->link[axis][k - 1];
        sweep(s, row, axis, k, row_in(s->work->nodes, s->ahead[k] + row),
              s->plane_slots.out[k - 1] * s->rows + row);
        link->inflow = row_in(pairs, s->plane_slots.in[k - 1] * s->rows + row);
        link->behind = row_in(s->work->flow_behind, s->behind[k] + row);
    }
}

static void sweep_rows(const stream *s, int64_t row)
{
    const ring_slots slots = slots_at(row);
    for (int k = nearest_needed(row); k <= s->reach; k++) {
        stencil_link *const link = &s->work->link[1][k - 1];
        sweep(s, row, 1, k, nodes_at(s, row + k), slots.out[k - 1]);
        link->inflow = row_in(s->work->pairs[1], slots.in[k - 1]);
        link->behind = nodes_at(s, row < 0 ? row : row - k);
    }
}

static void sweep_along_x(const stream *s, int64_t row)
{
    const double *const nodes = nodes_at(s, row);
    for (int k = 1; k <= s->reach; k++) {
        stencil_link *const link = &s->work->link[0][k - 1];
        sweep(s, row, 0, k, nodes + k, k - 1);
        link->inflow = link->outflow - k;
        link->behind = nodes - k;
    }
}

static void begin_plane(stream *s, int64_t plane)
{
    const int64_t count = plane + 2 * (int64_t)s->lead;
    s->plane = plane;
    if (s->dims == 1)
        return;
    for (int k = 0; k <= s->reach; k++) {
        s->ahead[k] = (count + k) % (s->reach + 1) * s->rows;
        s->behind[k] = (count + s->reach - k) % s->reach * s->rows;
    }
    s->plane_slots = slots_at(plane);
    if (s->dims < 3 || plane < 0)
        return;
    for (int k = 0; k < s->reach; k++)
        load(s, s->rows + k, plane, nodes_at(s, s->rows + k));
    for (int64_t row = -s->reach; row < 0; row++) {
        load(s, row, plane, nodes_at(s, row));
        sweep_rows(s, row);
    }
}

/* It takes the place of the farthest plane behind, which this row was the last to read. */
static void leave_behind(const stream *s, int64_t row)
{
    double *const to = row_in(s->work->flow_behind, s->behind[0] + row);
    const double *const from = nodes_at(s, row);
    for (ptrdiff_t i = 0, end = s->work->narrow.end; i < end; i += ECF_LANES)
#pragma GCC unroll 4
        for (ptrdiff_t f = ROW_U; f < ROW_U + FLOW_FIELDS; f++)
            row_put(to, f, i, row_get(from, f, i));
}

static void advance_row(const stream *s, int64_t row)
{
    load(s, row, s->plane + s->lead, row_in(s->work->nodes, s->ahead[s->lead] + row));
    if (s->plane < -s->lead)
        return;
    if (s->dims > 1)
        sweep_planes(s, row);
    if (s->plane >= 0) {
        if (s->dims == 3)
            sweep_rows(s, row);
        sweep_along_x(s, row);
        const row_load at = row_at(s, row, s->plane);
        ECF_SIMD(ecf_assemble_row)(s->work, nodes_at(s, row));
        ECF_SIMD(ecf_update_row)(s->work, s->pass, nodes_at(s, row), at.j, at.k, s->tally);
    }
    if (s->dims > 1)
        leave_behind(s, row);
}

void ECF_SIMD(ecf_stage_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                              ecf_tally *tally)
{
    const int dims = work->layout->dims, reach = work->layout->reach;
    stream s = {.work = work,
                .pass = pass,
                .tile = tile,
                .tally = tally,
                .dims = dims,
                .reach = reach,
                .entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY,
                .lead = dims > 1 ? reach : 0,
                .stored = ecf_layout_slots(work->layout) * work->layout->fields,
                .rows = dims == 3 ? tile->count[1] : 1,
                .planes = dims > 1 ? tile->count[dims - 1] : 1};
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);
    for (int64_t plane = -2 * (int64_t)s.lead; plane < s.planes; plane++) {
        begin_plane(&s, plane);
        for (int64_t row = 0; row < s.rows; row++)
            advance_row(&s, row);
    }
}
