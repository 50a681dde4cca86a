/* μ = μ₀ and κ = κ₀ */
#include "transport/simple.h"

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    (void)rho;
    (void)T;
    const ecf_simple_law *const law = transport->constants;
    for (size_t i = 0; i < n; i++) {
        viscosity[i] = law->viscosity;
        conductivity[i] = law->conductivity;
    }
}

const ecf_transport_law ecf_constant_law = {
    .name = "constant",
    .summary = "the same viscosity and conductivity at every state",
    .takes = ECF_TRANSPORT_TAKES_VALUES,
    .size = sizeof(ecf_simple_law),
    .prepare = ecf_simple_law_prepare,
    .evaluate = evaluate,
};
