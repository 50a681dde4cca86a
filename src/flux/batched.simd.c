/* Sweeps a flux that is called by batches. It writes a row of pairs, which is then weighted. */
#include "flux/sweep.h"

static ecf_nodes nodes_of(const double *row, int axis)
{
    ecf_nodes nodes = {.rho = row + ROW_RHO * ROW_PITCH,
                       .T = row + ROW_T * ROW_PITCH,
                       .p = row + ROW_P * ROW_PITCH,
                       .e = row + ROW_E * ROW_PITCH,
                       .s = row + ROW_S * ROW_PITCH};
    for (int d = 0; d < 3; d++)
        nodes.velocity[d] = row + (ROW_U + (axis + d) % 3) * ROW_PITCH;
    return nodes;
}

static void call_flux(const flux_context *context, const sweep_job *job)
{
    const ecf_flux *const flux = context->flux;
    const size_t n = (size_t)(job->end - job->begin);
    const ecf_nodes left = nodes_of(job->left + job->begin, job->axis);
    const ecf_nodes right = nodes_of(job->right + job->begin, job->axis);
    double *const mass = job->out + PAIR_MASS * ROW_PITCH + job->begin;
    double *const energy = job->out + PAIR_ENERGY * ROW_PITCH + job->begin;
    if (flux->whole) {
        double *out[] = {mass, NULL, NULL, NULL, energy};
        for (int d = 0; d < 3; d++)
            out[1 + d] = job->out + (PAIR_MOMENTUM + (job->axis + d) % 3) * ROW_PITCH + job->begin;
        flux->whole(flux, context->gas.gas, n, &left, &right, out);
    } else {
        ecf_means_batch *const means = flux->means ? flux->means : ecf_ec_dg_general;
        means(flux, context->gas.gas, n, &left, &right, mass, energy);
    }
}

/* As sweep_notes has it. The flux is to blame only where both its nodes are physical. */
static ptrdiff_t first_not_finite(const sweep_job *job, int fields)
{
    for (ptrdiff_t i = 0; i < job->owned; i += ECF_LANES) {
        vec zero_if_finite = vset(0);
        for (int f = 0; f < fields; f++)
            zero_if_finite += 0.0 * row_get(job->out, f, i);
        const vec pressures = row_get(job->left, ROW_P, i) + row_get(job->right, ROW_P, i);
        const unsigned blamed = vbits((zero_if_finite != 0) & (vabs(pressures) < INFINITY) &
                                      (vindex(i) < (double)job->owned));
        if (blamed)
            return 1 + i + __builtin_ctz(blamed);
    }
    return 0;
}

VEC_INLINE pair_flux given_means(const pair *p)
{
    return flux_from_means(
        p, (pair_means){row_get(p->earlier, PAIR_MASS, 0), row_get(p->earlier, PAIR_ENERGY, 0)});
}

VEC_INLINE pair_flux given_whole(const pair *p)
{
    const vec mass = row_get(p->earlier, PAIR_MASS, 0),
              energy = row_get(p->earlier, PAIR_ENERGY, 0);
    return (pair_flux){mass, energy - mechanical_energy_flux(p, mass)};
}

static void weigh_whole(const flux_context *context, const sweep_job *job)
{
    for (int f = 0; f < PAIR_FIELDS_WHOLE; f++)
        for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES)
            row_put(job->out, f, i, 2 * job->half_weight * row_get(job->out, f, i));
    if (job->entropy_form)
        sweep_pairs(context, *job, given_whole, true);
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    const bool whole = context->flux->whole != NULL;
    for (sweep_job part = *job; part.begin < job->end; part.begin = part.end) {
        part.end = row_batch_end(part.begin, job->end);
        call_flux(context, &part);
    }
    const ptrdiff_t not_finite = first_not_finite(job, whole ? PAIR_FIELDS_WHOLE : PAIR_FIELDS);
    if (whole)
        weigh_whole(context, job);
    else
        sweep_row(context, job, given_means);
    return (sweep_notes){.not_finite = not_finite};
}

const flux_kernel ECF_SIMD(ecf_kernel_batched) = {.needs = ROW_NEEDS_GIBBS, .sweep = sweep};
