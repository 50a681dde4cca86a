#include "transport/simple.h"

#include "base/error.h"
#include "transport/dilute.h"

#include <math.h>

static double or_default(double value, double otherwise)
{
    return value != 0 ? value : otherwise;
}

static ecf_status check_given(const char *name, const ecf_transport_spec *spec, ecf_error *error)
{
    if (spec->viscosity == 0)
        return ECF_FAIL(error, ECF_INVALID, "the transport law '%s' needs a positive viscosity",
                        name);
    if (spec->conductivity == 0 && spec->prandtl == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "the transport law '%s' needs a positive conductivity or Prandtl number",
                        name);
    if (spec->conductivity != 0 && spec->prandtl != 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "give the conductivity or the Prandtl number, not both");
    if (spec->cp != 0 && spec->prandtl == 0)
        return ECF_FAIL(error, ECF_INVALID, "cp is only used with a Prandtl number");
    return ECF_OK;
}

ecf_status ecf_simple_law_prepare(ecf_transport *transport, const ecf_transport_spec *spec,
                                  ecf_error *error)
{
    ECF_TRY(check_given(transport->name, spec, error));
    const double T0 = or_default(spec->temperature, ECF_DEFAULT_TRANSPORT_TEMPERATURE);
    double conductivity = spec->conductivity;
    if (spec->prandtl > 0) {
        double cv;
        ecf_dilute_cv(transport->gas, 1, &T0, &cv);
        conductivity = spec->viscosity * or_default(spec->cp, cv + transport->gas->gas_constant) /
                       spec->prandtl;
    }
    ecf_simple_law *const law = transport->constants;
    *law = (ecf_simple_law){
        .viscosity = transport->scale * spec->viscosity,
        .conductivity = transport->scale * conductivity,
        .temperature = T0,
        .exponent = or_default(spec->exponent, ECF_DEFAULT_VISCOSITY_EXPONENT),
        .sutherland_constant =
            or_default(spec->sutherland_constant, ECF_DEFAULT_SUTHERLAND_CONSTANT),
    };
    if (isnormal(law->viscosity) && isnormal(law->conductivity) && law->conductivity > 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "at %g K the viscosity comes to %g Pa s and the conductivity to %g W/(m K); "
                    "both must be positive and finite",
                    T0, law->viscosity, law->conductivity);
}
