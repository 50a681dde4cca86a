#include "transport/simd/row.h"
#include "verify/gates/transport/measures.h"

/* The nodes before and after the states repeat the nearest. */
static void run(const ecf_transport *law, const ecf_point *states, size_t count, size_t first,
                ecf_row_values *values)
{
    NODE_STORAGE(storage);
    double *const row = NODES_OF(storage), out[3][ROW_WIDTH];
    const ptrdiff_t begin = (ptrdiff_t)first / ECF_LANES * ECF_LANES;
    const ptrdiff_t end = vround_up((ptrdiff_t)(first + count));
    for (ptrdiff_t i = begin; i < end; i++) {
        const size_t past = (size_t)i < first ? 0 : (size_t)i - first;
        const ecf_point *const at = &states[past < count ? past : count - 1];
        row[ROW_RHO * ROW_PITCH + i] = at->rho;
        row[ROW_T * ROW_PITCH + i] = at->T;
        row[ROW_BETA * ROW_PITCH + i] = 1 / at->T;
    }
    row_gas gas;
    row_gas_prepare(&gas, law->gas);
    values->valid = ECF_SIMD(ecf_transport_row)(
        law, &gas, &(transport_request){row, begin, end, out[0], out[1], out[2]});
    memcpy(values->viscosity, out[0] + first, count * sizeof(double));
    memcpy(values->conductivity, out[1] + first, count * sizeof(double));
    memcpy(values->cv, out[2] + first, count * sizeof(double));
}

const ecf_row_probe ECF_SIMD(ecf_transport_probe) = {run};
