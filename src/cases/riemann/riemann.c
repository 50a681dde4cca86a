/* With σ = −1 for the left wave and +1 for the right one, the velocity changes across a piece by
 *
 *     fan      δu = σ ∫ c d(ln ρ)        at x/t = u + σc
 *     shock    δu = σ δp/m               at x/t = u + σm/ρ
 *
 * and the star pressure is the one at which both waves end with the same velocity. */
#include "cases/riemann/riemann.h"

#include "base/error.h"
#include "thermo/root.h"
#include "thermo/saturation.h"
#include "thermo/state.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* The searches for the star pressure end this far from the lower of the given ones. */
static const double pressure_range = 1e15;

static const char *const side_names[] = {"left", "right"};

static double sign_of(int side)
{
    return side == ECF_LEFT ? -1 : 1;
}

/* ---- Along a fan ----------------------------------------------------------------------------- */

typedef struct {
    const ecf_gas *gas;
    double sign;
    ecf_knot from, latest;
    double speed;      /* that a sample looks for */
    ecf_status status; /* of the first failure */
    ecf_error *error;
} fan_integration;

static void move_on_isentrope(fan_integration *fan, double rho)
{
    const ecf_state near = fan->latest.state;
    if (fan->status == ECF_OK)
        fan->status = ecf_gas_state_near(fan->gas, ECF_RHO_S, rho, fan->from.state.s, &near,
                                         &fan->latest.state, fan->error);
}

static double sound_speed_at(double log_ratio, void *context)
{
    fan_integration *const fan = context;
    move_on_isentrope(fan, fan->from.state.rho * exp(log_ratio));
    return fan->latest.state.c;
}

/* GSL's adaptive integrators abort where they miss their tolerance, so this halves the interval of
 * one of its rules. A kink, as at the seam of a cp fit, takes the halvings; noise uses them up. */
static double integral_of_c(fan_integration *fan, double end)
{
    const gsl_function integrand = {sound_speed_at, fan};
    double sum = 0, done = 0, share = 1;
    for (int halvings = 0; done < 1;) {
        double part, quadrature_error, unused[2];
        share = fmin(share, 1 - done);
        gsl_integration_qk15(&integrand, done * end, (done + share) * end, &part, &quadrature_error,
                             &unused[0], &unused[1]);
        if (quadrature_error > 1e-12 * fan->from.state.c && halvings < 24 && share > 1e-4) {
            halvings++;
            share /= 2;
        } else {
            sum += part;
            done += share;
            share *= 2;
        }
    }
    return sum;
}

static void integrate_to(fan_integration *fan, double rho)
{
    fan->latest.u = fan->from.u + fan->sign * integral_of_c(fan, log(rho / fan->from.state.rho));
    move_on_isentrope(fan, rho);
    fan->latest.speed = fan->latest.u + fan->sign * fan->latest.state.c;
}

/* ---- The velocities of a wave
 * ------------------------------------------------------------------------ */

/* `fan->from` is the state ahead of the piece, and then the one behind it. */
static void move_fan(fan_integration *fan, const ecf_piece *piece, ecf_knot *knots)
{
    const int last = ECF_FAN_KNOTS - 1;
    fan->from.speed = fan->from.u + fan->sign * piece->ahead.c;
    knots[0] = fan->latest = fan->from;
    for (int k = 1; k <= last; k++) {
        const double ratio = pow(piece->behind.rho / piece->ahead.rho, (double)k / last);
        integrate_to(fan, piece->ahead.rho * ratio);
        knots[k] = fan->from = fan->latest;
    }
    knots[last].state = fan->from.state = piece->behind;
}

static void move_shock(fan_integration *fan, const ecf_piece *piece, ecf_knot *knots)
{
    const double m = fan->sign * ecf_shock_mass_flux(&piece->ahead, &piece->behind);
    fan->from.speed = fan->from.u + m / piece->ahead.rho;
    knots[0] = fan->from;
    fan->from.state = piece->behind;
    fan->from.u += (piece->behind.p - piece->ahead.p) / m;
    knots[ECF_FAN_KNOTS - 1] = fan->from;
}

static ecf_status add_velocities(const ecf_wave *wave, double sign, ecf_riemann_side *side,
                                 ecf_error *error)
{
    fan_integration fan = {wave->gas, sign, side->undisturbed, .error = error};
    side->count = wave->count;
    for (size_t i = 0; i < wave->count; i++) {
        side->pieces[i].shock = wave->pieces[i].shock;
        (wave->pieces[i].shock ? move_shock : move_fan)(&fan, &wave->pieces[i],
                                                        side->pieces[i].knots);
    }
    side->star = fan.from;
    side->undisturbed.speed = wave->count > 0 ? side->pieces[0].knots[0].speed
                                              : side->undisturbed.u + sign * wave->start.c;
    return fan.status;
}

/* ---- One phase ------------------------------------------------------------------------------- */

static bool has_vapour(const ecf_gas *gas, double T)
{
    const ecf_isotherm isotherm = ecf_isotherm_of(gas, T);
    return isotherm.branch_count == 2 && ecf_gas_point(gas, isotherm.vapour.highest, T).p > 0;
}

