/* A row's rate from the fluxes of its pairs. With the weighted F_ρ and F_ρe of each pair at hand,
 * the shared parts of the flux sum in closed form. Over a node's pairs, outgoing less incoming, and
 * with ′ marking the node at the other end:
 *
 *     M = Σ F_ρ        S = Σ F_ρ velocity′        ∇p and ∇·u are central differences
 *
 *     R_ρ = −M
 *     R_ρu = −(M velocity + S)/2 − ∇p
 *     R_ρE = −Σ F_ρe − velocity·S/2 − velocity·∇p − p ∇·u
 */
#include "solver/simd/workspace.h"

/* S is kept as two sums in the same order, so that in a uniform flow they cancel exactly. */
typedef struct {
    vec mass, energy, divergence;
    vec carried_out[3], carried_in[3];
} node_sums;

/* Returns this axis's component of ∇p. */
VEC_INLINE vec add_axis(const stencil_link *links, const double *row, int reach, int axis,
                        ptrdiff_t i, node_sums *sums)
{
    vec gradient = vset(0);
#pragma GCC unroll 1 /* unrolled, the pointers and sums spill to the stack */
    for (int k = 0; k < reach; k++) {
        stencil_link link = links[k];
        if (axis == 0) /* the same rows, but at offsets that the compiler can see */
            link = (stencil_link){row + k + 1, row - k - 1, link.outflow, link.outflow - k - 1,
                                  link.half_weight};
        const vec out = row_get(link.outflow, PAIR_MASS, i),
                  in = row_get(link.inflow, PAIR_MASS, i);
        sums->mass += out - in;
        sums->energy +=
            row_get(link.outflow, PAIR_ENERGY, i) - row_get(link.inflow, PAIR_ENERGY, i);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            const vec ahead = row_get(link.ahead, ROW_U + d, i);
            const vec behind = row_get(link.behind, ROW_U + d, i);
            sums->carried_out[d] = vfma(out, ahead, sums->carried_out[d]);
            sums->carried_in[d] = vfma(in, behind, sums->carried_in[d]);
            if (d == axis)
                sums->divergence = vfma(vset(link.half_weight), ahead - behind, sums->divergence);
        }
        gradient = vfma(vset(link.half_weight),
                        row_get(link.ahead, ROW_P, i) - row_get(link.behind, ROW_P, i), gradient);
    }
    return gradient;
}

VEC_INLINE void assemble_nodes(ecf_workspace *work, const double *row, int dims, int reach)
{
    double *const rate = ROW_OF(work->rate.values);
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    const ptrdiff_t end = work->narrow.end;
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        node_sums sums = {0};
        vec gradient[3];
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++)
            gradient[d] = d < dims ? add_axis(work->link[d], row, reach, d, i, &sums) : vset(0);

        vec energy = vfma(row_get(row, ROW_P, i), sums.divergence, sums.energy);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++) {
            const vec u = row_get(row, ROW_U + d, i);
            const vec force =
                vfma(vset(0.5), sums.carried_out[d] - sums.carried_in[d], gradient[d]);
            row_put(rate, 1 + d, i, -vfma(0.5 * sums.mass, u, force));
            energy = vfma(u, force, energy);
        }
        row_put(rate, 0, i, -sums.mass);
        row_put(rate, 4, i, entropy_form ? -sums.energy : -energy);
    }
}

/* A whole flux has no shared parts. */
static void assemble_whole(ecf_workspace *work)
{
    static const int held_in[ECF_VARIABLES] = {PAIR_MASS, PAIR_MOMENTUM, PAIR_MOMENTUM + 1,
                                               PAIR_MOMENTUM + 2, PAIR_ENERGY};
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
            vec rate = vset(0);
            for (int d = 0; d < work->layout->dims; d++)
                for (int k = 0; k < work->layout->reach; k++)
                    rate += row_get(work->link[d][k].inflow, held_in[v], i) -
                            row_get(work->link[d][k].outflow, held_in[v], i);
            row_put(ROW_OF(work->rate.values), v, i, rate);
        }
}

VEC_INLINE void assemble_at_reach(ecf_workspace *work, const double *row, int reach)
{
    if (work->layout->dims == 3)
        assemble_nodes(work, row, 3, reach);
    else if (work->layout->dims == 2)
        assemble_nodes(work, row, 2, reach);
    else
        assemble_nodes(work, row, 1, reach);
}

void ECF_SIMD(ecf_assemble_row)(ecf_workspace *work, const double *row)
{
    const int reach = work->layout->reach;
    if (work->spec->flux->whole)
        assemble_whole(work);
    else if (reach == 1)
        assemble_at_reach(work, row, 1);
    else if (reach == 2)
        assemble_at_reach(work, row, 2);
    else if (reach == 3)
        assemble_at_reach(work, row, 3);
    else
        assemble_at_reach(work, row, 4);
}
