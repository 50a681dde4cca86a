/* The transport law that the settings describe. */
#include "transport/transport.h"

#include "settings/keys.h"
#include "settings/setup.h"

static ecf_status refuse_stray_keys(const ecf_settings *settings, const ecf_transport_law *law,
                                    ecf_error *error)
{
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++) {
        if (key->group != ECF_KEYS_TRANSPORT || key->kind == ECF_KEY_PLUGIN ||
            !ecf_settings_has(settings, key->name))
            continue;
        if (!law)
            return ECF_FAIL(error, ECF_INVALID,
                            "%s has no effect without a transport law: add one, such as "
                            "--transport %s",
                            key->name,
                            key->law_takes == ECF_TRANSPORT_TAKES_VALUES ? "constant" : "chung");
        if (key->law_takes & ~law->takes)
            return ECF_FAIL(error, ECF_INVALID, "the transport law '%.200s' takes no %s",
                            settings->transport, key->name);
    }
    return ECF_OK;
}

/* The factor by which the spec's viscosity falls short of the Reynolds number. */
static ecf_status factor_for(double reynolds, const ecf_transport_spec *spec, const ecf_gas *gas,
                             const ecf_flow_scales *scales, double *factor, ecf_error *error)
{
    if (!scales || !(scales->length > 0))
        return ECF_FAIL(error, ECF_INVALID,
                        "reynolds needs the speed and the length of a case: give transport-scale");
    ecf_transport *unscaled;
    ECF_TRY(ecf_transport_create(spec, gas, &unscaled, error));
    const ecf_state *const typical = &scales->state;
    double viscosity, conductivity;
    const ecf_status status =
        ecf_transport_point(unscaled, typical->rho, typical->T, &viscosity, &conductivity, error);
    ecf_transport_free(unscaled);
    *factor = typical->rho * scales->speed * scales->length / (reynolds * viscosity);
    return status;
}

ecf_status ecf_settings_create_transport(const ecf_settings *settings, const ecf_gas *gas,
                                         const ecf_flow_scales *scales, ecf_transport **transport,
                                         ecf_error *error)
{
    *transport = NULL;
    const ecf_transport_law *const law = ecf_transport_law_find(settings->transport);
    ECF_TRY(refuse_stray_keys(settings, law, error));
    if (!law)
        return ECF_OK;
    ecf_transport_spec spec = {.name = settings->transport,
                               .scale = settings->transport_scale,
                               .bulk_viscosity = settings->bulk_viscosity,
                               .viscosity = settings->viscosity,
                               .conductivity = settings->conductivity,
                               .prandtl = settings->prandtl,
                               .cp = scales && settings->prandtl > 0 ? scales->state.cp : 0,
                               .temperature = settings->transport_temperature,
                               .exponent = settings->viscosity_exponent,
                               .sutherland_constant = settings->sutherland_constant,
                               .dipole_moment = settings->dipole_moment,
                               .association_factor = settings->association_factor};
    if (settings->reynolds > 0) {
        /* With no viscosity to scale, it gives the viscosity itself, and scales nothing else. */
        const bool gives_viscosity =
            (law->takes & ECF_TRANSPORT_TAKES_VALUES) && spec.viscosity == 0;
        if (gives_viscosity)
            spec.viscosity = 1;
        double factor;
        ECF_TRY(factor_for(settings->reynolds, &spec, gas, scales, &factor, error));
        *(gives_viscosity ? &spec.viscosity : &spec.scale) = factor;
    }
    return ecf_transport_create(&spec, gas, transport, error);
}
