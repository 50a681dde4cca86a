/* A fluid's published correlations: see reference/correlation.h. */
#include "base/error.h"
#include "thermo/fluid.h"
#include "transport/dilute.h"
#include "transport/reference/plan.h"
#include "transport/transport.h"

#include <stdlib.h>

static ecf_status find_correlation(const ecf_fluid *fluid, ecf_correlation *correlation,
                                   ecf_error *error)
{
    const ecf_correlation *const built_in = ecf_correlation_find(fluid->formula);
    if (built_in)
        *correlation = *built_in;
    else
        ECF_TRY(ecf_correlation_parse(fluid, correlation, error));
    if (ecf_fluid_has_reference(fluid))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "its correlations need its reference equation of state");
}

static ecf_status prepare(ecf_transport *transport, const ecf_transport_spec *spec,
                          ecf_error *error)
{
    (void)spec;
    const ecf_gas *const gas = transport->gas;
    ecf_correlation_law *const law = transport->constants;
    if (find_correlation(&gas->data, &law->correlation, error) != ECF_OK) {
        ecf_error_prepend(error, "the fluid '%s' has no reference transport: ", gas->fluid);
        ecf_error_append(error, ". The law 'chung' serves any fluid");
        return ECF_INVALID;
    }
    ecf_correlation_plan_make(&law->correlation, gas, &law->plan);
    if (law->correlation.conductivity.own == ECF_CONDUCTIVITY_METHANE)
        ECF_TRY(ecf_dilute_plan_create(&gas->data, &law->ideal, error));
    return gas->reference ? ECF_OK
                          : ecf_reference_gas_create(&gas->data, 0, &law->own_reference, error);
}

static void release(void *constants)
{
    ecf_correlation_law *const law = constants;
    ecf_gas_free(law->own_reference);
    free(law->ideal);
}

static void evaluate(const ecf_transport *transport, size_t n, const double *rho, const double *T,
                     double *viscosity, double *conductivity)
{
    const ecf_gas *const gas = transport->gas;
    const ecf_correlation_law *const law = transport->constants;
    const ecf_crossover *const crossover = &law->correlation.conductivity.crossover;
    double p[ECF_BATCH_MAX], e[ECF_BATCH_MAX], s[ECF_BATCH_MAX], cv[ECF_BATCH_MAX];
    double dp_drho[ECF_BATCH_MAX], dp_dT[ECF_BATCH_MAX], far_dp_drho[ECF_BATCH_MAX] = {0};
    if (crossover->R_D > 0) {
        double T_far[ECF_BATCH_MAX];
        for (size_t i = 0; i < ECF_BATCH_MAX; i++)
            T_far[i] = crossover->T_far;
        gas->evaluate(gas, n, rho, T_far, &(ecf_properties){p, e, s, cv, far_dp_drho, dp_dT});
    }
    gas->evaluate(gas, n, rho, T, &(ecf_properties){p, e, s, cv, dp_drho, dp_dT});
    for (size_t i = 0; i < n; i++) {
        const ecf_correlation_state at = {
            .gas = {rho[i], T[i], p[i], e[i], s[i], cv[i], dp_drho[i], dp_dT[i]},
            .gas_constant = gas->gas_constant,
            .far_dp_drho = far_dp_drho[i],
            .reference = law->own_reference ? law->own_reference : gas};
        ecf_correlation_evaluate(&law->correlation, &at, &viscosity[i], &conductivity[i]);
        viscosity[i] *= transport->scale;
        conductivity[i] *= transport->scale;
    }
}

const ecf_transport_law ecf_reference_law = {
    .name = "reference",
    .summary = "the fluid's published correlations, with their critical enhancement",
    .diverges = true,
    .size = sizeof(ecf_correlation_law),
    .prepare = prepare,
    .evaluate = evaluate,
    .release = release,
};
