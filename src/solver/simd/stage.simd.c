// clang-format off
/* One Runge-Kutta stage on one tile. Its rows stream past the terms of terms.simd.c, and each lives
 * through four events. A row's sums therefore take their parts in one order, however the grid is cut.
 *
 *     event      when                                        what the terms do
 *     start      the stencil first reaches the row           take what lies along x
 *     step in z  `reach` planes later                        exchange with the rows ahead in z
 *     step in y  `reach` rows after that, when the rows      exchange with the rows ahead in y
 *                ahead of it have stepped in z
 *     finish     at once; a new row then takes its place     give the row's rates
 *
 * No flux or rate is stored for the grid, or for a tile. The rows in hand form a ring, and those
 * below and above the tile in y lie beside it. A 2-D grid is the case of one row a plane, walked
 * along y, and a 1-D grid that of one plane. */
// clang-format on
#include "solver/simd/term.h"

/* Rows and planes count from the tile's first. */
typedef struct {
    int row;
    int64_t plane;
} place;

typedef struct {
    ecf_workspace *work;
    const ecf_pass *pass;
    const ecf_box *tile;
    ecf_tally *tally;
    int dims, reach;
    int lead, side; /* how many planes, and how many rows, the stencil reaches past the tile */
    int behind;     /* how many planes are kept behind the one in hand */
    int rows, ring;
    int64_t planes;
    int64_t plane;                 /* in hand */
    int first_slot[2 * REACH_MAX]; /* in the ring, of each plane that is kept */
    prefetch_queue upcoming;       /* see queue_upcoming */

} stream;

/* ---- Where rows are -------------------------------------------------------------------------- */

VEC_INLINE bool is_beside(const stream *s, int row)
{
    return row < 0 || row >= s->rows;
}

VEC_INLINE bool in_tile(const stream *s, place at)
{
    return !is_beside(s, at.row) && at.plane >= 0 && at.plane < s->planes;
}

VEC_INLINE double *nodes_at(const stream *s, place at)
{
    if (is_beside(s, at.row))
        return s->work->beside[s->reach + (at.row < 0 ? at.row : at.row - s->rows)];
    const int slot = s->first_slot[at.plane - s->plane + s->behind] + at.row;
    return s->work->ring[slot < s->ring ? slot : slot - s->ring];
}

VEC_INLINE row_load stored_at(const stream *s, place at)
{
    return (row_load){.columns = &s->work->narrow,
                      .j = s->tile->first[1] + (s->dims == 3 ? at.row : at.plane),
                      .k = s->tile->first[2] + (s->dims == 3 ? at.plane : 0),
                      .needs = s->work->needs};
}

VEC_INLINE int64_t guess_offset(const stream *s, const row_load *at)
{
    const ecf_layout *const layout = s->work->layout;
    return ecf_layout_row(layout, at->j, at->k) + layout->first[0] + s->tile->first[0];
}

/* The rows that a plane's turn visits. Before the tile no row is walked along y. */
VEC_INLINE int side_of(const stream *s, int64_t plane)
{
    return plane < 0 ? 0 : s->side;
}

/* The row that starts when the turn of `at.plane` comes to `at.row`. */
VEC_INLINE place started_at(const stream *s, place at)
{
    return (place){at.row, is_beside(s, at.row) ? at.plane : at.plane + s->lead};
}

/* ---- Prefetching ----------------------------------------------------------------------------- */

/* Inlined by force: GCC drops a call of a function that does nothing but prefetch. */
VEC_INLINE void prefetch_guess(const stream *s, const float *guess, int64_t offset)
{
    for (ptrdiff_t i = 0; guess && i < s->work->narrow.end; i += LINE_BYTES / (int)sizeof *guess)
        prefetch_line((uintptr_t)(guess + offset + i));
}

/* What the stream will want from memory after this row's visit: the input of the next row that it
 * starts, and the arrays of the stage update for this one. */
static void queue_upcoming(stream *s, int row)
{
    prefetch_queue *const queue = &s->upcoming;
    queue->taken = queue->count = 0;
    const ecf_pass *const pass = s->pass;
    const place next = row + 1 < s->rows + side_of(s, s->plane)
                           ? (place){row + 1, s->plane}
                           : (place){-side_of(s, s->plane + 1), s->plane + 1};
    if (next.plane < s->planes) {
        const row_load at = stored_at(s, started_at(s, next));
        const int64_t offset = state_offset(s->work, at.j, at.k), guess = guess_offset(s, &at);
        prefetch_guess(s, pass->input.guess, guess);
        prefetch_guess(s, in_tile(s, started_at(s, next)) ? pass->guess_out : NULL, guess);
        prefetch_add(queue, pass->input.base, offset);
        prefetch_add(queue, pass->input.slope, offset);
    }
    if (s->dims > 1 && in_tile(s, (place){row, s->plane})) {
        const row_load at = stored_at(s, (place){row, s->plane});
        const int64_t offset = state_offset(s->work, at.j, at.k);
        prefetch_add(queue, pass->out, offset);
        for (int n = 1; n < pass->earlier_count; n++)
            prefetch_add(queue, pass->earlier[n], offset);
    }
}

