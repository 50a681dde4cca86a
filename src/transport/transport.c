#include "transport/transport.h"

#include "base/error.h"
#include "base/plugin.h"
#include "transport/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define DECLARE(law, kernel) extern const ecf_transport_law ecf_##law##_law;
#define LIST(law, kernel) &ecf_##law##_law,

ECF_TRANSPORT_LAWS(DECLARE)
extern const ecf_transport_law ecf_plugin_law;

static const ecf_transport_law *const laws[] = {ECF_TRANSPORT_LAWS(LIST)};

const ecf_transport_law *ecf_transport_law_at(size_t index)
{
    return index < ECF_COUNT(laws) ? laws[index] : NULL;
}

static size_t index_of(const char *name)
{
    size_t index = 0;
    while (index < ECF_COUNT(laws) && strcasecmp(name, laws[index]->name) != 0)
        index++;
    return index;
}

const ecf_transport_law *ecf_transport_law_find(const char *name)
{
    return ecf_names_plugin(name) ? &ecf_plugin_law : ecf_transport_law_at(index_of(name));
}

/* ---- Creating -------------------------------------------------------------------------------- */

static ecf_status refuse_name(const char *name, ecf_error *error)
{
    ecf_error_set(error, "unknown transport law '%.200s'; known: " ECF_NO_TRANSPORT ", ", name);
    for (size_t i = 0; i < ECF_COUNT(laws); i++)
        ecf_error_append(error, "%s, ", laws[i]->name);
    ecf_error_append(error, "or the path of a plug-in");
    return ECF_INVALID;
}

/* Refuses a number that is out of range, or that the law would pass over. `law` may be NULL. */
static ecf_status check_numbers(const ecf_transport_spec *spec, const ecf_transport_law *law,
                                ecf_error *error)
{
    const unsigned values = ECF_TRANSPORT_TAKES_VALUES, polarity = ECF_TRANSPORT_TAKES_POLARITY;
    const struct {
        const char *noun;
        double value;
        unsigned group; /* 0 if every law takes it */
        bool any_sign;
    } members[] = {
        {"transport scale", spec->scale, 0, false},
        {"bulk viscosity", spec->bulk_viscosity, 0, false},
        {"viscosity", spec->viscosity, values, false},
        {"conductivity", spec->conductivity, values, false},
        {"Prandtl number", spec->prandtl, values, false},
        {"cp", spec->cp, values, false},
        {"transport temperature", spec->temperature, values, false},
        {"exponent", spec->exponent, ECF_TRANSPORT_TAKES_EXPONENT, true},
        {"Sutherland constant", spec->sutherland_constant, ECF_TRANSPORT_TAKES_SUTHERLAND_CONSTANT,
         false},
        {"dipole moment", spec->dipole_moment, polarity, false},
        {"association factor", spec->association_factor, polarity, false},
    };
    for (size_t i = 0; i < ECF_COUNT(members); i++) {
        const double value = members[i].value;
        if (value != 0 && (!law || members[i].group & ~law->takes))
            return ECF_FAIL(error, ECF_INVALID, "the transport law '%.200s' takes no %s",
                            spec->name, members[i].noun);
        if (!isfinite(value) || (value < 0 && !members[i].any_sign))
            return ECF_FAIL(error, ECF_INVALID, "the %s must be %sfinite, not %g", members[i].noun,
                            members[i].any_sign ? "" : "positive and ", value);
    }
    return ECF_OK;
}

static ecf_status fill(ecf_transport *made, const ecf_transport_spec *spec, ecf_error *error)
{
    const ecf_transport_law *const law = made->law;
    snprintf(made->name, sizeof made->name, "%s",
             law == &ecf_plugin_law ? ecf_plugin_name(spec->name) : law->name);
    made->index = index_of(spec->name);
    made->scale = spec->scale > 0 ? spec->scale : 1;
    made->bulk_viscosity = made->scale * spec->bulk_viscosity;
    if (!isfinite(made->bulk_viscosity))
        return ECF_FAIL(error, ECF_INVALID, "the bulk viscosity times the scale is not finite");
    made->constants = calloc(1, law->size);
    if (!made->constants)
        return ECF_FAIL_MEMORY(error);
    return law->prepare(made, spec, error);
}

ecf_status ecf_transport_create(const ecf_transport_spec *spec, const ecf_gas *gas,
                                ecf_transport **transport, ecf_error *error)
{
    if (!spec || !gas || !transport)
        return ECF_FAIL(error, ECF_INVALID, "ecf_transport_create was given a NULL argument");
    *transport = NULL;
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    ecf_transport_spec named = *spec;
    if (!named.name)
        named.name = "chung";
    const ecf_transport_law *const law = ecf_transport_law_find(named.name);
    if (!law && strcasecmp(named.name, ECF_NO_TRANSPORT) != 0)
        return refuse_name(named.name, error);
    ECF_TRY(check_numbers(&named, law, error));
    if (!law)
        return ECF_OK;

    ecf_transport *const made = malloc(sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    *made = (ecf_transport){.gas = gas, .law = law};
    const ecf_status status = fill(made, &named, error);
    if (status == ECF_OK)
        *transport = made;
    else
        ecf_transport_free(made);
    return status;
}

void ecf_transport_free(ecf_transport *transport)
{
    if (!transport)
        return;
    if (transport->constants && transport->law->release)
        transport->law->release(transport->constants);
    free(transport->constants);
    free(transport);
}

/* ---- Evaluating ------------------------------------------------------------------------------ */

void ecf_transport_evaluate(const ecf_transport *transport, size_t n, const double *rho,
                            const double *T, double *viscosity, double *conductivity)
{
    for (size_t i = 0; i < n; i += ECF_BATCH_MAX)
        transport->law->evaluate(transport, n - i < ECF_BATCH_MAX ? n - i : ECF_BATCH_MAX, rho + i,
                                 T + i, viscosity + i, conductivity + i);
}

ecf_status ecf_transport_point(const ecf_transport *transport, double rho, double T,
                               double *viscosity, double *conductivity, ecf_error *error)
{
    ecf_transport_evaluate(transport, 1, &rho, &T, viscosity, conductivity);
    if (*viscosity > 0 && isfinite(*viscosity) && *conductivity > 0 && isfinite(*conductivity))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the transport law '%s' gives a viscosity of %g Pa s and a conductivity of %g "
                    "W/(m K) at rho = %.10g kg/m3, T = %.10g K; both must be positive and finite",
                    transport->name, *viscosity, *conductivity, rho, T);
}

ecf_status ecf_transport_state(const ecf_transport *transport, double rho, double T,
                               ecf_transport_properties *properties, ecf_error *error)
{
    if (!transport || !properties)
        return ECF_FAIL(error, ECF_INVALID, "ecf_transport_state was given a NULL argument");
    ecf_state state;
    ECF_TRY(ecf_gas_state(transport->gas, ECF_RHO_T, rho, T, &state, error));
    if (transport->law->diverges && isinf(state.cp))
        return ECF_FAIL(
            error, ECF_INVALID,
            "the transport law '%s' has no finite conductivity at rho = %.10g kg/m3, T = %.10g K, "
            "which is the critical point",
            transport->name, rho, T);
    double viscosity, conductivity;
    ECF_TRY(ecf_transport_point(transport, rho, T, &viscosity, &conductivity, error));
    *properties = (ecf_transport_properties){.viscosity = viscosity,
                                             .bulk_viscosity = transport->bulk_viscosity,
                                             .conductivity = conductivity,
                                             .prandtl = viscosity * state.cp / conductivity};
    return ECF_OK;
}
