/* The end of a row's stage: its rates, and the Runge-Kutta combination that is stored. */
#include "solver/simd/term.h"

static void sum_entropy_rate(ecf_workspace *work, const row_event *event)
{
    double *const terms = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
        vstore(terms + i, entropy_rate(event->nodes, ROW_OF(work->rate.values), i));
    ecf_exact_sum *const total = &event->tally->sum[ECF_SUM_ENTROPY_RATE];
    ECF_SIMD(ecf_sum_weighted)(work, total, terms, line_of(work, event->j, event->k), 1);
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
            ROW_OF(work->rate.values) + ecf_layout_variable(layout, f) * ROW_PITCH;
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

VEC_INLINE void store_result(const ecf_workspace *work, const ecf_pass *pass, int64_t offset)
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

/* Most stages store the five rates as they are, and the terms then write them in place. */
static bool stores_bare_rates(const ecf_workspace *work, const ecf_pass *pass)
{
    return work->layout->dims == 3 && pass->sums == 0 && pass->own == 1 &&
           pass->earlier_count == 0 && pass->finish_step == 0;
}

void ECF_SIMD(ecf_update_row)(ecf_workspace *work, const row_event *event)
{
    const ecf_pass *const pass = event->pass;
    const int64_t offset = state_offset(work, event->j, event->k);
    const bool in_place = stores_bare_rates(work, pass);
    const row_rates rates = in_place ? (row_rates){pass->out + offset, work->layout->extent[0]}
                                     : (row_rates){ROW_OF(work->rate.values), ROW_PITCH};
    EACH_TERM (each, work)
        if ((*each)->finish)
            (*each)->finish(work, event, rates);
    if (pass->sums > 0)
        sum_entropy_rate(work, event);
    if (!in_place)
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
