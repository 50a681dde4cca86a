#include "verify/solver/job.h"

#include <math.h>

ecf_status ecf_job_lay_out(ecf_check *check, ecf_job *job, ecf_error *error)
{
    for (int d = job->grid.dims; d < 3; d++) {
        job->grid.cells[d] = 1;
        job->grid.length[d] = 1;
    }
    job->geometry = ecf_geometry_periodic(&job->grid);
    job->count = (size_t)ecf_geometry_nodes(&job->geometry);
    job->x = ecf_check_allocate(check, job->count, sizeof *job->x);
    job->weights = ecf_check_allocate(check, job->count, sizeof *job->weights);
    if (!job->x || !job->weights)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < job->count; i++) {
        ecf_geometry_position(&job->geometry, (int64_t)i, job->x[i]);
        job->weights[i] = 1 / (double)job->count;
    }
    return ECF_OK;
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
            const double per_h = ecf_geometry_per_spacing(&job->geometry, d);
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
