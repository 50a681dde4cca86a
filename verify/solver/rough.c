#include "verify/solver/rough.h"

#include "verify/gates/instruments/rough.h"

#include <gsl/gsl_poly.h>
#include <math.h>

static ecf_node smooth_node(const ecf_job *job, const ecf_rough_box *box, size_t node)
{
    int64_t index[3];
    double draws[5] = {0};
    ecf_geometry_index(&job->geometry, (int64_t)node, index);
    for (int k = 0; k < 5; k++)
        for (int d = 0; d < 3 && d < job->grid.dims; d++)
            draws[k] += sin(2 * M_PI * (double)index[d] / (double)job->grid.cells[d] +
                            (1.1 + d) * (1 + k)) /
                        job->grid.dims;
    return ecf_rough_box_node(box, job->grid.dims, draws);
}

ecf_status ecf_rough_job(ecf_check *check, ecf_field_kind kind, ecf_job *job, ecf_error *error)
{
    static const char *const names[] = {"uniform", "rough", "smooth", "isobaric", "contact"};
    const int dims = ecf_check_dims(check);
    const int64_t least = check->outside->min_cells;
    const int64_t cells[3][3] = {
        {4 * least}, {least + 4, least + 2}, {least + 6, least + 4, least + 2}};
    *job = (ecf_job){.name = names[kind],
                     .grid = ecf_rough_grid(dims, cells[dims - 1]),
                     .may_rest = kind == ECF_UNIFORM_FIELD};
    ECF_TRY(ecf_job_allocate(check, job, error));

    ecf_rough_box box;
    ecf_node *rough;
    ecf_point_state mean;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    box = ecf_rough_box_middle(&box, 0.24, 0.5); /* ρ varies by 21%, and T by 9% */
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
