/* The end of a row's stage: its source, and the Runge-Kutta combination that is stored. */
#include "solver/simd/workspace.h"

static void evaluate_source(const ecf_workspace *work, double time, const double *row, int64_t j,
                            int64_t k, double *source)
{
    const ecf_solver_spec *const spec = work->spec;
    const int64_t first = ecf_layout_number(work->layout, work->narrow.first, j, k);
    for (ptrdiff_t i = 0; i < work->narrow.end; i++) {
        ecf_conserved rate = {0};
        if (i < work->narrow.count && !isnan(row[ROW_P * ROW_PITCH + i])) {
            int64_t index[3];
            double x[3];
            ecf_layout_locate(work->layout, &spec->grid, first + i, index, x);
            const ecf_node node = node_in(row, i);
            spec->source(spec->context, x, time, &node, &rate);
        }
        source[i] = rate.mass;
        for (int d = 0; d < 3; d++)
            source[(1 + d) * ROW_PITCH + i] = d < spec->grid.dims ? rate.momentum[d] : 0;
        source[4 * ROW_PITCH + i] = rate.energy;
    }
}

static void add_source(ecf_workspace *work, double time, const double *row, int64_t j, int64_t k)
{
    double *const source = ROW_OF(work->terms.values), *const rate = ROW_OF(work->rate.values);
    evaluate_source(work, time, row, j, k, source);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        if (work->spec->evolve == ECF_EVOLVE_ENTROPY)
            row_put(source, 4, i, entropy_rate(row, source, i));
        for (int f = 0; f < ECF_VARIABLES; f++)
            row_put(rate, f, i, row_get(rate, f, i) + row_get(source, f, i));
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
VEC_INLINE void store_field(const ecf_pass *pass, int earlier_count, const double *rate,
                            int64_t offset, ptrdiff_t end)
{
    const ecf_pass p = *pass; /* a copy, which the stores cannot alias */
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        vec slope = p.own * vload(rate + i);
#pragma GCC unroll 3
        for (int n = 0; n < earlier_count; n++)
            slope = vfma(vset(p.mix[n]), vload(p.earlier[n] + offset + i), slope);
        if (p.finish_step != 0)
            slope = vfma(vset(p.finish_step), slope, vload(p.input.base + offset + i));
        vstore(p.out + offset + i, slope);
    }
}

static void store_result(const ecf_workspace *work, const ecf_pass *pass, int64_t j, int64_t k)
{
    const ecf_layout *const layout = work->layout;
    const ptrdiff_t end = work->narrow.end;
    int64_t offset = state_offset(work, j, k);
    for (int v = 0; v < ECF_VARIABLES; v++) {
        if (ecf_layout_field(layout, v) < 0)
            continue;
        const double *const rate = ROW_OF(work->rate.values) + v * ROW_PITCH;
        if (pass->earlier_count == 0)
            store_field(pass, 0, rate, offset, end);
        else if (pass->earlier_count == ECF_EARLIER_MAX)
            store_field(pass, ECF_EARLIER_MAX, rate, offset, end);
        else
            store_field(pass, pass->earlier_count, rate, offset, end);
        offset += layout->extent[0];
    }
}

void ECF_SIMD(ecf_update_row)(ecf_workspace *work, const ecf_pass *pass, const double *row,
                              int64_t j, int64_t k, ecf_tally *tally)
{
    if (work->spec->source)
        add_source(work, pass->time, row, j, k);
    if (pass->sums > 0)
        sum_entropy_rate(work, row, tally);
    store_result(work, pass, j, k);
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
