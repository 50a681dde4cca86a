/* μ/μ₀ = κ/κ₀ = (T/T₀)ⁿ */
#include "transport/simple.h"

#include <math.h>

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    (void)rho;
    const ecf_simple_law *const law = transport->constants;
    for (size_t i = 0; i < n; i++) {
        const double factor = pow(T[i] / law->temperature, law->exponent);
        viscosity[i] = law->viscosity * factor;
        conductivity[i] = law->conductivity * factor;
    }
}

const ecf_transport_law ecf_power_law = {
    .name = "power",
    .summary = "both grow as a power of T",
    .takes = ECF_TRANSPORT_TAKES_VALUES | ECF_TRANSPORT_TAKES_EXPONENT,
    .size = sizeof(ecf_simple_law),
    .prepare = ecf_simple_law_prepare,
    .evaluate = evaluate,
};
