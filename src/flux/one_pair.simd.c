#include "flux/one_pair.h"

#include "flux/kernel.h"

static void fill_row(const flux_context *context, unsigned needs, const ecf_node *node, double *row)
{
    double root_T[ECF_LANES];
    row_put(row, ROW_RHO, 0, vset(node->rho));
    row_put(row, ROW_T, 0, vset(node->T));
    for (int d = 0; d < 3; d++)
        row_put(row, ROW_U + d, 0, vset(node->velocity[d]));
    row_complete(&context->gas, &(row_request){.row = row,
                                               .end = ECF_LANES,
                                               .given = ROW_T,
                                               .needs = needs | ROW_NEEDS_GIBBS,
                                               .root_T = root_T});
}

static ecf_pair_flux evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                              const ecf_node *right)
{
    flux_context context;
    const flux_kernel kernel = ECF_SIMD(ecf_flux_prepare)(&context, flux, gas);
    ROW_STORAGE(left_row, ROW_FIELDS);
    ROW_STORAGE(right_row, ROW_FIELDS);
    ROW_STORAGE(carry, SWEEP_FIELDS);
    ROW_STORAGE(result, SWEEP_FIELDS);
    fill_row(&context, kernel.needs, left, left_row);
    fill_row(&context, kernel.needs, right, right_row);

    sweep_job job = {.left = left_row,
                     .end = ECF_LANES,
                     .nearest = 1,
                     .farthest = 1,
                     .link[1] = {.right = right_row, .carry = carry, .half_weight = 0.5},
                     .result = result};
    static const sweep_form forms[] = {SWEEP_ENTROPY, SWEEP_INTERNAL_ENERGY, SWEEP_TOTAL_ENERGY};
    double last[3];
    for (int i = 0; i < 3; i++) {
        job.form = forms[i];
        kernel.sweep(&context, &job);
        last[job.form] = result[4 * ROW_PITCH];
    }
    return (ecf_pair_flux){
        .mass = result[0],
        .momentum = {result[ROW_PITCH], result[2 * ROW_PITCH], result[3 * ROW_PITCH]},
        .energy = last[SWEEP_TOTAL_ENERGY],
        .internal_energy = last[SWEEP_INTERNAL_ENERGY],
        .entropy = last[SWEEP_ENTROPY],
    };
}

const ecf_one_pair ECF_SIMD(ecf_one_pair_kernel) = {.evaluate = evaluate};
