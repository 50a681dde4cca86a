#include "base/error.h"
#include "flux/one_pair.h"
#include "thermo/state.h"

#include <math.h>

ecf_status ecf_flux_check_node(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *node,
                               ecf_error *error)
{
    if (!isfinite(node->velocity[0] + node->velocity[1] + node->velocity[2]))
        return ECF_FAIL(error, ECF_INVALID, "the velocity is not finite");
    ecf_state state;
    const ecf_state near = {.rho = node->rho, .T = node->T}; /* judged locally, as in the solver */
    ECF_TRY(ecf_gas_state_near(gas, ECF_RHO_T, node->rho, node->T, &near, &state, error));
    if (flux->traits & ECF_NEEDS_POSITIVE_ENERGY && !(state.e > 0))
        return ECF_FAIL(error, ECF_INVALID,
                        "the flux %s takes ratios of e and needs e > 0, but e = %.6g J/kg: raise "
                        "--energy-offset from %.6g J/kg",
                        flux->name, state.e, gas->energy_offset);
    return ECF_OK;
}

static ecf_status check_side(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *node,
                             const char *side, ecf_error *error)
{
    const ecf_status status = ecf_flux_check_node(flux, gas, node, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s state: ", side);
    return status;
}

ecf_status ecf_flux_evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                             const ecf_node *right, ecf_pair_flux *result, ecf_error *error)
{
    static const ecf_one_pair *const copies[] = {ECF_SIMD_COPIES(ecf_one_pair_kernel)};
    if (!flux || !gas || !left || !right || !result)
        return ECF_FAIL(error, ECF_INVALID, "ecf_flux_evaluate was given a NULL argument");
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    ECF_TRY(check_side(flux, gas, left, "left", error));
    ECF_TRY(check_side(flux, gas, right, "right", error));

    *result = copies[isa]->evaluate(flux, gas, left, right);
    if (isfinite(result->mass + result->momentum[0] + result->momentum[1] + result->momentum[2] +
                 result->energy + result->entropy))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the flux %s gives NaN or infinity between (rho, u, T) = (%.17g, %.17g, %.17g) "
                    "and (%.17g, %.17g, %.17g)",
                    flux->name, left->rho, left->velocity[0], left->T, right->rho,
                    right->velocity[0], right->T);
}
