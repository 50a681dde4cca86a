#include "thermo/search.h"

#include "base/error.h"

#include <math.h>

/* Searches stay inside these, which is far outside any real gas's validity. */
static const double lowest_T = 1e-9, highest_T = 1e9, highest_rho = 1e100;

/* But textbook problems give a perfect gas any p and ρ, and so any T. */
static const double lowest_model_T = 1e-60, highest_model_T = 1e60;

const property_label ecf_property_labels[] = {
    [RHO] = {"rho", "kg/m3"}, [TEMPERATURE] = {"T", "K"}, [PRESSURE] = {"p", "Pa"},
    [ENERGY] = {"e", "J/kg"}, [ENTHALPY] = {"h", "J/kg"}, [ENTROPY] = {"s", "J/(kg K)"},
};

static double value_of(const ecf_point *at, property which)
{
    const double values[] = {
        [RHO] = at->rho,  [TEMPERATURE] = at->T, [PRESSURE] = at->p,
        [ENERGY] = at->e, [ENTROPY] = at->s,     [ENTHALPY] = at->e + at->p / at->rho,
    };
    return values[which];
}

/* ---- At a known density ---------------------------------------------------------------------- */

static ecf_residual along_isochore(void *context, double T)
{
    state_search *s = context;
    const ecf_point *at = &s->point;
    s->point = ecf_gas_point(s->gas, s->first.value, T);
    switch (s->second.which) {
    case PRESSURE:
        return (ecf_residual){at->p - s->second.value, at->dp_dT};
    case ENERGY:
        return (ecf_residual){at->e - s->second.value, at->cv};
    case ENTHALPY:
        return (ecf_residual){value_of(at, ENTHALPY) - s->second.value,
                              at->cv + at->dp_dT / at->rho};
    default:
        return (ecf_residual){at->s - s->second.value, at->cv / T};
    }
}

void ecf_search_temperature(state_search *s, double start)
{
    if (s->second.which == TEMPERATURE) {
        s->point = ecf_gas_point(s->gas, s->first.value, s->second.value);
        s->outcome = ECF_ROOT_FOUND;
        return;
    }
    const ecf_root_problem problem = {along_isochore, s, lowest_T, highest_T};
    const bool usual = start > lowest_T && start < highest_T;
    if (usual)
        s->outcome = ecf_root_near(&problem, start);
    if (usual && s->outcome != ECF_ROOT_TOO_LOW && s->outcome != ECF_ROOT_TOO_HIGH)
        return;

    state_search beyond = *s;
    const ecf_root_problem wide = {along_isochore, &beyond, lowest_model_T, highest_model_T};
    beyond.outcome = ecf_root_near(&wide, usual ? s->point.T : start);
    if (!usual || (beyond.outcome == ECF_ROOT_FOUND && !s->gas->reference))
        *s = beyond;
}

/* ---- At an unknown density ------------------------------------------------------------------- */

static ecf_residual along_isotherm(void *context, double rho)
{
    state_search *s = context;
    s->point = ecf_gas_point(s->gas, rho, s->second.value);
    return (ecf_residual){s->point.p - s->first.value, s->point.dp_drho};
}

/* At constant s, dp = c² dρ and dh = dp/ρ. At constant h, dp = c² dρ / (1 + (∂p/∂T)/(ρ cv)). */
static ecf_residual along_adiabat(void *context, double rho)
{
    state_search *s = context;
    state_search inner = {.gas = s->gas, .first = {RHO, rho}, .second = s->second};
    ecf_search_temperature(&inner, s->point.T);
    if (inner.outcome != ECF_ROOT_FOUND)
        return (ecf_residual){NAN, NAN};
    s->point = inner.point;
    const double c2 = ecf_point_sound_speed_squared(&s->point);
    const double divisor = s->first.which == ENTHALPY    ? rho
                           : s->second.which == ENTHALPY ? 1 + s->point.dp_dT / (rho * s->point.cv)
                                                         : 1;
    return (ecf_residual){value_of(&s->point, s->first.which) - s->first.value, c2 / divisor};
}

state_search ecf_search_density(state_search s, root_finder *find, double start)
{
    const ecf_root_problem problem = {
        s.second.which == TEMPERATURE ? along_isotherm : along_adiabat, &s, ECF_LOWEST_DENSITY,
        fmin(s.gas->max_density, highest_rho)};
    s.outcome = find(&problem, start);
    return s;
}

/* dh = cp dT. This reaches liquids that shrink so fast on heating that h falls along an isochore.
 */
static ecf_residual along_isobar(void *context, double T)
{
    state_search *s = context;
    const state_search isothermal = {.gas = s->gas, .first = s->first, .second = {TEMPERATURE, T}};
    const state_search inner = ecf_search_density(isothermal, ecf_root_near, s->point.rho);
    if (inner.outcome != ECF_ROOT_FOUND)
        return (ecf_residual){NAN, NAN};
    const ecf_point *at = &s->point;
    s->point = inner.point;
    return (ecf_residual){value_of(at, ENTHALPY) - s->second.value,
                          at->cv * ecf_point_sound_speed_squared(at) / at->dp_drho};
}