/* A gas with no vapour, such as a stiffened one, bears any tension that it has a state for. */
static bool has_two_phases(const ecf_gas *gas, const ecf_state *state)
{
    if (state->T > 1.2 * gas->critical_temperature)
        return false;
    const ecf_stability stability = ecf_gas_stability(gas, state->rho, state->T);
    if (stability == ECF_METASTABLE)
        return gas->reference || has_vapour(gas, state->T);
    return stability == ECF_UNSTABLE;
}

static ecf_status refuse_two_phases(ecf_riemann *solution, const ecf_state *state, int side,
                                    const char *verb, ecf_error *error)
{
    solution->refusal = ECF_RIEMANN_TWO_PHASES;
    return ECF_FAIL(error, ECF_INVALID,
                    "the %s %s the single phase: rho = %.6g kg/m3, T = %.6g K, p = %.6g Pa is "
                    "under the saturation dome, and ecflux has no two-phase mixtures",
                    side_names[side], verb, state->rho, state->T, state->p);
}

static ecf_status check_phase(ecf_riemann *solution, int side, ecf_error *error)
{
    const ecf_riemann_side *const half = &solution->sides[side];
    for (size_t i = 0; i < half->count; i++) {
        const ecf_moving_piece *const piece = &half->pieces[i];
        for (int k = piece->shock ? ECF_FAN_KNOTS - 1 : 1; k < ECF_FAN_KNOTS; k++)
            if (has_two_phases(solution->gas, &piece->knots[k].state))
                return refuse_two_phases(solution, &piece->knots[k].state, side, "wave leaves",
                                         error);
    }
    return ECF_OK;
}

/* ---- The star state -------------------------------------------------------------------------- */

typedef struct {
    ecf_riemann *solution;
    ecf_wave traced[2]; /* each wave curve, as far as it has been followed */
    int failed_side;    /* of the latest failure */
    ecf_error cause;
} star_search;

static ecf_residual velocity_gap(void *context, double p)
{
    star_search *const search = context;
    ecf_residual gap = {0, 0};
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        ecf_riemann_side *const half = &search->solution->sides[side];
        ecf_wave wave;
        if (ecf_wave_reach(&search->traced[side], p, &wave, &search->cause) != ECF_OK ||
            add_velocities(&wave, sign_of(side), half, &search->cause) != ECF_OK) {
            search->failed_side = side;
            return (ecf_residual){NAN, NAN};
        }
        gap.value += sign_of(side) * half->star.u;
        gap.slope += 1 / (half->star.state.rho * half->star.state.c); /* exact behind a fan */
    }
    return gap;
}

static ecf_residual gap_under_tension(void *context, double tension)
{
    const ecf_residual gap = velocity_gap(context, -tension);
    return (ecf_residual){-gap.value, gap.slope};
}

static double bulk_modulus(const ecf_state *state)
{
    return state->rho * state->c * state->c;
}

/* A gas has no stiffness left as p vanishes, but a liquid has. */
static bool bears_tension(const ecf_riemann_side *side)
{
    return bulk_modulus(&side->star.state) > 1e6 * side->star.state.p;
}

/* Goes on below `nearly_zero`, which is too high a star pressure. */
static ecf_root_outcome find_star_under_tension(star_search *search, double nearly_zero)
{
    if (!bears_tension(&search->solution->sides[ECF_LEFT]) ||
        !bears_tension(&search->solution->sides[ECF_RIGHT]))
        return ECF_ROOT_TOO_LOW;
    const ecf_root_problem problem = {gap_under_tension, search, nearly_zero, 1e100};
    const ecf_root_outcome outcome = ecf_root_near(&problem, 2 * nearly_zero);
    return outcome == ECF_ROOT_TOO_LOW ? ECF_ROOT_FOUND : outcome; /* p is zero, to rounding */
}

/* Either wave can reach its own pressure, but the gas may end on its way to the other's. */
static ecf_root_outcome find_star(star_search *search)
{
    const double left = search->traced[ECF_LEFT].start.p, right = search->traced[ECF_RIGHT].start.p;
    const double low = fmin(left, right), high = fmax(left, right);
    const ecf_root_problem problem = {velocity_gap, search, low / pressure_range,
                                      high * pressure_range};
    static const double shares[] = {0.5, 0.75, 0.25, 1, 0, 0.9, 0.1};
    for (size_t i = 0; i < ECF_COUNT(shares); i++) {
        const double start = left == right ? left : low * pow(high / low, shares[i]);
        if (isnan(velocity_gap(search, start).value))
            continue;
        const ecf_root_outcome outcome = ecf_root_near(&problem, start);
        return outcome == ECF_ROOT_TOO_LOW ? find_star_under_tension(search, problem.lowest)
                                           : outcome;
    }
    return ECF_ROOT_UNDEFINED;
}

