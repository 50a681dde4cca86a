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

static ecf_pair_flux assemble(const pair *p)
{
    const bool whole = p->context->flux->whole != NULL;
    vec F[5];
    whole_flux(p, whole, F);
    const vec internal =
        whole ? F[4] - mechanical_energy_flux(p, F[0]) : row_get(p->earlier, PAIR_ENERGY, 0);
    return (ecf_pair_flux){.mass = F[0][0],
                           .momentum = {F[1][0], F[2][0], F[3][0]},
                           .energy = F[4][0],
                           .internal_energy = internal[0]};
}

static ecf_pair_flux evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                              const ecf_node *right)
{
    flux_context context;
    flux_context_prepare(&context, flux, gas);
    const flux_kernel kernel = ECF_SIMD(ecf_flux_kernel)(flux, gas);
    NODE_STORAGE(left_row);
    NODE_STORAGE(right_row);
    ROW_STORAGE(swept, PAIR_FIELDS_WHOLE);
    fill_row(&context, kernel.needs, left, NODES_OF(left_row));
    fill_row(&context, kernel.needs, right, NODES_OF(right_row));

    sweep_job job = {.row = {NODES_OF(left_row), NODES_OF(right_row)},
                     .reach = 1,
                     .nearest = 1,
                     .stores = true,
                     .end = ECF_LANES,
                     .weight = &(const pair_weight){vset(1), vset(0.5), vset(0.25)},
                     .owned = &(const uint8_t){0},
                     .out = swept};
    const pair p = pair_at(&context, &job, 1, 0, &(sweep_notes){0});
    kernel.sweep(&context, &job);
    ecf_pair_flux result = assemble(&p);
    job.entropy_form = true;
    kernel.sweep(&context, &job);
    result.entropy = swept[PAIR_ENERGY * ROW_PITCH];
    return result;
}

const ecf_one_pair ECF_SIMD(ecf_one_pair_kernel) = {.evaluate = evaluate};
