/* The closures: what the nodes near a face exchange that the stream of rows does not take.
 *
 * A closure's pairs reach farther than the stream holds rows, and along x they would need a weight
 * for each lane. So a pass of its own comes before the stage. It lays the nodes near a face out as
 * rows parallel to it, lets each term close them, and stores their rates for the stage to add. */
#include "solver/simd/term.h"

/* ---- The pass -------------------------------------------------------------------------------- */

/* The terms walk only along y and z, so at a face of x the velocity (u, v, w) becomes (w, u, v). */
static void turn_velocity(double *row, ptrdiff_t end)
{
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        const vec w = row_get(row, ROW_W, i);
        row_put(row, ROW_W, i, row_get(row, ROW_V, i));
        row_put(row, ROW_V, i, row_get(row, ROW_U, i));
        row_put(row, ROW_U, i, w);
    }
}

static void load_rows(ecf_workspace *work, closure_slab *slab)
{
    for (int n = 0; n < slab->count; n++) {
        const ecf_line line = slab_line(slab, n);
        const row_load load = {.columns = &work->narrow,
                               .i = line.first[0],
                               .j = line.first[1],
                               .k = line.first[2],
                               .along_y = line.along == 1,
                               .needs = work->needs};
        slab->row[n] = work->slab[n];
        ECF_SIMD(ecf_load_row)(work, &slab->pass->input, &load, slab->row[n]);
        if (slab->direction == 0)
            turn_velocity(slab->row[n], work->narrow.end);
        EACH_TERM (each, work)
            if ((*each)->prepare)
                (*each)->prepare(work, slab->row[n], &work->narrow);
    }
}

static void store_rates(const ecf_workspace *work, const closure_slab *slab,
                        const ecf_face_arrays *face)
{
    for (int n = slab->closure.begin; n < slab->closure.end; n++) {
        const ecf_line line = slab_line(slab, n);
        const int64_t stride = line.along == 0 ? 1 : ECF_VARIABLES * face->closure.count[0];
        for (int v = 0; v < ECF_VARIABLES; v++) {
            const bool is_turned = slab->direction == 0 && v >= 1 && v <= 3;
            const double *const from =
                slab->row[n] + (ROW_SUMS + (is_turned ? 1 + v % 3 : v)) * ROW_PITCH;
            double *const to = face->rates + ecf_box_offset(&face->closure, v, line.first);
            for (ptrdiff_t i = 0; i < work->narrow.count; i++)
                to[i * stride] = from[i];
        }
    }
}

/* The tile is a part of the face's closure, and as deep as all of it. */
void ECF_SIMD(ecf_closure_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                                ecf_tally *tally)
{
    const int d = pass->face / 2, along = d == 0 ? 1 : 0, across = 3 - d - along;
    const int depth = (int)tile->count[d];
    const int beyond = d == 0 || work->looks_behind ? work->layout->reach : 0;
    const int before = pass->face % 2 == 1 ? beyond : 0;
    closure_slab slab = {.pass = pass,
                         .tally = tally,
                         .direction = d,
                         .axis = d == 0 ? 1 : d,
                         .line = {{tile->first[0], tile->first[1], tile->first[2]}, along},
                         .count = depth + beyond,
                         .closure = {before, before + depth}};
    slab.line.first[d] -= before;
    slab.first = work->layout->box.first[d] + slab.line.first[d];
    ECF_SIMD(ecf_map_columns)(work, along == 0 ? tile->first[0] : 0, tile->count[along]);
    for (int64_t m = 0; m < tile->count[across]; m++, slab.line.first[across]++) {
        load_rows(work, &slab);
        EACH_TERM (each, work)
            if ((*each)->close)
                (*each)->close(work, &slab);
        store_rates(work, &slab, &work->layout->faces[pass->face]);
    }
}

/* ---- The term, which adds what the pass stored ----------------------------------------------- */

static bool applies(const ecf_solver_spec *spec)
{
    return spec->boundaries != NULL;
}

static void add_stored(const ecf_workspace *work, const ecf_face_arrays *face, ecf_line line,
                       row_rates rates)
{
    const ecf_box *const box = &face->closure;
    const int64_t first = line.first[0], end = first + work->narrow.count,
                  box_end = box->first[0] + box->count[0];
    line.first[0] = first > box->first[0] ? first : box->first[0];
    const int64_t count = (end < box_end ? end : box_end) - line.first[0];
    if (count <= 0 || !ecf_box_holds(box, line.first))
        return;
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const double *const from = face->rates + ecf_box_offset(box, v, line.first);
        double *const to = rates.values + v * rates.pitch + (line.first[0] - first);
        for (int64_t i = 0; i < count; i++)
            to[i] += from[i];
    }
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    for (int face = 0; face < ECF_FACES; face++)
        if (work->layout->faces[face].rates)
            add_stored(work, &work->layout->faces[face], line_of(work, event->j, event->k), rates);
}

const rhs_term ECF_SIMD(ecf_closures) = {.applies = applies, .finish = finish};
