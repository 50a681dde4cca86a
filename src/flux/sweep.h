/* The loop into which every flux is inlined. Each pair is computed once, for both its nodes. */
#ifndef ECF_FLUX_SWEEP_H
#define ECF_FLUX_SWEEP_H

#include "flux/kernel.h"

typedef pair_flux flux_formula(const pair *p);

/* The five fields of a sweep, in the frame of the face. */
typedef struct {
    vec field[SWEEP_FIELDS];
} sweep_values;

VEC_INLINE sweep_values sweep_pair(const pair *p, flux_formula *formula, sweep_form form)
{
    const pair_flux flux = formula(p);
    const vec last = form == SWEEP_TOTAL_ENERGY ? flux.energy
                     : form == SWEEP_ENTROPY    ? entropy_flux(p, &flux)
                                                : flux.internal_energy;
    return (sweep_values){{flux.mass, flux.momentum[0], flux.momentum[1], flux.momentum[2], last}};
}

/* Inflow and outflow are both summed farthest first, so in a uniform flow they cancel exactly. */
VEC_INLINE sweep_values sweep_node(const sweep_job *job, pair *p, flux_formula *formula,
                                   bool along_x, sweep_form form)
{
    const ptrdiff_t i = p->index;
    sweep_values outflow = {0};
    for (int k = job->farthest; k >= job->nearest; k--) {
        const sweep_link *const link = &job->link[k];
        const double *const carried = link->carried;
        double *const carry = link->carry;
        p->right = link->right + i;
        p->half_weight = vset(link->half_weight);
        p->distance = k;
        const sweep_values flux = sweep_pair(p, formula, form);
#pragma GCC unroll 5
        for (int f = 0; f < SWEEP_FIELDS; f++) {
            outflow.field[f] += flux.field[f];
            row_put(carry, f, i, along_x ? flux.field[f] : row_get(carried, f, i) + flux.field[f]);
        }
    }
    return outflow;
}

VEC_INLINE void sweep_nodes(const sweep_job *job, pair p, flux_formula *formula, bool along_x,
                            sweep_form form)
{
    for (int d = 0; d < 3; d++)
        p.velocity[d] = ROW_U + (along_x ? d : (job->axis + d) % 3);
    const ptrdiff_t field[SWEEP_FIELDS] = {0, p.velocity[0], p.velocity[1], p.velocity[2], 4};
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        p.left = job->left + i;
        p.index = i;
        const sweep_values outflow = sweep_node(job, &p, formula, along_x, form);
#pragma GCC unroll 5
        for (int f = 0; f < SWEEP_FIELDS; f++)
            row_put(job->result, field[f], i,
                    along_x ? outflow.field[f]
                            : row_get(job->previous, field[f], i) +
                                  (row_get(job->inflow, f, i) - outflow.field[f]));
    }
}

_Static_assert(ROW_U == 1, "momentum has the same fields in a sweep as velocity in a row");

/* The usual form gets a loop for x and one for the other axes, with no test left inside. */
VEC_INLINE sweep_notes sweep_row(const flux_context *context, const sweep_job *job,
                                 flux_formula *formula, const void *extra)
{
    sweep_notes notes = {0};
    const pair p = {
        .context = context, .owned = job->owned, .switched = &notes.switched, .extra = extra};
    if (job->form != SWEEP_TOTAL_ENERGY)
        sweep_nodes(job, p, formula, job->axis == 0, job->form);
    else if (job->axis == 0)
        sweep_nodes(job, p, formula, true, SWEEP_TOTAL_ENERGY);
    else
        sweep_nodes(job, p, formula, false, SWEEP_TOTAL_ENERGY);
    return notes;
}

#endif
