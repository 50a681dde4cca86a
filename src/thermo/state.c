/* The state from any pair of properties, for any gas.
 *
 * At a known density, p, e, h and s rise with T: one root. Otherwise the search follows the
 * isotherm, isentrope or isenthalp in ρ, once from the vapour's end and once from the liquid's, and
 * the more stable of the two roots is the state.
 *
 * That settles a cubic. Other equations have false roots too, in loops under the dome and beyond
 * their range. But only one stable state has the given values, so a root is checked, and if it is
 * not that one the search starts again from other states. */
#include "thermo/state.h"

#include "base/error.h"
#include "thermo/saturation.h"

#include <math.h>

/* Searches stay inside these, which is far outside any gas's validity. */
static const double lowest_T = 1e-9, highest_T = 1e9, lowest_rho = 1e-100, highest_rho = 1e100;

typedef enum {
    RHO,
    TEMPERATURE,
    PRESSURE,
    ENERGY,
    ENTHALPY,
    ENTROPY
} property;

static const struct {
    const char *symbol, *unit;
} labels[] = {
    [RHO] = {"rho", "kg/m3"}, [TEMPERATURE] = {"T", "K"}, [PRESSURE] = {"p", "Pa"},
    [ENERGY] = {"e", "J/kg"}, [ENTHALPY] = {"h", "J/kg"}, [ENTROPY] = {"s", "J/(kg K)"},
};

static const property pairs[][2] = {
    [ECF_RHO_T] = {RHO, TEMPERATURE},    [ECF_RHO_P] = {RHO, PRESSURE},
    [ECF_RHO_E] = {RHO, ENERGY},         [ECF_RHO_S] = {RHO, ENTROPY},
    [ECF_P_T] = {PRESSURE, TEMPERATURE}, [ECF_P_S] = {PRESSURE, ENTROPY},
    [ECF_H_S] = {ENTHALPY, ENTROPY},     [ECF_P_H] = {PRESSURE, ENTHALPY},
};

typedef struct {
    property which;
    double value;
} given;

typedef struct {
    const ecf_gas *gas;
    given first, second;
    ecf_point point; /* the latest one tried */
    ecf_root_outcome outcome;
} search;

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
    search *s = context;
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

static void find_temperature(search *s, double start)
{
    if (s->second.which == TEMPERATURE) {
        s->point = ecf_gas_point(s->gas, s->first.value, s->second.value);
        s->outcome = ECF_ROOT_FOUND;
        return;
    }
    const ecf_root_problem problem = {along_isochore, s, lowest_T, highest_T};
    s->outcome = ecf_root_near(&problem, start);
}

/* ---- At an unknown density ------------------------------------------------------------------- */

static ecf_residual along_isotherm(void *context, double rho)
{
    search *s = context;
    s->point = ecf_gas_point(s->gas, rho, s->second.value);
    return (ecf_residual){s->point.p - s->first.value, s->point.dp_drho};
}

/* At constant s, dp = c² dρ and dh = dp/ρ. At constant h, dp = c² dρ / (1 + (∂p/∂T)/(ρ cv)). */
static ecf_residual along_adiabat(void *context, double rho)
{
    search *s = context;
    search inner = {.gas = s->gas, .first = {RHO, rho}, .second = s->second};
    find_temperature(&inner, s->point.T);
    if (inner.outcome != ECF_ROOT_FOUND)
        return (ecf_residual){NAN, NAN};
    s->point = inner.point;
    const double c2 = ecf_point_sound_speed_squared(&s->point);
    const double divisor = s->first.which == ENTHALPY    ? rho
                           : s->second.which == ENTHALPY ? 1 + s->point.dp_dT / (rho * s->point.cv)
                                                         : 1;
    return (ecf_residual){value_of(&s->point, s->first.which) - s->first.value, c2 / divisor};
}

typedef ecf_root_outcome root_finder(const ecf_root_problem *problem, double start);

static search find_density(search s, root_finder *find, double start)
{
    const ecf_root_problem problem = {s.second.which == TEMPERATURE ? along_isotherm
                                                                    : along_adiabat,
                                      &s, lowest_rho, fmin(s.gas->max_density, highest_rho)};
    s.outcome = find(&problem, start);
    return s;
}

/* Equilibrium has the least g at given (p, T), the least h at (p, s), the most p at (h, s), and the
 * most s at (p, h). */
static double potential(const search *s)
{
    const ecf_point *at = &s->point;
    if (s->first.which == ENTHALPY)
        return -at->p;
    if (s->second.which == ENTHALPY)
        return -at->s;
    const double h = at->e + s->first.value / at->rho;
    return s->second.which == TEMPERATURE ? h - at->T * at->s : h;
}

/* A stable root beats an unstable one, and among failures the one that says more wins. */
static int rank(const search *s)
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

