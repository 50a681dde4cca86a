/* The viscous pass on one tile. Each row in turn makes its fluxes, and gives their divergence to
 * the sums of the rows that it reaches. A plane is finished when the last row that reaches it has
 * done so. A node therefore takes its parts in one order, however the grid is cut. */
#include "solver/simd/faces.h"
#include "solver/simd/viscous.h"

/* The sums are R_ρu, and then R_ρE − u·R_ρu, which is T times the rate of entropy. */
enum {
    SUM_HEAT = VISCOUS_BETA
};

typedef struct {
    ecf_workspace *work;
    const ecf_pass *pass;
    const ecf_box *tile;
    ecf_tally *tally;
    bool is_whole; /* the tile holds the grid's rows from end to end */
    closures_of_x closures;
    int streamed;              /* the last direction, but z in 1-D */
    ecf_span planes;           /* those that reach the tile */
    int64_t plane, unfinished; /* the one in hand, and the first that is not finished */
    int slot;                  /* of that first one, in the ring */
} viscous_tile;

/* ---- The sums -------------------------------------------------------------------------------- */

static int planes_in_ring(const ecf_layout *layout)
{
    const int closure = ecf_geometry_closure(&layout->geometry, layout->dims - 1),
              reach = layout->reach;
    return layout->dims == 1 ? 1 : reach + (closure > reach ? closure : reach + 1);
}

/* A spare row in each plane keeps the planes off one set of the cache. */
static ptrdiff_t sums_size(const ecf_layout *layout)
{
    return (planes_in_ring(layout) * (ecf_tile_height(layout) + 1) + 1) * VISCOUS_DIFFUSED *
           ecf_tile_width(layout);
}

size_t ECF_SIMD(ecf_viscous_scratch_size)(const ecf_layout *layout)
{
    return sizeof(viscous_scratch) + (size_t)sums_size(layout) * sizeof(double);
}

void ECF_SIMD(ecf_viscous_scratch_prepare)(viscous_scratch *scratch, const ecf_layout *layout)
{
    for (int k = 0; k < layout->reach; k++)
        scratch->central[k] = ecf_geometry_central(&layout->geometry, k + 1);
    scratch->pitch = ecf_tile_width(layout);
    scratch->height = (int)ecf_tile_height(layout) + 1;
    scratch->ring = planes_in_ring(layout);
}

static bool in_tile(const viscous_tile *t, int d, int64_t index)
{
    return index >= t->tile->first[d] && index < t->tile->first[d] + t->tile->count[d];
}

/* Of the row that has this index along d, and is otherwise the line's. Outside the tile it is the
 * row that nobody reads. Sums are zero until their first part, since finishing clears them. */
VEC_INLINE double *sums_along(const viscous_tile *t, const ecf_line *line, int d, int64_t index)
{
    viscous_scratch *const scratch = t->work->viscous;
    const int64_t j = d == 1 ? index : line->first[1], k = d == 2 ? index : line->first[2];
    int row = scratch->ring * scratch->height;
    if (in_tile(t, 1, j) && in_tile(t, 2, k)) {
        const int slot = t->slot + (int)((t->streamed == 1 ? j : k) - t->unfinished);
        row = (slot < scratch->ring ? slot : slot - scratch->ring) * scratch->height +
              (t->streamed == 1 ? 0 : (int)(j - t->tile->first[1]));
    }
    return scratch->sums + scratch->pitch * VISCOUS_DIFFUSED * row;
}

/* ---- Along y and z --------------------------------------------------------------------------- */

/* A row's fluxes, and what one row that it reaches takes of each. */
typedef struct {
    const double *wide, *narrow;
    ptrdiff_t pitch, end;
} row_fluxes;

typedef struct {
    double *sums;
    double of_wide, of_narrow;
} receiver;

/* For the 2·reach + 1 rows around an interior one, where the compiler can see which parts are zero.
 */
VEC_INLINE void scatter_with(row_fluxes from, const receiver *receivers, int reach)
{
    receiver to[2 * REACH_MAX + 1];

#pragma GCC unroll 9
    for (int n = 0; n <= 2 * reach; n++)
        to[n] = receivers[n];
    for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++)
        for (ptrdiff_t i = 0; i < from.end; i += ECF_LANES) {
            const vec wide = row_get(from.wide, f, i), narrow = row_get(from.narrow, f, i);
#pragma GCC unroll 9
            for (int n = 0; n <= 2 * reach; n++) {
                vec sum = vload(to[n].sums + f * from.pitch + i);
                if (n != reach)
                    sum = vfma(vset(to[n].of_wide), wide, sum);
                if (narrow_coefficient(reach, n - reach) != 0)
                    sum = vfma(vset(to[n].of_narrow), narrow, sum);
                vstore(to[n].sums + f * from.pitch + i, sum);
            }
        }
}

