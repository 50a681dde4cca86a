/* Liquid water as a stiffened gas, p = (γ − 1) ρ cv T − p∞. It has no critical point, and around
 * the scales that it gives in place of one its pressure is negative. */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid)
{
    fluid->gas_constant = 461.5;
    fluid->critical_temperature = 300;
    fluid->critical_pressure = 1e8;
    fluid->critical_density = 1000;
}

void ecf_plugin_properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                           const double *T, double *p, double *e, double *s)
{
    (void)fluid;
    const double cv = 1816, R = 1.35 * cv, p_infinity = 1e9, binding_energy = -1.167e6;
    for (size_t i = 0; i < n; i++) {
        p[i] = rho[i] * R * T[i] - p_infinity;
        e[i] = cv * T[i] + p_infinity / rho[i] + binding_energy;
        s[i] = cv * log(T[i]) - R * log(rho[i]);
    }
}
