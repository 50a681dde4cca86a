/* One Runge-Kutta stage on one tile:
 *
 *     R_i = −Σ_d (2/h_d) Σ_k a_k (F(i, i+k) − F(i−k, i))
 *
 * The tile is streamed along the grid's last direction, one plane of rows at a time. A row is made
 * from the stored state when the stencil first reaches it, swept with the rows ahead of it along
 * each axis, and turned into its part of the stage's result. Each pair's flux leaves its left node
 * at once and is carried in scratch to its right node, so no flux or rate is ever stored for the
 * whole grid. A 2-D grid is the case of one row a plane, and a 1-D grid that of one plane. */
#include "solver/simd/workspace.h"

/* Rows and planes count from the tile's first. */
typedef struct {
    ecf_workspace *work;
    const ecf_pass *pass;
    const ecf_box *tile;
    ecf_tally *tally;
    int dims, reach;
    int64_t rows, planes;
    int64_t slot[SWEEP_DISTANCE_MAX + 1]; /* in the rings, of this plane and those ahead */
} stream;

static row_load row_at(const stream *s, int64_t row, int64_t plane)
{
    return (row_load){.columns = &s->work->narrow,
                      .j = s->tile->first[1] + (s->dims == 3 ? row : plane),
                      .k = s->tile->first[2] + (s->dims == 3 ? plane : 0),
                      .needs = s->work->flux.needs};
}

static double *nodes_ahead(const stream *s, int distance, int64_t row)
{
    return ROW_OF(s->work->nodes[s->slot[distance] + row].values);
}

static void save_guess(const stream *s, const row_load *load)
{
    const ecf_layout *const layout = s->work->layout;
    float *const to = s->pass->guess_out + ecf_layout_row(layout, load->j, load->k) +
                      layout->first[0] + s->tile->first[0];
    for (ptrdiff_t i = 0; i < s->work->narrow.end; i += ECF_LANES)
        vstore_floats(to + i, vload(ROW_OF(s->work->root_T.values) + i));
}

static void load(const stream *s, int64_t row, int64_t plane, double *nodes)
{
    row_load load = row_at(s, row, plane);
    if (row < 0 || row >= s->rows || plane < 0 || plane >= s->planes) {
        ECF_SIMD(ecf_load_row)(s->work, &s->pass->input, &load, nodes);
        return;
    }
    load.columns = &s->work->wide;
    load.wants_speed = s->pass->wants_speed;
    if (s->pass->sums > 0 || s->work->spec->source)
        load.needs |= ROW_NEEDS_GIBBS;
    ECF_SIMD(ecf_load_own_row)(s->work, &s->pass->input, &load, nodes, s->tally);
    if (s->pass->guess_out)
        save_guess(s, &load);
}

/* The sweep from a row that lies `behind` rows or planes before the tile, or in it if that is not
 * positive. A row outside sends only the fluxes that reach the tile. */
static void begin_job(const stream *s, int axis, const double *left, int64_t behind, sweep_job *job)
{
    ecf_workspace *const work = s->work;
    job->left = left;
    job->begin = 0;
    job->end = work->narrow.end;
    job->owned = behind > 0 ? 0 : work->narrow.count;
    job->axis = axis;
    job->nearest = behind > 0 ? (int)behind : 1;
    job->farthest = s->reach;
    job->inflow = job->previous = ROW_OF(work->zeros.values);
    job->result = ROW_OF(behind > 0 ? work->discard.values : work->rate.values);
    job->form = work->spec->evolve == ECF_EVOLVE_ENTROPY ? SWEEP_ENTROPY : SWEEP_TOTAL_ENERGY;
}

/* The farthest flux is the first to reach its right-hand node, so it starts that node's carry. */
static void link_job(const stream *s, int distance, const double *right, flux_row *carry,
                     sweep_job *job)
{
    job->link[distance] = (sweep_link){
        .right = right,
        .carried = ROW_OF(distance == s->reach ? s->work->zeros.values : carry->values),
        .carry = ROW_OF(carry->values),
        .half_weight = s->work->half_weight[job->axis][distance]};
}

