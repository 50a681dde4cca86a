/* The pass without a stencil: checks each node, and takes the sums and extremes asked for. */
#include "solver/simd/faces.h"
#include "solver/simd/fallback.h"

/* Copies the variables of a stored row into the five fields of a scratch row. */
static void unpack(const ecf_workspace *work, const double *stored, double *fields)
{
    const size_t bytes = (size_t)work->narrow.end * sizeof(double);
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const int field = ecf_layout_field(work->layout, v);
        if (field < 0)
            memset(fields + v * ROW_PITCH, 0, bytes);
        else
            memcpy(fields + v * ROW_PITCH, stored + field * work->layout->extent[0], bytes);
    }
}

typedef struct {
    const double *row;
    const double *stored; /* the input's slope if it has one, or else the state */
    const ecf_pass *pass;
    ecf_line line;
    bool holds_entropy;
    double gas_constant, mean_rho;
} terms_source;

VEC_INLINE vec square(vec x)
{
    return x * x;
}

/* The stored variables are summed as they are stored, so their drifts show no other rounding. */
VEC_INLINE vec term_of(const terms_source *from, ecf_sum sum, ptrdiff_t i)
{
    const double *const row = from->row;
    const ecf_baseline *const baseline = &from->pass->baseline;
    const vec rho = row_get(row, ROW_RHO, i);
    switch (sum) {
    case ECF_SUM_ENTROPY_RATE:
        return entropy_rate(row, from->stored, i);
    case ECF_SUM_ENTROPY:
        return from->holds_entropy ? row_get(from->stored, 4, i) : rho * row_get(row, ROW_S, i);
    case ECF_SUM_ENERGY:
        return from->holds_entropy ? rho * (row_get(row, ROW_E, i) + row_kinetic_energy(row, i))
                                   : row_get(from->stored, 4, i);
    case ECF_SUM_KINETIC:
        return rho * row_kinetic_energy(row, i);
    case ECF_SUM_RHO_SQUARES:
        return square(rho - from->mean_rho);
    case ECF_SUM_T:
        return row_get(row, ROW_T, i) - baseline->mean_T;
    case ECF_SUM_T_SQUARES:
        return square(row_get(row, ROW_T, i) - baseline->mean_T);
    case ECF_SUM_P:
        return row_get(row, ROW_P, i) - baseline->mean_p;
    case ECF_SUM_P_SQUARES:
        return square(row_get(row, ROW_P, i) - baseline->mean_p);
    case ECF_SUM_MOMENTUM_SCALE:
        return rho * vsqrt(2.0 * row_kinetic_energy(row, i));
    case ECF_SUM_ENERGY_SCALE:
        return rho * (vabs(row_get(row, ROW_E, i)) + row_kinetic_energy(row, i));
    case ECF_SUM_ENTROPY_SCALE:
        return rho * (vabs(row_get(row, ROW_S, i)) + from->gas_constant);
    default: /* mass and momentum */
        return row_get(from->stored, sum - ECF_SUM_MASS, i);
    }
}

VEC_INLINE void take_sum(ecf_workspace *work, const terms_source *from, ecf_sum sum,
                         ecf_tally *tally)
{
    double *const terms = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
        vstore(terms + i, term_of(from, sum, i));
    ECF_SIMD(ecf_sum_weighted)(work, &tally->sum[sum], terms, from->line, 1);
}

/* The walls' nodes keep their u and T along the slope, and so must the derivative of the entropy.
 */
static void hold_slope(const ecf_workspace *work, const terms_source *from, double *slope)
{
    const face_search search = search_faces(work->layout, from->line, work->narrow.count);
    EACH_ON_FACE (i, &search, 0) {
        ecf_wall_values fixed;
        if (!ecf_walls_at(&work->layout->geometry, index_on(work->layout, &from->line, i).global,
                          &fixed))
            continue;
        double R[ECF_VARIABLES];
        for (int v = 0; v < ECF_VARIABLES; v++)
            R[v] = slope[v * ROW_PITCH + i];
        ECF_SIMD(ecf_hold_rates)(work->spec, &fixed, from->row[ROW_RHO * ROW_PITCH + i], R);
        for (int v = 0; v < ECF_VARIABLES; v++)
            slope[v * ROW_PITCH + i] = R[v];
    }
}

static void sum_mixture_mass(ecf_workspace *work, const terms_source *from, ecf_tally *tally)
{
    double *const terms = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i++)
        terms[i] = is_mixture(work, i) ? from->row[ROW_RHO * ROW_PITCH + i] : 0;
    ECF_SIMD(ecf_sum_weighted)(work, &tally->sum[ECF_SUM_MIXTURE_MASS], terms, from->line, 1);
}

