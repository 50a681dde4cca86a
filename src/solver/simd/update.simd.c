/* The end of a row's stage: its rate, its source, and the Runge-Kutta combination that is stored.
 */
#include "solver/simd/dissipation.h"

/* From the sums, as flux/kernel.h has it, and the damping if asked. The fields of `rate` are
 * `pitch` apart. */
VEC_INLINE void set_rate(const ecf_workspace *work, const double *row, bool damped, double *rate,
                         ptrdiff_t pitch)
{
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
            vstore(rate + v * pitch + i, damped ? R[v] + row_get(row, ROW_DAMPING + v, i) : R[v]);
    }
}

static void set_whole_rate(ecf_workspace *work, const double *row)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
            row_put(ROW_OF(work->rate.values), v, i, row_get(row, ROW_SUMS + v, i));
}

static void evaluate_source(const ecf_workspace *work, double time, const double *row, int64_t j,
                            int64_t k, double *source)
{
    const ecf_solver_spec *const spec = work->spec;
    const int64_t first = ecf_layout_number(work->layout, work->narrow.first, j, k);
    for (ptrdiff_t i = 0; i < work->narrow.end; i++) {
        ecf_conserved rate = {0};
        if (i < work->narrow.count && !isnan(row[ROW_P * ROW_PITCH + i])) {
            double x[3];
            ecf_geometry_position(&work->layout->geometry, first + i, x);
            const ecf_node node = node_in(row, i);
            spec->source(spec->context, x, time, &node, &rate);
        }
        source[i] = rate.mass;
        for (int d = 0; d < 3; d++)
            source[(1 + d) * ROW_PITCH + i] = d < spec->grid.dims ? rate.momentum[d] : 0;
        source[4 * ROW_PITCH + i] = rate.energy;
    }
}

/* A rate of the conserved quantities is a rate w·R of ρs. */
static void add_to_rate(ecf_workspace *work, const double *row, const double *more)
{
    double *const rate = ROW_OF(work->rate.values);
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec last = entropy_form ? entropy_rate(row, more, i) : row_get(more, 4, i);
#pragma GCC unroll 5
        for (int f = 0; f < ECF_VARIABLES; f++)
            row_put(rate, f, i, row_get(rate, f, i) + (f == 4 ? last : row_get(more, f, i)));
    }
}

static void sum_entropy_rate(ecf_workspace *work, const double *row, ecf_tally *tally)
{
    double *const terms = ROW_OF(work->terms.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
        vstore(terms + i, entropy_rate(row, ROW_OF(work->rate.values), i));
    ECF_SIMD(ecf_sum_row)(&tally->sum[ECF_SUM_ENTROPY_RATE], terms, work->narrow.count);
}

/* The increment is summed before it meets the state, so a step rounds the state only once. */
VEC_INLINE void store_fields(const ecf_workspace *work, const ecf_pass *pass, int earlier_count,
                             bool finishes, int64_t offset)
{
    const ecf_pass p = *pass; /* a copy, which the stores cannot alias */
    const ecf_layout *const layout = work->layout;
    const ptrdiff_t end = work->narrow.end;
    for (int f = 0; f < layout->fields; f++, offset += layout->extent[0]) {
        const double *const rate =
            ROW_OF(work->rate.values) + (f > layout->dims ? 4 : f) * ROW_PITCH;
        for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
            vec slope = p.own * vload(rate + i);
#pragma GCC unroll 3
            for (int n = 0; n < earlier_count; n++)
                slope = vfma(vset(p.mix[n]), vload(p.earlier[n] + offset + i), slope);
            if (finishes)
                slope = vfma(vset(p.finish_step), slope, vload(p.input.base + offset + i));
            vstore(p.out + offset + i, slope);
        }
    }
}

static void store_result(const ecf_workspace *work, const ecf_pass *pass, int64_t offset)
{
    const bool finishes = pass->finish_step != 0;
    if (pass->earlier_count == ECF_EARLIER_MAX && finishes)
        store_fields(work, pass, ECF_EARLIER_MAX, true, offset);
    else if (pass->earlier_count == 0 && !finishes)
        store_fields(work, pass, 0, false, offset);
    else if (pass->earlier_count == 1)
        store_fields(work, pass, 1, finishes, offset);
    else
        store_fields(work, pass, pass->earlier_count, finishes, offset);
}

/* Most stages store the five rates as they are. */
static bool stores_bare_rate(const ecf_workspace *work, const ecf_pass *pass)
{
    return work->layout->dims == 3 && !work->spec->flux->whole && !work->spec->source &&
           work->spec->evolve == ECF_EVOLVE_ENERGY && pass->sums == 0 && pass->own == 1 &&
           pass->earlier_count == 0 && pass->finish_step == 0;
}

void ECF_SIMD(ecf_update_row)(ecf_workspace *work, const ecf_pass *pass, const double *row,
                              int64_t j, int64_t k, ecf_tally *tally)
{
    const int64_t offset = state_offset(work, j, k);
    if (stores_bare_rate(work, pass)) {
        if (work->spec->dissipation)
            set_rate(work, row, true, pass->out + offset, work->layout->extent[0]);
        else
            set_rate(work, row, false, pass->out + offset, work->layout->extent[0]);
        return;
    }
    if (work->spec->flux->whole)
        set_whole_rate(work, row);
    else
        set_rate(work, row, false, ROW_OF(work->rate.values), ROW_PITCH);
    if (work->spec->dissipation)
        add_to_rate(work, row, row + ROW_DAMPING * ROW_PITCH);
    if (work->spec->source) {
        evaluate_source(work, pass->time, row, j, k, ROW_OF(work->terms.values));
        add_to_rate(work, row, ROW_OF(work->terms.values));
    }
    if (pass->sums > 0)
        sum_entropy_rate(work, row, tally);
    store_result(work, pass, offset);
}

void ECF_SIMD(ecf_commit_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                               ecf_tally *tally)
{
    (void)tally;
    const ecf_input in = pass->input;
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);
    for (int64_t k = tile->first[2]; k < tile->first[2] + tile->count[2]; k++)
        for (int64_t j = tile->first[1]; j < tile->first[1] + tile->count[1]; j++)
            for (int f = 0; f < work->layout->fields; f++) {
                const int64_t offset = state_offset(work, j, k) + f * work->layout->extent[0];
                for (int64_t i = offset; i < offset + work->narrow.end; i += ECF_LANES)
                    vstore(pass->out + i,
                           vfma(vset(in.step), vload(in.slope + i), vload(in.base + i)));
            }
}