static void run_job(const stream *s, const sweep_job *job, int64_t row, int64_t plane)
{
    const sweep_notes notes = s->work->flux.sweep(&s->work->context, job);
    s->tally->switched += notes.switched;
    if (notes.not_finite) {
        const row_load at = row_at(s, row, plane);
        const ptrdiff_t i = notes.not_finite - 1;
        const int64_t number =
            ecf_layout_number(s->work->layout, s->tile->first[0] + i, at.j, at.k);
        ECF_SIMD(ecf_note_fault)(job->left, i, number, true, s->tally);
    }
}

static void sweep_planes(const stream *s, int64_t row, int64_t plane)
{
    flux_row *const carry = s->work->carry + row;
    sweep_job job;
    begin_job(s, s->dims - 1, nodes_ahead(s, 0, row), -plane, &job);
    job.inflow = ROW_OF(carry[s->slot[0]].values);
    for (int k = 1; k <= s->reach; k++)
        link_job(s, k, nodes_ahead(s, k, row), &carry[s->slot[k]], &job);
    run_job(s, &job, row, plane);
}

static void sweep_rows(const stream *s, const double *left, int64_t row, int64_t plane)
{
    ecf_workspace *const work = s->work;
    sweep_job job;
    begin_job(s, 1, left, -row, &job);
    job.previous = ROW_OF(work->rate.values);
    int slot = (int)(row + s->reach) % (s->reach + 1);
    job.inflow = ROW_OF(work->y_carry[slot].values);
    for (int k = 1; k <= s->reach; k++) {
        slot = slot == s->reach ? 0 : slot + 1;
        if (k >= job.nearest)
            link_job(s, k,
                     row + k < s->rows ? nodes_ahead(s, 0, row + k)
                                       : ROW_OF(work->above[row + k - s->rows].values),
                     &work->y_carry[slot], &job);
    }
    run_job(s, &job, row, plane);
}

static void sweep_along_x(const stream *s, int64_t row, int64_t plane)
{
    sweep_job job;
    begin_job(s, 0, nodes_ahead(s, 0, row), 0, &job);
    job.begin = s->work->wide.begin;
    job.result = ROW_OF(s->work->x_outflow.values);
    for (int k = 1; k <= s->reach; k++)
        link_job(s, k, job.left + k, &s->work->x_flux[k - 1], &job);
    run_job(s, &job, row, plane);
}

/* The rows beside the tile in y: those above are kept, and those below send their fluxes. */
static void begin_plane(const stream *s, int64_t plane)
{
    for (int k = 0; k < s->reach; k++)
        load(s, s->rows + k, plane, ROW_OF(s->work->above[k].values));
    for (int64_t row = -s->reach; row < 0; row++) {
        load(s, row, plane, ROW_OF(s->work->spare.values));
        sweep_rows(s, ROW_OF(s->work->spare.values), row, plane);
    }
}

static void finish_row(const stream *s, int64_t row, int64_t plane)
{
    const double *const nodes = nodes_ahead(s, 0, row);
    if (s->dims == 3)
        sweep_rows(s, nodes, row, plane);
    sweep_along_x(s, row, plane);
    const row_load at = row_at(s, row, plane);
    ECF_SIMD(ecf_update_row)(s->work, s->pass, nodes, at.j, at.k, s->tally);
}

void ECF_SIMD(ecf_stage_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                              ecf_tally *tally)
{
    const int dims = work->layout->dims, lead = dims > 1 ? work->layout->reach : 0;
    stream s = {work,
                pass,
                tile,
                tally,
                dims,
                work->layout->reach,
                .rows = dims == 3 ? tile->count[1] : 1,
                .planes = dims > 1 ? tile->count[dims - 1] : 1};
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);

    for (int64_t plane = -2 * (int64_t)lead; plane < s.planes; plane++) {
        for (int k = 0; k <= lead; k++)
            s.slot[k] = (plane + 2 * (int64_t)lead + k) % (lead + 1) * s.rows;
        if (dims == 3 && plane >= 0)
            begin_plane(&s, plane);
        for (int64_t row = 0; row < s.rows; row++) {
            load(&s, row, plane + lead, nodes_ahead(&s, lead, row));
            if (dims > 1 && plane >= -lead)
                sweep_planes(&s, row, plane);
            if (plane >= 0)
                finish_row(&s, row, plane);
        }
    }
}
