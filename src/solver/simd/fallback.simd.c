/* Rusanov's flux (f₁ + f₂ − λ δU)/2 on the faces beside marked nodes. See fallback.h. */
#include "solver/simd/fallback.h"
#include "solver/simd/dissipation.h"

VEC_INLINE vmask is_marked(const double *row, ptrdiff_t i)
{
    return row_get(row, ROW_MARKED_RHO, i) > 0;
}

/* In a closure the pairs that cross a face reach all of its nodes. */
static vmask stencil_is_marked(const face_row *faces, int reach, ptrdiff_t i)
{
    vmask any = is_marked(faces->stencil.row[0], i);
    for (int k = 1; k < 2 * reach; k++)
        any |= is_marked(faces->stencil.row[k], i);
    if (faces->slab)
        for (int n = faces->slab->closure.begin; n < faces->slab->closure.end; n++)
            any |= is_marked(faces->slab->row[n], i);
    return any;
}

/* Adds (f + signed_speed·U)/2 of a node. */
static void add_half(const double *row, int axis, ptrdiff_t i, vec signed_speed,
                     vec flux[ECF_VARIABLES])
{
    const vec normal = row_get(row, ROW_U + axis, i), p = row_get(row, ROW_P, i);
    const vec carried = 0.5 * (normal + signed_speed);
    flux[0] += carried * vselect(is_marked(row, i), row_get(row, ROW_MARKED_RHO, i),
                                 row_get(row, ROW_RHO, i));
    for (int v = 1; v < ECF_VARIABLES; v++)
        flux[v] += carried * row_get(row, ROW_MOMENTUM + v - 1, i);
    flux[1 + axis] += 0.5 * p;
    flux[4] += 0.5 * p * normal;
}

bool ECF_SIMD(ecf_find_fallback)(ecf_workspace *work, const face_row *faces)
{
    const int reach = work->layout->reach, axis = faces->stencil.axis;
    const double *const left = faces->stencil.row[reach - 1], *const right =
                                                                  faces->stencil.row[reach];
    double *const rusanov = ROW_OF(work->shock->rusanov.values);
    bool any = false;
    for (ptrdiff_t i = faces->begin; i < faces->end; i += ECF_LANES) {
        const vmask falls_back = stencil_is_marked(faces, reach, i);
        vstore(ROW_OF(work->shock->falls_back.values) + i, vwhere(falls_back, vset(1)));
        if (!vany(falls_back))
            continue;
        any = true;
        ECF_SIMD(ecf_sum_crossing_pairs)(work, faces, i, i + ECF_LANES, 0, rusanov);
        const vec lambda = signal_speed(left + i, right + i, axis);
        vec flux[ECF_VARIABLES] = {0};
        add_half(left, axis, i, lambda, flux);
        add_half(right, axis, i, -lambda, flux);
        for (int v = 0; v < ECF_VARIABLES; v++)
            row_put(rusanov, v, i,
                    work->per_spacing[faces->direction] * (flux[v] - row_get(rusanov, v, i)));
    }
    return any;
}