static ecf_status explain_no_star(const star_search *search, ecf_root_outcome outcome,
                                  ecf_error *error)
{
    ecf_riemann *const solution = search->solution;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        const ecf_state *const end = ecf_wave_end(&search->traced[side]);
        ECF_TRY(check_phase(solution, side, error));
        if (has_two_phases(solution->gas, end))
            return refuse_two_phases(solution, end, side, "wave leaves", error);
    }
    const ecf_wave *const failed = &search->traced[search->failed_side];
    const ecf_riemann_side *const left = &solution->sides[ECF_LEFT], *const right = left + 1;
    const double parting = right->undisturbed.u - left->undisturbed.u;
    const bool vacuum = outcome == ECF_ROOT_TOO_LOW ||
                        bulk_modulus(ecf_wave_end(failed)) < 1e-9 * bulk_modulus(&failed->start);
    solution->refusal = vacuum ? ECF_RIEMANN_VACUUM : ECF_RIEMANN_OUT_OF_RANGE;
    if (vacuum)
        return ECF_FAIL(error, ECF_INVALID,
                        "a vacuum opens: the two states part at %.6g m/s, and the gas can follow "
                        "up to about %.4g m/s",
                        parting, parting - (right->star.u - left->star.u));
    if (outcome != ECF_ROOT_UNDEFINED)
        return ECF_FAIL(error, ECF_INVALID, "the states collide too fast for a star pressure");
    return ECF_FAIL(error, ECF_INVALID,
                    "the %s wave leaves the single phase or the gas's range: %s",
                    side_names[search->failed_side], search->cause.message);
}

ecf_status ecf_riemann_solve(const ecf_gas *gas, double accuracy, const ecf_state states[2],
                             const double velocities[2], ecf_riemann *solution, ecf_error *error)
{
    star_search search = {.solution = solution};
    solution->gas = gas;
    solution->refusal = ECF_RIEMANN_SOLVED;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        if (has_two_phases(gas, &states[side]))
            return refuse_two_phases(solution, &states[side], side, "state lies outside", error);
        const ecf_knot given = {states[side], velocities[side], NAN};
        solution->sides[side] = (ecf_riemann_side){.undisturbed = given, .star = given};
        search.traced[side] = (ecf_wave){.gas = gas, .accuracy = accuracy, .start = states[side]};
    }
    const ecf_root_outcome outcome = find_star(&search);
    if (outcome != ECF_ROOT_FOUND)
        return explain_no_star(&search, outcome, error);

    ecf_knot *const left = &solution->sides[ECF_LEFT].star;
    ecf_knot *const right = &solution->sides[ECF_RIGHT].star;
    left->speed = right->speed = left->u = right->u = (left->u + right->u) / 2;
    ECF_TRY(check_phase(solution, ECF_LEFT, error));
    return check_phase(solution, ECF_RIGHT, error);
}

/* ---- Sampling -------------------------------------------------------------------------------- */

static ecf_residual speed_residual(void *context, double rho)
{
    fan_integration *const fan = context;
    integrate_to(fan, rho);
    return (ecf_residual){fan->status == ECF_OK ? fan->latest.speed - fan->speed : NAN, 0};
}

static ecf_status node_from(const ecf_knot *knot, ecf_node *node)
{
    *node = (ecf_node){knot->state.rho, {knot->u, 0, 0}, knot->state.T};
    return ECF_OK;
}

/* `outer` and the next knot have the speed between them. If rounding says that they do not, it is
 * at one of them. */
static ecf_status sample_fan(fan_integration *fan, const ecf_knot *outer, ecf_node *node)
{
    const ecf_knot *const inner = outer + 1;
    fan->from = fan->latest = *outer;
    const ecf_root_problem problem = {speed_residual, fan, fmin(outer->state.rho, inner->state.rho),
                                      fmax(outer->state.rho, inner->state.rho)};
    if (ecf_root_between(&problem) != ECF_ROOT_FOUND)
        fan->latest =
            fabs(outer->speed - fan->speed) < fabs(inner->speed - fan->speed) ? *outer : *inner;
    node_from(&fan->latest, node);
    return fan->status;
}

ecf_status ecf_riemann_sample(const ecf_riemann *solution, double speed, ecf_node *node,
                              ecf_error *error)
{
    const bool left = speed < solution->sides[ECF_LEFT].star.speed;
    const ecf_riemann_side *const side = &solution->sides[left ? ECF_LEFT : ECF_RIGHT];
    fan_integration fan = {solution->gas, left ? -1 : 1, .speed = speed, .error = error};
    for (size_t i = 0; i < side->count; i++) {
        const ecf_knot *const knots = side->pieces[i].knots;
        for (int k = 0; k < (side->pieces[i].shock ? 1 : ECF_FAN_KNOTS); k++)
            if ((speed < knots[k].speed) == left)
                return k == 0 ? node_from(knots, node) : sample_fan(&fan, &knots[k - 1], node);
    }
    return node_from(&side->star, node);
}

ecf_wave_name ecf_riemann_wave_name(const ecf_riemann_side *side)
{
    ecf_wave_name name = {"none"};
    for (size_t i = 0, used = 0; i < side->count; i++, used = strlen(name.text))
        snprintf(name.text + used, sizeof name.text - used, "%s%s", i ? "+" : "",
                 side->pieces[i].shock ? "shock" : "fan");
    return name;
}
