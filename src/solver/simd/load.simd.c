/* From the stored conserved variables to a scratch row of complete nodes. */
#include "solver/simd/faces.h"
#include "solver/simd/fallback.h"
#include "solver/simd/viscous.h"
#include "transport/transport.h"

static bool is_dense(const column_map *columns, ptrdiff_t begin, ptrdiff_t end)
{
    for (ptrdiff_t i = begin + 1; i < end; i++)
        if (ROW_OF(columns->position)[i] != ROW_OF(columns->position)[i - 1] + 1)
            return false;
    return true;
}

static void map(const ecf_layout *layout, int64_t first, int64_t count, int halo, column_map *out)
{
    const int64_t nodes = layout->box.count[0];
    out->first = first;
    out->count = count;
    out->wraps = halo > 0 && layout->depth[0] == 0 &&
                 !ecf_geometry_is_bounded(&layout->geometry, 0) && count == nodes &&
                 count >= ROW_PAD + ECF_LANES;
    out->begin = -vround_up(halo);
    out->end = vround_up(count) + vround_up(halo);
    out->dense_end = count / ECF_LANES * ECF_LANES;
    const int64_t low = halo > 0 && first > 0 ? out->begin : -halo;
    const int64_t high = halo > 0 && first + out->end <= nodes ? out->end : count + halo;
    int64_t *const position = ROW_OF(out->position);
    for (ptrdiff_t i = out->begin; i < 0; i++)
        position[i] = ecf_layout_position(layout, 0, first + (i < low ? low : i));
    for (ptrdiff_t i = 0, start = layout->first[0] + first; i < count; i++)
        position[i] = start + i;
    for (ptrdiff_t i = count; i < out->end; i++)
        position[i] = ecf_layout_position(layout, 0, first + (i >= high ? high - 1 : i));
    out->dense_below = is_dense(out, out->begin, 1);
    out->dense_above = is_dense(out, count - 1, out->end);
}

void ECF_SIMD(ecf_map_columns)(ecf_workspace *work, int64_t first, int64_t count)
{
    work->tile_is_marked = false;
    if (work->wide.first == first && work->wide.count == count)
        return;
    map(work->layout, first, count, work->layout->reach, &work->wide);
    map(work->layout, first, count, 0, &work->narrow);
    const int64_t paired = first + count > work->layout->highest[0] ? count - 1 : count;
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        ROW_OF(work->owned)[i] = (uint8_t)vbits(vindex(i) < (double)count);
        ROW_OF(work->owned_along_x)[i] = (uint8_t)vbits(vindex(i) < (double)paired);
    }
}

/* One stored row. */
typedef struct {
    const double *base, *slope;
    const float *guess;
    vec step;
    int64_t pitch;
    int dims;
    bool has_slope, holds_entropy;
} stored_row;

/* `columns` is the position of the first lane if they are dense, and else of each lane. */
VEC_INLINE vec gather(const double *from, const int64_t *columns, bool dense)
{
    if (dense)
        return vload(from + columns[0]);
    vec x = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < ECF_LANES; lane++)
        x[lane] = from[columns[lane]];
    return x;
}

VEC_INLINE vec gather_guess(const float *from, const int64_t *columns, bool dense)
{
    if (dense)
        return vload_floats(from + columns[0]);
    vec x = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < ECF_LANES; lane++)
        x[lane] = from[columns[lane]];
    return x;
}

VEC_INLINE vec conserved(const stored_row *from, int field, const int64_t *columns, bool dense)
{
    const vec base = gather(from->base + field * from->pitch, columns, dense);
    if (!from->has_slope)
        return base;
    return vfma(from->step, gather(from->slope + field * from->pitch, columns, dense), base);
}

VEC_INLINE void load_state(const stored_row *from, const int64_t *columns, bool dense, double *row)
{
    const vec rho = conserved(from, 0, columns, dense), volume = 1.0 / rho;
    const vec last = conserved(from, from->dims + 1, columns, dense) * volume;
    vec u[3];
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++) {
        u[d] = d < from->dims ? conserved(from, 1 + d, columns, dense) * volume : vset(0);
        row_put(row, ROW_U + d, 0, u[d]);
    }
    const vec kinetic = kinetic_energy(u[0], u[1], u[2]);
    row_put(row, ROW_RHO, 0, rho);
    if (from->holds_entropy) /* as e does, s must pass on a velocity that is not finite */
        row_put(row, ROW_S, 0, vfma(vset(0), kinetic, last));
    else
        row_put(row, ROW_E, 0, last - kinetic);
}

