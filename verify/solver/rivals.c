#include "verify/solver/rivals.h"

#include <math.h>

static ecf_status initial_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const ecf_job *const job = context;
    int64_t index = 0;
    for (int d = job->grid.dims - 1; d >= 0; d--)
        index = index * job->grid.cells[d] +
                llround((x[d] - job->grid.origin[d]) * ecf_geometry_per_spacing(&job->geometry, d));
    const ecf_point_state *const at = &job->initial[index];
    *node = (ecf_node){at->state.rho, {at->u[0], at->u[1], at->u[2]}, at->state.T};
    return ECF_OK;
}

static void source(void *context, const double x[3], double time, const ecf_node *node,
                   ecf_conserved *rate)
{
    const ecf_flow *const flow = ((const ecf_job *)context)->flow;
    (void)node;
    flow->definition->source(flow, x, time, rate);
}

static ecf_status advance(ecf_check *check, const ecf_job *job, ecf_solver *solver,
                          ecf_point_state *final, ecf_error *error)
{
    const size_t n = job->count;
    double *const values = ecf_check_allocate(check, n, (ECF_FIELD_T + 1) * sizeof *values);
    if (!values)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(
        ecf_solver_advance(solver, &(ecf_advance_spec){.dt = job->dt, .steps = job->steps}, error));
    for (ecf_field field = ECF_FIELD_RHO; field <= ECF_FIELD_T; field++)
        ECF_TRY(ecf_solver_read(solver, field, values + field * n, error));
    for (size_t i = 0; i < n; i++) {
        const double *const at = values + i;
        const ecf_node node = {at[0], {at[n], at[2 * n], at[3 * n]}, at[4 * n]};
        ECF_TRY(ecf_point_state_of(check->gas, &node, &final[i], error));
    }
    return ECF_OK;
}

ecf_status ecf_job_run_rival(ecf_check *check, const ecf_job *job, ecf_point_state *final,
                             ecf_error *error)
{
    const int order = check->outside->order;
    ecf_solver_spec spec = {.gas = check->gas,
                            .grid = job->grid,
                            .order = order > 8 ? 8 : order + order % 2,
                            .threads = 1,
                            .initial = initial_node,
                            .source = job->flow && job->flow->definition->source ? source : NULL,
                            .context = (void *)job /* only read */};
    ecf_solver *solver;
    ECF_TRY(ecf_check_make_flux(check, job->rival, &spec.flux, error));
    ECF_TRY(ecf_solver_create(&spec, &solver, error));
    const ecf_status status = advance(check, job, solver, final, error);
    ecf_solver_free(solver);
    return status;
}

/* A rival that cannot run, as one that needs e > 0, leaves a gap. */
void ecf_check_add_rivals(ecf_check *check, ecf_point_fn *point_at)
{
    static const char *const fluxes[ECF_RIVALS_MAX] = {"ec", "ranocha", "aec0", "keep"};
    for (size_t k = 0; k < ECF_RIVALS_MAX && check->outside->with_rivals; k++) {
        ecf_rival *const rival = &check->rivals[k];
        ecf_error ignored;
        rival->flux = fluxes[k];
        for (size_t i = 0; i < check->points; i++)
            if (point_at(check, rival->flux, check->x[i], &rival->y[i], &ignored) != ECF_OK)
                rival->y[i] = NAN;
    }
}
