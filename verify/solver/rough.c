#include "verify/solver/rough.h"

#include "verify/gates/instruments/scales.h"
#include "verify/gates/instruments/states.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_randist.h>
#include <math.h>

enum {
    DRAWS = 5 /* ρ, T and the velocity */
};

static ecf_grid grid_of(const ecf_check *check)
{
    static const double spacing[3] = {0.1, 0.13, 0.07};
    const int dims = ecf_check_dims(check);
    const int64_t least = check->outside->min_cells;
    ecf_grid grid = {.dims = dims};
    for (int d = 0; d < 3 && d < dims; d++) {
        grid.cells[d] = dims == 1 ? 4 * least : least + 2 * (int64_t)(dims - d);
        grid.length[d] = spacing[d] * (double)grid.cells[d];
    }
    return grid;
}

/* `draws` are from −1 to 1: ρ varies by 21% about the middle of the box, and T by 9%. */
static ecf_node node_in(const ecf_rough_box *box, int dims, const double draws[DRAWS])
{
    ecf_node node = {.rho = (box->rho[0] + box->rho[1]) / 2 +
                            0.12 * draws[0] * (box->rho[1] - box->rho[0]),
                     .T = (box->T[0] + box->T[1]) / 2 + 0.12 * draws[1] * (box->T[1] - box->T[0])};
    for (int d = 0; d < 3 && d < dims; d++)
        node.velocity[d] = draws[2 + d] * box->speed / 2;
    return node;
}

static double wave_at(const ecf_job *job, size_t node, int variable)
{
    int64_t index[3];
    double sum = 0;
    ecf_job_index(job, node, index);
    for (int d = 0; d < 3 && d < job->grid.dims; d++)
        sum += sin(2 * M_PI * (double)index[d] / (double)job->grid.cells[d] +
                   (1.1 + d) * (1 + variable));
    return sum / job->grid.dims;
}

/* Evenly spaced draws in a random order. So no two temperatures are close, where a flux such as ec
 * has its pole and its switch. */
static ecf_status shuffle_ladder(ecf_check *check, gsl_rng *random, size_t count, double **draws,
                                 ecf_error *error)
{
    if (!(*draws = ecf_check_allocate(check, count, sizeof **draws)))
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        (*draws)[i] = (2 * (double)i + 1) / (double)count - 1;
    gsl_ran_shuffle(random, *draws, count, sizeof **draws);
    return ECF_OK;
}

ecf_status ecf_rough_job(ecf_check *check, ecf_field_kind kind, ecf_job *job, ecf_error *error)
{
    static const char *const names[] = {"uniform", "rough", "smooth", "isobaric", "contact"};
    static const double steady[DRAWS] = {0, 0, 0.9, -0.7, 0.5};
    ecf_rough_box box;
    gsl_rng *random;
    ecf_point_state mean;
    double *ladder;
    *job = (ecf_job){
        .name = names[kind], .grid = grid_of(check), .may_rest = kind == ECF_UNIFORM_FIELD};
    ECF_TRY(ecf_job_allocate(check, job, error));
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    ECF_TRY(ecf_random_create(check, &random, error));
    ECF_TRY(shuffle_ladder(check, random, job->count, &ladder, error));
    const ecf_node middle = node_in(&box, job->grid.dims, steady);
    ECF_TRY(ecf_point_state_of(check->gas, &middle, &mean, error));

    const bool is_isobaric = kind == ECF_ISOBARIC_FIELD || kind == ECF_CONTACT_FIELD;
    for (size_t i = 0; i < job->count; i++) {
        double draws[DRAWS];
        for (int k = 0; k < DRAWS; k++)
            draws[k] = kind == ECF_UNIFORM_FIELD || (kind == ECF_CONTACT_FIELD && k >= 2)
                           ? steady[k]
                       : kind == ECF_SMOOTH_FIELD ? wave_at(job, i, k)
                       : k == 1                   ? ladder[i]
                                                  : ecf_random_between(random, -1, 1);
        const ecf_node node = node_in(&box, job->grid.dims, draws);
        ecf_point_state *const at = &job->initial[i];
        ECF_TRY(ecf_point_state_of(check->gas, &node, at, error));
        if (is_isobaric) /* T then keeps to the box, whatever the gas */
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
