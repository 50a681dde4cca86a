/* An equation that is no cubic has false roots, in loops under the dome and beyond its range. But
 * only one stable state has the given values, so a doubtful root is held against others. */
#include "base/error.h"
#include "thermo/saturation.h"
#include "thermo/search.h"

#include <math.h>

/* From the worst to the best. */
typedef enum {
    NO_STATE,
    CUT_OFF, /* colder than the equation's range, and joined to no state within it */
    IN_A_LOOP,
    EXTRAPOLATED, /* colder than the equation's range, or at a higher pressure */
    METASTABLE,
    STABLE
} root_quality;

/* A gas that states no range is taken at its word down to the coldest triple points. */
static bool is_in_range(const ecf_gas *gas, const ecf_point *at)
{
    const double lowest =
        gas->fit_min_temperature > 0 ? gas->fit_min_temperature : 0.2 * gas->critical_temperature;
    return at->T >= 0.999 * lowest && at->p <= 1.001 * gas->fit_max_pressure;
}

static bool is_below_range(const ecf_gas *gas, double T)
{
    return gas->reference && T < 0.999 * gas->fit_min_temperature;
}

/* Follows the isobar p from a state to the temperature T. False if it turns unstable on the way, or
 * leaps to another branch. */
static bool follow_isobar(const ecf_gas *gas, double p, double T, ecf_point *at)
{
    const double ratio = 1.02, leap = 1.1;
    while (at->T != T) {
        const ecf_isotherm isotherm = {.gas = gas,
                                       .T = fmin(fmax(T, at->T / ratio), at->T * ratio)};
        const ecf_branch nearby = {at->rho / leap, at->rho * leap, at->rho};
        if (ecf_isotherm_find(&isotherm, &nearby, p, at) != ECF_ROOT_FOUND ||
            !(at->dp_drho > 0 && at->cv > 0))
            return false;
    }
    return true;
}

/* Below its range an equation has branches that mean nothing. A supercooled liquid or a cold vapour
 * is told from them by warming it into the range. */
static bool joins_range(const ecf_gas *gas, ecf_point at)
{
    return follow_isobar(gas, at.p, gas->fit_min_temperature, &at) &&
           !ecf_point_is_in_loop(gas, &at);
}

/* At a known density a metastable root has no rival, which saves finding the dome. */
static root_quality quality_of(const state_search *s)
{
    const ecf_gas *const gas = s->gas;
    const ecf_point *const at = &s->point;
    if (ecf_search_check(s, NULL) != ECF_OK)
        return NO_STATE;
    ecf_stability stability = ECF_STABLE;
    const bool may_have_loops = at->T < 1.2 * gas->critical_temperature;
    if (may_have_loops && s->first.which != RHO)
        stability = ecf_gas_stability(gas, at->rho, at->T);
    else if (may_have_loops && ecf_point_is_in_loop(gas, at))
        stability = ECF_UNSTABLE;
    if (stability == ECF_UNSTABLE)
        return IN_A_LOOP;
    if (is_below_range(gas, at->T) && !joins_range(gas, *at))
        return CUT_OFF;
    if (!is_in_range(gas, at))
        return EXTRAPOLATED;
    return stability == ECF_STABLE ? STABLE : METASTABLE;
}

typedef struct {
    state_search search;
    root_quality quality;
} candidate;

static double distance_from_range(const state_search *s)
{
    return fmax(s->gas->fit_min_temperature / s->point.T, s->point.p / s->gas->fit_max_pressure);
}

static bool is_better(const candidate *next, const candidate *best)
{
    const state_search *const a = &next->search, *const b = &best->search;
    if (next->quality != best->quality || next->quality < EXTRAPOLATED)
        return next->quality > best->quality;
    if (next->quality == EXTRAPOLATED && distance_from_range(a) != distance_from_range(b))
        return distance_from_range(a) < distance_from_range(b);
    return ecf_search_potential(a) < ecf_search_potential(b);
}

static void consider(candidate *best, state_search s)
{
    const candidate next = {s, quality_of(&s)};
    if (is_better(&next, best))
        *best = next;
}

