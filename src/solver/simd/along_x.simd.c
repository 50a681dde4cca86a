/* A row's pairs along x cannot be walked, since a node's neighbours are in other lanes. Their
 * fluxes are swept into rows, and each node gathers its own from those. flux/kernel.h has the sums.
 */
#include "solver/simd/workspace.h"

/* Σ F_ρ velocity′ is kept as two sums in the same order, so that in a uniform flow they cancel. */
typedef struct {
    vec mass, energy, carried_in[3], carried_out[3];
    vec compression, push; /* −∇·u and −2∇p */
} gathered;

VEC_INLINE void gather_distance(const ecf_workspace *work, const double *pairs, const double *row,
                                ptrdiff_t k, ptrdiff_t i, gathered *sums)
{
    const pair_weight *const weight = &work->weight[0][k - 1];
    const vec in = row_get(pairs, PAIR_MASS, i - k), out = row_get(pairs, PAIR_MASS, i);
    sums->mass += in - out;
    sums->energy += row_get(pairs, PAIR_ENERGY, i - k) - row_get(pairs, PAIR_ENERGY, i);
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++) {
        sums->carried_in[d] = vfma(in, row_get(row, ROW_U + d, i - k), sums->carried_in[d]);
        sums->carried_out[d] = vfma(out, row_get(row, ROW_U + d, i + k), sums->carried_out[d]);
    }
    sums->compression = vfma(weight->half, row_get(row, ROW_U, i - k) - row_get(row, ROW_U, i + k),
                             sums->compression);
    sums->push =
        vfma(weight->whole, row_get(row, ROW_P, i - k) - row_get(row, ROW_P, i + k), sums->push);
}

VEC_INLINE void gather_pairs(const ecf_workspace *work, double *row, int reach)
{
    const double *const pairs = work->pairs;
    const vec work_factor = vset(work->spec->evolve == ECF_EVOLVE_ENTROPY ? 0 : 1);
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        gathered sums = {.mass = vset(-0.0), .energy = vset(-0.0)}; /* adding −0 costs nothing */
#pragma GCC unroll 4
        for (ptrdiff_t k = 1; k <= reach; k++)
            gather_distance(work, pairs + (k - 1) * PAIR_ROW_SIZE, row, k, i, &sums);
        const vec p = work_factor * row_get(row, ROW_P, i);
        row_put(row, SUM_MASS, i, sums.mass);
        row_put(row, SUM_FORCE, i, sums.carried_in[0] - sums.carried_out[0] + sums.push);
        row_put(row, SUM_FORCE + 1, i, sums.carried_in[1] - sums.carried_out[1]);
        row_put(row, SUM_FORCE + 2, i, sums.carried_in[2] - sums.carried_out[2]);
        row_put(row, SUM_ENERGY, i, vfma(p, sums.compression, sums.energy));
    }
}

static void gather_whole(const ecf_workspace *work, double *row)
{
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
            vec sum = vset(0);
            for (ptrdiff_t k = 1; k <= work->layout->reach; k++) {
                const double *const pairs = work->pairs + (k - 1) * PAIR_ROW_SIZE;
                sum += row_get(pairs, whole_field(v), i - k) - row_get(pairs, whole_field(v), i);
            }
            row_put(row, ROW_SUMS + v, i, sum);
        }
}

void ECF_SIMD(ecf_sum_along_x)(const ecf_workspace *work, double *row)
{
    const int reach = work->layout->reach;
    if (work->spec->flux->whole)
        gather_whole(work, row);
    else if (reach == 1)
        gather_pairs(work, row, 1);
    else if (reach == 2)
        gather_pairs(work, row, 2);
    else if (reach == 3)
        gather_pairs(work, row, 3);
    else
        gather_pairs(work, row, 4);
}