/* ---- The events of a row --------------------------------------------------------------------- */

VEC_INLINE row_event event_at(stream *s, place at)
{
    const row_load row = stored_at(s, at);
    return (row_event){.pass = s->pass,
                       .tally = s->tally,
                       .upcoming = &s->upcoming,
                       .nodes = nodes_at(s, at),
                       .j = row.j,
                       .k = row.k,
                       .owned = in_tile(s, at)};
}

static void save_guess(const stream *s, const row_load *load)
{
    float *const to = s->pass->guess_out + guess_offset(s, load);
    for (ptrdiff_t i = 0, end = s->work->narrow.end; i < end; i += ECF_LANES)
        vstore_floats(to + i, vload(ROW_OF(s->work->root_T.values) + i));
}

static void load_own_row(const stream *s, row_load *load, double *nodes)
{
    load->columns = &s->work->wide;
    load->wants_speed = s->pass->wants_speed;
    load->wants_transport = s->work->viscous != NULL;
    if (s->pass->sums > 0)
        load->needs |= ROW_NEEDS_GIBBS;
    ECF_SIMD(ecf_load_own_row)(s->work, &s->pass->input, load, nodes, s->tally);
    if (s->pass->guess_out)
        save_guess(s, load);
}

static void start_row(stream *s, place at)
{
    const row_event event = event_at(s, at);
    row_load load = stored_at(s, at);
    load.upcoming = &s->upcoming;
    if (event.owned)
        load_own_row(s, &load, event.nodes);
    else
        ECF_SIMD(ecf_load_row)(s->work, &s->pass->input, &load, event.nodes);
    EACH_TERM (each, s->work) {
        if ((*each)->prepare)
            (*each)->prepare(s->work, event.nodes, load.columns);
        if (event.owned && (*each)->start)
            (*each)->start(s->work, &event);
    }
}

VEC_INLINE place moved(place at, bool by_planes, int distance)
{
    return by_planes ? (place){at.row, at.plane + distance} : (place){at.row + distance, at.plane};
}

VEC_INLINE void take_step(stream *s, place at, bool by_planes)
{
    const row_event event = event_at(s, at);
    row_stencil stencil;
    stencil.axis = by_planes ? s->dims - 1 : 1;
    stencil.nearest = at.row < 0 ? -at.row : at.plane < 0 ? (int)-at.plane : 1;
    double **const rows = stencil.row + s->reach - 1;
    rows[0] = event.nodes;
    for (int k = 1, reach = s->reach; k <= reach; k++)
        rows[k] = nodes_at(s, moved(at, by_planes, k));
    for (int k = 1; k <= s->behind && stencil.nearest == 1; k++)
        rows[-k] = nodes_at(s, moved(at, by_planes, -k));
    EACH_TERM (each, s->work)
        if ((*each)->step)
            (*each)->step(s->work, &event, &stencil);
}

static void finish_row(stream *s, place at)
{
    const row_event event = event_at(s, at);
    ECF_SIMD(ecf_update_row)(s->work, &event);
}

/* ---- The stream ------------------------------------------------------------------------------ */

static void visit_row(stream *s, int row)
{
    const place at = {row, s->plane}, behind = {row - s->side, s->plane};
    queue_upcoming(s, row);
    start_row(s, started_at(s, at));
    if (s->dims > 1 && s->plane >= -s->lead && !is_beside(s, row))
        take_step(s, at, true);
    if (s->dims == 3 && s->plane >= 0 && row >= 0)
        take_step(s, behind, false);
    if (in_tile(s, behind))
        finish_row(s, behind);
}

static void take_turn(stream *s, int64_t plane)
{
    s->plane = plane;
    const int64_t oldest = plane + 2 * (int64_t)s->lead; /* counted from the first that is kept */
    for (int k = 0; k <= s->behind + s->lead; k++)
        s->first_slot[k] = (int)((oldest + k) * s->rows % s->ring);
    for (int row = -side_of(s, plane); row < s->rows + side_of(s, plane); row++)
        visit_row(s, row);
}

void ECF_SIMD(ecf_stage_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                              ecf_tally *tally)
{
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);
    const int dims = work->layout->dims, reach = work->layout->reach;
    const int rows = dims == 3 ? (int)tile->count[1] : 1;
    stream s = {.work = work,
                .pass = pass,
                .tile = tile,
                .tally = tally,
                .dims = dims,
                .reach = reach,
                .lead = dims > 1 ? reach : 0,
                .side = dims > 2 ? reach : 0,
                .behind = work->behind,
                .rows = rows,
                .ring = ring_size(work->layout, work->behind, rows),
                .planes = dims > 1 ? tile->count[dims - 1] : 1,
                .upcoming.pitch = (uintptr_t)work->layout->extent[0] * sizeof(double)};
    for (int64_t plane = -2 * (int64_t)s.lead; plane < s.planes; plane++)
        take_turn(&s, plane);
}
