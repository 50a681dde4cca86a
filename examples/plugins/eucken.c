/* A transport law that asks the gas for a property. The viscosity is that of a dilute gas, by the
 * corresponding states of Yoon and Thodos, and the conductivity follows by Eucken's rule:
 *
 *     μ ξ = 46.10 T_r^0.618 − 20.40 exp(−0.449 T_r) + 19.40 exp(−4.058 T_r) + 1
 *     κ = μ (cv + 9R/4)
 *
 * with T_r = T/Tc and ξ = 2173.4241e8 Tc^(1/6)/(√M pc^(2/3)), for M in g/mol and all else in SI.
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) eucken.c -o eucken.so -lm
 *     ecflux-verify --transport ./eucken.so
 */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_transport(const ecf_plugin_points *points, double *viscosity, double *conductivity)
{
    double p[ECF_PLUGIN_BATCH], e[ECF_PLUGIN_BATCH], s[ECF_PLUGIN_BATCH], cv[ECF_PLUGIN_BATCH];
    double dp_drho[ECF_PLUGIN_BATCH], dp_dT[ECF_PLUGIN_BATCH];
    const ecf_plugin_states states = {p, e, s, cv, dp_drho, dp_dT};
    points->evaluate(points->gas, points->n, points->rho, points->T, &states);

    const ecf_plugin_fluid *fluid = points->fluid;
    const double R = fluid->gas_constant, M = 8314.46261815324 / R;
    const double xi = 2173.4241e8 * pow(fluid->critical_temperature, 1.0 / 6) /
                      (sqrt(M) * pow(fluid->critical_pressure, 2.0 / 3));
    for (size_t i = 0; i < points->n; i++) {
        const double Tr = points->T[i] / fluid->critical_temperature;
        viscosity[i] =
            (46.10 * pow(Tr, 0.618) - 20.40 * exp(-0.449 * Tr) + 19.40 * exp(-4.058 * Tr) + 1) / xi;
        conductivity[i] = viscosity[i] * (cv[i] + 2.25 * R);
    }
}
