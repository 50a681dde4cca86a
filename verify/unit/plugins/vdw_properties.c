/* A van der Waals gas with cv = 5R/2, given as a flow solver has it: p, e and s alone. */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid)
{
    fluid->max_density =
        8 * fluid->critical_pressure / (fluid->gas_constant * fluid->critical_temperature);
}

void ecf_plugin_properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                           const double *T, double *p, double *e, double *s)
{
    const double R = fluid->gas_constant, b = 1 / fluid->max_density;
    const double a = 27 * fluid->critical_pressure * b * b;
    for (size_t i = 0; i < n; i++) {
        const double repulsion = rho[i] * R * T[i] / (1 - b * rho[i]);
        p[i] = repulsion - a * rho[i] * rho[i];
        e[i] = 2.5 * R * T[i] - a * rho[i];
        s[i] = R * (3.5 * log(T[i]) - log(repulsion / 1e5));
    }
}