static void scatter_interior(const row_fluxes *from, const receiver *to, int reach)
{
    if (reach == 1)
        scatter_with(*from, to, 1);
    else if (reach == 2)
        scatter_with(*from, to, 2);
    else if (reach == 3)
        scatter_with(*from, to, 3);
    else
        scatter_with(*from, to, 4);
}

static void add_multiple(double *sums, double factor, const double *values, ptrdiff_t end)
{
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES)
        vstore(sums + i, vfma(vset(factor), vload(values + i), vload(sums + i)));
}

static double per_H(const ecf_workspace *work, int d, int64_t index)
{
    return work->per_spacing[d] *
           ecf_metric_at(&work->layout->metric[d], ECF_METRIC_PER_WEIGHT, index);
}

/* Row j gains −(Q_ij wide + A_ij narrow)/H_j from row i. */
static void scatter(const viscous_tile *t, const ecf_line *line, int d)
{
    const ecf_layout *const layout = t->work->layout;
    const viscous_scratch *const scratch = t->work->viscous;
    const row_fluxes from = {ROW_OF(scratch->wide[d].values), ROW_OF(scratch->narrow[d].values),
                             scratch->pitch, t->work->narrow.end};
    const int64_t i = line->first[d];
    const ecf_span partners = partners_of(layout, d, i);
    const bool in_closure = is_in_closure(layout, d, i);
    receiver to[SLAB_MAX];
    const int count = (int)(partners.end - partners.first);
    for (int n = 0; n < count; n++) {
        const int64_t j = partners.first + n;
        const double Q = in_closure ? pair_of(layout, d, i, j)
                         : j > i    ? scratch->central[j - i - 1]
                         : j < i    ? -scratch->central[i - j - 1]
                                    : 0;
        const double factor = -per_H(t->work, d, j);
        to[n] = (receiver){sums_along(t, line, d, j), factor * Q,
                           factor * narrow_coefficient(layout->reach, (int)(j - i))};
    }
    if (!in_closure)
        scatter_interior(&from, to, layout->reach);
    for (int n = 0; in_closure && n < count; n++)
        for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++) {
            add_multiple(to[n].sums + f * from.pitch, to[n].of_wide, from.wide + f * ROW_PITCH,
                         from.end);
            add_multiple(to[n].sums + f * from.pitch, to[n].of_narrow, from.narrow + f * ROW_PITCH,
                         from.end);
        }
    if (has_two_middles(layout->reach))
        add_multiple(sums_along(t, line, d, i + 1) + SUM_HEAT * from.pitch,
                     per_H(t->work, d, i + 1), ROW_OF(scratch->heating_ahead[d].values), from.end);
}

/* ---- Along x, where each node gathers -------------------------------------------------------- */

static void find_closures(viscous_tile *t)
{
    const ecf_layout *const layout = t->work->layout;
    closures_of_x *const closures = &t->closures;
    const int64_t first = t->tile->first[0];
    closures->count = 0;
    for (int64_t i = first; i < first + t->tile->count[0]; i++) {
        if (!is_in_closure(layout, 0, i))
            continue;
        const ecf_span partners = partners_of(layout, 0, i);
        const int n = closures->count++;
        closures->node[n].lane = i - first;
        closures->node[n].first = partners.first - first;
        closures->node[n].end = partners.end - first;
        closures->node[n].per_H = per_H(t->work, 0, i);
        for (int64_t j = partners.first; j < partners.end; j++)
            closures->node[n].Q[j - partners.first] = pair_of(layout, 0, i, j);
    }
}

/* Past the faces of a bounded row this leaves values that get a weight of zero, or are zero. */
static void wrap_fluxes(viscous_scratch *scratch, ptrdiff_t count, int reach)
{
    for (ptrdiff_t f = 0; f <= 2 * (ptrdiff_t)VISCOUS_DIFFUSED; f++) {
        double *const field =
            f < VISCOUS_DIFFUSED ? ROW_OF(scratch->wide[0].values) + f * ROW_PITCH
            : f < 2 * (ptrdiff_t)VISCOUS_DIFFUSED
                ? ROW_OF(scratch->narrow[0].values) + (f - VISCOUS_DIFFUSED) * ROW_PITCH
                : ROW_OF(scratch->heating_ahead[0].values);
        for (int k = 0; k < reach; k++) {
            field[count + k] = field[k];
            field[-1 - k] = field[count - 1 - k];
        }
    }
}

