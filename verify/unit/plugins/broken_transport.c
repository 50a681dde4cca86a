/* A power law with one fault, chosen by -DFAULT_name. */
#include <ecflux_plugin.h>

#include <math.h>

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_transport(const ecf_plugin_points *points, double *viscosity, double *conductivity)
{
    for (size_t i = 0; i < points->n; i++) {
        double T = points->T[i];
#ifdef FAULT_first_entry
        T = points->T[0];
#endif
        viscosity[i] = 1.8e-5 * pow(T / 273.15, 0.7);
#ifdef FAULT_negative
        viscosity[i] *= 1 - 0.6 * points->rho[i] / points->fluid->critical_density;
#endif
#ifdef FAULT_unset
        if (T < 2 * points->fluid->critical_temperature)
            continue;
#endif
        conductivity[i] = 1500 * viscosity[i];
    }
#ifdef FAULT_shared
    static volatile double ratio[ECF_PLUGIN_BATCH];
    for (size_t i = 0; i < points->n; i++)
        ratio[i] = 1500 * pow(points->T[i] / 273.15, 0.1);
    for (size_t i = 0; i < points->n; i++)
        conductivity[i] = ratio[i] * viscosity[i];
#endif
}
