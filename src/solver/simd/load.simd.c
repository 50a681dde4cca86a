/* From the stored conserved variables to a scratch row of complete nodes. */
#include "solver/simd/workspace.h"

static void map(const ecf_layout *layout, int64_t first, int64_t count, int halo, column_map *out)
{
    out->first = first;
    out->count = count;
    out->begin = -vround_up(halo);
    out->end = vround_up(count) + vround_up(halo);
    out->dense_end = count / ECF_LANES * ECF_LANES;
    for (ptrdiff_t i = out->begin; i < out->end; i++) {
        const int64_t reached = i < -halo ? -halo : i >= count + halo ? count + halo - 1 : i;
        ROW_OF(out->position)[i] = ecf_layout_position(layout, 0, first + reached);
    }
}

void ECF_SIMD(ecf_map_columns)(ecf_workspace *work, int64_t first, int64_t count)
{
    if (work->wide.first == first && work->wide.count == count)
        return;
    map(work->layout, first, count, work->layout->reach, &work->wide);
    map(work->layout, first, count, 0, &work->narrow);
}

/* One stored row. */
typedef struct {
    const double *base, *slope;
    const float *guess;
    vec step;
    int64_t pitch;
    int dims;
    bool holds_entropy;
} stored_row;

VEC_INLINE vec gather(const double *from, const int64_t *position, bool dense)
{
    if (dense)
        return vload(from + position[0]);
    vec x = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < ECF_LANES; lane++)
        x[lane] = from[position[lane]];
    return x;
}

VEC_INLINE vec gather_guess(const float *from, const int64_t *position, bool dense)
{
    if (dense)
        return vload_floats(from + position[0]);
    vec x = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < ECF_LANES; lane++)
        x[lane] = from[position[lane]];
    return x;
}

VEC_INLINE vec conserved(const stored_row *from, int field, const int64_t *position, bool dense)
{
    const vec base = gather(from->base + field * from->pitch, position, dense);
    if (!from->slope)
        return base;
    return vfma(from->step, gather(from->slope + field * from->pitch, position, dense), base);
}

VEC_INLINE void load_vectors(const stored_row *from, const column_map *columns, ptrdiff_t begin,
                             ptrdiff_t end, bool dense, double *row, double *root_T)
{
    for (ptrdiff_t i = begin; i < end; i += ECF_LANES) {
        const int64_t *const position = ROW_OF(columns->position) + i;
        const vec rho = conserved(from, 0, position, dense), volume = 1.0 / rho;
        const vec last = conserved(from, from->dims + 1, position, dense) * volume;
        vec u[3];
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            u[d] = d < from->dims ? conserved(from, 1 + d, position, dense) * volume : vset(0);
            row_put(row, ROW_U + d, i, u[d]);
        }
        const vec kinetic = kinetic_energy(u[0], u[1], u[2]);
        row_put(row, ROW_RHO, i, rho);
        if (from->holds_entropy) /* as e does, s must pass on a velocity that is not finite */
            row_put(row, ROW_S, i, vfma(vset(0), kinetic, last));
        else
            row_put(row, ROW_E, i, last - kinetic);
        vstore(root_T + i, gather_guess(from->guess, position, dense));
    }
}

bool ECF_SIMD(ecf_load_row)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                            double *row)
{
    const ecf_layout *const layout = work->layout;
    const column_map *const columns = load->columns;
    const int64_t start = ecf_layout_row(layout, load->j, load->k);
    const stored_row from = {
        .base = input->base + start * layout->fields,
        .slope = input->slope ? input->slope + start * layout->fields : NULL,
        .guess = input->guess + start,
        .step = vset(input->step),
        .pitch = layout->extent[0],
        .dims = layout->dims,
        .holds_entropy = work->spec->evolve == ECF_EVOLVE_ENTROPY,
    };
    double *const root_T = ROW_OF(work->root_T.values);
    load_vectors(&from, columns, 0, columns->dense_end, true, row, root_T);
    load_vectors(&from, columns, columns->dense_end, columns->end, false, row, root_T);
    load_vectors(&from, columns, columns->begin, 0, false, row, root_T);
    return row_complete(
        &work->context.gas,
        &(row_request){.row = row,
                       .begin = columns->begin,
                       .end = columns->end,
                       .given = from.holds_entropy ? ROW_S : ROW_E,
                       .needs = load->needs,
                       .root_T = root_T,
                       .sound_speed = load->wants_speed ? ROW_OF(work->sound_speed.values) : NULL});
}

void ECF_SIMD(ecf_note_fault)(const double *row, ptrdiff_t i, int64_t number, bool flux_not_finite,
                              ecf_tally *tally)
{
    if (number < tally->fault.number)
        tally->fault = (ecf_fault){.number = number,
                                   .flux_not_finite = flux_not_finite,
                                   .node = node_in(row, i),
                                   .e = row[ROW_E * ROW_PITCH + i],
                                   .s = row[ROW_S * ROW_PITCH + i]};
}

/* max Σ (|u_d| + c)/h_d. The spare lanes hold nodes of the grid too, so they cannot raise it. */
static double row_speed(const ecf_workspace *work, const double *row)
{
    vec fastest = vset(0);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        const vec c = vload(ROW_OF(work->sound_speed.values) + i);
        vec speed = vset(0);
        for (int d = 0; d < 3; d++)
            speed += (vabs(row_get(row, ROW_U + d, i)) + c) * work->per_spacing[d];
        fastest = vmax(speed, fastest);
    }
    return vlargest(fastest);
}

void ECF_SIMD(ecf_load_own_row)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                                double *row, ecf_tally *tally)
{
    const column_map *const columns = load->columns;
    if (!ECF_SIMD(ecf_load_row)(work, input, load, row)) {
        const int64_t first = ecf_layout_number(work->layout, columns->first, load->j, load->k);
        for (ptrdiff_t i = 0; i < columns->count; i++)
            if (isnan(row[ROW_P * ROW_PITCH + i]))
                ECF_SIMD(ecf_note_fault)(row, i, first + i, false, tally);
    }
    if (load->wants_speed)
        tally->speed = fmax(tally->speed, row_speed(work, row));
}
