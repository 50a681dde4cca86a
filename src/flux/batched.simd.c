/* Sweeps a flux that is called by batches: one call for each row and distance. */
#include "flux/sweep.h"

typedef struct {
    ROW_STORAGE(values, SWEEP_FIELDS);
} batch_result;

VEC_INLINE vec result_of(const pair *p, int field)
{
    const batch_result *const results = p->extra;
    return row_get(ROW_OF(results[p->distance].values), field, p->index);
}

VEC_INLINE pair_flux given_means(const pair *p)
{
    return flux_from_means(p, (pair_means){result_of(p, 0), result_of(p, 1)});
}

VEC_INLINE pair_flux given_whole(const pair *p)
{
    const vec weight = p->half_weight + p->half_weight;
    const vec mass = weight * result_of(p, 0), energy = weight * result_of(p, 4);
    return (pair_flux){
        .mass = mass,
        .momentum = {weight * result_of(p, 1), weight * result_of(p, 2), weight * result_of(p, 3)},
        .energy = energy,
        .internal_energy = energy - mechanical_energy_flux(p, mass),
    };
}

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

static void call_flux(const flux_context *context, const sweep_job *job, int distance, double *row)
{
    const ecf_flux *const flux = context->flux;
    const size_t n = (size_t)(job->end - job->begin);
    const ecf_nodes left = nodes_of(job->left + job->begin, job->axis);
    const ecf_nodes right = nodes_of(job->link[distance].right + job->begin, job->axis);
    double *out[SWEEP_FIELDS];
    for (int f = 0; f < SWEEP_FIELDS; f++)
        out[f] = row + f * ROW_PITCH + job->begin;
    if (flux->whole)
        flux->whole(flux, context->gas.gas, n, &left, &right, out);
    else if (flux->means)
        flux->means(flux, context->gas.gas, n, &left, &right, out[0], out[1]);
    else
        ecf_ec_dg_general(flux, context->gas.gas, n, &left, &right, out[0], out[1]);
}

/* The flux is to blame only where both its nodes are physical. Returns `end` if there is none. */
static ptrdiff_t first_not_finite(const sweep_job *job, int distance, const double *row, int fields,
                                  ptrdiff_t end)
{
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        vec zero_if_finite = vset(0);
        for (int f = 0; f < fields; f++)
            zero_if_finite += 0.0 * row_get(row, f, i);
        const vec pressures =
            row_get(job->left, ROW_P, i) + row_get(job->link[distance].right, ROW_P, i);
        const unsigned blamed =
            vbits((zero_if_finite != 0) & (vabs(pressures) < INFINITY) & (vindex(i) < (double)end));
        if (blamed)
            return i + __builtin_ctz(blamed);
    }
    return end;
}

static sweep_notes sweep(const flux_context *context, const sweep_job *job)
{
    const bool whole = context->flux->whole != NULL;
    batch_result results[SWEEP_DISTANCE_MAX + 1];
    ptrdiff_t finite = job->owned;
    for (int k = job->nearest; k <= job->farthest; k++) {
        double *const row = ROW_OF(results[k].values);
        call_flux(context, job, k, row);
        finite = first_not_finite(job, k, row, whole ? SWEEP_FIELDS : 2, finite);
    }
    sweep_notes notes = whole ? sweep_row(context, job, given_whole, results)
                              : sweep_row(context, job, given_means, results);
    notes.not_finite = finite < job->owned ? finite + 1 : 0;
    return notes;
}

const flux_kernel ECF_SIMD(ecf_kernel_batched) = {.needs = ROW_NEEDS_GIBBS, .sweep = sweep};
