/* The laws in which μ and κ are constants times one function of T. */
#include "transport/simple.h"
#include "thermo/simd/vec_exp.h"
#include "transport/simd/row.h"

bool ECF_SIMD(ecf_constant_row)(const ecf_transport *transport, const row_gas *gas,
                                const transport_request *request)
{
    (void)gas;
    const ecf_simple_law law = *(const ecf_simple_law *)transport->constants;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES)
        transport_put(request, i, vset(law.viscosity), vset(law.conductivity));
    return true;
}

/* Two passes, since the logarithm and the exponential in one make too long a chain to overlap. */
bool ECF_SIMD(ecf_power_row)(const ecf_transport *transport, const row_gas *gas,
                             const transport_request *request)
{
    (void)gas;
    const ecf_simple_law law = *(const ecf_simple_law *)transport->constants;
    const double per_T0 = 1 / law.temperature;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES)
        vstore(request->viscosity + i,
               law.exponent * vlog(per_T0 * row_get(request->row, ROW_T, i)));
    vmask valid = vset(0) == 0;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES) {
        const vec factor = vexp(vload(request->viscosity + i));
        valid &= transport_put(request, i, law.viscosity * factor, law.conductivity * factor);
    }
    return vall(valid);
}

/* f(T) = C T^(3/2)/(T + S), with C such that f(T₀) = 1 */
bool ECF_SIMD(ecf_sutherland_row)(const ecf_transport *transport, const row_gas *gas,
                                  const transport_request *request)
{
    (void)gas;
    const ecf_simple_law law = *(const ecf_simple_law *)transport->constants;
    const double T0 = law.temperature, S = law.sutherland_constant;
    const double C = (T0 + S) / (T0 * sqrt(T0));
    vmask valid = vset(0) == 0;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES) {
        const vec T = row_get(request->row, ROW_T, i), factor = C * T * vsqrt(T) / (T + S);
        valid &= transport_put(request, i, law.viscosity * factor, law.conductivity * factor);
    }
    return vall(valid);
}
