/* The viscous fluxes at the nodes of one row. viscous.h has the equations. */
#include "solver/simd/viscous.h"
#include "transport/transport.h"

/* ---- Derivatives ----------------------------------------------------------------------------- */

/* rows[reach + n] holds the stored fields of the nodes that are n ahead. */
typedef struct {
    const double *rows[2 * REACH_MAX + 1];
    ptrdiff_t pitch, begin, end;
    const double *central, *lane_factor; /* h/H along a bounded x, or NULL */
    double factor;                       /* 1/H, or 1/h with a lane_factor */
    double *wide, *narrow;
} derivative_job;

/* A is symmetric or antisymmetric about its middle. */
VEC_INLINE vec narrow_difference(const vec *q, int reach)
{
    const int ahead = has_two_middles(reach) ? 1 : 0;
    vec sum =
        ahead ? narrow_coefficient(reach, 1) * (q[1] - q[0]) : narrow_coefficient(reach, 0) * q[0];
#pragma GCC unroll 2
    for (int n = 1; n <= narrow_lead(reach); n++) {
        const vec both = ahead ? q[n + 1] - q[-n] : q[n] + q[-n];
        sum = n == narrow_lead(reach) ? sum + both
                                      : vfma(vset(narrow_coefficient(reach, n + ahead)), both, sum);
    }
    return sum;
}

VEC_INLINE void differentiate_with(derivative_job job, int reach)
{
    vec a[REACH_MAX];
#pragma GCC unroll 4
    for (int k = 0; k < reach; k++)
        a[k] = vset(job.factor * job.central[k]);
    for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++)
        for (ptrdiff_t i = job.begin; i < job.end; i += ECF_LANES) {
            vec q[2 * REACH_MAX + 1];
#pragma GCC unroll 9
            for (int n = 0; n <= 2 * reach; n++)
                q[n] = vload(job.rows[n] + f * job.pitch + i);
            vec slope = a[0] * (q[reach + 1] - q[reach - 1]);
#pragma GCC unroll 3
            for (int k = 2; k <= reach; k++)
                slope = vfma(a[k - 1], q[reach + k] - q[reach - k], slope);
            row_put(job.wide, f, i, job.lane_factor ? slope * vload(job.lane_factor + i) : slope);
            row_put(job.narrow, f, i, narrow_difference(q + reach, reach));
        }
}

static void differentiate(const derivative_job *job, int reach)
{
    if (reach == 1)
        differentiate_with(*job, 1);
    else if (reach == 2)
        differentiate_with(*job, 2);
    else if (reach == 3)
        differentiate_with(*job, 3);
    else
        differentiate_with(*job, 4);
}

static void clear_lanes(double *rows, ptrdiff_t begin, ptrdiff_t end)
{
    for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED && begin < end; f++)
        memset(rows + f * ROW_PITCH + begin, 0, (size_t)(end - begin) * sizeof *rows);
}

/* A row of Q sums to zero, so D may take differences, and a uniform field has no slope at all. */
static void close_across(const ecf_workspace *work, const viscous_row *row, int d,
                         const derivative_job *job)
{
    const ecf_layout *const layout = work->layout;
    const int64_t index = row->line.first[d];
    const ecf_span partners = partners_of(layout, d, index), inside = narrow_rows(layout, d);
    if (index < inside.first || index >= inside.end)
        clear_lanes(job->narrow, job->begin, job->end);
    clear_lanes(job->wide, job->begin, job->end);
    const double *const own = job->rows[layout->reach];
    for (int64_t j = partners.first; j < partners.end; j++) {
        const double *const other = fields_along(layout, &row->line, d, j);
        const vec weight = vset(job->factor * pair_of(layout, d, index, j));
        for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++)
            for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
                const vec jump =
                    vload(other + f * job->pitch + i) - vload(own + f * job->pitch + i);
                row_put(job->wide, f, i, vfma(weight, jump, row_get(job->wide, f, i)));
            }
    }
}

static void close_along_x(const ecf_workspace *work, const viscous_row *row,
                          const derivative_job *job)
{
    const ecf_span inside = narrow_rows(work->layout, 0);
    const int64_t low = inside.first - row->line.first[0], high = inside.end - row->line.first[0];
    clear_lanes(job->narrow, job->begin, low < job->end ? low : job->end);
    clear_lanes(job->narrow, high > job->begin ? high : job->begin, job->end);
    for (int n = 0; n < row->closures->count; n++) {
        const ptrdiff_t i = row->closures->node[n].lane, first = row->closures->node[n].first;
        for (ptrdiff_t f = 0; f < VISCOUS_DIFFUSED; f++) {
            const double *const q = job->rows[work->layout->reach] + f * job->pitch;
            double sum = 0;
            for (ptrdiff_t j = first; j < row->closures->node[n].end; j++)
                sum += row->closures->node[n].Q[j - first] * (q[j] - q[i]);
            job->wide[f * ROW_PITCH + i] = sum * row->closures->node[n].per_H;
        }
    }
}

