/* A flux that is called by batches. It writes rows of pairs, which are then swept or walked. */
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

static void call_flux(const flux_context *context, const sweep_job *job, int distance,
                      ptrdiff_t begin, ptrdiff_t end)
{
    const ecf_flux *const flux = context->flux;
    const size_t n = (size_t)(end - begin);
    const ecf_nodes left = nodes_of(job->row[0] + begin, job->axis);
    const ecf_nodes right = nodes_of(job->row[distance] + begin, job->axis);
    double *const pairs = pairs_at(job, distance) + begin;
    double *const mass = pairs + PAIR_MASS * ROW_PITCH, *const energy =
                                                            pairs + PAIR_ENERGY * ROW_PITCH;
    if (flux->whole) {
        double *out[] = {mass, NULL, NULL, NULL, energy};
        for (int d = 0; d < 3; d++)
            out[1 + d] = pairs + (PAIR_MOMENTUM + (job->axis + d) % 3) * ROW_PITCH;
        flux->whole(flux, context->gas.gas, n, &left, &right, out);
    } else {
        ecf_means_batch *const means = flux->means ? flux->means : ecf_ec_dg_general;
        means(flux, context->gas.gas, n, &left, &right, mass, energy);
    }
}

/* As sweep_notes has it. The flux is to blame only where both its nodes are physical. */
static ptrdiff_t first_not_finite(const sweep_job *job, int fields)
{
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        unsigned blamed = 0;
        for (int k = job->nearest; k <= job->reach; k++) {
            vec zero_if_finite = vset(0);
            for (int f = 0; f < fields; f++)
                zero_if_finite += 0.0 * row_get(pairs_at(job, k), f, i);
            const vec pressures = row_get(job->row[0], ROW_P, i) + row_get(job->row[k], ROW_P, i);
            blamed |= vbits((zero_if_finite != 0) & (vabs(pressures) < INFINITY)) & job->owned[i];
        }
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

static void weigh_whole(const flux_context *context, const sweep_job *job, int distance)
{
    double *const pairs = pairs_at(job, distance);
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        const pair p = pair_at(context, job, distance, i, &(sweep_notes){0});
        for (int f = 0; f < PAIR_FIELDS_WHOLE; f++)
            row_put(pairs, f, i, p.weight->whole * row_get(pairs, f, i));
        if (!job->entropy_form)
            continue;
        const vec mass = row_get(pairs, PAIR_MASS, i), energy = row_get(pairs, PAIR_ENERGY, i);
        const pair_flux flux = {mass, energy - mechanical_energy_flux(&p, mass)};
        store_flux(pairs, i, mass, entropy_flux(&p, flux));
    }
}

/* The step of a walk, in the same order, for a flux that has no shared parts. */
static void share_whole(const sweep_job *job)
{
    for (int v = 0; v < PAIR_FIELDS_WHOLE; v++)
        for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
            const ptrdiff_t sum = ROW_SUMS + v;
            vec out = vset(0);
            for (int k = job->reach; k >= job->nearest; k--) {
                const vec flux = row_get(pairs_at(job, k), whole_field(v), i);
                add_to(job->row[k], sum, i, flux);
                out += flux;
            }
            take_from(job->row[0], sum, i, out);
        }
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    const bool whole = context->flux->whole != NULL;
    for (int k = job->nearest; k <= job->reach; k++)
        for (ptrdiff_t begin = job->begin; begin < job->end; begin += ECF_BATCH_MAX)
            call_flux(context, job, k, begin, row_batch_end(begin, job->end));
    const sweep_notes notes = {.not_finite =
                                   first_not_finite(job, whole ? PAIR_FIELDS_WHOLE : PAIR_FIELDS)};
    if (!whole) {
        sweep_row_apart(context, job, given_means);
        return notes;
    }
    for (int k = job->nearest; k <= job->reach; k++)
        weigh_whole(context, job, k);
    if (!job->stores)
        share_whole(job);
    return notes;
}

const flux_kernel ECF_SIMD(ecf_kernel_batched) = {.needs = ROW_NEEDS_GIBBS, .sweep = sweep};