VEC_INLINE void load_vector(const stored_row *from, const int64_t *columns, bool dense, double *row,
                            double *root_T)
{
    load_state(from, columns, dense, row);
    vstore(root_T, gather_guess(from->guess, columns, dense));
}

VEC_INLINE void load_dense(stored_row from, int64_t shift, ptrdiff_t begin, ptrdiff_t end,
                           double *row, double *root_T)
{
    for (ptrdiff_t i = begin; i < end; i += ECF_LANES)
        load_vector(&from, &(int64_t){shift + i}, true, row + i, root_T + i);
}

/* The same, where the compiler can see that the row is 3-D and holds energy. */
VEC_INLINE stored_row as_usual(stored_row from, bool has_slope)
{
    from.dims = 3;
    from.holds_entropy = false;
    from.has_slope = has_slope;
    return from;
}

VEC_INLINE void load_conserved(stored_row from, const column_map *columns, ptrdiff_t begin,
                               ptrdiff_t end, double *row, double *root_T)
{
    const int64_t *const position = ROW_OF(columns->position);
    const ptrdiff_t low = columns->dense_below ? begin : 0;
    const ptrdiff_t high = columns->dense_above ? end : columns->dense_end;
    if (from.dims != 3 || from.holds_entropy)
        load_dense(from, position[0], low, high, row, root_T);
    else if (from.has_slope)
        load_dense(as_usual(from, true), position[0], low, high, row, root_T);
    else
        load_dense(as_usual(from, false), position[0], low, high, row, root_T);
    for (ptrdiff_t i = high; i < end; i += ECF_LANES)
        load_vector(&from, position + i, false, row + i, root_T + i);
    for (ptrdiff_t i = begin; i < low; i += ECF_LANES)
        load_vector(&from, position + i, false, row + i, root_T + i);
}

/* `from` is the row of the first node, and the others follow it along y. */
static void load_along_y(const stored_row *from, const ecf_layout *layout, const row_load *load,
                         double *row, double *root_T)
{
    for (ptrdiff_t i = 0; i < load->columns->end; i += ECF_LANES) {
        int64_t in_state[ECF_LANES], in_guess[ECF_LANES];
        for (int lane = 0; lane < ECF_LANES; lane++) {
            const int64_t j = i + lane < load->columns->count ? i + lane : load->columns->count - 1;
            in_guess[lane] = layout->first[0] + load->i + j * layout->extent[0];
            in_state[lane] = layout->first[0] + load->i + j * layout->extent[0] * layout->fields;
        }
        load_state(from, in_state, false, row + i);
        vstore(root_T + i, gather_guess(from->guess, in_guess, false));
    }
}

/* Copying the ends of a periodic row is cheaper than computing them again. */
static void wrap_row(double *row, ptrdiff_t count, unsigned needs)
{
    const ptrdiff_t end = vround_up(count);
    for (ptrdiff_t f = row_first_field(needs); f < row_end_field(needs); f++) {
        if (f == ROW_SUMS) /* they are summed later, and only for the row's own nodes */
            f = ROW_RHO;
        double *const field = row + f * ROW_PITCH;
        if (end > count)
            vstore(field + count, vload(field));
#pragma GCC unroll 2
        for (ptrdiff_t i = 0; i < ROW_PAD; i += ECF_LANES) {
            vstore(field + end + i, vload(field + end - count + i));
            vstore(field - ROW_PAD + i, vload(field + count - ROW_PAD + i));
        }
    }
}

