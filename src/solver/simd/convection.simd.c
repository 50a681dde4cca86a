/* Convection: the two-point fluxes of each node's pairs.
 *
 *     R_i = −Σ_d (2/h_d) Σ_k a_k (F(i, i+k) − F(i−k, i))
 *
 * Each node keeps sums of its pairs, which flux/kernel.h defines. Along y and z the lines of a tile
 * are walked side by side: a step adds the fluxes between a row and those ahead of it to the sums
 * of both. Along x a node's neighbours are in other lanes, so those fluxes are stored, and each
 * node gathers its own. */
#include "solver/simd/term.h"

/* ---- The fluxes ------------------------------------------------------------------------------ */

/* rows[k] is k nodes ahead of rows[0]. A row before the tile needs only the pairs that reach it. */
static void take_pairs(ecf_workspace *work, const row_event *event, double *const *rows, int axis,
                       int nearest)
{
    const int reach = work->layout->reach;
    sweep_job job = {.axis = axis,
                     .reach = reach,
                     .nearest = nearest,
                     .stores = axis == 0,
                     .entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY,
                     .begin = axis == 0 ? -vround_up(reach) : 0,
                     .end = work->narrow.end,
                     .weight = work->weight[axis],
                     .owned = event->owned ? ROW_OF(work->owned) : work->none_owned,
                     .out = work->pairs,
                     .upcoming = event->upcoming};
    for (int k = 0; k <= REACH_MAX; k++)
        job.row[k] = rows[k < reach ? k : reach];
    const sweep_notes notes = work->flux.sweep(&work->context, &job);
    event->tally->switched += notes.switched;
    if (!notes.not_finite)
        return;
    const ptrdiff_t i = notes.not_finite - 1;
    const int64_t number =
        ecf_layout_number(work->layout, work->narrow.first + i, event->j, event->k);
    ECF_SIMD(ecf_note_fault)(work, rows[0], i, number, true, event->tally);
}

static void step(ecf_workspace *work, const row_event *event, const row_stencil *stencil)
{
    take_pairs(work, event, stencil->row + work->layout->reach - 1, stencil->axis,
               stencil->nearest);
}

/* ---- Along x --------------------------------------------------------------------------------- */

/* Σ F_ρ velocity′ is kept as two sums in the same order, so that in a uniform flow they cancel. */
typedef struct {
    vec mass, energy, carried_in[3], carried_out[3];
    vec compression, push; /* −∇·u and −2∇p */
} gathered;

VEC_INLINE void gather_distance(const ecf_workspace *work, const double *pairs, const double *row,
                                ptrdiff_t k, ptrdiff_t i, gathered *sums)
{
    const pair_weight *const weight = &work->weight[0][k - 1];
    const vec in = row_get(pairs, PAIR_MASS, i - k), out = row_get(pairs, PAIR_MASS, i);
    sums->mass += in - out;
    sums->energy += row_get(pairs, PAIR_ENERGY, i - k) - row_get(pairs, PAIR_ENERGY, i);
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++) {
        sums->carried_in[d] = vfma(in, row_get(row, ROW_U + d, i - k), sums->carried_in[d]);
        sums->carried_out[d] = vfma(out, row_get(row, ROW_U + d, i + k), sums->carried_out[d]);
    }
    sums->compression = vfma(weight->half, row_get(row, ROW_U, i - k) - row_get(row, ROW_U, i + k),
                             sums->compression);
    sums->push =
        vfma(weight->whole, row_get(row, ROW_P, i - k) - row_get(row, ROW_P, i + k), sums->push);
}

VEC_INLINE void gather_pairs(const ecf_workspace *work, double *row, int reach)
{
    const double *const pairs = work->pairs;
    const vec work_factor = vset(work->spec->evolve == ECF_EVOLVE_ENTROPY ? 0 : 1);
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        gathered sums = {.mass = vset(-0.0), .energy = vset(-0.0)}; /* adding −0 costs nothing */
#pragma GCC unroll 4
        for (ptrdiff_t k = 1; k <= reach; k++)
            gather_distance(work, pairs + (k - 1) * PAIR_ROW_SIZE, row, k, i, &sums);
        const vec p = work_factor * row_get(row, ROW_P, i);
        row_put(row, SUM_MASS, i, sums.mass);
        row_put(row, SUM_FORCE, i, sums.carried_in[0] - sums.carried_out[0] + sums.push);
        row_put(row, SUM_FORCE + 1, i, sums.carried_in[1] - sums.carried_out[1]);
        row_put(row, SUM_FORCE + 2, i, sums.carried_in[2] - sums.carried_out[2]);
        row_put(row, SUM_ENERGY, i, vfma(p, sums.compression, sums.energy));
    }
}

static void gather_whole(const ecf_workspace *work, double *row)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
            vec sum = vset(0);
            for (ptrdiff_t k = 1; k <= work->layout->reach; k++) {
                const double *const pairs = work->pairs + (k - 1) * PAIR_ROW_SIZE;
                sum += row_get(pairs, whole_field(v), i - k) - row_get(pairs, whole_field(v), i);
            }
            row_put(row, ROW_SUMS + v, i, sum);
        }
}

static void start(ecf_workspace *work, const row_event *event)
{
    if (!event->owned)
        return;
    double *const row = event->nodes;
    take_pairs(work, event, (double *const[]){row, row + 1, row + 2, row + 3, row + 4}, 0, 1);
    const int reach = work->layout->reach;
    if (work->spec->flux->whole)
        gather_whole(work, row);
    else if (reach == 1)
        gather_pairs(work, row, 1);
    else if (reach == 2)
        gather_pairs(work, row, 2);
    else if (reach == 3)
        gather_pairs(work, row, 3);
    else
        gather_pairs(work, row, 4);
}

/* ---- From the sums to the rates -------------------------------------------------------------- */

static void copy_sums(const ecf_workspace *work, const double *row, row_rates rates)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
            vstore(rates.values + v * rates.pitch + i, row_get(row, ROW_SUMS + v, i));
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    const double *const row = event->nodes;
    if (work->spec->flux->whole) {
        copy_sums(work, row, rates);
        return;
    }
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec mass = row_get(row, SUM_MASS, i), carried = row_get(row, SUM_ENERGY, i);
        vec R[ECF_VARIABLES] = {mass, [4] = carried};
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            const vec u = row_get(row, ROW_U + d, i), force = 0.5 * row_get(row, SUM_FORCE + d, i);
            R[1 + d] = vfma(0.5 * mass, u, force);
            R[4] = vfma(u, force, R[4]);
        }
        R[4] = entropy_form ? carried : R[4];
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            vstore(rates.values + v * rates.pitch + i, R[v]);
    }
}

static bool applies(const ecf_solver_spec *spec)
{
    (void)spec;
    return true;
}

static term_needs needs(const ecf_solver_spec *spec)
{
    const unsigned of_form = spec->evolve == ECF_EVOLVE_ENTROPY ? ROW_NEEDS_GIBBS : 0;
    return (term_needs){.thermo = ECF_SIMD(ecf_flux_kernel)(spec->flux, spec->gas).needs | of_form};
}

const rhs_term ECF_SIMD(ecf_convection) = {
    .applies = applies, .needs = needs, .start = start, .step = step, .finish = finish};
