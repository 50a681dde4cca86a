/* Convection: the two-point fluxes of each node's pairs.
 *
 *     R_i = −Σ_d (1/H_i) Σ_j 2 Q_ij F(i, j)      with Q(i, i+k) = a_k in the interior
 *
 * Each node keeps sums of its pairs, which flux/kernel.h defines. Along y and z the lines of a tile
 * are walked side by side: a step adds the fluxes between a row and those ahead of it to the sums
 * of both. Along x a node's neighbours are in other lanes, so those fluxes are stored, and each
 * node gathers its own.
 *
 * A walk needs one weight for both ends of a pair, though their H may differ. So a row's sums are
 * kept multiplied by its weights along y and z, until it is finished. */
#include "solver/simd/term.h"

/* ---- The fluxes ------------------------------------------------------------------------------ */

static double row_weight(const ecf_workspace *work, int d, int64_t index)
{
    return ecf_metric_at(&work->layout->metric[d], ECF_METRIC_WEIGHT, index);
}

/* The weights of a row's pairs along an axis, in a grid with faces. */
static void weigh_pairs(const ecf_workspace *work, const row_event *event, int axis,
                        pair_weight *weights)
{
    const ecf_layout *const layout = work->layout;
    const double factor = work->per_spacing[axis] *
                          (axis == 1 ? 1 : row_weight(work, 1, event->j)) *
                          (axis == 2 ? 1 : row_weight(work, 2, event->k));
    const int64_t index = layout->box.first[axis] + (axis == 1 ? event->j : event->k);
    for (int k = 1; k <= layout->reach; k++)
        weights[k - 1] = weight_of_pair(
            factor * (axis == 0 ? ecf_geometry_central(&layout->geometry, k)
                                : ecf_geometry_pair(&layout->geometry, axis, index, index + k)));
}

VEC_INLINE sweep_notes run_job(ecf_workspace *work, sweep_job *job)
{
    job->entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    job->end = work->narrow.end;
    job->out = work->pairs;
    return work->flux.sweep(&work->context, job);
}

/* The flux of lane i of this row, which lies on `line`, was not finite. */
static void note_flux_fault(const ecf_workspace *work, const double *row, ecf_line line,
                            ptrdiff_t i, ecf_tally *tally)
{
    line.first[line.along] += i;
    const int64_t number =
        ecf_layout_number(work->layout, line.first[0], line.first[1], line.first[2]);
    ECF_SIMD(ecf_note_fault)(work, row, i, number, ECF_FAULT_FLUX, tally);
}

/* rows[k] is k nodes ahead of rows[0]. A row before the tile needs only the pairs that reach it. */
VEC_INLINE void take_pairs(ecf_workspace *work, const row_event *event, double *const *rows,
                           int axis, int nearest, const pair_weight *weights)
{
    const int reach = work->layout->reach;
    sweep_job *const job = &work->job; /* kept, since clearing one for each step costs 1% */
    job->axis = axis;
    job->reach = reach;
    job->nearest = nearest;
    job->stores = axis == 0;
    job->begin = axis == 0 ? -vround_up(reach) : 0;
    job->weight = weights;
    job->owned = !event->owned ? work->none_owned
                 : axis == 0   ? ROW_OF(work->owned_along_x)
                               : ROW_OF(work->owned);
    job->upcoming = event->upcoming;
#pragma GCC unroll 5 /* as a loop to `reach` it becomes a call of memcpy */
    for (int k = 0; k <= REACH_MAX; k++)
        if (k <= reach)
            job->row[k] = rows[k];
    const sweep_notes notes = run_job(work, job);
    event->tally->count[ECF_SWITCHED] += notes.switched;
    if (VEC_RARE(notes.not_finite))
        note_flux_fault(work, job->row[0], line_of(work, event->j, event->k), notes.not_finite - 1,
                        event->tally);
}

static void step(ecf_workspace *work, const row_event *event, const row_stencil *stencil)
{
    const int axis = stencil->axis;
    const int64_t index = axis == 1 ? event->j : event->k;
    if (index < work->layout->lowest[axis] || index >= work->layout->highest[axis])
        return;
    pair_weight weights[REACH_MAX];
    if (work->spec->boundaries)
        weigh_pairs(work, event, axis, weights);
    take_pairs(work, event, stencil->row + work->layout->reach - 1, axis, stencil->nearest,
               work->spec->boundaries ? weights : work->weight[axis]);
}

/* Multiplies a row's sums by `factor`, and by `lanes` unless that is NULL. */
static void scale_sums(const ecf_workspace *work, double *row, double factor, const double *lanes)
{
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec scale = lanes ? factor * vload(lanes + i) : vset(factor);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            row_put(row, ROW_SUMS + v, i, scale * row_get(row, ROW_SUMS + v, i));
    }
}

/* ---- Along x --------------------------------------------------------------------------------- */

/* Σ F_ρ velocity′ is kept as two sums in the same order, so that in a uniform flow they cancel. */
typedef struct {
    vec mass, energy, carried_in[3], carried_out[3];
    vec compression, push; /* −∇·u and −2∇p */
} gathered;