static double *sound_speed_of(ecf_workspace *work, const row_load *load, double *row)
{
    if (load->needs & ROW_NEEDS_SOUND_SPEED)
        return row + ROW_C * ROW_PITCH;
    return load->wants_speed ? ROW_OF(work->sound_speed.values) : NULL;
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
        .has_slope = input->slope != NULL,
        .holds_entropy = work->spec->evolve == ECF_EVOLVE_ENTROPY,
    };
    double *const root_T = ROW_OF(work->root_T.values);
    const row_request request = {.row = row,
                                 .begin = columns->wraps ? 0 : columns->begin,
                                 .end = columns->wraps ? vround_up(columns->count) : columns->end,
                                 .given = from.holds_entropy ? ROW_S : ROW_E,
                                 .needs = load->needs,
                                 .root_T = root_T,
                                 .upcoming = load->upcoming,
                                 .sound_speed = sound_speed_of(work, load, row)};
    if (load->along_y)
        load_along_y(&from, layout, load, row, root_T);
    else
        load_conserved(from, columns, request.begin, request.end, row, root_T);
    if (work->has_no_slip)
        ECF_SIMD(ecf_impose_walls)(work, loaded_line(load), request.begin, request.end, row);
    const bool physical = row_complete(&work->context.gas, &request);
    if (columns->wraps)
        wrap_row(row, columns->count, load->needs);
    work->row_is_marked = false;
    if (VEC_RARE(!physical || input->marks) && work->shock)
        return ECF_SIMD(ecf_find_marks)(work, input, load, row, request.sound_speed);
    return physical;
}

void ECF_SIMD(ecf_note_fault)(const ecf_workspace *work, const double *row, ptrdiff_t i,
                              int64_t number, ecf_fault_cause cause, ecf_tally *tally)
{
    const row_field evolved = work->spec->evolve == ECF_EVOLVE_ENTROPY ? ROW_S : ROW_E;
    if (number < tally->fault.number)
        tally->fault = (ecf_fault){.number = number,
                                   .cause = cause,
                                   .node = node_in(row, i),
                                   .evolved = row[evolved * ROW_PITCH + i]};
}

/* ν = max((4μ/3 + ζ)/ρ, κ/ρcv). It is cv and not cp: the shortest waves diffuse before they expand.
 */
VEC_INLINE vec diffusivity(const ecf_workspace *work, const double *row, ptrdiff_t i)
{
    const viscous_scratch *const scratch = work->viscous;
    const vec of_stress = 4.0 / 3 * vload(ROW_OF(scratch->viscosity.values) + i) +
                          work->spec->transport->bulk_viscosity;
    const vec of_heat =
        vload(ROW_OF(scratch->conductivity.values) + i) / vload(ROW_OF(scratch->cv.values) + i);
    return vmax(of_stress, of_heat) / row_get(row, ROW_RHO, i);
}

/* max Σ (|u_d| + c)/h_d, with the like for diffusion. Spare lanes are left out: in a wrapped row
 * they hold one node's velocity and another's speed of sound. */
static double row_speed(const ecf_workspace *work, ecf_line line, const double *row,
                        const double *sound_speed)
{
    vec fastest = vset(0);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        const vec c = vload(sound_speed + i);
        vec speed = vset(0);
        for (int d = 0; d < 3; d++)
            speed += (vabs(row_get(row, ROW_U + d, i)) + c) *
                     metric_lanes(work->layout, ECF_METRIC_SOUND, d, &line, i);
        if (work->viscous) {
            const vec nu = diffusivity(work, row, i);
            for (int d = 0; d < 3; d++)
                speed += nu * metric_lanes(work->layout, ECF_METRIC_DIFFUSION, d, &line, i);
        }
        const vmask owned = vindex(i) < (double)work->narrow.count;
        fastest = vselect(owned, vmax(speed, fastest), fastest);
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
                ECF_SIMD(ecf_note_fault)(work, row, i, first + i, ECF_FAULT_STATE, tally);
    }
    for (ptrdiff_t i = 0; work->row_is_marked && i < columns->count; i++)
        tally->count[ECF_MIXTURES] += is_mixture(work, i);
    if (load->wants_transport)
        ECF_SIMD(ecf_load_transport)(work, load, row, tally);
    if (load->wants_speed)
        tally->speed = fmax(
            tally->speed, row_speed(work, loaded_line(load), row, sound_speed_of(work, load, row)));
}
