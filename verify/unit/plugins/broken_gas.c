/* A perfect gas, with the one fault that -DFAULT_name selects. */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

#ifdef FAULT_bad_fluid
void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid)
{
    fluid->critical_temperature = 0;
}
#endif

void ecf_plugin_properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                           const double *T, double *p, double *e, double *s)
{
    const double R = fluid->gas_constant;
    for (size_t i = 0; i < n; i++) {
        p[i] = rho[i] * R * T[i];
        e[i] = 2.5 * R * T[i];
        s[i] = R * (2.5 * log(T[i]) - log(rho[i]));
#if defined(FAULT_nan)
        s[i] = NAN;
#elif defined(FAULT_nan_when_hot)
        e[i] = T[i] > 300 ? NAN : e[i];
#elif defined(FAULT_jump)
        e[i] += T[i] > 300 ? 5000 : 0;
#elif defined(FAULT_wrong_entropy)
        s[i] += 0.01 * R * log(T[i]);
#endif
    }
}
