/* μ and κ along a row of nodes, for the solver. No lane's result depends on another. */
#ifndef ECF_TRANSPORT_SIMD_ROW_H
#define ECF_TRANSPORT_SIMD_ROW_H

#include "thermo/simd/row.h"
#include "transport/table.h"
#include "transport/transport.h"

/* Nodes begin <= i < end, both multiples of the vector length. Outputs are indexed as the row. */
typedef struct {
    const double *row; /* completed: ROW_RHO, ROW_T and ROW_BETA are read */
    ptrdiff_t begin, end;
    double *viscosity, *conductivity; /* out */
    double *cv;                       /* out, or NULL */
} transport_request;

/* Returns whether every μ and κ is positive and finite. At a node that fails, ecf_transport_point
 * gives a message. */
bool ECF_SIMD(ecf_transport_row)(const ecf_transport *transport, const row_gas *gas,
                                 const transport_request *request);

/* ---- For the kernels ------------------------------------------------------------------------- */

/* Fills μ and κ, and returns as above. */
typedef bool transport_kernel(const ecf_transport *transport, const row_gas *gas,
                              const transport_request *request);

#define TRANSPORT_DECLARE(law, kernel) transport_kernel ECF_SIMD(ecf_##kernel##_row);
ECF_TRANSPORT_LAWS(TRANSPORT_DECLARE)
TRANSPORT_DECLARE(plugin, batched)

VEC_INLINE vmask transport_is_valid(vec viscosity, vec conductivity)
{
    return (vmin(viscosity, conductivity) > 0) & (viscosity + conductivity < INFINITY);
}

/* Stores both, and returns the lanes in which they are valid. */
VEC_INLINE vmask transport_put(const transport_request *request, ptrdiff_t i, vec viscosity,
                               vec conductivity)
{
    vstore(request->viscosity + i, viscosity);
    vstore(request->conductivity + i, conductivity);
    return transport_is_valid(viscosity, conductivity);
}

#endif