/* `own` is the line's own row. The others lie evenly about it, unless they wrap around or meet a
 * face. */
VEC_INLINE void find_rows(const ecf_layout *layout, const ecf_line *line, int d, const double *own,
                          derivative_job *job)
{
    const int reach = layout->reach;
    const int64_t index = line->first[d];
    const bool is_even = d == 0 || (index >= reach && index + reach < layout->box.count[d]);
    const ptrdiff_t row_size = ECF_VISCOUS_FIELDS * job->pitch;
    const ptrdiff_t stride = d == 0 ? 1 : d == 1 ? row_size : row_size * layout->viscous.extent[1];
    for (int n = -reach; n <= reach; n++)
        job->rows[reach + n] =
            is_even ? own + n * stride : fields_along(layout, line, d, index + n);
}

void ECF_SIMD(ecf_viscous_derivatives)(const ecf_workspace *work, const viscous_row *row)
{
    const ecf_layout *const layout = work->layout;
    const double *const own = viscous_fields(layout, row->line.first);
    derivative_job job = {.pitch = layout->viscous.extent[0],
                          .begin = row->begin,
                          .end = row->end,
                          .central = work->viscous->central};
    for (int n = 0; n <= 2 * REACH_MAX; n++)
        job.rows[n] = own;
    for (int d = 0; d < layout->dims; d++) {
        const int64_t index = row->line.first[d];
        const double *const per_weight = layout->metric[d].table[ECF_METRIC_PER_WEIGHT];
        job.lane_factor = d == 0 && per_weight ? per_weight + index : NULL;
        job.factor = work->per_spacing[d] * (d > 0 && per_weight ? per_weight[index] : 1);
        job.wide = ROW_OF(work->viscous->wide[d].values);
        job.narrow = ROW_OF(work->viscous->narrow[d].values);
        find_rows(layout, &row->line, d, own, &job);
        fetch_upcoming_field(work);
        differentiate(&job, layout->reach);
        if (d == 0 && per_weight)
            close_along_x(work, row, &job);
        else if (d > 0 && is_in_closure(layout, d, index))
            close_across(work, row, d, &job);
    }
}

/* ---- Fluxes ---------------------------------------------------------------------------------- */

/* G becomes τ, and Dβ the flux −κT² Dβ. Starts the heating and the production of entropy. */
static void take_wide_fluxes(const ecf_workspace *work, const viscous_row *row,
                             const double *fields)
{
    viscous_scratch *const scratch = work->viscous;
    const ptrdiff_t pitch = work->layout->viscous.extent[0];
    const vec bulk = vset(work->spec->transport->bulk_viscosity);
    for (ptrdiff_t i = row->begin, end = row->end; i < end; i += ECF_LANES) {
        const vec mu = vload(fields + VISCOUS_MU * pitch + i);
        vec G[3][3];
#pragma GCC unroll 9
        for (int n = 0; n < 9; n++)
            G[n / 3][n % 3] = row_get(ROW_OF(scratch->wide[n % 3].values), n / 3, i);
        const vec dilatation = vfma(vset(-2.0 / 3), mu, bulk) * (G[0][0] + G[1][1] + G[2][2]);
        vec heating = vset(0), conduction = vset(0);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            const int t = (d + 1) % 3;
            const vec strain = G[d][t] + G[t][d], shear = mu * strain;
            const vec normal = vfma(mu + mu, G[d][d], dilatation);
            heating = vfma(shear, strain, vfma(normal, G[d][d], heating));
            row_put(ROW_OF(scratch->wide[d].values), d, i, normal);
            row_put(ROW_OF(scratch->wide[d].values), t, i, shear);
            row_put(ROW_OF(scratch->wide[t].values), d, i, shear);
        }
        const vec kappa_T2 = vload(fields + VISCOUS_KAPPA_T2 * pitch + i);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            const vec slope = row_get(ROW_OF(scratch->wide[d].values), VISCOUS_BETA, i);
            const vec heat_flux = kappa_T2 * slope;
            conduction = vfma(heat_flux, slope, conduction);
            row_put(ROW_OF(scratch->wide[d].values), VISCOUS_BETA, i, -heat_flux);
        }
        vstore(ROW_OF(scratch->heating.values) + i, heating);
        vstore(ROW_OF(scratch->production.values) + i,
               vfma(vload(fields + VISCOUS_BETA * pitch + i), heating, conduction));
    }
}