/* Below the range, the phases at its edge are cooled to T. */
static void search_branches(candidate *best)
{
    state_search s = best->search;
    const double p = s.first.value, T = s.second.value;
    const ecf_isotherm isotherm =
        ecf_isotherm_of(s.gas, is_below_range(s.gas, T) ? s.gas->fit_min_temperature : T);
    for (int i = 0; i < isotherm.branch_count; i++) {
        const ecf_branch *const branch = i == 0 ? &isotherm.vapour : &isotherm.liquid;
        s.outcome = ecf_isotherm_find(&isotherm, branch, p, &s.point);
        if (s.outcome == ECF_ROOT_FOUND && follow_isobar(s.gas, p, T, &s.point))
            consider(best, s);
    }
}

/* First guesses around the dome, in units of the critical point. */
static void search_from_guesses(candidate *best)
{
    static const struct {
        double rho, T;
    } guesses[] = {{1, 1.1},    {1e-3, 0.9}, {2.4, 0.85}, {0.2, 1},    {1.8, 1},     {2.8, 0.7},
                   {3.1, 0.55}, {3.4, 0.42}, {3.8, 0.3},  {1e-6, 0.6}, {1e-12, 0.4}, {1.3, 1.01},
                   {0.7, 1.01}, {2.2, 0.95}, {3, 2},      {5, 3},      {7, 5}};
    const state_search given_values = best->search;
    const ecf_gas *const gas = given_values.gas;
    for (size_t i = 0; i < ECF_COUNT(guesses) && best->quality != STABLE; i++) {
        state_search s = given_values;
        s.point.T = fmax(guesses[i].T * gas->critical_temperature, gas->fit_min_temperature);
        if (s.first.which == RHO)
            ecf_search_temperature(&s, s.point.T);
        else
            s = ecf_search_density(
                s, ecf_root_near,
                fmin(guesses[i].rho * gas->critical_density, 0.9 * gas->max_density));
        consider(best, s);
    }
}

static void search_liquid_isobar(candidate *best)
{
    state_search s = best->search;
    s.point.rho = fmin(3 * s.gas->critical_density, 0.9 * s.gas->max_density);
    ecf_search_isobar(&s, 0.9 * s.gas->critical_temperature);
    consider(best, s);
}

/* Far below its range an equation no longer knows of the dome, and its liquid turns wild. The
 * values of a wet vapour may also fit a vapour that cold. So the dome is carried down there by
 * Clausius and Clapeyron's straight line, and only a vapour that is too thin to condense is a
 * state. */
static ecf_status check_not_frozen(const state_search *s, ecf_error *error)
{
    const ecf_gas *const gas = s->gas;
    const double T = s->point.T, coldest = gas->fit_min_temperature, Tc = gas->critical_temperature;
    ecf_saturation dome;
    const bool given_as_vapour = s->first.which == RHO && s->second.which == TEMPERATURE &&
                                 s->point.rho < gas->critical_density;
    if (given_as_vapour || (s->second.which == TEMPERATURE && !gas->reference) ||
        T > 0.7 * coldest || !ecf_gas_saturation(gas, coldest, &dome))
        return ECF_OK;
    const double power = (Tc / T - 1) / (Tc / coldest - 1), pc = gas->critical_pressure;
    if (s->point.rho < gas->critical_density && s->point.p > 0 &&
        s->point.p <= pc * pow(dome.p / pc, power))
        return ECF_OK;
    return ECF_FAIL(
        error, ECF_INVALID,
        "no solution in one phase: the only root is a supercooled one at %g K, far below "
        "the range of the equation, which starts at %g K",
        T, coldest);
}

ecf_status ecf_search_best_root(state_search *s, ecf_error *error)
{
    candidate best = {*s, quality_of(s)};
    if (s->second.which != TEMPERATURE)
        search_from_guesses(&best);
    else if (s->first.which == PRESSURE && best.quality != STABLE)
        search_branches(&best);
    if (s->second.which == ENTHALPY && best.quality != STABLE)
        search_liquid_isobar(&best);
    *s = best.search;
    if (best.quality == EXTRAPOLATED)
        return check_not_frozen(s, error);
    const bool too_cold = s->first.which == PRESSURE && s->second.which == TEMPERATURE &&
                          is_below_range(s->gas, s->second.value);
    if (best.quality == CUT_OFF || too_cold)
        return ECF_FAIL(
            error, ECF_INVALID,
            "no solution: the range of the equation is %g to %g K, and at this pressure "
            "no stable phase reaches from there down to %g K",
            s->gas->fit_min_temperature, s->gas->fit_max_temperature,
            too_cold ? s->second.value : s->point.T);
    if (best.quality != IN_A_LOOP)
        return ecf_search_check(s, error);
    return ecf_search_refuse_loop(s, error);
}