void ecf_search_isobar(state_search *s, double start)
{
    const ecf_root_problem problem = {along_isobar, s, lowest_T, highest_T};
    s->outcome = ecf_root_near(&problem, start);
}

/* Equilibrium has the least g at given (p, T), the least h at (p, s), the most p at (h, s), and the
 * most s at (p, h). */
double ecf_search_potential(const state_search *s)
{
    const ecf_point *at = &s->point;
    if (s->first.which == ENTHALPY)
        return -at->p;
    if (s->second.which == ENTHALPY)
        return -at->s;
    const double h = at->e + s->first.value / at->rho;
    return s->second.which == TEMPERATURE ? h - at->T * at->s : h;
}

/* ---- Saying why there is no state ------------------------------------------------------------ */

static ecf_status explain_miss(const state_search *s, ecf_error *error)
{
    const bool in_T = s->first.which == RHO;
    const ecf_point *at = &s->point;
    const property sought = in_T ? s->second.which : s->first.which;
    const char *symbol = ecf_property_labels[sought].symbol,
               *unit = ecf_property_labels[sought].unit;

    if (s->outcome == ECF_ROOT_UNDEFINED)
        return ECF_FAIL(error, ECF_INVALID,
                        "no solution: the search ended near rho = %g kg/m3, T = %g K, where the "
                        "gas gives NaN or leaves its range",
                        at->rho, at->T);
    if (s->outcome == ECF_ROOT_TURNED && !in_T)
        return ECF_FAIL(error, ECF_INVALID,
                        "no solution in one phase: the %s runs inside the spinodal at rho = %g "
                        "kg/m3, T = %g K",
                        s->second.which == ENTROPY    ? "isentrope"
                        : s->second.which == ENTHALPY ? "isenthalp"
                                                      : "isotherm",
                        at->rho, at->T);
    if (s->outcome == ECF_ROOT_TURNED)
        return ECF_FAIL(error, ECF_INVALID,
                        "no solution: %s stops rising with T at %g K, where it is %g %s", symbol,
                        at->T, value_of(at, sought), unit);
    if (s->outcome == ECF_ROOT_TOO_HIGH && !in_T && isfinite(s->gas->max_density))
        return ECF_FAIL(error, ECF_INVALID,
                        "the density cannot be told from the covolume limit of %.10g kg/m3",
                        s->gas->max_density);
    return ECF_FAIL(error, ECF_INVALID, "no solution: %s is %s %.10g %s, its value at %s = %g %s",
                    symbol, s->outcome == ECF_ROOT_TOO_LOW ? "below" : "above",
                    value_of(at, sought), unit, in_T ? "T" : "rho", in_T ? at->T : at->rho,
                    in_T ? "K" : "kg/m3");
}

/* A bracket also closes on a jump, as where a gas's ranges are badly joined. The tolerance is far
 * above rounding, which grows with the stiffness of the state. */
static ecf_status check_met(const state_search *s, given input, ecf_error *error)
{
    const ecf_point *at = &s->point;
    const double energy = (s->gas->gas_constant + at->cv) * at->T + fabs(at->dp_drho);
    const double scale = input.which == PRESSURE  ? energy * at->rho
                         : input.which == ENTROPY ? energy / at->T
                                                  : energy;
    if (fabs(value_of(at, input.which) - input.value) <= 1e-9 * (fabs(input.value) + scale))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "no solution: %s jumps past that value at rho = %g kg/m3, T = %g K",
                    ecf_property_labels[input.which].symbol, at->rho, at->T);
}

ecf_status ecf_search_check(const state_search *s, ecf_error *error)
{
    const ecf_point *at = &s->point;
    if (s->outcome != ECF_ROOT_FOUND)
        return explain_miss(s, error);
    if (!ecf_point_is_finite(at)) {
        ecf_error_set(error, "the gas gives NaN or overflows: ");
        ecf_point_append(at, error);
        return ECF_INVALID;
    }
    if (ecf_point_is_inside_spinodal(s->gas, at))
        return ECF_FAIL(error, ECF_INVALID,
                        "inside the spinodal, where one phase is unstable: dp/drho = %g m2/s2 at "
                        "rho = %g kg/m3, T = %g K",
                        at->dp_drho, at->rho, at->T);
    if (at->cv <= 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "no stable solution: cv = %g J/(kg K) at %g K; is the cp fit valid there?",
                        at->cv, at->T);
    if (!isfinite(ecf_point_sound_speed_squared(at) + value_of(at, ENTHALPY)))
        return ECF_FAIL(error, ECF_INVALID, "the sound speed or the enthalpy overflows");
    ECF_TRY(check_met(s, s->first, error));
    return check_met(s, s->second, error);
}

ecf_status ecf_search_refuse_loop(const state_search *s, ecf_error *error)
{
    return ECF_FAIL(
        error, ECF_INVALID,
        "inside the spinodal, where one phase is unstable: rho = %g kg/m3, T = %g K lies "
        "in a loop of the equation between the vapour and the liquid",
        s->point.rho, s->point.T);
}