VEC_INLINE void gather_with(const ecf_workspace *work, double *sums, int reach)
{
    const viscous_scratch *const scratch = work->viscous;
    const ecf_metric *const metric = &work->layout->metric[0];
    const double *const interior = metric->table[ECF_METRIC_INTERIOR_FACTOR],
                        *const per_weight = metric->table[ECF_METRIC_PER_WEIGHT];
    const double *const wide = ROW_OF(scratch->wide[0].values);
    const double *const narrow = ROW_OF(scratch->narrow[0].values);
    const ptrdiff_t pitch = scratch->pitch, first = work->narrow.first, end = work->narrow.end;
    const vec per_spacing = vset(work->per_spacing[0]);
    vec a[REACH_MAX];
#pragma GCC unroll 4
    for (int k = 0; k < reach; k++)
        a[k] = vset(scratch->central[k]);
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        const vec of_wide = interior ? per_spacing * vload(interior + first + i) : per_spacing;
        const vec of_narrow = interior ? per_spacing * vload(per_weight + first + i) : per_spacing;
#pragma GCC unroll 4
        for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++) {
            vec slope = vset(-0.0), spread = vset(-0.0), sum = vload(sums + f * pitch + i);
#pragma GCC unroll 4
            for (int k = 1; k <= reach; k++)
                slope = vfma(a[k - 1], row_get(wide, f, i + k) - row_get(wide, f, i - k), slope);
#pragma GCC unroll 6
            for (int n = -narrow_lead(reach); n < reach + 2 - narrow_lead(reach); n++)
                spread =
                    vfma(vset(-narrow_coefficient(reach, n)), row_get(narrow, f, i - n), spread);
            if (f == SUM_HEAT)
                sum += vload(ROW_OF(scratch->heating.values) + i);
            if (f == SUM_HEAT && has_two_middles(reach))
                spread += vload(ROW_OF(scratch->heating_ahead[0].values) + i - 1);
            vstore(sums + f * pitch + i, vfma(of_wide, slope, vfma(of_narrow, spread, sum)));
        }
    }
}

/* A column of Q is its row with the sign changed, but on the diagonal. */
static void gather_closures(const viscous_tile *t, double *sums)
{
    const viscous_scratch *const scratch = t->work->viscous;
    for (int n = 0; n < t->closures.count; n++) {
        const ptrdiff_t i = t->closures.node[n].lane, first = t->closures.node[n].first;
        const double *const Q = t->closures.node[n].Q;
        for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++) {
            const double *const flux = ROW_OF(scratch->wide[0].values) + f * ROW_PITCH;
            double sum = -2 * Q[i - first] * flux[i];
            for (ptrdiff_t j = first; j < t->closures.node[n].end; j++)
                sum += Q[j - first] * flux[j];
            sums[f * scratch->pitch + i] += sum * t->closures.node[n].per_H;
        }
    }
}

static void gather(const viscous_tile *t, double *sums)
{
    const int reach = t->work->layout->reach;
    if (t->is_whole)
        wrap_fluxes(t->work->viscous, t->work->narrow.count, reach);
    if (reach == 1)
        gather_with(t->work, sums, 1);
    else if (reach == 2)
        gather_with(t->work, sums, 2);
    else if (reach == 3)
        gather_with(t->work, sums, 3);
    else
        gather_with(t->work, sums, 4);
    gather_closures(t, sums);
}

/* ---- A row's turn ---------------------------------------------------------------------------- */

/* ρ |curl u|²/2, from the derivatives in the scratch. The pass's input has no slope. */
static void sum_enstrophy(const viscous_tile *t, const ecf_line *line)
{
    ecf_workspace *const work = t->work;
    const double *const rho =
        t->pass->input.base + state_offset(work, line->first[1], line->first[2]);
    double *const terms = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        vec squares = vset(0);
        for (int d = 1; d < work->layout->dims; d++)
            for (int c = 0; c < d; c++) {
                const vec curl = row_get(ROW_OF(work->viscous->wide[c].values), d, i) -
                                 row_get(ROW_OF(work->viscous->wide[d].values), c, i);
                squares = vfma(curl, curl, squares);
            }
        vstore(terms + i, 0.5 * vload(rho + i) * squares);
    }
    ECF_SIMD(ecf_sum_weighted)(work, &t->tally->budget[ECF_BUDGET_ENSTROPHY], terms, *line, 1);
}

