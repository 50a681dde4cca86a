#include "verify/gates/thermo/measures.h"

#include "thermo/state.h"
#include "verify/gates/instruments/nan_detector.h"
#include "verify/gates/instruments/region.h"
#include "verify/gates/instruments/sizes.h"
#include "verify/gates/instruments/states.h"

#include <math.h>

enum {
    STATES = 200
};

/* A property with its derivatives by ln ρ and ln T, and the size of its terms. */
typedef struct {
    double value, by_rho, by_T, size;
} property;

typedef struct {
    const char *name;
    ecf_state_inputs inputs;
    property first, second;
} way;

/* The relative errors of ρ and T, each over what errors in the two properties as large as their
 * terms would make of it. Near the critical point p and T hardly fix ρ. */
static double error_of(const way *given, const ecf_point *at, const ecf_state *found)
{
    const property a = given->first, b = given->second;
    const double jacobian = fabs(a.by_rho * b.by_T - a.by_T * b.by_rho);
    const double rho_reach = (fabs(b.by_T) * a.size + fabs(a.by_T) * b.size) / jacobian;
    const double T_reach = (fabs(b.by_rho) * a.size + fabs(a.by_rho) * b.size) / jacobian;
    return ecf_worst(fabs(found->rho / at->rho - 1) / fmax(rho_reach, 1),
                     fabs(found->T / at->T - 1) / fmax(T_reach, 1));
}

/* A user's gas may have a narrow range, or far from its data take the same two values twice. That
 * is no fault, and a solver starts from the state of the step before: so may this search. */
static ecf_status invert(ecf_check *check, ecf_nan_detector *detector, const way *given,
                         const ecf_point *at, ecf_state *found, ecf_error *error)
{
    const double a = given->first.value, b = given->second.value;
    const ecf_status status = ecf_gas_state(check->gas, given->inputs, a, b, found, error);
    if (!check->users_gas || (status == ECF_OK && error_of(given, at, found) < 1e-6))
        return status;
    ecf_check_cover(
        check, "Some states of %s (%s) are found from other properties only with a guess nearby.",
        check->gas->fluid, check->gas->eos);
    (void)ecf_nan_detector_fired(detector); /* what the wide search met excuses nothing */
    const ecf_state near = {.rho = at->rho * (1 + 1e-4), .T = at->T * (1 + 1e-4)};
    return ecf_gas_state_near(check->gas, given->inputs, a, b, &near, found, error);
}

static ecf_status invert_every_way(ecf_check *check, ecf_nan_detector *detector,
                                   const ecf_point *at, ecf_error *error)
{
    const ecf_sizes size = ecf_sizes_of_terms(check->gas, at);
    const double v = 1 / at->rho, thermal = at->T * at->dp_dT;
    const property rho = {at->rho, at->rho, 0, at->rho}, T = {at->T, 0, at->T, at->T};
    const property p = {at->p, at->rho * at->dp_drho, thermal, size.p};
    const property e = {at->e, (at->p - thermal) * v, at->T * at->cv, size.e};
    const property s = {at->s, -at->dp_dT * v, at->cv, size.s};
    const property h = {e.value + p.value * v, at->dp_drho - thermal * v, e.by_T + thermal * v,
                        e.size + p.size * v};
    const way ways[] = {
        {"rho and p", ECF_RHO_P, rho, p}, {"rho and e", ECF_RHO_E, rho, e},
        {"rho and s", ECF_RHO_S, rho, s}, {"p and T", ECF_P_T, p, T},
        {"p and s", ECF_P_S, p, s},       {"h and s", ECF_H_S, h, s},
        {"p and h", ECF_P_H, p, h},
    };
    /* In water below its densest, p falls as T rises, and ρ and p fit two states. */
    for (size_t i = thermal > 0 ? 0 : 1; i < ECF_COUNT(ways); i++) {
        ecf_state found;
        const ecf_status status = invert(check, detector, &ways[i], at, &found, error);
        if (ecf_nan_detector_fired(detector) && status != ECF_OK)
            continue;
        ECF_TRY(status);
        if (ecf_check_record(check, error_of(&ways[i], at, &found)))
            ecf_check_explain(check, "%s of rho = %.17g, T = %.17g\ngive rho = %.17g, T = %.17g",
                              ways[i].name, at->rho, at->T, found.rho, found.T);
    }
    return ECF_OK;
}

ecf_status ecf_measure_round_trips(ecf_check *check, ecf_error *error)
{
    ecf_region *region;
    ecf_nan_detector *detector;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    ECF_TRY(ecf_nan_detector_insert(check, &detector, error));
    ecf_region_cover(region, check);
    for (size_t i = 0; i < STATES; i++)
        ECF_TRY(invert_every_way(check, detector, &region->sample[i], error));
    if (check->recorded < 3 * (size_t)STATES)
        return ECF_FAIL(error, ECF_INVALID, "most searches end where the gas is undefined");
    return ECF_OK;
}

/* At given p and T, the stable state is the lowest point of e − Ts + p/ρ over all densities. */
static double availability(const ecf_gas *gas, double rho, double p, double T)
{
    const ecf_point point = ecf_gas_point(gas, rho, T);
    return (point.e - T * point.s + p / rho) / (gas->gas_constant * T);
}

ecf_status ecf_measure_stable_root(ecf_check *check, ecf_error *error)
{
    const ecf_gas *const gas = check->gas;
    const int densities = 400;
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    for (int i = 0; i < STATES; i++) {
        const double T = gas->critical_temperature * ecf_random_between(random, 0.7, 1);
        const double p = gas->critical_pressure * ecf_random_between(random, 0.02, 1);
        ecf_state state;
        ECF_TRY(ecf_gas_state(gas, ECF_P_T, p, T, &state, error));
        const double chosen = availability(gas, state.rho, p, T);
        for (int k = 1; k < densities; k++) {
            const double rho = gas->max_density * k / densities;
            if (ecf_check_record(check, ecf_worst(chosen - availability(gas, rho, p, T), 0)))
                ecf_check_explain(check, "p = %.17g, T = %.17g gave rho = %.17g, against rho = %g",
                                  p, T, state.rho, rho);
        }
    }
    return ECF_OK;
}
