/* Entropy-stable dissipation: a flux on each face between neighbours. docs/method.md derives it. */
#ifndef ECF_SOLVER_SIMD_DISSIPATION_H
#define ECF_SOLVER_SIMD_DISSIPATION_H

#include "solver/simd/term.h"

/* The fields that a row of nodes gains. */
enum {
    ROW_MOMENTUM = ROW_END, /* along x, y and z */
    ROW_TOTAL_ENERGY = ROW_MOMENTUM + 3,
    ROW_W_MASS,  /* ∂(ρs)/∂ρ = β|u|²/2 − G */
    ROW_DAMPING, /* the five rates that the node's faces give it */
    ROW_DAMPED_END = ROW_DAMPING + ECF_VARIABLES,
    ROW_MARKED_RHO = ROW_DAMPED_END, /* with `shock`: as MARKED_RHO in fallback.h */
    ROW_SHOCKED_END
};

/* c_L Δ^(2L−1), as weights of the differences across the face, from the nearest pair out. */
VEC_INLINE double upwind_weight(int reach, int width)
{
    static const double weight[REACH_MAX][REACH_MAX] = {
        {1},
        {3.0 / 6, -1.0 / 6},
        {10.0 / 30, -5.0 / 30, 1.0 / 30},
        {35.0 / 140, -21.0 / 140, 7.0 / 140, -1.0 / 140},
    };
    return weight[reach - 1][width];
}

/* The difference between the nodes that lie `width` + 1/2 spacings ahead of the face and behind it.
 */
VEC_INLINE vec across(const row_stencil *face, int reach, int width, ptrdiff_t field, ptrdiff_t i)
{
    return row_get(face->row[reach + width], field, i) -
           row_get(face->row[reach - 1 - width], field, i);
}

/* The jump of the upwind reconstruction of order 2L − 1. */
VEC_INLINE vec upwind_jump(const row_stencil *face, int reach, ptrdiff_t field, ptrdiff_t i)
{
    vec sum = upwind_weight(reach, 0) * across(face, reach, 0, field, i);
#pragma GCC unroll 3
    for (int width = 1; width < reach; width++)
        sum = vfma(vset(upwind_weight(reach, width)), across(face, reach, width, field, i), sum);
    return sum;
}

/* λ, the greater |u| + c of a face's two nodes. */
VEC_INLINE vec signal_speed(const double *left, const double *right, int axis)
{
    return vmax(vabs(row_get(left, ROW_U + axis, 0)) + row_get(left, ROW_C, 0),
                vabs(row_get(right, ROW_U + axis, 0)) + row_get(right, ROW_C, 0));
}

/* A row of faces. Inside a closure it also says where in the slab it lies, since the pairs that
 * span it are then not the interior's. */
typedef struct {
    row_stencil stencil;      /* past the grid, it repeats the last row */
    int direction;            /* in the grid, which in a slab need not be the stencil's axis */
    ptrdiff_t begin, end;     /* the lanes */
    const closure_slab *slab; /* or NULL */
    int behind;               /* the slab's row behind the faces */
} face_row;

/* Both are for `shock`, and return false if no face is concerned. For every vector that has a θ >
 * 0, the first leaves in work->scratch X, the high-order flux less the two-point one. The rest of
 * what they find is in work->shock. */
bool ECF_SIMD(ecf_sense_shocks)(ecf_workspace *work, const face_row *faces);
bool ECF_SIMD(ecf_find_fallback)(ecf_workspace *work, const face_row *faces);

/* Σ 2Q F over the pairs that cross the faces begin <= i < end, less `own` times F of each face's
 * two nodes. */
void ECF_SIMD(ecf_sum_crossing_pairs)(ecf_workspace *work, const face_row *faces, ptrdiff_t begin,
                                      ptrdiff_t end, double own, double *sum);

#endif
