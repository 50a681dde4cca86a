#include "verify/solver/job.h"

#include <math.h>

ecf_status ecf_job_allocate(ecf_check *check, ecf_job *job, ecf_error *error)
{
    for (int d = job->grid.dims; d < 3; d++) {
        job->grid.cells[d] = 1;
        job->grid.length[d] = 1;
    }
    job->geometry = ecf_geometry_periodic(&job->grid);
    job->count = (size_t)ecf_geometry_nodes(&job->geometry);
    job->initial = ecf_check_allocate(check, job->count, sizeof *job->initial);
    return job->initial ? ECF_OK : ECF_FAIL_MEMORY(error);
}

double ecf_job_unit_step(const ecf_job *job)
{
    double fastest = 0;
    for (const ecf_point_state *at = job->initial; at < job->initial + job->count; at++) {
        double rate = 0;
        for (int d = 0; d < 3 && d < job->grid.dims; d++)
            rate += (fabs(at->u[d]) + at->state.c) * ecf_geometry_per_spacing(&job->geometry, d);
        fastest = fmax(fastest, rate);
    }
    return 1 / fastest;
}
