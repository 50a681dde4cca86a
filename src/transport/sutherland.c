/* μ/μ₀ = κ/κ₀ = (T/T₀)^(3/2) (T₀ + S)/(T + S) */
#include "transport/simple.h"

#include <math.h>

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    (void)rho;
    const ecf_simple_law *const law = transport->constants;
    const double T0 = law->temperature, S = law->sutherland_constant;
    for (size_t i = 0; i < n; i++) {
        const double factor = pow(T[i] / T0, 1.5) * (T0 + S) / (T[i] + S);
        viscosity[i] = law->viscosity * factor;
        conductivity[i] = law->conductivity * factor;
    }
}

const ecf_transport_law ecf_sutherland_law = {
    .name = "sutherland",
    .summary = "both follow Sutherland's law for a dilute gas",
    .takes = ECF_TRANSPORT_TAKES_VALUES | ECF_TRANSPORT_TAKES_SUTHERLAND_CONSTANT,
    .size = sizeof(ecf_simple_law),
    .prepare = ecf_simple_law_prepare,
    .evaluate = evaluate,
};