static search find_stable_density(search s)
{
    const ecf_gas *gas = s.gas;
    const double dense =
        isfinite(gas->max_density) ? 0.9 * gas->max_density : 4 * gas->critical_density;
    double dilute = 0.01 * dense;
    if (s.second.which == TEMPERATURE)
        dilute = fmin(dilute, s.first.value / (2 * gas->gas_constant * s.second.value));

    const search vapour = find_density(s, ecf_root_from_below, fmax(dilute, 2 * lowest_rho));
    const search liquid = find_density(s, ecf_root_from_above, dense);
    if (rank(&vapour) != rank(&liquid))
        return rank(&vapour) > rank(&liquid) ? vapour : liquid;
    return potential(&vapour) <= potential(&liquid) ? vapour : liquid;
}

/* ---- Saying why there is no state ------------------------------------------------------------ */

static ecf_status check_given(const ecf_gas *gas, given input, bool positive, ecf_error *error)
{
    const char *symbol = labels[input.which].symbol;
    if (!isfinite(input.value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be finite", symbol);
    if (positive && input.value <= 0)
        return ECF_FAIL(error, ECF_INVALID, "no solution: %s must be positive", symbol);
    if (input.which == RHO && input.value >= gas->max_density)
        return ECF_FAIL(error, ECF_INVALID, "beyond the covolume limit of %.10g kg/m3",
                        gas->max_density);
    return ECF_OK;
}

static ecf_status explain_miss(const search *s, ecf_error *error)
{
    const bool in_T = s->first.which == RHO;
    const ecf_point *at = &s->point;
    const property sought = in_T ? s->second.which : s->first.which;
    const char *symbol = labels[sought].symbol, *unit = labels[sought].unit;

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
static ecf_status check_met(const search *s, given input, ecf_error *error)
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
                    labels[input.which].symbol, at->rho, at->T);
}

static ecf_status check_found(const search *s, ecf_error *error)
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

/* ---- Telling the true root from false ones --------------------------------------------------- */

typedef enum {
    NO_STATE,
    IN_A_LOOP,
    EXTRAPOLATED,
    METASTABLE,
    SETTLED
} merit;

/* A gas that states no range is taken at its word down to the coldest triple points. */
static bool is_in_range(const ecf_gas *gas, const ecf_point *at)
{
    const double lowest =
        gas->fit_min_temperature > 0 ? gas->fit_min_temperature : 0.2 * gas->critical_temperature;
    return at->T >= 0.999 * lowest && at->p <= 1.001 * gas->fit_max_pressure;
}

/* At a known density a metastable root has no rival, which saves finding the dome. */
static merit merit_of(const search *s)
{
    const ecf_gas *const gas = s->gas;
    const ecf_point *const at = &s->point;
    if (check_found(s, NULL) != ECF_OK)
        return NO_STATE;
    ecf_stability stability = ECF_STABLE;
    const bool may_have_loops = at->T < 1.2 * gas->critical_temperature;
    if (may_have_loops && s->first.which != RHO)
        stability = ecf_gas_stability(gas, at->rho, at->T);
    else if (may_have_loops && ecf_point_is_in_loop(gas, at))
        stability = ECF_UNSTABLE;
    if (stability == ECF_UNSTABLE)
        return IN_A_LOOP;
    if (!is_in_range(gas, at))
        return EXTRAPOLATED;
    return stability == ECF_STABLE ? SETTLED : METASTABLE;
}

typedef struct {
    search search;
    merit merit;
} candidate;

static double distance_from_range(const search *s)
{
    return fmax(s->gas->fit_min_temperature / s->point.T, s->point.p / s->gas->fit_max_pressure);
}

static bool is_better(const candidate *next, const candidate *best)
{
    const search *const a = &next->search, *const b = &best->search;
    if (next->merit != best->merit || next->merit < EXTRAPOLATED)
        return next->merit > best->merit;
    if (next->merit == EXTRAPOLATED && distance_from_range(a) != distance_from_range(b))
        return distance_from_range(a) < distance_from_range(b);
    return potential(a) < potential(b);
}

static void consider(candidate *best, search s)
{
    const candidate next = {s, merit_of(&s)};
    if (is_better(&next, best))
        *best = next;
}

static void search_branches(candidate *best)
{
    search s = best->search;
    const ecf_isotherm isotherm = ecf_isotherm_of(s.gas, s.second.value);
    for (int i = 0; i < isotherm.branch_count; i++) {
        const ecf_branch *const branch = i == 0 ? &isotherm.vapour : &isotherm.liquid;
        s.outcome = ecf_isotherm_find(&isotherm, branch, s.first.value, &s.point);
        consider(best, s);
    }
}

/* Starts around the dome, in units of the critical point. */
static void search_from_seeds(candidate *best)
{
    static const struct {
        double rho, T;
    } seeds[] = {{1, 1.1},     {1e-3, 0.9}, {2.4, 0.85}, {0.2, 1},    {1.8, 1},
                 {2.8, 0.7},   {3.1, 0.55}, {3.4, 0.42}, {3.8, 0.3},  {1e-6, 0.6},
                 {1e-12, 0.4}, {1.3, 1.01}, {0.7, 1.01}, {2.2, 0.95}, {3, 2}};
    const search given_values = best->search;
    const ecf_gas *const gas = given_values.gas;
    for (size_t i = 0; i < ECF_COUNT(seeds) && best->merit != SETTLED; i++) {
        search s = given_values;
        s.point.T = fmax(seeds[i].T * gas->critical_temperature, gas->fit_min_temperature);
        if (s.first.which == RHO)
            find_temperature(&s, s.point.T);
        else
            s = find_density(s, ecf_root_near,
                             fmin(seeds[i].rho * gas->critical_density, 0.9 * gas->max_density));
        consider(best, s);
    }
}

/* The values of a wet vapour may also fit a vapour far colder than the equation reaches, where it
 * no longer knows of the dome. That is carried down there by Clausius and Clapeyron's straight
 * line. */
static ecf_status check_not_frozen(const search *s, ecf_error *error)
{
    const ecf_gas *const gas = s->gas;
    const double T = s->point.T, coldest = gas->fit_min_temperature, Tc = gas->critical_temperature;
    ecf_saturation dome;
    if (s->second.which == TEMPERATURE || T > 0.7 * coldest ||
        !ecf_gas_saturation(gas, coldest, &dome))
        return ECF_OK;
    const double power = (Tc / T - 1) / (Tc / coldest - 1), pc = gas->critical_pressure;
    if (s->point.p > 0 && s->point.p <= pc * pow(dome.p / pc, power))
        return ECF_OK;
    return ECF_FAIL(
        error, ECF_INVALID,
        "no solution in one phase: the only root is a supercooled one at %g K, far below "
        "the range of the equation, which starts at %g K",
        T, coldest);
}

static ecf_status settle(search *s, ecf_error *error)
{
    candidate best = {*s, merit_of(s)};
    if (s->second.which != TEMPERATURE)
        search_from_seeds(&best);
    else if (s->first.which == PRESSURE && best.merit != SETTLED)
        search_branches(&best);
    *s = best.search;
    if (best.merit == EXTRAPOLATED)
        return check_not_frozen(s, error);
    if (best.merit != IN_A_LOOP)
        return check_found(s, error);
    return ECF_FAIL(
        error, ECF_INVALID,
        "inside the spinodal, where one phase is unstable: rho = %g kg/m3, T = %g K lies "
        "in a loop of the equation between the vapour and the liquid",
        s->point.rho, s->point.T);
}

/* ---- The state ------------------------------------------------------------------------------- */

/* cp/cv = c²/(∂p/∂ρ)_T, infinite at the critical point. The inputs come back exactly as given: in a
 * liquid the last bit of ρ is worth many digits of p. */
static ecf_state state_of(const search *s)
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

static ecf_status solve(search *s, const ecf_state *near, ecf_error *error)
{
    ECF_TRY(check_given(s->gas, s->first, s->first.which != ENTHALPY, error));
    ECF_TRY(check_given(s->gas, s->second, s->second.which == TEMPERATURE, error));

    s->point.T = near ? near->T : 1.5 * s->gas->critical_temperature;
    if (s->first.which == RHO)
        find_temperature(s, s->point.T);
    else if (near)
        *s = find_density(*s, ecf_root_near, near->rho);
    else
        *s = find_stable_density(*s);
    return near || s->gas->cubic ? check_found(s, error) : settle(s, error);
}

ecf_status ecf_gas_state_near(const ecf_gas *gas, ecf_state_inputs inputs, double first,
                              double second, const ecf_state *near, ecf_state *state,
                              ecf_error *error)
{
    if ((size_t)inputs >= ECF_COUNT(pairs))
        return ECF_FAIL(error, ECF_INVALID, "%d is not an ecf_state_inputs", (int)inputs);
    const property *pair = pairs[inputs];
    search s = {.gas = gas, .first = {pair[0], first}, .second = {pair[1], second}};
    const ecf_status status = solve(&s, near, error);
    if (status == ECF_OK)
        *state = state_of(&s);
    else
        ecf_error_prepend(error, "%s (%s) at %s = %.10g %s, %s = %.10g %s: ", gas->fluid, gas->eos,
                          labels[pair[0]].symbol, first, labels[pair[0]].unit,
                          labels[pair[1]].symbol, second, labels[pair[1]].unit);
    return status;
}

ecf_status ecf_gas_state(const ecf_gas *gas, ecf_state_inputs inputs, double first, double second,
                         ecf_state *state, ecf_error *error)
{
    if (!gas || !state)
        return ECF_FAIL(error, ECF_INVALID, "ecf_gas_state was given a NULL argument");
    return ecf_gas_state_near(gas, inputs, first, second, NULL, state, error);
}
