/* The state from any pair of properties, for any gas.
 *
 * At a known density, p, e, h and s rise with T: one root. Otherwise the search follows the
 * isotherm, isentrope or isenthalp in ρ, once from the vapour's end and once from the liquid's, and
 * the more stable of the two roots is the state. That settles a cubic; for other equations see
 * false_roots.c. */
#include "thermo/state.h"

#include "base/error.h"
#include "thermo/reference/loops.h"
#include "thermo/search.h"

#include <math.h>

static const property pairs[][2] = {
    [ECF_RHO_T] = {RHO, TEMPERATURE},    [ECF_RHO_P] = {RHO, PRESSURE},
    [ECF_RHO_E] = {RHO, ENERGY},         [ECF_RHO_S] = {RHO, ENTROPY},
    [ECF_P_T] = {PRESSURE, TEMPERATURE}, [ECF_P_S] = {PRESSURE, ENTROPY},
    [ECF_H_S] = {ENTHALPY, ENTROPY},     [ECF_P_H] = {PRESSURE, ENTHALPY},
};

/* A stable root beats an unstable one, and among failures the one that says more wins. */
static int rank(const state_search *s)
{
    switch (s->outcome) {
    case ECF_ROOT_FOUND:
        return ecf_point_is_inside_spinodal(s->gas, &s->point) ? 3 : 4;
    case ECF_ROOT_TURNED:
        return 1;
    case ECF_ROOT_UNDEFINED:
        return 0;
    default:
        return 2;
    }
}

static state_search find_stable_density(state_search s)
{
    const ecf_gas *gas = s.gas;
    const double dense =
        isfinite(gas->max_density) ? 0.9 * gas->max_density : 4 * gas->critical_density;
    double dilute = 0.01 * dense;
    if (s.second.which == TEMPERATURE)
        dilute = fmin(dilute, s.first.value / (2 * gas->gas_constant * s.second.value));

    const state_search vapour =
        ecf_search_density(s, ecf_root_from_below, fmax(dilute, 2 * ECF_LOWEST_DENSITY));
    const state_search liquid = ecf_search_density(s, ecf_root_from_above, dense);
    if (rank(&vapour) != rank(&liquid))
        return rank(&vapour) > rank(&liquid) ? vapour : liquid;
    return ecf_search_potential(&vapour) <= ecf_search_potential(&liquid) ? vapour : liquid;
}

static ecf_status check_given(const ecf_gas *gas, given input, bool positive, ecf_error *error)
{
    const char *symbol = ecf_property_labels[input.which].symbol;
    if (!isfinite(input.value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be finite", symbol);
    if (positive && input.value <= 0)
        return ECF_FAIL(error, ECF_INVALID, "no solution: %s must be positive", symbol);
    if (input.which == RHO && input.value >= gas->max_density)
        return ECF_FAIL(error, ECF_INVALID, "beyond the covolume limit of %.10g kg/m3",
                        gas->max_density);
    return ECF_OK;
}

/* cp/cv = c²/(∂p/∂ρ)_T, infinite at the critical point. The inputs come back exactly as given: in a
 * liquid the last bit of ρ is worth many digits of p. */
static ecf_state state_of(const state_search *s)
{
    ecf_point at = s->point;
    at.dp_drho = fmax(at.dp_drho, 0);
    const double c2 = ecf_point_sound_speed_squared(&at);
    ecf_state state = {
        .rho = at.rho, .T = at.T, .p = at.p, .e = at.e, .s = at.s, .cv = at.cv, .c = sqrt(c2)};
    state.cp = at.dp_drho > 0 ? at.cv * c2 / at.dp_drho : INFINITY;

    double *const members[] = {[RHO] = &state.rho,  [TEMPERATURE] = &state.T, [PRESSURE] = &state.p,
                               [ENERGY] = &state.e, [ENTHALPY] = &state.h,    [ENTROPY] = &state.s};
    *members[s->first.which] = s->first.value;
    *members[s->second.which] = s->second.value;
    if (s->first.which != ENTHALPY && s->second.which != ENTHALPY)
        state.h = state.e + state.p / state.rho;
    return state;
}

static ecf_status solve(state_search *s, const ecf_state *near, ecf_error *error)
{
    /* A liquid under tension is never the stable state, but can be followed from a nearby one. */
    const bool positive = s->first.which == RHO || (s->first.which == PRESSURE && !near);
    ECF_TRY(check_given(s->gas, s->first, positive, error));
    ECF_TRY(check_given(s->gas, s->second, s->second.which == TEMPERATURE, error));

    s->point.T = near ? near->T : 1.5 * s->gas->critical_temperature;
    if (s->first.which == RHO)
        ecf_search_temperature(s, s->point.T);
    else if (near)
        *s = ecf_search_density(*s, ecf_root_near, near->rho);
    else
        *s = find_stable_density(*s);
    if (!near && !s->gas->cubic)
        return ecf_search_best_root(s, error);
    ECF_TRY(ecf_search_check(s, error));
    if (ecf_gas_is_in_loop(s->gas, s->point.rho, s->point.T))
        return ecf_search_refuse_loop(s, error);
    return ECF_OK;
}

ecf_status ecf_gas_state_near(const ecf_gas *gas, ecf_state_inputs inputs, double first,
                              double second, const ecf_state *near, ecf_state *state,
                              ecf_error *error)
{
    if ((size_t)inputs >= ECF_COUNT(pairs))
        return ECF_FAIL(error, ECF_INVALID, "%d is not an ecf_state_inputs", (int)inputs);
    const property *pair = pairs[inputs];
    state_search s = {.gas = gas, .first = {pair[0], first}, .second = {pair[1], second}};
    const ecf_status status = solve(&s, near, error);
    if (status == ECF_OK)
        *state = state_of(&s);
    else
        ecf_error_prepend(
            error,
            "%s (%s) at %s = %.10g %s, %s = %.10g %s: ", *gas->fluid ? gas->fluid : "the fluid",
            gas->eos, ecf_property_labels[pair[0]].symbol, first, ecf_property_labels[pair[0]].unit,
            ecf_property_labels[pair[1]].symbol, second, ecf_property_labels[pair[1]].unit);
    return status;
}

ecf_status ecf_gas_state(const ecf_gas *gas, ecf_state_inputs inputs, double first, double second,
                         ecf_state *state, ecf_error *error)
{
    if (!gas || !state)
        return ECF_FAIL(error, ECF_INVALID, "ecf_gas_state was given a NULL argument");
    return ecf_gas_state_near(gas, inputs, first, second, NULL, state, error);
}
