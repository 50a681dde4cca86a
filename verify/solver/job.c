#include "verify/solver/job.h"

#include <math.h>

/* The share of the length that lies below the share ξ of the cells. The spacing varies by a factor
 * of about 2.5, and differs between the ends. The map is odd about each face, so the middles of
 * the cells lie on a smooth map of the same box, and a ghost cell continues it. */
static double stretch(const ecf_job *job, int d, double xi)
{
    if (!job->stretched[d])
        return xi;
    if (!ecf_job_is_bounded(job, d))
        return xi + 0.4 * (sin(2 * M_PI * xi + 1) - sin(1)) / (2 * M_PI);
    return xi >= 1 ? 1 : xi - 0.35 * sin(2 * M_PI * xi) / (2 * M_PI) + 0.15 * sin(M_PI * xi) / M_PI;
}

static double coordinate(const ecf_job *job, int d, double xi)
{
    return job->grid.origin[d] + job->grid.length[d] * stretch(job, d, xi);
}

static void place_even_periodic(const ecf_job *job, int d, ecf_job_axis *axis)
{
    for (int64_t i = 0; i <= job->grid.cells[d]; i++) {
        const bool exists = d < job->grid.dims;
        axis->nodes[i] = exists ? ecf_geometry_coordinate(&job->geometry, d, (double)i) : 0;
        axis->edges[i] = coordinate(job, d, ((double)i - 0.5) / (double)job->grid.cells[d]);
    }
    axis->per_spacing = (double)job->grid.cells[d] / job->grid.length[d];
}

static void place_centres(const ecf_job *job, int d, ecf_job_axis *axis)
{
    const int64_t cells = job->grid.cells[d];
    const double first = ecf_job_is_bounded(job, d) ? 0 : -0.5;
    for (int64_t i = 0; i <= cells; i++)
        axis->edges[i] = coordinate(job, d, (first + (double)i) / (double)cells);
    for (int64_t i = 0; i < cells; i++) {
        axis->nodes[i] = (axis->edges[i] + axis->edges[i + 1]) / 2;
        axis->per_spacing = fmax(axis->per_spacing, 1 / (axis->edges[i + 1] - axis->edges[i]));
    }
}

static void place_nodes(const ecf_job *job, int d, ecf_job_axis *axis)
{
    const bool is_bounded = ecf_job_is_bounded(job, d);
    const int64_t cells = job->grid.cells[d], intervals = cells - is_bounded;
    for (int64_t i = 0; i <= intervals; i++)
        axis->nodes[i] = coordinate(job, d, (double)i / (double)intervals);
    for (int64_t i = 1; i <= intervals; i++) {
        axis->edges[i] = (axis->nodes[i - 1] + axis->nodes[i]) / 2;
        axis->per_spacing = fmax(axis->per_spacing, 1 / (axis->nodes[i] - axis->nodes[i - 1]));
    }
    axis->edges[0] = is_bounded ? axis->nodes[0] : axis->edges[cells] - job->grid.length[d];
    if (is_bounded)
        axis->edges[cells] = axis->nodes[intervals];
}

static bool is_even_periodic(const ecf_job *job, int d)
{
    return !ecf_job_is_bounded(job, d) && !job->stretched[d];
}

static ecf_status lay_out_axis(ecf_check *check, ecf_job *job, int d, ecf_error *error)
{
    const size_t room = (size_t)job->grid.cells[d] + 1;
    ecf_job_axis *const axis = &job->axes[d];
    *axis = (ecf_job_axis){.nodes = ecf_check_allocate(check, 2 * room, sizeof *axis->nodes)};
    if (!axis->nodes)
        return ECF_FAIL_MEMORY(error);
    axis->edges = axis->nodes + room;
    if (is_even_periodic(job, d))
        place_even_periodic(job, d, axis);
    else if (check->outside->at_centres)
        place_centres(job, d, axis);
    else
        place_nodes(job, d, axis);
    return ECF_OK;
}

ecf_status ecf_job_lay_out(ecf_check *check, ecf_job *job, ecf_error *error)
{
    for (int d = job->grid.dims; d < 3; d++) {
        job->grid.cells[d] = 1;
        job->grid.length[d] = 1;
    }
    job->geometry = ecf_geometry_periodic(&job->grid);
    for (int d = 0; d < 3; d++)
        ECF_TRY(lay_out_axis(check, job, d, error));
    job->count = (size_t)ecf_geometry_nodes(&job->geometry);
    job->x = ecf_check_allocate(check, job->count, sizeof *job->x);
    job->weights = ecf_check_allocate(check, job->count, sizeof *job->weights);
    if (!job->x || !job->weights)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < job->count; i++) {
        int64_t index[3];
        ecf_geometry_index(&job->geometry, (int64_t)i, index);
        job->weights[i] = 1 / (double)job->count;
        for (int d = 0; d < 3; d++) {
            const double *const edge = job->axes[d].edges + index[d];
            job->x[i][d] = job->axes[d].nodes[index[d]];
            if (!is_even_periodic(job, d))
                job->weights[i] *=
                    (edge[1] - edge[0]) * (double)job->grid.cells[d] / job->grid.length[d];
        }
    }
    return ECF_OK;
}

double ecf_job_resolution(const ecf_job *job, int64_t cells, int dims)
{
    const double excess = (double)job->count / (double)ecf_geometry_nodes(&job->geometry);
    return (double)cells * pow(excess, 1.0 / dims);
}

ecf_status ecf_job_allocate_states(ecf_check *check, const ecf_job *job, ecf_point_state **states,
                                   ecf_error *error)
{
    *states = ecf_check_allocate(check, job->count, sizeof **states);
    return *states ? ECF_OK : ECF_FAIL_MEMORY(error);
}

double ecf_job_magnification(const ecf_check *check, const ecf_job *job)
{
    return job->magnification > 0 ? job->magnification : check->outside->magnification;
}

double ecf_job_unit_step(const ecf_job *job)
{
    double fastest = 0;
    for (const ecf_point_state *at = job->initial; at < job->initial + job->count; at++) {
        double rate = 0;
        for (int d = 0; d < 3 && d < job->grid.dims; d++) {
            const double per_h = job->axes[d].per_spacing;
            rate += (fabs(at->u[d]) + at->state.c + 4 * job->diffusivity * per_h) * per_h;
        }
        fastest = fmax(fastest, rate);
    }
    return 1 / fastest;
}

void ecf_job_span(ecf_job *job, double time, double longest)
{
    job->steps = (int64_t)ceil(time / longest);
    job->dt = time / (double)job->steps;
}

void ecf_job_halve_step(ecf_job *job)
{
    job->dt /= 2;
    job->steps *= 2;
}

void ecf_record_totals(ecf_check *check, const ecf_job *job, const ecf_point_state *final,
                       const char *field)
{
    double change[ECF_TOTALS];
    ecf_totals_change(job->initial, final, job->weights, job->count, change);
    for (int k = 0; k <= ECF_TOTAL_ENERGY; k++)
        if (ecf_check_record(check, fabs(change[k])))
            ecf_check_explain(check, "%s changes by %.3g in %d steps of %s", ecf_total_name(k),
                              change[k], (int)job->steps, field);
}

void ecf_record_change(ecf_check *check, const ecf_job *job, const ecf_point_state *final)
{
    const ecf_flow_scale scale = ecf_flow_scale_of(job->initial, job->count);
    for (size_t i = 0; i < job->count; i++)
        if (ecf_check_record(check, ecf_point_state_distance(&final[i], &job->initial[i], scale)))
            ecf_check_explain(check, "the change is largest in row %zu of %zu", i + 1, job->count);
}