static void take_sums(ecf_workspace *work, const ecf_pass *pass, const double *row,
                      const row_load *load, ecf_tally *tally)
{
    const terms_source from = {
        .row = row,
        .stored = ROW_OF(work->rate.values),
        .pass = pass,
        .line = line_of(work, load->j, load->k),
        .holds_entropy = work->spec->evolve == ECF_EVOLVE_ENTROPY,
        .gas_constant = work->spec->gas->gas_constant,
        .mean_rho = pass->baseline.mass / ecf_geometry_total_weight(&work->layout->geometry),
    };
    const double *const slope = pass->input.slope;
    unpack(work, (slope ? slope : pass->input.base) + state_offset(work, load->j, load->k),
           ROW_OF(work->rate.values));
    if (slope && work->has_no_slip)
        hold_slope(work, &from, ROW_OF(work->rate.values));
    if (slope)
        take_sum(work, &from, ECF_SUM_ENTROPY_RATE, tally);
    take_sum(work, &from, ECF_SUM_ENTROPY, tally);
    for (int sum = ECF_SUM_MASS; sum < pass->sums; sum++)
        if (sum != ECF_SUM_MIXTURE_MASS)
            take_sum(work, &from, (ecf_sum)sum, tally);
        else if (work->row_is_marked)
            sum_mixture_mass(work, &from, tally);
}

static void take_temperature_range(const ecf_workspace *work, const double *row, ecf_tally *tally)
{
    vec highest = vset(tally->T_max), lowest = vset(tally->T_min);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        highest = vmax(row_get(row, ROW_T, i), highest);
        lowest = vmin(row_get(row, ROW_T, i), lowest);
    }
    tally->T_max = vlargest(highest);
    tally->T_min = -vlargest(-lowest);
}

static void mark_failed(const ecf_workspace *work, const row_load *load, const double *row,
                        float *marks, ecf_tally *tally)
{
    marks += ecf_layout_row(work->layout, load->j, load->k) + work->layout->first[0] +
             work->narrow.first;
    for (ptrdiff_t i = 0; i < work->narrow.count; i++)
        if (isnan(row[ROW_P * ROW_PITCH + i]) && marks[i] == 0) {
            marks[i] = 1;
            tally->count[ECF_NEWLY_MARKED]++;
        }
}

static prefetch_queue rows_after(const ecf_workspace *work, const ecf_input *input,
                                 const row_load *load, const ecf_box *tile)
{
    prefetch_queue queue = {.pitch = (uintptr_t)work->layout->extent[0] * sizeof(double)};
    const bool turns = load->j + 1 == tile->first[1] + tile->count[1];
    if (turns && load->k + 1 == tile->first[2] + tile->count[2])
        return queue;
    const int64_t offset =
        state_offset(work, turns ? tile->first[1] : load->j + 1, load->k + turns);
    prefetch_add(&queue, input->base, offset);
    prefetch_add(&queue, input->slope, offset);
    return queue;
}

void ECF_SIMD(ecf_survey_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                               ecf_tally *tally)
{
    double *const row = work->spare;
    ECF_SIMD(ecf_map_columns)(work, tile->first[0], tile->count[0]);
    /* Relaxation's trial states, which have a slope, need only their entropy. */
    const bool wants_transport = work->viscous && !pass->input.slope;
    row_load load = {.columns = &work->narrow,
                     .needs = (work->needs & ROW_NEEDS_POSITIVE_ENERGY) |
                              (pass->sums > 0 || wants_transport ? ROW_NEEDS_GIBBS : 0),
                     .wants_speed = pass->wants_speed,
                     .wants_transport = wants_transport};
    for (load.k = tile->first[2]; load.k < tile->first[2] + tile->count[2]; load.k++)
        for (load.j = tile->first[1]; load.j < tile->first[1] + tile->count[1]; load.j++) {
            prefetch_queue upcoming = rows_after(work, &pass->input, &load, tile);
            load.upcoming = &upcoming;
            ECF_SIMD(ecf_load_own_row)(work, &pass->input, &load, row, tally);
            if (work->row_is_marked)
                ECF_SIMD(ecf_show_mixtures)(work, row);
            if (pass->marks_out)
                mark_failed(work, &load, row, pass->marks_out, tally);
            if (pass->sums > 0)
                take_sums(work, pass, row, &load, tally);
            if (pass->wants_speed)
                take_temperature_range(work, row, tally);
        }
}