static void visit_row(const viscous_tile *t, int64_t j, int64_t k)
{
    ecf_workspace *const work = t->work;
    const bool owned = in_tile(t, 1, j) && in_tile(t, 2, k);
    const ptrdiff_t halo = owned && !t->is_whole ? vround_up(work->layout->reach) : 0;
    const viscous_row row = {.line = line_of(work, j, k),
                             .begin = -halo,
                             .end = work->narrow.end + halo,
                             .closures = &t->closures,
                             .wanted = {owned, in_tile(t, 2, k), in_tile(t, 1, j)}};
    if (!row.wanted[1] && !row.wanted[2])
        return;
    ECF_SIMD(ecf_viscous_derivatives)(work, &row);
    if (owned && t->pass->wants_loads)
        sum_enstrophy(t, &row.line);
    ECF_SIMD(ecf_viscous_fluxes)(work, &row);
    for (int d = 0; d < work->layout->dims; d++) {
        fetch_upcoming_field(work);
        if (row.wanted[d] && d == 0)
            gather(t, sums_along(t, &row.line, 0, 0));
        else if (row.wanted[d])
            scatter(t, &row.line, d);
    }
    ecf_exact_sum *const made = &t->tally->budget[ECF_BUDGET_MADE];
    double *const production = ROW_OF(work->viscous->production.values);
    if (owned && t->pass->budget_weight != 0)
        ECF_SIMD(ecf_sum_weighted)(work, made, production, row.line, t->pass->budget_weight);
}

/* ---- A row's end ----------------------------------------------------------------------------- */

/* A wall's push and heat are linear in the rates, so it can undo these terms apart from the others.
 */
static void hold_walls(const viscous_tile *t, const ecf_line *line, double *sums)
{
    const ecf_layout *const layout = t->work->layout;
    const ptrdiff_t pitch = t->work->viscous->pitch;
    const face_search search = search_faces(layout, *line, t->work->narrow.count);
    EACH_ON_FACE (i, &search, 0) {
        const node_index index = index_on(layout, line, i);
        ecf_wall_values fixed;
        if (!ecf_walls_at(&layout->geometry, index.global, &fixed))
            continue;
        wall_action action = {0};
        for (int c = 0; c < 3; c++)
            if (fixed.velocity_by[c] != ECF_NO_FACE) {
                action.push[c] = -sums[c * pitch + i];
                sums[c * pitch + i] = 0;
            }
        if (fixed.temperature_by != ECF_NO_FACE) {
            action.heat = -sums[SUM_HEAT * pitch + i];
            sums[SUM_HEAT * pitch + i] = 0;
        }
        ECF_SIMD(ecf_count_wall)(layout, t->pass, &index, &fixed, &action, t->tally);
    }
}

/* Adds the row's rates to the stage's result, with the weight that the others have there. */
static void finish_row(const viscous_tile *t, int64_t j, int64_t k)
{
    ecf_workspace *const work = t->work;
    const ecf_layout *const layout = work->layout;
    const ecf_pass *const pass = t->pass;
    const ecf_line line = line_of(work, j, k);
    double *const sums = sums_along(t, &line, 0, 0), *const entropy = ROW_OF(work->scratch.values);
    if (work->spec->boundaries)
        hold_walls(t, &line, sums);

    const double *const fields = viscous_fields(layout, line.first);
    double *const out = pass->out + state_offset(work, j, k);
    const vec weight = vset(pass->finish_step != 0 ? pass->own * pass->finish_step : pass->own);
    const ptrdiff_t pitch = work->viscous->pitch, in_fields = layout->viscous.extent[0],
                    in_out = layout->extent[0];
    const int dims = layout->dims;
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec heat = vload(sums + SUM_HEAT * pitch + i);
        const vec entropy_rate = heat * vload(fields + VISCOUS_BETA * in_fields + i);
        vec energy_rate = heat;
        for (ptrdiff_t c = 0; c < dims; c++) {
            const vec force = vload(sums + c * pitch + i);
            energy_rate = vfma(force, vload(fields + c * in_fields + i), energy_rate);
            vstore(out + (1 + c) * in_out + i,
                   vfma(weight, force, vload(out + (1 + c) * in_out + i)));
        }
        double *const last = out + (1 + dims) * in_out + i;
        vstore(last, vfma(weight, entropy_form ? entropy_rate : energy_rate, vload(last)));
        vstore(entropy + i, entropy_rate);
    }
    memset(sums, 0, (size_t)(VISCOUS_DIFFUSED * pitch) * sizeof *sums);
    if (pass->sums > 0)
        ECF_SIMD(ecf_sum_weighted)(work, &t->tally->sum[ECF_SUM_ENTROPY_RATE], entropy, line, 1);
}