/* A quantity of the metric at each lane: from a table along a bounded x, and otherwise constant. */
typedef struct {
    const double *table;
    vec constant;
} lane_values;

VEC_INLINE lane_values lanes_of(const ecf_layout *layout, ecf_metric_quantity quantity, int d,
                                int64_t index)
{
    const double *const table = d == 0 ? layout->metric[0].table[quantity] : NULL;
    return (lane_values){table ? table + index : NULL,
                         vset(ecf_metric_at(&layout->metric[d], quantity, index))};
}

VEC_INLINE vec lanes_at(const lane_values *values, ptrdiff_t i)
{
    return values->table ? vload(values->table + i) : values->constant;
}

/* A u becomes m A u, and A β becomes −k A β. The heating is shared between two middle nodes. */
VEC_INLINE void take_narrow_fluxes(const ecf_workspace *work, const viscous_row *row, int d,
                                   const double *own, bool two_middles)
{
    /* With these the shortest wave is damped as by the usual narrow stencil. */
    static const double strength[REACH_MAX] = {1.0 / 4, 1.0 / 12, 17.0 / 720, 2.0 / 315};
    const ecf_layout *const layout = work->layout;
    viscous_scratch *const scratch = work->viscous;
    const int64_t index = row->line.first[d];
    const double *const next = two_middles ? fields_along(layout, &row->line, d, index + 1) : own;
    const lane_values per_h = lanes_of(layout, ECF_METRIC_PER_SPACING, d, index),
                      next_per_h = lanes_of(layout, ECF_METRIC_PER_SPACING, d, index + 1);
    const lane_values per_weight = lanes_of(layout, ECF_METRIC_PER_WEIGHT, d, index);
    const double share = two_middles ? 0.5 : 1, c = share * strength[layout->reach - 1],
                 per_spacing = work->per_spacing[d];
    const ptrdiff_t pitch = layout->viscous.extent[0];
    double *const narrow = ROW_OF(scratch->narrow[d].values),
                  *const heating = ROW_OF(scratch->heating.values),
                  *const production = ROW_OF(scratch->production.values);
    for (ptrdiff_t i = row->begin, end = row->end; i < end; i += ECF_LANES) {
        const vec here = c * lanes_at(&per_h, i);
        vec m = here * vload(own + VISCOUS_MU * pitch + i),
            k = here * vload(own + VISCOUS_KAPPA_T2 * pitch + i),
            beta = vload(own + VISCOUS_BETA * pitch + i);
        if (two_middles) {
            const vec there = c * lanes_at(&next_per_h, i);
            m = vfma(there, vload(next + VISCOUS_MU * pitch + i), m);
            k = vfma(there, vload(next + VISCOUS_KAPPA_T2 * pitch + i), k);
            beta += vload(next + VISCOUS_BETA * pitch + i);
        }
        vec work_done = vset(0);
#pragma GCC unroll 3
        for (int f = 0; f < 3; f++) {
            const vec difference = row_get(narrow, f, i), force = m * difference;
            work_done = vfma(force, difference, work_done);
            row_put(narrow, f, i, force);
        }
        const vec difference = row_get(narrow, VISCOUS_BETA, i), heat_flux = k * difference;
        const vec heat = share * work_done, per_H = per_spacing * lanes_at(&per_weight, i);
        row_put(narrow, VISCOUS_BETA, i, -heat_flux);
        vstore(heating + i, vfma(heat, per_H, vload(heating + i)));
        vstore(production + i,
               vfma(vfma(beta, heat, heat_flux * difference), per_H, vload(production + i)));
        if (two_middles)
            vstore(ROW_OF(scratch->heating_ahead[d].values) + i, heat);
    }
}

void ECF_SIMD(ecf_viscous_fluxes)(const ecf_workspace *work, const viscous_row *row)
{
    const ecf_layout *const layout = work->layout;
    const double *const fields = viscous_fields(layout, row->line.first);
    for (int d = layout->dims; d < 3; d++)
        clear_lanes(ROW_OF(work->viscous->wide[d].values), row->begin, row->end);
    fetch_upcoming_field(work);
    take_wide_fluxes(work, row, fields);
    for (int d = 0; d < layout->dims; d++) {
        fetch_upcoming_field(work);
        if (row->wanted[d] && has_two_middles(layout->reach))
            take_narrow_fluxes(work, row, d, fields, true);
        else if (row->wanted[d])
            take_narrow_fluxes(work, row, d, fields, false);
    }
}