VEC_INLINE void gather_distance(const pair_weight *weight, const double *pairs, const double *row,
                                ptrdiff_t k, ptrdiff_t i, gathered *sums)
{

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

VEC_INLINE void gather_pairs(const ecf_workspace *work, const pair_weight *weights, double *row,
                             int reach)
{
    const double *const pairs = work->pairs;
    const vec work_factor = vset(work->spec->evolve == ECF_EVOLVE_ENTROPY ? 0 : 1);
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        gathered sums = {.mass = vset(-0.0), .energy = vset(-0.0)}; /* adding −0 costs nothing */
#pragma GCC unroll 4
        for (ptrdiff_t k = 1; k <= reach; k++)
            gather_distance(&weights[k - 1], pairs + (k - 1) * PAIR_ROW_SIZE, row, k, i, &sums);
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

    double *const row = event->nodes;
    pair_weight own[REACH_MAX];
    if (work->spec->boundaries)
        weigh_pairs(work, event, 0, own);
    const pair_weight *const weights = work->spec->boundaries ? own : work->weight[0];
    take_pairs(work, event, (double *const[]){row, row + 1, row + 2, row + 3, row + 4}, 0, 1,
               weights);
    const int reach = work->layout->reach;
    if (work->spec->flux->whole)
        gather_whole(work, row);
    else if (reach == 1)
        gather_pairs(work, weights, row, 1);
    else if (reach == 2)
        gather_pairs(work, weights, row, 2);
    else if (reach == 3)
        gather_pairs(work, weights, row, 3);
    else
        gather_pairs(work, weights, row, 4);

    /* The closures of x are left whole to their own pass. */
    const double *const interior = work->layout->metric[0].table[ECF_METRIC_INTERIOR_FACTOR];
    if (interior)
        scale_sums(work, row, 1, interior + work->narrow.first);
}

/* ---- From the sums to the rates -------------------------------------------------------------- */

static void copy_sums(const ecf_workspace *work, const double *row, row_rates rates)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
            vstore(rates.values + v * rates.pitch + i, row_get(row, ROW_SUMS + v, i));
}

VEC_INLINE void set_rates(const ecf_workspace *work, const double *row, row_rates rates)
{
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

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    const double weight =
        work->spec->boundaries ? row_weight(work, 1, event->j) * row_weight(work, 2, event->k) : 1;
    if (weight != 1)
        scale_sums(work, event->nodes, 1 / weight, NULL);
    set_rates(work, event->nodes, rates);
}

/* ---- Beside a face --------------------------------------------------------------------------- */

/* Q of the pair of two rows of a slab, if it falls to the closure's pass: along x any pair of the
 * closure does, and along y and z one that is out of a walk's reach. */
static double closure_pair(const ecf_workspace *work, const closure_slab *slab, int m, int n)
{
    const bool in_closure = (m >= slab->closure.begin && m < slab->closure.end) ||
                            (n >= slab->closure.begin && n < slab->closure.end);
    if (!in_closure || (slab->direction > 0 && n - m <= work->layout->reach))
        return 0;
    return ecf_geometry_pair(&work->layout->geometry, slab->direction, slab->first + m,
                             slab->first + n);
}

/* A walk's rows need not be evenly spaced. It takes three at a time, for which its loop is tuned.
 */
static void take_closure_pairs(ecf_workspace *work, const closure_slab *slab, int m)
{
    /* A sweep has scratch for as many pairs as the stream takes, and no fast walk past three. */
    const int most = work->layout->reach < 3 ? work->layout->reach : 3;
    pair_weight weights[3];
    sweep_job job = {.row = {slab->row[m]},
                     .axis = slab->axis,
                     .nearest = 1,
                     .weight = weights,
                     .owned = ROW_OF(work->owned)};
    for (int n = m + 1; n < slab->count; n++) {
        const double Q = closure_pair(work, slab, m, n);
        if (Q != 0) {
            weights[job.reach] = weight_of_pair(Q * work->per_spacing[slab->direction]);
            job.row[++job.reach] = slab->row[n];
        }
        if (job.reach == most || (job.reach > 0 && n + 1 == slab->count)) {
            const sweep_notes notes = run_job(work, &job);
            if (notes.not_finite)
                note_flux_fault(work, job.row[0], slab_line(slab, m), notes.not_finite - 1,
                                slab->tally);
            job.reach = 0;
        }
    }
}

static void close_slab(ecf_workspace *work, const closure_slab *slab)
{
    for (int n = 0; n < slab->count; n++)
        for (int v = 0; v < ECF_VARIABLES; v++)
            memset(slab->row[n] + (ROW_SUMS + v) * ROW_PITCH, 0,
                   (size_t)work->narrow.end * sizeof(double));
    for (int m = 0; m < slab->count; m++)
        take_closure_pairs(work, slab, m);
    for (int n = slab->closure.begin; n < slab->closure.end; n++) {
        scale_sums(work, slab->row[n],
                   1 / row_weight(work, slab->direction, slab->line.first[slab->direction] + n),
                   NULL);
        set_rates(work, slab->row[n], rates_in(slab->row[n]));
    }
}

/* ---- The term -------------------------------------------------------------------------------- */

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

const rhs_term ECF_SIMD(ecf_convection) = {.applies = applies,
                                           .needs = needs,
                                           .start = start,
                                           .step = step,
                                           .finish = finish,
                                           .close = close_slab};
