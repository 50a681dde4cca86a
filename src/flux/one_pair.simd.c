#include "flux/one_pair.h"

#include "flux/sweep.h"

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

/* Adds the parts that the flux does not give itself to the mass and energy in a swept row. */
static ecf_pair_flux assemble(const pair *p, const double *swept)
{
    const vec mass = row_get(swept, PAIR_MASS, 0), mechanical = mechanical_energy_flux(p, mass);
    const double energy = swept[PAIR_ENERGY * ROW_PITCH];
    const bool whole = p->context->flux->whole != NULL;
    ecf_pair_flux flux = {.mass = mass[0],
                          .energy = whole ? energy : energy + mechanical[0],
                          .internal_energy = whole ? energy - mechanical[0] : energy};
    for (int d = 0; d < 3; d++)
        flux.momentum[d] =
            whole ? swept[(PAIR_MOMENTUM + d) * ROW_PITCH]
                  : mass[0] * mean_of(p, ROW_U + d)[0] + (d == 0 ? mean_of(p, ROW_P)[0] : 0);
    return flux;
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
                     .end = ECF_LANES,
                     .weight = &(const pair_weight){vset(1), vset(0.5), vset(0.25)},
                     .owned = &(const uint8_t){0},
                     .out = swept};
    const pair p = pair_at(&context, &job, 1, 0, &(sweep_notes){0});
    kernel.sweep(&context, &job);
    ecf_pair_flux result = assemble(&p, swept);
    job.entropy_form = true;
    kernel.sweep(&context, &job);
    result.entropy = swept[PAIR_ENERGY * ROW_PITCH];
    return result;
}

const ecf_one_pair ECF_SIMD(ecf_one_pair_kernel) = {.evaluate = evaluate};
