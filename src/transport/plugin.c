/* A user's law, from the function ecf_plugin_transport of a shared object. */
#include "base/plugin.h"
#include "base/error.h"
#include "thermo/custom.h"
#include "transport/transport.h"

typedef void transport_fn(const ecf_plugin_points *points, double *viscosity, double *conductivity);

typedef struct {
    void *library;
    transport_fn *transport;
    ecf_plugin_fluid fluid;
} plugin_law;

static void evaluate_gas(const void *gas, size_t n, const double *rho, const double *T,
                         const ecf_plugin_states *out)
{
    ecf_gas_evaluate(gas, n, rho, T,
                     &(ecf_properties){out->p, out->e, out->s, out->cv, out->dp_drho, out->dp_dT});
}

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    const plugin_law *const law = transport->constants;
    const ecf_plugin_points points = {n, rho, T, &law->fluid, transport->gas, evaluate_gas};
    ecf_fill_nan(n, viscosity);
    ecf_fill_nan(n, conductivity);
    law->transport(&points, viscosity, conductivity);
    for (size_t i = 0; i < n; i++) {
        viscosity[i] *= transport->scale;
        conductivity[i] *= transport->scale;
    }
}

static ecf_status load(plugin_law *law, const char *path, ecf_error *error)
{
    void *library;
    ECF_TRY(ecf_plugin_open(path, &library, error));
    law->library = library;
    law->transport = (transport_fn *)ecf_plugin_find(library, "ecf_plugin_transport");
    if (law->transport)
        return ECF_OK;
    return ECF_FAIL(
        error, ECF_INVALID,
        "missing symbol: a transport law defines ecf_plugin_transport. In C or C++ "
        "include ecflux_plugin.h and do not make it static; in Fortran give it bind(c)");
}

static ecf_status prepare(ecf_transport *transport, const ecf_transport_spec *spec,
                          ecf_error *error)
{
    const ecf_gas *const gas = transport->gas;
    plugin_law *const law = transport->constants;
    law->fluid = (ecf_plugin_fluid){.gas_constant = gas->gas_constant,
                                    .critical_temperature = gas->critical_temperature,
                                    .critical_pressure = gas->critical_pressure,
                                    .critical_density = gas->critical_density,
                                    .acentric_factor = gas->data.acentric_factor,
                                    .max_density = gas->max_density};
    const ecf_status status = load(law, spec->name, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "plug-in '%.400s': ", spec->name);
    return status;
}

static void release(void *constants)
{
    const plugin_law *const law = constants;
    if (law->library)
        ecf_plugin_close(law->library);
}

const ecf_transport_law ecf_plugin_law = {
    .name = "plug-in",
    .size = sizeof(plugin_law),
    .prepare = prepare,
    .evaluate = evaluate,
    .release = release,
};