/* The rows that reach the tile along d. */
static ecf_span sources_of(const viscous_tile *t, int d)
{
    const int64_t first = t->tile->first[d], last = first + t->tile->count[d] - 1;
    return (ecf_span){partners_of(t->work->layout, d, first).first,
                      partners_of(t->work->layout, d, last).end};
}

/* The first plane that a later plane than the one in hand still reaches. */
static int64_t first_still_open(const viscous_tile *t)
{
    int64_t open = t->unfinished;
    while (in_tile(t, t->streamed, open) &&
           partners_of(t->work->layout, t->streamed, open).end <= t->plane + 1)
        open++;
    return open;
}

/* What comes from memory after the visit of the row `at`: the result that it lets be finished, and
 * of the next row its μ, its κ and the farthest row ahead that it reads. A row beside the tile also
 * reads one farther out, which no other has. */
static void queue_upcoming(const viscous_tile *t, const int64_t at[3], ecf_span rows, bool finishes)
{
    const ecf_layout *const layout = t->work->layout;
    viscous_scratch *const scratch = t->work->viscous;
    const int streamed = t->streamed, across = 3 - streamed, reach = layout->reach;
    const int64_t pitch = layout->viscous.extent[0];
    ecf_line next = line_of(t->work, at[1], at[2]);
    if (++next.first[across] == rows.end) {
        next.first[across] = rows.first;
        next.first[streamed]++;
    }
    clear_upcoming(scratch);
    if (next.first[streamed] == t->planes.end)
        return;
    if (finishes) {
        const int64_t offset = streamed == 1 ? state_offset(t->work, t->unfinished, at[2])
                                             : state_offset(t->work, at[1], t->unfinished);
        queue_fields(scratch, t->pass->out + offset + layout->extent[0], layout->extent[0],
                     layout->dims + 1);
    } else if (!in_tile(t, across, next.first[across])) {
        const int outward = next.first[across] < t->tile->first[across] ? -reach : reach;
        queue_fields(scratch, fields_along(layout, &next, across, next.first[across] + outward),
                     pitch, VISCOUS_DIFFUSED);
    }
    queue_fields(scratch, fields_along(layout, &next, streamed, next.first[streamed] + reach),
                 pitch, VISCOUS_DIFFUSED);
    queue_fields(scratch, viscous_fields(layout, next.first) + VISCOUS_MU * pitch, pitch,
                 ECF_VISCOUS_FIELDS - VISCOUS_DIFFUSED);
}

/* A row of an earlier plane is finished as soon as its last part has come, while it is in the
 * cache. At a face the plane in hand is complete too, but only when all its rows have been visited.
 */
static void take_turn(viscous_tile *t)
{
    const int streamed = t->streamed, across = 3 - streamed;
    const ecf_span rows = sources_of(t, across);
    const int64_t open = first_still_open(t), earlier = open < t->plane ? open : t->plane;
    int64_t at[3] = {0};
    for (at[across] = rows.first; at[across] < rows.end; at[across]++) {
        const bool finishes = in_tile(t, across, at[across]) && t->unfinished < earlier;
        at[streamed] = t->plane;
        queue_upcoming(t, at, rows, finishes);
        visit_row(t, at[1], at[2]);
        for (at[streamed] = t->unfinished; finishes && at[streamed] < earlier; at[streamed]++)
            finish_row(t, at[1], at[2]);
    }
    at[streamed] = t->plane;
    for (at[across] = t->tile->first[across];
         open > t->plane && in_tile(t, streamed, t->plane) && in_tile(t, across, at[across]);
         at[across]++)
        finish_row(t, at[1], at[2]);
    t->slot = (t->slot + (int)(open - t->unfinished)) % t->work->viscous->ring;
    t->unfinished = open;
}

/* The last direction is streamed. In 2-D a plane is one row, and in 1-D there is one plane. */
void ECF_SIMD(ecf_viscous_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                                ecf_tally *tally)
{
    const ecf_layout *const layout = work->layout;
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);
    const int streamed = layout->dims == 2 ? 1 : 2;
    viscous_tile t = {.work = work,
                      .pass = pass,
                      .tile = tile,
                      .tally = tally,
                      .is_whole = tile->count[0] == layout->geometry.direction[0].count,
                      .streamed = streamed,
                      .unfinished = tile->first[streamed]};
    find_closures(&t);
    t.planes = sources_of(&t, streamed);
    for (t.plane = t.planes.first; t.plane < t.planes.end; t.plane++)
        take_turn(&t);
}
