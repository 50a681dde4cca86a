#include "verify/gates/instruments/laws.h"

#include <math.h>
#include <string.h>

#define BULK_SHARE 0.6 /* of μ */
#define PRANDTL 0.7

/* ---- The gates' own laws --------------------------------------------------------------------- */

/* They read only ρ, which is the same to the last bit in a solver and its twin. */
typedef struct {
    ecf_transport transport;
    double rho, viscosity, conductivity;
} own_law;

static void evaluate_rough(const ecf_transport *transport, size_t n, const double *rho,
                           const double *T, double *viscosity, double *conductivity)
{
    (void)T;
    const own_law *const law = transport->constants;
    for (size_t i = 0; i < n; i++) {
        viscosity[i] = law->viscosity * exp(2 * sin(100 * rho[i] / law->rho));
        conductivity[i] = law->conductivity * exp(2 * sin(137 * rho[i] / law->rho));
    }
}

static void evaluate_spike(const ecf_transport *transport, size_t n, const double *rho,
                           const double *T, double *viscosity, double *conductivity)
{
    (void)T;
    const own_law *const law = transport->constants;
    for (size_t i = 0; i < n; i++) {
        const double share = rho[i] == law->rho ? 1 : 1e-30;
        viscosity[i] = share * law->viscosity;
        conductivity[i] = share * law->conductivity;
    }
}

static ecf_status make_own(ecf_check *check, own_law wanted, const ecf_transport **law,
                           ecf_error *error)
{
    own_law *const made = ecf_check_allocate(check, 1, sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    *made = wanted;
    made->transport.gas = check->gas;
    made->transport.scale = 1;
    made->transport.constants = made;
    while (ecf_transport_law_at(made->transport.index))
        made->transport.index++;
    *law = &made->transport;
    return ECF_OK;
}

ecf_status ecf_check_make_spike(ecf_check *check, double rho, double viscosity, double conductivity,
                                const ecf_transport **law, ecf_error *error)
{
    static const ecf_transport_law spike = {.name = "spike", .evaluate = evaluate_spike};
    return make_own(check,
                    (own_law){{.name = "spike", .law = &spike}, rho, viscosity, conductivity}, law,
                    error);
}

static ecf_status make_rough(ecf_check *check, const ecf_state *state, double viscosity,
                             const ecf_transport **law, ecf_error *error)
{
    static const ecf_transport_law rough = {.name = "rough", .evaluate = evaluate_rough};
    const own_law wanted = {
        {.name = "rough", .law = &rough, .bulk_viscosity = BULK_SHARE * viscosity},
        state->rho,
        viscosity,
        viscosity * state->cp / PRANDTL};
    return make_own(check, wanted, law, error);
}

/* ---- Named laws ------------------------------------------------------------------------------ */

static void release_law(void *law)
{
    ecf_transport_free(law);
}

ecf_status ecf_check_own_law(ecf_check *check, ecf_transport *law, ecf_error *error)
{
    return ecf_check_own(check, law, release_law, error);
}

ecf_status ecf_check_create_law(ecf_check *check, const ecf_transport_spec *spec,
                                const ecf_transport **law, ecf_error *error)
{
    ecf_transport *made;
    ECF_TRY(ecf_transport_create(spec, check->gas, &made, error));
    *law = made;
    return ecf_check_own_law(check, made, error);
}

ecf_status ecf_check_scaled_law(ecf_check *check, const char *name, const ecf_state *state,
                                double viscosity, const ecf_transport **law, ecf_error *error)
{
    ecf_transport_spec spec = {.name = strcmp(name, "variant") == 0 ? check->variant : name};
    if (check->users_transport)
        spec.name = check->users_transport;
    else if (strcmp(spec.name, "rough") == 0)
        return make_rough(check, state, viscosity, law, error);
    const ecf_transport_law *const named = ecf_transport_law_find(spec.name);
    if (named && (named->takes & ECF_TRANSPORT_TAKES_VALUES)) {
        spec.viscosity = 1;
        spec.conductivity = state->cp / PRANDTL;
        spec.temperature = state->T;
    }
    double unscaled, conductivity;
    ECF_TRY(ecf_check_create_law(check, &spec, law, error));
    ECF_TRY(ecf_transport_point(*law, state->rho, state->T, &unscaled, &conductivity, error));
    spec.scale = viscosity / unscaled;
    spec.bulk_viscosity = BULK_SHARE * unscaled;
    return ecf_check_create_law(check, &spec, law, error);
}
