/* What the kernels of the dense-fluid laws share. They cut a row into batches, and make several
 * short passes over each: exponentials that are independent then overlap, and nothing spills. */
#ifndef ECF_TRANSPORT_SIMD_BATCH_H
#define ECF_TRANSPORT_SIMD_BATCH_H

#include "thermo/reference/plan.h"
#include "thermo/simd/vec_exp.h"
#include "transport/simd/row.h"

enum {
    BATCH_VECTORS = ECF_BATCH_MAX / ECF_LANES
};

/* One value for each node of a batch. */
typedef vec batch_field[BATCH_VECTORS];

typedef struct {
    const row_gas *gas;
    const transport_request *request;
    ptrdiff_t first; /* node */
    int width;       /* in vectors */
} batch;

VEC_INLINE batch batch_at(const row_gas *gas, const transport_request *request, ptrdiff_t first)
{
    const ptrdiff_t nodes = row_batch_end(first, request->end) - first;
    return (batch){gas, request, first, (int)(nodes / ECF_LANES)};
}

VEC_INLINE size_t batch_size(const batch *b)
{
    return (size_t)b->width * ECF_LANES;
}

VEC_INLINE ptrdiff_t batch_node(const batch *b, int v)
{
    return b->first + (ptrdiff_t)v * ECF_LANES;
}

VEC_INLINE const double *batch_values(const batch *b, row_field field)
{
    return b->request->row + field * ROW_PITCH + b->first;
}

VEC_INLINE vec batch_get(const batch *b, row_field field, int v)
{
    return row_get(b->request->row, field, batch_node(b, v));
}

typedef struct {
    batch_field p, cv, dp_drho, dp_dT;
} batch_slopes;

/* Of the batch's own gas, and of any other. */
void ECF_SIMD(ecf_batch_slopes)(const batch *b, batch_slopes *slopes);
void ECF_SIMD(ecf_batch_slopes_of)(const ecf_gas *gas, const batch *b, batch_slopes *slopes);

/* From ecf_dilute_plan_create. */
void ECF_SIMD(ecf_batch_ideal_cv)(const ecf_reference_plan *ideal, const batch *b, batch_field cv);

/* As ecf_collision_integral, from T* and its logarithm. */
VEC_INLINE vec collision_integral(vec T_star, vec log_T_star)
{
    return vfma(vset(1.16145), vexp(-0.14874 * log_T_star),
                vfma(vset(0.52487), vexp(-0.77320 * T_star), 2.16178 * vexp(-2.43787 * T_star)));
}

#endif
