#include "verify/solver/rough.h"

#include "verify/gates/instruments/rough.h"
#include "verify/solver/job_run.h"

#include <gsl/gsl_poly.h>
#include <math.h>

static ecf_node smooth_node(const ecf_job *job, const ecf_rough_box *box, size_t point)
{
    const ecf_grid *const grid = &job->grid;
    double draws[5] = {0};
    for (int k = 0; k < 5; k++)
        for (int d = 0; d < 3 && d < grid->dims; d++)
            draws[k] += sin(2 * M_PI * job->x[point][d] / grid->length[d] + (1.1 + d) * (1 + k)) /
                        grid->dims;
    return ecf_rough_box_node(box, grid->dims, draws);
}

ecf_job ecf_rough_outline(const ecf_check *check)
{
    const int dims = ecf_check_dims(check);
    const int64_t least = check->outside->min_cells;
    const int64_t cells[3][3] = {
        {4 * least}, {least + 4, least + 2}, {least + 6, least + 4, least + 2}};
    return (ecf_job){.grid = ecf_rough_grid(dims, cells[dims - 1])};
}

ecf_job ecf_smallest_outline(const ecf_check *check, int direction)
{
    const int dims = ecf_check_dims(check);
    int64_t cells[3];
    for (int d = 0; d < 3; d++)
        cells[d] = check->outside->min_cells + (d + dims - direction) % dims;
    return (ecf_job){.grid = ecf_rough_grid(dims, cells)};
}

ecf_status ecf_middle_state(ecf_check *check, ecf_state *state, ecf_error *error)
{
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const ecf_node middle = ecf_rough_box_node(&box, 0, (double[5]){0});
    return ecf_gas_state(check->gas, ECF_RHO_T, middle.rho, middle.T, state, error);
}

ecf_status ecf_job_seed(ecf_check *check, ecf_seeded_field field, ecf_job *job, ecf_error *error)
{
    static const char *const names[] = {"uniform", "rough", "smooth", "isobaric", "contact"};
    const ecf_field_kind kind = field.kind;
    const int dims = job->grid.dims;
    const double amplitude = field.amplitude != 0 ? field.amplitude : 1;
    job->name = job->flow ? job->flow->definition->name : names[kind];
    job->may_rest = kind == ECF_UNIFORM_FIELD;
    ECF_TRY(ecf_job_place(check, job, error));

    ecf_rough_box box;
    ecf_node *rough;
    ecf_point_state mean;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    box = ecf_rough_box_middle(&box, 0.24 * amplitude, 0.5 * amplitude);
    ECF_TRY(ecf_rough_nodes(check, &box, dims, job->count, &rough, error));
    const ecf_node middle = ecf_rough_box_node(&box, dims, (double[]){0, 0, 0.9, -0.7, 0.5});
    ECF_TRY(ecf_point_state_of(check->gas, &middle, &mean, error));
    for (size_t i = 0; i < job->count; i++) {
        const ecf_node node = kind == ECF_UNIFORM_FIELD  ? middle
                              : kind == ECF_SMOOTH_FIELD ? smooth_node(job, &box, i)
                                                         : rough[i];
        ecf_point_state *const at = &job->initial[i];
        ECF_TRY(ecf_point_state_of(check->gas, &node, at, error));
        if (kind == ECF_CONTACT_FIELD)
            *at = mean;
        if (kind == ECF_CONTACT_FIELD || kind == ECF_ISOBARIC_FIELD) /* T keeps to the box */
            ECF_TRY(ecf_gas_state(check->gas, ECF_P_T, mean.state.p, node.T, &at->state, error));
        for (int d = 0; d < 3 && d < dims; d++)
            at->u[d] += field.mach * mean.state.c;
    }
    check->setup.flow = job->name;
    return ECF_OK;
}

double ecf_value_at_zero(const double *x, const double *y, size_t count)
{
    double differences[ECF_GRIDS_MAX];
    gsl_poly_dd_init(differences, x, y, count);
    return gsl_poly_dd_eval(differences, x, count, 0);
}

double ecf_least_cfl(const ecf_check *check, size_t count)
{
    return pow(fmax(check->declared.accuracy, 1e-15), 1 / ((double)count + 1));
}
